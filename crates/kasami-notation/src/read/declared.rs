//! What a document says about its rules, outside them.

use rustc_hash::{FxHashMap, FxHashSet};

/// The first of the private-use characters that stand in for terminals.
const FIRST_STAND_IN: u32 = 0x10_0000;

#[derive(Clone, Default)]
pub(crate) struct Declared {
    pub(crate) start: Option<String>,
    pub(crate) variables: FxHashSet<String>,
    pub(crate) terminals: FxHashSet<String>,
    literals: Vec<String>,
    stand_ins: FxHashMap<String, char>,
}

impl Declared {
    /// One character that the compact notation reads as this terminal, whatever signs it holds.
    pub(crate) fn stand_in(&mut self, literal: &str) -> Option<char> {
        if let Some(&known) = self.stand_ins.get(literal) {
            return Some(known);
        }
        let new = char::from_u32(FIRST_STAND_IN + self.literals.len() as u32)?;
        self.literals.push(literal.to_owned());
        self.stand_ins.insert(literal.to_owned(), new);
        Some(new)
    }

    pub(crate) fn has_stand_ins(&self) -> bool {
        !self.literals.is_empty()
    }

    /// The terminal that a character stands in for.
    pub(crate) fn literal(&self, stand_in: char) -> Option<&str> {
        let index = u32::from(stand_in).checked_sub(FIRST_STAND_IN)?;
        self.literals.get(index as usize).map(String::as_str)
    }
}

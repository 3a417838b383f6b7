//! From text to tokens and their classes.

use kasami_automata::Patterns;

use super::{Class, NO_CLASS};

/// The lexer of a grammar of tokens.
///
/// Each terminal of the rules is then one step, and a class is a set of terminals that some text
/// can be read as. Class `t + 1` is terminal `t` alone.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Lexer {
    /// What it looks for.
    pub patterns: Patterns,
    /// The name of each terminal.
    pub terminals: Vec<TokenName>,
    /// The sorted terminals of each further class, such as a soft keyword's. They are in order.
    pub overlaps: Vec<Vec<u32>>,
}

/// What a terminal of a grammar of tokens is called.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TokenName {
    /// A token's name, or else the terminal as messages show it.
    pub text: String,
    /// Whether it is a token with a name, and not a terminal that the rules spell out.
    pub is_token: bool,
}

impl Lexer {
    /// The number of classes, [`NO_CLASS`] included.
    pub fn class_count(&self) -> u32 {
        (1 + self.terminals.len() + self.overlaps.len()) as u32
    }

    /// The class of a text that can be read as just these sorted terminals.
    pub fn class_of(&self, terminals: &[u32]) -> Class {
        match *terminals {
            [only] => only + 1,
            _ => (self.overlaps.binary_search_by(|known| known[..].cmp(terminals)))
                .map_or(NO_CLASS, |index| (1 + self.terminals.len() + index) as Class),
        }
    }

    /// The names of the terminals that have one of `classes` to themselves, tokens first.
    pub(crate) fn names(&self, classes: &[Class]) -> Vec<String> {
        let name = |class: &Class| self.terminals.get(class.checked_sub(1)? as usize);
        let mut names: Vec<&TokenName> = classes.iter().filter_map(name).collect();
        names.sort_unstable_by_key(|name| (!name.is_token, &name.text));
        names.into_iter().map(|name| name.text.clone()).collect()
    }
}

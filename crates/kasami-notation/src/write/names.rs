//! Makes names legal in a notation, and keeps them distinct.

use kasami_grammar::{Grammar, NonterminalId};
use rustc_hash::{FxHashMap, FxHashSet};

/// What a notation asks of names.
pub(super) struct Naming {
    /// Stands for a character that is not allowed, and comes before a number that is added.
    pub(super) joint: char,
    pub(super) is_caseless: bool,
    /// A legal name that is close to the given one, and equal to it if that is legal.
    pub(super) legal: fn(&str) -> String,
}

impl Naming {
    /// A name for each nonterminal. One that is legal is kept, unless it `is_barred`.
    pub(super) fn names(
        &self,
        grammar: &Grammar,
        is_barred: impl Fn(NonterminalId, &str) -> bool,
    ) -> Vec<String> {
        let mut names: Vec<_> =
            grammar.nonterminals().map(|id| (self.legal)(grammar.name(id))).collect();
        let mut order: Vec<_> = grammar.nonterminals().collect();
        order.sort_by_cached_key(|&id| {
            (names[id.index()] != grammar.name(id), grammar.is_helper(id))
        });

        let key = |name: &str| if self.is_caseless { name.to_lowercase() } else { name.to_owned() };
        let mut taken = FxHashSet::default();
        let mut take = |id, name: &str| !is_barred(id, name) && taken.insert(key(name));
        order.retain(|&id| !take(id, &names[id.index()]));
        let mut last_number = FxHashMap::default();
        for id in order {
            let stem = &mut names[id.index()];
            let number = last_number.entry(key(stem)).or_insert(1usize);
            *stem = loop {
                *number += 1;
                let (front, primes) = stem.split_at(stem.trim_end_matches('\'').len());
                let name = format!("{front}{}{number}{primes}", self.joint);
                if take(id, &name) {
                    break name;
                }
            };
        }
        names
    }
}

/// An ASCII letter, and then ASCII letters, digits and inner `joints`. The first of `joints`
/// replaces what is not allowed.
pub(super) fn identifier(name: &str, joints: &[char]) -> String {
    let joint = joints[0];
    let mut legal = String::new();
    for c in name.chars() {
        match c {
            // Two hyphens may be read as a subtraction.
            '-' if legal.ends_with('-') => {}
            _ if c.is_ascii_alphanumeric() || joints.contains(&c) => legal.push(c),
            '\'' if legal.ends_with(joint) => legal += "prime",
            '\'' => legal += &format!("{joint}prime"),
            _ if c.is_alphanumeric() => legal += &format!("u{:04X}", u32::from(c)),
            _ if legal.ends_with(joint) => {}
            _ => legal.push(joint),
        }
    }
    match legal.trim_matches(joints) {
        "" => "rule".to_owned(),
        legal if legal.starts_with(|c: char| c.is_ascii_digit()) => format!("rule{joint}{legal}"),
        legal => legal.to_owned(),
    }
}

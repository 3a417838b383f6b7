//! The error for weights that have no answer.

use std::fmt;

/// The most rules that a message lists.
const MOST_SHOWN: usize = 12;

/// The trees of an input can go around a cycle of rules any number of times, and the weight that
/// was asked for grows without bound.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Divergence {
    pub(super) cycle: Vec<String>,
    pub(super) is_sum: bool,
}

impl Divergence {
    /// The names of the rules in the cycle, in the order of the grammar.
    pub fn cycle(&self) -> &[String] {
        &self.cycle
    }
}

impl fmt::Display for Divergence {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (problem, weight) = match self.is_sum {
            true => ("the sum over all trees diverges", "1 or more"),
            false => ("no tree is the best", "more than 1"),
        };
        write!(f, "{problem}: the cycle through ")?;
        for (index, name) in self.cycle.iter().take(MOST_SHOWN).enumerate() {
            let is_last = index + 1 == self.cycle.len();
            f.write_str(if index == 0 {
                ""
            } else if is_last {
                " and "
            } else {
                ", "
            })?;
            for c in name.chars() {
                if c.is_control() { write!(f, "{}", c.escape_debug()) } else { write!(f, "{c}") }?;
            }
        }
        if self.cycle.len() > MOST_SHOWN {
            write!(f, " and {} more", self.cycle.len() - MOST_SHOWN)?;
        }
        write!(f, " weighs {weight}")
    }
}

impl std::error::Error for Divergence {}

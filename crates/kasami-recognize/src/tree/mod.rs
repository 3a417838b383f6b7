//! One parse tree: how it is stored, built from a derivation, and walked.

mod assemble;
mod input;
mod node;
mod records;
mod repaired;
mod skipped;

pub(crate) use assemble::{Derivation, Flat, Preorder, assemble};
pub use input::Input;
pub(crate) use input::{Listed, Positions, Raw, Steps};
pub use node::{Node, RuleLabel, Tree, Visit};
pub(crate) use records::{Kind, Label, Part, Record};
pub(crate) use repaired::Edit;
pub use skipped::Skipped;
pub(crate) use skipped::{Gap, Lexed};

//! Trees, derivations, CYK tables, worked solutions and timings as text and as pictures.
//!
//! Nothing here recurses, and the output for a tree is linear in its size however deep it is.

pub(crate) mod derivation;
mod labels;
mod latex;
pub(crate) mod page;
pub mod plot;
pub(crate) mod steps;
mod svg;
pub(crate) mod table;
pub(crate) mod tree_dot;
pub(crate) mod tree_json;
pub(crate) mod tree_svg;
pub(crate) mod tree_text;

pub(crate) use labels::{Labels, has_quotes};

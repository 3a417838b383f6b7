//! Shows what the `kasami` crate finds, as text, JSON, pictures and LaTeX.
//!
//! The `kasami` command prints through this crate, so a program gets the same output. Only to
//! recognize, to parse or to generate code, you do not need it.
//!
//! ```
//! use kasami::{Compiler, Unit, notation::Notation};
//! use kasami_render::{Labels, tree};
//!
//! let recognizer = Compiler::new().compile(&kasami::notation::read("S -> aS | b")?)?;
//! let parsed = recognizer.parse("ab")?.tree()?;
//!
//! let mut out = Vec::new();
//! tree::write_text(&mut out, parsed.root(), Labels::new(Notation::Compact, Unit::Text))?;
//! assert_eq!(String::from_utf8(out)?, "S 0..2\n├─ a\n└─ S 1..2\n   └─ b\n");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | To show | Use |
//! |---|---|
//! | one tree | [`tree`], [`derivation`], [`Numbering`] |
//! | the CYK table of an input | [`table`] |
//! | all that `kasami parse` shows of an input | [`parse`] |
//! | whether an input is accepted, and why not | [`Explainer`] |
//! | the facts about a grammar | [`facts`] |
//! | a normal form with its worked steps | [`solution`] |
//! | the result of a search | [`ambiguity`], [`comparison`] |
//! | timings | [`timing`], [`plot`] |
//!
//! Nothing here recurses, and the output for a tree is linear in its size however deep it is.
//! Names and input never become markup, or control codes of a terminal. A `colour` argument turns
//! on ANSI colours. JSON is written as one line.

pub mod ambiguity;
pub mod comparison;
pub mod derivation;
mod error;
pub mod facts;
mod input;
mod labels;
mod latex;
#[doc(hidden)]
pub mod layout;
mod line;
mod numbering;
pub mod parse;
#[doc(hidden)]
pub mod phrases;
pub mod plot;
mod rejection;
mod search;
pub mod solution;
#[doc(hidden)]
pub mod style;
mod svg;
pub mod table;
pub mod timing;
pub mod tree;

pub use error::Error;
pub use input::Input;
pub use labels::Labels;
pub use numbering::Numbering;
pub use rejection::{Explainer, Explanation, Sequel};

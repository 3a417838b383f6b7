//! Bounds on what a Kasami call may spend, shared by every crate of the toolkit.
//!
//! A caller describes them with [`Limits`]. The callee turns those into a [`Budget`] and
//! returns a [`LimitError`] rather than pass one.

mod budget;
mod error;
mod limits;

pub use budget::Budget;
pub use error::LimitError;
pub use limits::{Cancel, Limit, Limits};

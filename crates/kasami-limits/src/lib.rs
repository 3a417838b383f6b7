//! Bounds on what a Kasami call may spend, shared by every crate of the toolkit.
//!
//! A caller describes them with [`Limits`]. The callee returns a [`LimitError`] rather than pass one.

mod budget;
mod error;
mod limits;
mod work;

#[doc(hidden)]
pub use budget::Budget;
pub use error::LimitError;
pub use limits::{Cancel, Limit, Limits};
#[doc(hidden)]
pub use work::Work;

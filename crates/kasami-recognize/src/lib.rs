//! Kasami's engines, and all that a generated recognizer links.

#[doc(hidden)]
pub mod tables;
mod unit;

pub use kasami_limits::{Cancel, Limit, LimitError, Limits};
pub use unit::Unit;

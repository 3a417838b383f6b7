//! Kasami's engines, and all that a generated recognizer links.

#[doc(hidden)]
pub mod forest;
#[doc(hidden)]
pub mod tables;
mod unit;

#[cfg(feature = "count")]
#[doc(inline)]
pub use forest::Count;
#[doc(inline)]
pub use forest::{Forest, Node, RuleLabel, Tree, Trees, Visit};
pub use kasami_limits::{Cancel, Limit, LimitError, Limits};
pub use unit::Unit;

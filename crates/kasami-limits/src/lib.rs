//! Bounds on what a Kasami call may spend, shared by every crate of the toolkit.
//!
//! A caller describes them with [`Limits`]. The callee returns a [`LimitError`] rather than pass one.

mod budget;
mod clock;
mod error;
mod limits;
mod meter;
mod work;

#[doc(hidden)]
pub use budget::Budget;
pub use error::LimitError;
pub use limits::{Cancel, Limit, Limits};
#[doc(hidden)]
pub use meter::{MAX_LEN, Meter, bytes_of};
#[doc(hidden)]
pub use work::Work;

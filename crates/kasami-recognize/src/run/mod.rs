//! One input on its way through the engines.
//!
//! `driver` picks and runs the engines and finds how far the input is viable. `verdict` turns
//! that into answers. `buffered` keeps the input that arrives in pieces for as long as they need it.

mod buffered;
mod choice;
mod driver;
mod expected;
mod scan;
mod shared;
mod steps;
mod unfinished;
mod verdict;
mod window;

pub(crate) use buffered::Buffered;
pub(crate) use driver::Run;
pub(crate) use expected::describe;
pub use expected::{quote, show_ranges};
pub(crate) use shared::{Shared, get_or_try};
pub(crate) use steps::{Element, valid_prefix};
pub(crate) use unfinished::codes_starting_with;
pub(crate) use verdict::Goal;
pub(crate) use window::Window;

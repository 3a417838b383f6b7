//! The writers.

mod properties;
mod round_trip;
mod texts;

//! The writers.

mod consumers;
mod properties;
mod round_trip;
mod texts;

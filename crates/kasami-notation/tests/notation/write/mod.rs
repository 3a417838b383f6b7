//! The writers.

mod consumers;
mod declared;
mod properties;
mod round_trip;
mod texts;

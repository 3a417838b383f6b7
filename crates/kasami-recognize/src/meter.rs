//! The meter, under the name that the engines import.

pub(crate) use kasami_limits::{Meter, bytes_of};

//! Tests generated code by compiling it and calling it.

mod answers;
mod format_1;
mod format_2;
mod generator;
mod names;
mod recovery;
mod reuse;
mod typed;
mod weights;

/// A private module of what `build.rs` generated. What the tests leave unused must not warn.
macro_rules! generated {
    ($($name:ident),*) => {$(
        #[warn(clippy::pedantic, clippy::nursery)]
        mod $name {
            include!(concat!(env!("OUT_DIR"), "/", stringify!($name), ".rs"));
        }
    )*};
}
use generated;

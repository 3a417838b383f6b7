//! Tiles, with every kernel, find the best trees and the sum that plain iteration does.
#![no_main]

mod weighted;

use kasami_recognize::weighted::{Kernel, Layout, Options};

libfuzzer_sys::fuzz_target!(|case: weighted::Case| {
    let tiles = |kernel| Options { kernel, layout: Layout::Tiles2 };
    weighted::check(case, 8, &Vec::from_iter(Kernel::available().into_iter().map(tiles)));
});

//! Sparse cells find the best trees and the sum that plain iteration does.
#![no_main]

mod weighted;

use kasami_recognize::weighted::{Layout, Options};

libfuzzer_sys::fuzz_target!(|case: weighted::Case| {
    weighted::check(case, 5, &[Options { layout: Layout::Cells, ..Options::default() }]);
});

//! The best trees and the inside sum.

mod cases;
mod limits;
mod long;
mod properties;
mod twin;

use kasami_compile::Compiler;
use kasami_grammar::{Grammar, RuleId};
use kasami_recognize::Recognizer;
use kasami_recognize::weighted::{Kernel, Layout, Options};

/// The grammar of a sketch, with a weight for each rule in order.
fn weighted(sketch: &str, weights: &[f64]) -> Grammar {
    let mut grammar = kasami_testkit::sketch(sketch);
    assert_eq!(grammar.rules().len(), weights.len());
    for (index, &weight) in weights.iter().enumerate() {
        grammar.set_weight(RuleId::from_index(index), weight);
    }
    grammar
}

fn compile(sketch: &str, weights: &[f64]) -> Recognizer {
    Compiler::new().compile(&weighted(sketch, weights)).unwrap()
}

fn in_layout(layout: Layout) -> Options {
    Options { layout, ..Options::default() }
}

fn with_each_kernel(layout: Layout) -> Vec<Options> {
    Kernel::available().into_iter().map(|kernel| Options { kernel, layout }).collect()
}

#[track_caller]
fn assert_log(found: f64, expected: f64) {
    assert!(twin::agree(found, expected), "{found} is not {expected}");
}

//! Statements of arithmetic, for `grammars/operators.cfg`.

use fastrand::Rng;

use super::{LOWER_CASE, pick, string};

/// Statements of at least `size` bytes together.
pub fn operators(seed: u64, size: usize) -> String {
    let (rng, mut text) = (&mut Rng::with_seed(seed), String::new());
    while text.len() < size {
        text += &(expression(rng, 3) + ";\n");
    }
    text
}

fn expression(rng: &mut Rng, depth: usize) -> String {
    let mut text = operand(rng, depth);
    for _ in 0..rng.usize(..5) {
        text += pick(rng, &[" + ", " + ", " - ", " * ", " * ", " / ", "^"]);
        text += &operand(rng, depth);
    }
    text
}

fn operand(rng: &mut Rng, depth: usize) -> String {
    match rng.usize(..10) {
        0..2 if depth > 0 => format!("({})", expression(rng, depth - 1)),
        2 => format!("-{}", string(rng, LOWER_CASE, 1..=8)),
        3..6 => string(rng, "0123456789", 1..=5),
        _ => string(rng, LOWER_CASE, 1..=8),
    }
}

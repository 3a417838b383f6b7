//! Sentences of the small grammars.

use fastrand::Rng;

use super::{pick, string};

pub(crate) fn run(_: &mut Rng, size: usize) -> String {
    "a".repeat(size)
}

/// Sums and products, with brackets up to 12 deep.
pub(crate) fn expression(rng: &mut Rng, size: usize) -> String {
    let (mut text, mut depth) = (String::new(), 0);
    loop {
        while depth < 12 && rng.f64() < 0.1 {
            text.push('(');
            depth += 1;
        }
        text.push('a');
        while depth > 0 && rng.f64() < 0.15 {
            text.push(')');
            depth -= 1;
        }
        if text.len() + depth + 2 > size {
            return text + &")".repeat(depth);
        }
        text.push(pick(rng, &['+', '*']));
    }
}

pub(crate) fn flat_expression(rng: &mut Rng, size: usize) -> String {
    std::iter::once("a").chain((1..size / 2).map(|_| pick(rng, &["+a", "*a"]))).collect()
}

/// Copies of `letters` in a random order.
pub(crate) fn shuffled(rng: &mut Rng, letters: &str, size: usize) -> String {
    let mut all: Vec<char> = letters.repeat(size / letters.len()).chars().collect();
    rng.shuffle(&mut all);
    all.into_iter().collect()
}

/// A random walk, turned so that it starts at its lowest point.
pub(crate) fn brackets(rng: &mut Rng, size: usize) -> String {
    let walk = shuffled(rng, "()", size);
    let (mut depth, mut lowest, mut cut) = (0, 0, 0);
    for (index, bracket) in walk.char_indices() {
        depth += if bracket == '(' { 1 } else { -1 };
        if depth < lowest {
            (lowest, cut) = (depth, index + 1);
        }
    }
    [&walk[cut..], &walk[..cut]].concat()
}

pub(crate) fn palindrome(rng: &mut Rng, size: usize) -> String {
    let half = string(rng, "ab", size / 2..=size / 2);
    half.chars().chain(half.chars().rev()).collect()
}

pub(crate) fn stem(rng: &mut Rng, size: usize) -> String {
    format!("g{}c", string(rng, "acgu", size - 2..=size - 2))
}

pub(crate) fn multiple_of_three(rng: &mut Rng, size: usize) -> String {
    let digits = string(rng, "012", size - 1..=size - 1);
    let sum: usize = digits.bytes().map(|digit| usize::from(digit - b'0')).sum();
    digits + ["0", "2", "1"][sum % 3]
}

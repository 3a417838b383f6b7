//! Seeded makers of inputs. Each makes a sentence by construction and asks no recognizer.

pub(crate) mod go;
pub(crate) mod json;
mod large_grammar;
pub(crate) mod letters;
mod operators;
pub(crate) mod random_cnf;
pub(crate) mod toml;
mod uris;

use std::ops::RangeInclusive;

use fastrand::Rng;
pub use large_grammar::large_grammar;
pub use operators::operators;
pub use uris::{Uris, uris};

const LOWER_CASE: &str = "abcdefghijklmnopqrstuvwxyz";

fn pick<T: Copy>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())]
}

/// A string over the ASCII `alphabet`.
fn string(rng: &mut Rng, alphabet: &str, length: RangeInclusive<usize>) -> String {
    (0..rng.usize(length)).map(|_| char::from(pick(rng, alphabet.as_bytes()))).collect()
}

/// What `item` makes, some number of times, with `separator` in between.
fn list(
    rng: &mut Rng,
    count: RangeInclusive<usize>,
    separator: &str,
    mut item: impl FnMut(&mut Rng) -> String,
) -> String {
    (0..rng.usize(count)).map(|_| item(rng)).collect::<Vec<_>>().join(separator)
}

/// A string literal of JSON and of TOML, with some escapes and some characters outside ASCII.
fn quoted(rng: &mut Rng) -> String {
    let mut text = String::from('"');
    for _ in 0..rng.usize(1..=24) {
        match rng.usize(..33) {
            letter @ ..26 => text.push_str(&LOWER_CASE[letter..=letter]),
            _ => text.push_str(pick(rng, &[" ", " ", " ", "é", "日", "\\\"", "\\n"])),
        }
    }
    text + "\""
}

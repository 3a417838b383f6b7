//! Indented JSON: an array of records with random keys and values, nested up to five deep.

use fastrand::Rng;

use super::{list, quoted};

pub(crate) fn document(rng: &mut Rng, size: usize) -> String {
    let mut text = format!("[{}", object(rng, 8, 0));
    while text.len() < size {
        text += ",\n";
        text += &object(rng, 8, 0);
    }
    text + "]"
}

fn value(rng: &mut Rng, depth: usize) -> String {
    let count = rng.usize(..=7);
    match (rng.u8(..100), rng.u8(..6)) {
        (..15, _) if depth < 5 => object(rng, count, depth),
        (..28, _) if depth < 5 => block(rng, "[]", count, depth, |rng| value(rng, depth + 1)),
        (_, 0 | 1) => quoted(rng),
        (_, 2) => rng.i32(-1_000_000..=1_000_000).to_string(),
        (_, 3) => rng.f64().to_string(),
        (_, 4) => "true".into(),
        _ => "null".into(),
    }
}

fn object(rng: &mut Rng, count: usize, depth: usize) -> String {
    block(rng, "{}", count, depth, |rng| format!("{}: {}", quoted(rng), value(rng, depth + 1)))
}

fn block(
    rng: &mut Rng,
    brackets: &str,
    count: usize,
    depth: usize,
    item: impl FnMut(&mut Rng) -> String,
) -> String {
    if count == 0 {
        return brackets.into();
    }
    let (open, close) = brackets.split_at(1);
    let indent = "  ".repeat(depth);
    let items = list(rng, count..=count, &format!(",\n{indent}  "), item);
    format!("{open}\n{indent}  {items}\n{indent}{close}")
}

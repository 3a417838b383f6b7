//! TOML with comments, tables and every kind of value. No key is defined twice.

use fastrand::Rng;

use super::{LOWER_CASE, list, pick, quoted, string};

pub(crate) fn document(rng: &mut Rng, size: usize) -> String {
    let (mut text, mut tables) = (String::new(), 0);
    while text.len() < size {
        tables += 1;
        if rng.u8(..4) == 0 {
            text += &format!("# {}\n", prose(rng));
        }
        text += &match rng.u8(..3) {
            0 => "[[package]]\n".into(),
            1 => format!("[{}-{tables}]\n", word(rng)),
            _ => format!("[servers.{}_{tables}]\n", word(rng)),
        };
        for index in 0..rng.usize(2..=12) {
            text += &pair(rng, index, 0);
            if rng.u8(..10) == 0 {
                text += &format!("  # {}", prose(rng));
            }
            text.push('\n');
        }
        text.push('\n');
    }
    text
}

fn pair(rng: &mut Rng, index: usize, depth: usize) -> String {
    let key = match rng.u8(..10) {
        0 => format!("\"{} {index}\"", word(rng)),
        1 => format!("{}{index}.{}", word(rng), word(rng)),
        _ => format!("{}{index}", word(rng)),
    };
    format!("{key} = {}", value(rng, depth))
}

fn value(rng: &mut Rng, depth: usize) -> String {
    let inner = |rng: &mut Rng| value(rng, depth + 1);
    match rng.u8(..if depth < 3 { 20 } else { 16 }) {
        ..6 => quoted(rng),
        6 => format!("'{}'", prose(rng)),
        7 if depth == 0 => format!("\"\"\"\n{}\"\"\"", list(rng, 1..=4, "\n", prose)),
        7..=10 => rng.i32(-1_000_000..=1_000_000).to_string(),
        11 => format!("0x{:x}", rng.u32(..)),
        12 => format!("{:.4}", rng.f64() * 1000.0),
        13 | 14 => pick(rng, &["true", "false"]).into(),
        15 => {
            let [month, day, hour, minute] = [12, 28, 23, 59].map(|most| rng.u8(1..=most));
            format!("{}-{month:02}-{day:02}T{hour:02}:{minute:02}:00Z", rng.u32(1970..2040))
        }
        16 if depth == 0 => format!("[\n  {},\n]", list(rng, 1..=7, ",\n  ", inner)),
        16..=18 => format!("[{}]", list(rng, 0..=5, ", ", inner)),
        _ => {
            let pairs: Vec<_> = (0..rng.usize(1..=4)).map(|at| pair(rng, at, depth + 1)).collect();
            format!("{{ {} }}", pairs.join(", "))
        }
    }
}

fn word(rng: &mut Rng) -> String {
    string(rng, LOWER_CASE, 2..=10)
}

fn prose(rng: &mut Rng) -> String {
    list(rng, 1..=8, " ", word)
}

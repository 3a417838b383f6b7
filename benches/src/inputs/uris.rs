//! URIs such as a web server logs.

use fastrand::Rng;

use super::{LOWER_CASE, list, pick, string};

/// Candidate URIs, one a line.
pub struct Uris {
    /// The lines.
    pub text: String,
    /// How many of them RFC 3986 allows.
    pub valid: usize,
}

/// `count` lines, of which one in twenty has a character that no URI may hold.
pub fn uris(seed: u64, count: usize) -> Uris {
    let rng = &mut Rng::with_seed(seed);
    let mut uris = Uris { text: String::new(), valid: 0 };
    for _ in 0..count {
        let mut line = uri(rng);
        if rng.u8(..20) == 0 {
            line.insert(rng.usize(..=line.len()), pick(rng, &[' ', '<', '|', 'é']));
        } else {
            uris.valid += 1;
        }
        uris.text.extend([&line, "\n"]);
    }
    uris
}

fn uri(rng: &mut Rng) -> String {
    let mut uri = match rng.u8(..40) {
        0 => return format!("mailto:{}@{}", word(rng), domain(rng)),
        1 => return format!("urn:{}:{}", word(rng), rng.u32(..)),
        2 => format!("ftp://{}@{}", word(rng), domain(rng)),
        3 => format!("http://[2001:db8::{:x}:{:x}]", rng.u16(..), rng.u16(..)),
        4 | 5 => format!("http://192.0.2.{}:{}", rng.u8(..), rng.u16(..)),
        _ => format!("https://{}", domain(rng)),
    };
    uri += &format!("/{}", list(rng, 0..=4, "/", segment));
    if rng.u8(..3) == 0 {
        let parameter = |rng: &mut Rng| format!("{}={}", word(rng), segment(rng));
        uri += &format!("?{}", list(rng, 1..=3, "&", parameter));
    }
    if rng.u8(..10) == 0 {
        uri += &format!("#{}", word(rng));
    }
    uri
}

fn domain(rng: &mut Rng) -> String {
    list(rng, 1..=2, ".", word) + pick(rng, &[".example", ".test"])
}

fn segment(rng: &mut Rng) -> String {
    match rng.u8(..10) {
        0 => rng.u32(..100_000).to_string(),
        1 => format!("{}%{:02X}{}", word(rng), rng.u8(..), word(rng)),
        2 => format!("{}-{}.html", word(rng), word(rng)),
        _ => word(rng),
    }
}

fn word(rng: &mut Rng) -> String {
    string(rng, LOWER_CASE, 3..=9)
}

//! What the Rust peers share: their arguments, and how they report.
//!
//! A peer prints `ready` when it starts its clock, and then its answer and the seconds it took.

mod clock;

use std::time::Instant;

pub use clock::time_cold_and_warm;

/// Numbered rules, as `kasami_benches::Flat` writes them.
pub struct Rules {
    /// The symbols below this number are tokens.
    pub tokens: usize,
    /// The number of symbols.
    pub symbols: usize,
    /// The start symbol.
    pub start: usize,
    /// Heads and bodies.
    pub rules: Vec<(usize, Vec<usize>)>,
}

/// The content of the two arguments `RULES TOKENS`.
pub fn rules_and_tokens() -> (Rules, Vec<u8>) {
    let text = text();
    let mut lines = text.lines().map(|line| {
        Vec::from_iter(line.split(' ').map(|number| number.parse::<usize>().expect("a number")))
    });
    let header = lines.next().expect("a header");
    let rules = lines.map(|line| (line[0], line[1..].to_vec())).collect();
    (Rules { tokens: header[0], symbols: header[1], start: header[2], rules }, file(2))
}

/// The content of the file that the first argument names.
pub fn text() -> String {
    String::from_utf8(file(1)).expect("UTF-8")
}

fn file(argument: usize) -> Vec<u8> {
    std::fs::read(std::env::args_os().nth(argument).expect("a file name")).expect("a readable file")
}

/// Times a parse, which gives `None` for a rejection. What it built is never freed.
pub fn time_parse<T>(parse: impl FnOnce() -> Option<T>) {
    time(|| if std::mem::ManuallyDrop::new(parse()).is_some() { "accepted" } else { "rejected" });
}

/// Times `is_match` on every line of the first argument. The answer is the number of matches.
pub fn time_lines(is_match: impl Fn(&str) -> bool) {
    let text = text();
    let lines: Vec<&str> = text.lines().collect();
    time(|| lines.iter().filter(|line| is_match(line)).count());
}

fn time<T: std::fmt::Display>(work: impl FnOnce() -> T) {
    println!("ready");
    let start = Instant::now();
    let answer = work();
    let seconds = start.elapsed().as_secs_f64();
    println!("{answer} {seconds}");
}

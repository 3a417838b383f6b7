//! `outside FILE TASK`: Kasami's generated parsers on a JSON file, or on arithmetic.

#[path = "../../src/clock.rs"]
mod clock;

#[allow(dead_code)]
mod abnf {
    include!(concat!(env!("OUT_DIR"), "/json.rs"));
}

#[allow(dead_code)]
mod tokens {
    include!(concat!(env!("OUT_DIR"), "/json-tokens.rs"));
}

#[allow(dead_code)]
mod operators {
    include!(concat!(env!("OUT_DIR"), "/operators.rs"));
}

use std::hint::black_box;

use kasami_limits::{Limits, Meter};
use kasami_recognize::{RuleLabel, Tree};

use self::clock::time_cold_and_warm;

fn main() {
    let arguments: Vec<String> = std::env::args().collect();
    let text = &std::fs::read_to_string(&arguments[1]).expect("a readable file");
    match arguments[2].as_str() {
        "abnf-check" => time_cold_and_warm(|| abnf::is_match(text).then_some(())),
        "abnf" => time_cold_and_warm(|| abnf::parse(text).ok()),
        "abnf-visit" => time_cold_and_warm(|| abnf::parse(text).ok().inspect(visit)),
        "tokens-check" => time_cold_and_warm(|| tokens::is_match(text).then_some(())),
        "tokens" => time_cold_and_warm(|| tokens::parse(text).ok()),
        "tokens-visit" => time_cold_and_warm(|| tokens::parse(text).ok().inspect(visit)),
        "tokens-lex" => time_cold_and_warm(|| lex(text)),
        "operators" => time_cold_and_warm(|| operators::parse(text).ok()),
        task => panic!("there is no task {task}"),
    }
}

/// Reads the class and the end of each token, unless some text is none.
fn lex(text: &str) -> Option<usize> {
    let (limits, mut sum, mut is_whole) = (Limits::new(), 0usize, true);
    let lexed = tokens::recognizer().lex(text.as_bytes(), &mut Meter::new(&limits, 0), |token| {
        sum = sum.wrapping_add(token.class as usize + token.end);
        is_whole = token.class != 0;
        is_whole
    });
    lexed.ok().filter(|()| is_whole).map(|()| sum)
}

fn visit<'a, R: RuleLabel<'a>>(tree: &Tree<'a, R>) {
    for node in tree.root().descendants() {
        black_box((node.rule(), node.span()));
    }
}

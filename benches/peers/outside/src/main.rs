//! `outside FILE TASK`: Kasami's generated parsers on a JSON file.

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

use std::hint::black_box;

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
        task => panic!("there is no task {task}"),
    }
}

fn visit<'a, R: RuleLabel<'a>>(tree: &Tree<'a, R>) {
    for node in tree.root().descendants() {
        black_box((node.rule(), node.span()));
    }
}

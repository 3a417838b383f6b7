//! Times the first tree of a file, from the parser that the variable `KASAMI_ANTLR_PARSER` names.

use std::time::Instant;

#[allow(dead_code)]
mod parser {
    include!(env!("KASAMI_ANTLR_PARSER"));
}

fn main() {
    let path = std::env::args_os().nth(1).expect("a file name");
    let text = std::fs::read_to_string(path).expect("a readable file");
    println!("ready");
    let start = Instant::now();
    let answer = if parser::parse(&text).is_ok() { "accepted" } else { "rejected" };
    println!("{answer} {}", start.elapsed().as_secs_f64());
}

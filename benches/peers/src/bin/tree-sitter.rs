//! tree-sitter's trees of some files: `tree-sitter LANGUAGE FILE…`. It reports the fastest round,
//! and as `faulty` the number of files in which it found errors.

use std::time::Instant;

fn main() {
    let mut arguments = std::env::args().skip(1);
    let language = match arguments.next().as_deref() {
        Some("java") => tree_sitter_java::LANGUAGE,
        Some("c") => tree_sitter_c::LANGUAGE,
        Some("lua") => tree_sitter_lua::LANGUAGE,
        Some("json") => tree_sitter_json::LANGUAGE,
        other => panic!("no grammar for {other:?}"),
    };
    let texts: Vec<_> =
        arguments.map(|path| std::fs::read(path).expect("a readable file")).collect();
    let mut parser = tree_sitter::Parser::new();
    parser.set_language(&language.into()).expect("a grammar of this version");
    println!("ready");
    let (mut fastest, mut faulty) = (f64::MAX, 0);
    for _ in 0..3 {
        let start = Instant::now();
        let trees = texts.iter().map(|text| parser.parse(text, None).expect("a tree"));
        faulty = trees.filter(|tree| tree.root_node().has_error()).count();
        fastest = fastest.min(start.elapsed().as_secs_f64());
    }
    println!("accepted {fastest} faulty={faulty}");
}

//! A user's crate that parses Java, with ANTLR's unchanged grammar and one line of `build.rs`.

use std::fs;
use std::path::Path;

use anyhow::{Result, ensure};

use crate::shell::{self, output, root};

const GRAMMAR: &str = "antlr/java-2024/JavaParser.g4";

const MAIN: &str = r#"
#![deny(warnings)]
mod java {
    include!(concat!(env!("OUT_DIR"), "/JavaParser.rs"));
}
fn main() {
    let source = "class Counter<T> { /* int no() {} */ int next(int n) { return n + 2 * 3; } void reset() {} }";
    let tree = java::parse(source).unwrap();
    let of_rule = |rule| tree.root().descendants().filter(move |node| node.rule() == Some(rule));
    for method in of_rule(java::Rule::MethodDeclaration) {
        print!("{}, ", method.children().nth(1).unwrap().text());
    }
    let sum = of_rule(java::Rule::Expression).next().unwrap();
    print!("{}, {}", sum.children().last().unwrap().text(), java::is_match("class { }"));
}"#;

/// Builds and runs the crate, and tells whether `suite` has the grammar for that.
pub(super) fn check(suite: &Path) -> Result<bool> {
    let Ok(grammar) = fs::canonicalize(suite.join(GRAMMAR)) else { return Ok(false) };
    let scratch = tempfile::tempdir()?;
    let (folder, crates) = (scratch.path(), root().join("crates"));
    let manifest = format!(
        "[package]\nname = \"java\"\nedition = \"2021\"\n\
         [dependencies]\nkasami-recognize = {{ path = {:?} }}\n\
         [build-dependencies]\nkasami = {{ path = {:?} }}\n[workspace]\n",
        crates.join("kasami-recognize"),
        crates.join("kasami"),
    );
    let generate = format!("kasami::Generator::new({grammar:?}).parse(true).write_to_out_dir()");
    fs::create_dir(folder.join("src"))?;
    fs::write(folder.join("Cargo.toml"), manifest)?;
    fs::write(folder.join("build.rs"), format!("fn main() {{ {generate}.unwrap(); }}"))?;
    fs::write(folder.join("src/main.rs"), MAIN)?;
    fs::copy(root().join("Cargo.lock"), folder.join("Cargo.lock"))?;

    let printed = output(shell::outside_cargo(folder).args(["run", "--quiet"]))?;
    ensure!(printed == "next, reset, 2 * 3, false", "the Java parser printed {printed:?}");
    let watched = fs::read_to_string(shell::outside_target().join("debug/java.d"))?;
    ensure!(watched.contains("JavaLexer.g4"), "Cargo does not watch the lexer's file");
    println!("a crate parses Java with {GRAMMAR}");
    Ok(true)
}

//! `kasami generate`.

use std::fs;

use kasami::{Generator, Unit};

use crate::harness::Sandbox;

const GRAMMAR: &str = "S -> '(' S ')' | T\nT -> 'x'+\n";

#[test]
fn the_command_writes_what_the_library_does() {
    let sandbox = Sandbox::with_grammar(GRAMMAR);
    let plain = Generator::new(sandbox.path("g.cfg"));
    sandbox.run("generate g.cfg").status(0).prints(&plain.to_source().unwrap());

    let typed = plain.clone().typed(true).to_source().unwrap();
    assert!(typed.contains("pub mod ast") && typed.contains("pub fn parse("));
    sandbox.run("generate g.cfg --typed").status(0).prints(&typed);

    let full = plain.start("T").start("S").unit(Unit::Words).parse(true);
    sandbox.run("generate g.cfg --start T --start S --words --parse -o g.rs").status(0).prints("");
    assert_eq!(fs::read_to_string(sandbox.path("g.rs")).unwrap(), full.to_source().unwrap());
}

#[test]
fn a_failure_leaves_the_old_file() {
    let sandbox = Sandbox::with_grammar("S -> ('x'\n").file("g.rs", "old");
    sandbox.run("generate g.cfg -o g.rs").status(2).stderr_has("g.cfg:1:");
    assert_eq!(fs::read_to_string(sandbox.path("g.rs")).unwrap(), "old");
}

//! Builds a Bison GLR recognizer for numbered rules.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result};

use crate::workspace;

/// Ambiguous parses are merged, and nothing is built from them.
const PROLOGUE: &str = "%{
#include <stdlib.h>
#define YYMAXDEPTH 100000000
static int yylex(void);
static void yyerror(const char *);
static int either(int first, int second) { return first; }
%}
%glr-parser
";

/// Makes `program` from `rules` and the `driver.c` in the folder `driver`, unless it is up to date.
pub(super) fn build(rules: &str, driver: &Path, program: &Path) -> Result<()> {
    let grammar = program.with_extension("y");
    let text = yacc(rules).context("the rules have no header")?
        + &fs::read_to_string(driver.join("driver.c"))?;
    if program.exists() && fs::read_to_string(&grammar).is_ok_and(|old| old == text) {
        return Ok(());
    }
    fs::write(&grammar, text)?;
    compile(&grammar, program)
}

/// Makes `program` from a Bison grammar that has a `main`.
pub(super) fn compile(grammar: &Path, program: &Path) -> Result<()> {
    let code = program.with_extension("c");
    workspace::output(Command::new("bison").args(["-Wnone", "-o"]).args([&code, grammar]))?;
    workspace::output(Command::new("cc").args(["-O2", "-DNDEBUG", "-o"]).args([program, &code]))?;
    Ok(())
}

fn yacc(rules: &str) -> Option<String> {
    let (header, rules) = rules.split_once('\n')?;
    let [tokens, _, start] = header.split(' ').collect::<Vec<_>>()[..] else { return None };
    let declare = |token: u32| format!(" s{token} {}", token + 1);
    let tokens: String = (0..tokens.parse().ok()?).map(declare).collect();
    let mut text = format!("{PROLOGUE}%token{tokens}\n%start s{start}\n%%\n");
    for rule in rules.lines() {
        let (head, body) = rule.split_once(' ').unwrap_or((rule, ""));
        let body: String = body.split_whitespace().map(|symbol| format!(" s{symbol}")).collect();
        text += &format!("s{head}:{body} %merge <either> ;\n");
    }
    Some(text + "%%\n")
}

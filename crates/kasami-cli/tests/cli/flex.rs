//! A yacc grammar with its flex file, beside the programs that Bison and flex make of them.

use std::fmt::Write;
use std::path::Path;
use std::process::Command;

use fastrand::Rng;
use kasami_testkit::has_peer;
use serde_json::{Value, json};

use crate::harness::{Run, Sandbox, command_in};

/// Where Debian's `bison` has it.
const LEXCALC: &str = "/usr/share/doc/bison/examples/c/lexcalc";

fn has_tools() -> bool {
    ["bison", "flex", "cc"].iter().all(|tool| has_peer(Command::new(tool).arg("--version")))
}

fn shell(sandbox: &Sandbox, line: &str, stdin: &str) -> Run {
    let mut command = command_in(&sandbox.path(""), "sh");
    command.args(["-c", line]);
    Run::of(command, stdin.as_bytes())
}

/// Kasami's answer for each input.
fn parse(sandbox: &Sandbox, grammar: &str, inputs: &[String]) -> Vec<Value> {
    let mut command = sandbox.command(&format!("parse {grammar} --json"));
    command.args(inputs.iter().map(|input| format!("--text={input}")));
    let run = Run::of(command, b"");
    assert_eq!(run.stdout.lines().count(), inputs.len(), "{}", run.stderr);
    run.json_lines()
}

/// A tree as `[rule, child, …]`, with `null` for a token.
fn outline(node: &Value) -> Value {
    let Some(children) = node["children"].as_array() else { return Value::Null };
    [node["rule"].clone()].into_iter().chain(children.iter().map(outline)).collect()
}

/// The same, from the shifts and reductions that a parser of Bison's traces.
fn traced_outline(trace: &str) -> Value {
    let (mut stack, mut length) = (Vec::new(), 0);
    for line in trace.lines() {
        if line.starts_with("Shifting token") {
            stack.push(Value::Null);
        } else if line.starts_with("   $") {
            length += 1;
        } else if let Some(rest) = line.strip_prefix("-> $$ = nterm ") {
            let children = stack.split_off(stack.len() - std::mem::take(&mut length));
            stack.push([json!(rest.split(' ').next())].into_iter().chain(children).collect());
        }
    }
    stack.swap_remove(0)
}

/// No divisor is zero, which the calculator's action would refuse.
fn expression(rng: &mut Rng, depth: usize) -> String {
    let blank = |rng: &mut Rng| ["", " ", " \t"][rng.usize(..3)];
    let mut text = String::new();
    for position in 0..rng.usize(1..5) {
        let operator = if position == 0 { "" } else { ["+", "-", "*", "/"][rng.usize(..4)] };
        let operand = match depth > 0 && operator != "/" && rng.bool() {
            true => format!("({})", expression(rng, depth - 1)),
            false => rng.u32(1..30).to_string(),
        };
        write!(text, "{operator}{}{operand}{}", blank(rng), blank(rng)).unwrap();
    }
    text
}

#[test]
fn bisons_lexcalc_gives_bisons_trees() {
    let [grammar, lexer] = ["parse.y", "scan.l"].map(|name| Path::new(LEXCALC).join(name));
    if !has_tools() || !has_peer(Command::new("cat").args([&grammar, &lexer])) {
        return;
    }
    let sandbox = Sandbox::new();
    let build = format!(
        "bison --header -o parse.c {grammar:?} && flex -o scan.c {lexer:?} && cc -o calc parse.c scan.c"
    );
    shell(&sandbox, &build, "").status(0);

    let mut rng = Rng::with_seed(1);
    let mut lines = |_| (0..rng.usize(1..4)).map(|_| expression(&mut rng, 2) + "\n").collect();
    let mut inputs: Vec<String> = (0..40).map(&mut lines).collect();
    inputs.extend(["", "1", "1 2\n", "(1\n", "1 + x2\n", "\n", "1 * -2\n"].map(String::from));
    let answers = parse(&sandbox, &format!("{grammar:?} --with {lexer:?}"), &inputs);
    for (input, answer) in inputs.iter().zip(answers) {
        let bison = shell(&sandbox, "YYDEBUG=1 ./calc", input);
        assert_eq!(answer["accepted"], bison.code == Some(0), "{input:?}");
        if bison.code == Some(0) {
            assert_eq!(outline(&answer["tree"]), traced_outline(&bison.stderr), "{input:?}");
        }
    }
}

const LEXERS: usize = 16;
const RULES: usize = 6;

fn pattern(rng: &mut Rng, depth: usize) -> String {
    const ATOMS: [&str; 14] = [
        "a",
        "b",
        "c",
        "\"ab\"",
        "[ab]",
        "[^a\\n]",
        ".",
        "\\n",
        "\\x41",
        "{PAIR}",
        "(?i:a)",
        "[[:upper:]c]",
        "[a-c]{-}[b]",
        "(?s:.)",
    ];
    let mut text = String::new();
    for _ in 0..rng.usize(1..3) {
        text += &match depth > 0 && rng.u8(..4) == 0 {
            true => format!("({}|{})", pattern(rng, depth - 1), pattern(rng, depth - 1)),
            false => ATOMS[rng.usize(..ATOMS.len())].to_owned(),
        };
        text += ["", "", "", "*", "+", "?", "{2}", "{1,2}"][rng.usize(..8)];
    }
    text
}

/// Many small lexers in one file. The input's first character begins one, which has two modes.
fn random_lexers(rng: &mut Rng) -> String {
    let (mut conditions, mut rules) = (String::new(), String::new());
    for lexer in 0..LEXERS {
        writeln!(conditions, "%x A{lexer} B{lexer}").unwrap();
        writeln!(rules, "{} BEGIN(A{lexer});", selector(lexer)).unwrap();
        for token in 0..RULES {
            let modes =
                ["A#", "A#", "B#", "A#,B#"][rng.usize(..4)].replace('#', &lexer.to_string());
            // flex loops on an empty match before a context.
            let (start, end) =
                [("", ""), ("", ""), ("", ""), ("^", ""), ("a", "$"), ("b", "/a")][rng.usize(..6)];
            let change =
                ["", "", "BEGIN A#;", "BEGIN B#;"][rng.usize(..4)].replace('#', &lexer.to_string());
            let exit = if rng.u8(..4) == 0 { String::new() } else { format!("GIVE({token});") };
            writeln!(rules, "<{modes}>{start}{}{end} {{ {change} {exit} }}", pattern(rng, 1))
                .unwrap();
        }
    }
    format!(
        r#"%option noyywrap
%{{
#include "g.h"
#define ECHO
#define GIVE(number) return T ## number
%}}
PAIR a|bc
{conditions}%%
{rules}%%
int main(void) {{
  for (int token; (token = yylex());) printf("T%d %s;", token - T0, yytext);
}}
"#
    )
}

fn selector(lexer: usize) -> char {
    char::from(b'd' + lexer as u8)
}

#[test]
fn random_lexers_give_the_tokens_that_flex_gives() {
    if !has_tools() {
        return;
    }
    let mut rng = Rng::with_seed(2);
    let tokens: Vec<String> = (0..RULES).map(|token| format!("T{token}")).collect();
    let grammar =
        format!("%token {}\n%%\ns: %empty | s t;\nt: {};", tokens.join(" "), tokens.join(" | "));
    let sandbox = Sandbox::new().file("g.y", grammar).file("g.l", random_lexers(&mut rng));
    shell(&sandbox, "bison --header=g.h -o g.c g.y && flex -o l.c g.l && cc -o lexer l.c", "")
        .status(0);

    let mut input = |index: usize| {
        let text =
            (0..rng.usize(..14)).map(|_| ['a', 'a', 'b', 'b', 'c', 'A', '\n'][rng.usize(..7)]);
        [selector(index % LEXERS)].into_iter().chain(text).collect()
    };
    let inputs: Vec<String> = (0..10 * LEXERS).map(&mut input).collect();
    for (input, answer) in
        inputs.iter().zip(parse(&sandbox, "g.y --with g.l --no-warnings", &inputs))
    {
        let (mut listed, mut pending) = (String::new(), vec![&answer["tree"]]);
        while let Some(node) = pending.pop() {
            pending.extend(node["children"].as_array().into_iter().flatten().rev());
            if let Some((token, text)) = node["token"].as_str().zip(node["text"].as_str()) {
                write!(listed, "{token} {text};").unwrap();
            }
        }
        assert_eq!(answer["accepted"], true, "{input:?}");
        assert_eq!(listed, shell(&sandbox, "./lexer", input).stdout, "{input:?}");
    }
}

//! Tokens and precedence as each notation and flag declares them, on every engine.

use serde_json::Value;

use crate::harness::{ENGINES, Run, Sandbox};

const OPERATORS: &str = "%token N
%nonassoc '<'
%left '+' '-'
%left '*'
%precedence NEG
%right '^'
%%
e: e '<' e | e '+' e | e '-' e | e '*' e | e '^' e | '-' e %prec NEG | N;
";

fn answer(sandbox: &Sandbox, arguments: &str, text: &str) -> Value {
    let mut command = sandbox.command(arguments);
    command.args(["--json", &format!("--text={text}")]);
    Run::of(command, b"").json()
}

#[track_caller]
fn check(sandbox: &Sandbox, grammar: &str, accepted: &[&str], rejected: &[&str]) {
    for engine in ENGINES {
        let arguments = format!("recognize {grammar} --engine {engine}");
        for text in accepted.iter().chain(rejected) {
            let verdict = &answer(sandbox, &arguments, text)["accepted"];
            assert_eq!(*verdict, accepted.contains(text), "{text:?} on {engine}");
        }
    }
}

/// A tree as text, with brackets around each node that has several children.
pub(crate) fn brackets(node: &Value) -> String {
    let Some(children) = node["children"].as_array() else {
        return node["text"].as_str().unwrap().to_owned();
    };
    let parts: Vec<_> = children.iter().map(brackets).filter(|part| !part.is_empty()).collect();
    if parts.len() < 2 { parts.concat() } else { format!("({})", parts.join(" ")) }
}

/// The only tree of `text`.
#[track_caller]
fn tree(sandbox: &Sandbox, grammar: &str, text: &str) -> String {
    sandbox.run(&format!("parse {grammar} --count '--text={text}'")).status(0).prints("1\n");
    brackets(&answer(sandbox, &format!("parse {grammar}"), text)["tree"])
}

#[test]
fn native_operators_group_as_declared() {
    let sandbox = Sandbox::with_grammar(
        r##"%token Number Name
%skip Space Comment
%nonassoc "<"
%left "+" "-"
%left "*"
%right Negation
%right "^"
E -> E "<" E | E "+" E | E "-" E | E "*" E | E "^" E | "-" E %prec Negation | Number | Name
Number -> [0-9]+
Name -> [a-z]+
Space -> [ \t\n]+
Comment -> "#" [^\n]*"##,
    );
    assert_eq!(sandbox.run("check g.cfg").status(0).stderr, "");
    check(&sandbox, "g.cfg", &["  12 + ab # c\n", "1<2"], &["1 2", "ab cd", "1<2<3", "1 +"]);
    for (text, expected) in [
        ("1 + 23 * 4", "(1 + (23 * 4))"),
        ("1-2-3", "((1 - 2) - 3)"),
        ("2^3^4", "(2 ^ (3 ^ 4))"),
        ("-2^2", "(- (2 ^ 2))"),
        ("2^-3*4", "((2 ^ (- 3)) * 4)"),
    ] {
        assert_eq!(tree(&sandbox, "g.cfg", text), expected);
    }
}

#[test]
fn yaccs_operators_group_as_declared() {
    let sandbox = Sandbox::new()
        .file("g.y", OPERATORS)
        .file("else.y", "%token IF X ELSE \"else\"\n%precedence THEN\n%precedence ELSE\n%%\ns: IF THEN s | IF THEN s ELSE s | X;")
        .file("not.y", "%token N PLUS \"+\"\n%right NOT\n%left PLUS\n%left '*'\n%%\ne: NOT e | e PLUS e | e '*' e | N;");
    check(&sandbox, "g.y", &["N < N"], &["N < N < N"]);
    check(&sandbox, "g.y --no-precedence", &["N < N < N"], &["N N"]);
    assert_eq!(tree(&sandbox, "g.y", "- N * N + N * N"), "(((- N) * N) + (N * N))");
    assert_eq!(
        tree(&sandbox, "else.y", "IF THEN IF THEN X else X"),
        "(IF THEN (IF THEN X else X))"
    );
    assert_eq!(tree(&sandbox, "not.y", "N * NOT N + N"), "(N * (NOT (N + N)))");
}

#[test]
fn a_line_feed_token_keeps_its_rules_alive() {
    let sandbox = Sandbox::new().file("g.y", "%%\nls: %empty | ls e '\\n';\ne: 'x' | e '+' e;");
    sandbox.run("ambiguity g.y").status(1).stdout_has(r"x + x + x \");
}

#[test]
fn a_native_file_gives_yacc_its_tokens() {
    let tokens = "%token N\n%skip Space\nN -> [0-9]+\nSpace -> \" \"+";
    let sandbox = Sandbox::new().file("g.y", OPERATORS).file("tokens.cfg", tokens);
    assert_eq!(
        tree(&sandbox, "g.y --with tokens.cfg --notation yacc", "10 + 2*3"),
        "(10 + (2 * 3))"
    );
}

#[test]
fn w3c_terminals_have_white_space_between_them() {
    let grammar = "doc ::= (NAME '=' NAME)* EOF\n@terminals\nNAME ::= L+\nL ::= [a-z]\nEOF ::= $";
    let sandbox = Sandbox::new().file("g.ebnf", grammar);
    check(&sandbox, "g.ebnf", &["ab = cd\ne=f", ""], &["a=bc=d"]);
    check(&sandbox, "g.ebnf --skip '\"~\"'", &["a~=b~c=d"], &["a = b"]);
}

#[test]
fn flags_skip_and_ignore_case() {
    let sandbox =
        Sandbox::new().file("g.txt", "E -> E + T | T\nT -> I | (E)\nI -> a | b | I0").file(
            "g.cfg",
            "%token Name\n%skip Space\nS -> \"select\" Name\nName -> [a-z]+\nSpace -> \" \"+",
        );
    check(&sandbox, r"g.txt --skip '[ \t]+'", &["a + (b0 + a)"], &["a + "]);
    check(&sandbox, "g.cfg --ignore-case", &["SeLeCt x"], &["select X"]);
}

//! Random operator grammars beside the parsers that Bison makes of them.

use std::fmt::Write;
use std::path::Path;
use std::process::Command;

use fastrand::Rng;
use kasami::{Recognizer, Visit};
use kasami_grammar::{Associativity, Grammar, Operator, Symbol, Terminal};
use kasami_testkit::has_peer;

use crate::{applied, declared, over_words};

const GRAMMARS: usize = 40;
const SENTENCES: usize = 60;

/// Reads lines of token numbers, and prints for each the rules in the order of reduction.
const DRIVER: &str = r#"
static int at_end;
int yylex(void) { int token = 0; if (!at_end) scanf("%d", &token); at_end = !token; return token; }
void yyerror(const char *message) { (void) message; }
int main(void) {
    for (int lines = yylex(); lines--; at_end = 0) {
        puts(yyparse() ? "rejected" : "");
        while (yylex()) {}
    }
}
"#;

/// Expressions with binary, prefix, postfix and conditional operators, in statements with a
/// dangling `else`. With `if_expressions`, an `else` dangles among the operators too.
fn random_grammar(rng: &mut Rng, if_expressions: bool) -> Grammar {
    let mut rules = vec!["n".to_owned(), "( E )".to_owned()];
    let (mut named, mut tokens) = (String::new(), Vec::new());
    for index in 0..rng.usize(2..7) {
        let token = format!("o{index}");
        let body = match rng.usize(..8) {
            0..3 => format!("E {token} E"),
            3 => format!("{token} E"),
            4 => format!("E {token}"),
            5 => {
                tokens.push(format!("c{index}"));
                format!("E {token} E c{index} E")
            }
            6 => {
                tokens.push(format!("P{index}"));
                rules.push(format!("{token} E %P{index}"));
                format!("E {token} E")
            }
            _ => format!("E {token} E )"),
        };
        tokens.push(token);
        if rng.usize(..5) == 0 {
            write!(named, " ; Named{index} -> {body}").unwrap();
            rules.push(format!("Named{index}"));
        } else {
            rules.push(body);
        }
    }
    rng.shuffle(&mut tokens);
    if if_expressions {
        rules.push("when E | when E otherwise E".to_owned());
        let place = if rng.bool() { 0 } else { rng.usize(..=tokens.len()) };
        tokens.insert(place, "when".to_owned());
        tokens.insert(rng.usize(place + 1..=tokens.len()), "otherwise".to_owned());
    }
    let mut levels = "precedence then ; precedence else".to_owned();
    for (index, token) in tokens.iter().enumerate() {
        if index == 0 || token == "otherwise" || rng.usize(..3) > 0 {
            levels += [" ; left", " ; left", " ; right", " ; right", " ; nonassoc"][rng.usize(..5)];
        }
        write!(levels, " {token}").unwrap();
    }
    let statements = "S -> E . | if E then S | if E then S else S | do S";
    declared(&levels, &format!("{statements} ; E -> {}{named}", rules.join(" | ")))
}

/// The terminals of a random derivation, by their index.
fn random_sentence(grammar: &Grammar, rng: &mut Rng) -> Vec<usize> {
    let (mut pending, mut sentence) = (vec![Symbol::from(grammar.start())], Vec::new());
    let mut fuel = rng.usize(2..16);
    while !pending.is_empty() {
        let position = rng.usize(..pending.len());
        match pending[position] {
            Symbol::Terminal(id) if position == 0 => {
                sentence.push(id.index());
                pending.remove(0);
            }
            Symbol::Terminal(_) => {}
            Symbol::Nonterminal(id) => {
                let rules = grammar.rules_of(id);
                let rule = rules[if fuel == 0 { 0 } else { rng.usize(..rules.len()) }];
                fuel = fuel.saturating_sub(1);
                pending.splice(position..=position, grammar.rule(rule).body().iter().copied());
            }
        }
    }
    sentence
}

fn token_number(grammar: usize, terminal: usize) -> usize {
    1000 + 50 * grammar + terminal
}

/// One file for all the grammars, since compiling is what takes time. The first token picks one.
fn yacc_file(grammars: &[Grammar]) -> String {
    let (mut declarations, mut rules) = (String::new(), String::new());
    for (number, grammar) in grammars.iter().enumerate() {
        let symbol = |symbol: &Symbol| match symbol {
            Symbol::Terminal(id) => format!(" T{number}_{}", id.index()),
            Symbol::Nonterminal(id) => format!(" n{number}_{}", id.index()),
        };
        let operator = |operator: &Operator| match operator {
            Operator::Terminal(terminal) => {
                let index = grammar.terminals().iter().position(|it| it == terminal).unwrap();
                format!(" T{number}_{index}")
            }
            Operator::Name(name) => format!(" {name}_{number}"),
            _ => unreachable!(),
        };
        writeln!(declarations, "%token G{number} {}", 500 + number).unwrap();
        for index in 0..grammar.terminals().len() {
            writeln!(declarations, "%token T{number}_{index} {}", token_number(number, index))
                .unwrap();
        }
        for level in grammar.precedence() {
            declarations += match level.associativity {
                Associativity::Left => "%left",
                Associativity::Right => "%right",
                Associativity::NonAssociative => "%nonassoc",
                _ => "%precedence",
            };
            declarations.extend(level.operators.iter().map(operator).chain(["\n".to_owned()]));
        }
        writeln!(rules, "all: G{number} n{number}_0;").unwrap();
        for (index, rule) in grammar.rules().iter().enumerate() {
            let (head, body) =
                (symbol(&rule.head().into()), String::from_iter(rule.body().iter().map(symbol)));
            let given =
                rule.precedence().map_or(String::new(), |it| format!("%prec{}", operator(it)));
            writeln!(rules, r#"{head}:{body} {given} {{ printf("{index} "); }};"#).unwrap();
        }
    }
    let prologue = "%{\n#include <stdio.h>\nint yylex(void);\nvoid yyerror(const char *);\n%}";
    format!("{prologue}\n%expect 0\n{declarations}%%\n{rules}%%{DRIVER}")
}

#[track_caller]
fn run(folder: &Path, line: &str) -> String {
    let output = Command::new("sh").args(["-c", line]).current_dir(folder).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

/// The first trees, each as Bison's parser prints it.
fn reductions(recognizer: &Recognizer, words: &str) -> Vec<String> {
    let Ok(forest) = recognizer.parse(words) else { return Vec::new() };
    let show = |tree: kasami::Tree| {
        let reduced = tree.root().walk().filter_map(|visit| match visit {
            Visit::Leave(node) => node.origin(),
            Visit::Enter(_) => None,
        });
        reduced.map(|rule| format!("{rule} ")).collect()
    };
    forest.trees().take(50).map(|tree| show(tree.unwrap())).collect()
}

fn is_when_weakest(grammar: &Grammar) -> bool {
    grammar.precedence()[2].operators == [Operator::Terminal(Terminal::literal("when"))]
}

fn has_bison() -> bool {
    ["bison", "cc"].iter().all(|program| has_peer(Command::new(program).arg("--version")))
}

#[test]
fn the_only_tree_is_bisons() {
    if !has_bison() {
        return;
    }
    let (mut rng, folder) = (Rng::with_seed(1), tempfile::tempdir().unwrap());
    let grammars: Vec<_> = (0..GRAMMARS).map(|it| random_grammar(&mut rng, it % 2 == 1)).collect();
    let (mut input, mut texts) = (format!("{}\n", GRAMMARS * SENTENCES), Vec::new());
    for (number, grammar) in grammars.iter().enumerate() {
        for sentence in (0..SENTENCES).map(|_| random_sentence(grammar, &mut rng)) {
            let numbers = sentence.iter().map(|&it| format!("{} ", token_number(number, it)));
            writeln!(input, "{} {}0", 500 + number, String::from_iter(numbers)).unwrap();
            texts.push(String::from_iter(sentence.iter().map(|&it| {
                match &grammar.terminals()[it] {
                    Terminal::Literal(word) => format!("{word} "),
                    _ => unreachable!(),
                }
            })));
        }
    }
    std::fs::write(folder.path().join("all.y"), yacc_file(&grammars)).unwrap();
    std::fs::write(folder.path().join("input"), input).unwrap();
    let printed = run(folder.path(), "bison -o all.c all.y && cc -w -o all all.c && ./all < input");
    assert_eq!(printed.lines().count(), texts.len());

    let recognizers: Vec<_> = grammars.iter().map(over_words).collect();
    for (index, (text, bisons)) in texts.iter().zip(printed.lines()).enumerate() {
        let number = index / SENTENCES;
        let ours = reductions(&recognizers[number], text);
        // Where `when` is stronger than an operator, Bison drops sentences such as
        // `when n + n otherwise n`. We keep them, and so their trees within other sentences.
        let is_exact = !text.contains("otherwise") || is_when_weakest(&grammars[number]);
        match (bisons.ends_with("rejected"), is_exact) {
            (false, true) => assert_eq!(ours, [bisons], "grammar {number}: {text}"),
            (true, true) => assert_eq!(ours, [""; 0], "grammar {number}: {text}"),
            (false, false) => {
                assert!(ours.iter().any(|it| it == bisons), "grammar {number}: {text}")
            }
            (true, false) => {}
        }
    }
}

#[test]
fn the_clones_are_lr_1() {
    if !has_bison() {
        return;
    }
    let (mut rng, folder) = (Rng::with_seed(2), tempfile::tempdir().unwrap());
    let grammars: Vec<_> = (0..12).map(|_| applied(&random_grammar(&mut rng, false))).collect();
    assert!(grammars.iter().all(|grammar| grammar.precedence().is_empty()));
    std::fs::write(folder.path().join("all.y"), yacc_file(&grammars)).unwrap();
    run(folder.path(), "bison -Wno-other -Dlr.type=ielr -o all.c all.y");
}

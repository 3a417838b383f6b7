//! `kasami normalize`.

use crate::harness::Sandbox;

const ANBN: &str = "S -> aSb | ε";

#[test]
fn the_native_notation_is_the_default() {
    let sandbox = Sandbox::with_grammar(ANBN);
    let native = "%start S_0\nS_0 -> S | ε\nS -> \"a\" S \"b\" | \"a\" \"b\"\n";
    sandbox.run("normalize g.cfg --to no-epsilon").status(0).prints(native);
    let compact = "S_0 -> S | ε\nS -> a S b | a b\n";
    sandbox.run("normalize g.cfg --to no-epsilon --as compact").status(0).prints(compact);
    assert_eq!(sandbox.run("normalize g.cfg --to no-epsilon --json").json()["grammar"], native);
}

#[test]
fn a_printed_form_loads_back() {
    let sandbox = Sandbox::with_grammar(r#"S -> "<" S "," S ">" | "k""#);
    for notation in ["cfg", "abnf", "bnf", "w3c-ebnf", "gbnf", "jflap", "compact"] {
        sandbox.run(&format!("normalize g.cfg --to cnf --as {notation} -o cnf")).status(0);
        sandbox.run("recognize cnf --text '<k,k>'").status(0);
        sandbox.run("recognize cnf --text '<k>'").status(1);
    }
}

#[test]
fn an_empty_language_is_a_start_without_rules() {
    let run = Sandbox::with_grammar("T -> T 'p' | T 'q'").run("normalize g.cfg --to gnf");
    run.status(0).prints("%start T\n").stderr_has("the language is empty");
}

#[test]
fn the_size_limit_names_the_ways_out() {
    let letters = || 'A'..='R';
    let body: Vec<_> = letters().map(String::from).collect();
    let options: String = letters().map(|letter| format!("{letter} -> '{letter}' | ε\n")).collect();
    let sandbox = Sandbox::with_grammar(&format!("S -> {}\n{options}", body.join(" ")));
    sandbox
        .run("normalize g.cfg --to cnf --method textbook --max-form-size 5000")
        .status(2)
        .stderr_has("--method compact")
        .stderr_has("--max-form-size");
    sandbox.run("normalize g.cfg --to cnf --max-form-size 5000").status(0);
}

#[test]
fn verifying_says_how_far_it_went() {
    Sandbox::with_grammar(ANBN)
        .run("normalize g.cfg --to gnf --verify --max-length 12")
        .status(0)
        .stdout_has("%start")
        .stderr_has("verified: the same sentences up to length 12");
}

#[test]
fn steps_show_the_sets_the_changes_and_the_grammars() {
    let steps = "\
Without empty rules, by the textbook method
===========================================
Given:
  S -> AA | b
  A -> a | ε

Step 1: Remove empty rules
--------------------------
Nullable symbols:
  N0 = {A}
  N1 = N0 ∪ {S} = {A, S}
  N2 = N1
Removed:
  A -> ε
Added:
  S -> A    from S -> AA
  S -> ε
Grammar:
  S -> AA | A | b | ε
  A -> a

Result
------
Grammar:
  S -> AA | A | b | ε
  A -> a
";
    let sandbox = Sandbox::with_grammar("S -> AA | b\nA -> a | ε");
    let command = "normalize g.cfg --to no-epsilon --method textbook --steps --as compact";
    sandbox.run(command).status(0).prints(steps);
    let markdown = sandbox.run(&format!("{command} --format markdown")).status(0);
    markdown.stdout_has("\n## Step 1: Remove empty rules\n\nNullable symbols:\n\n    N0 = {A}\n");
    let latex = sandbox.run(&format!("{command} --format latex")).status(0);
    latex.stdout_has(r"\item $N_{1} = N_{0} \cup \{S\} = ").stdout_has(r"\mid \varepsilon$");
    let json = sandbox.run(&format!("{command} --json")).json();
    assert_eq!(json["steps"][0]["removed"], serde_json::json!(["A -> ε"]));
    assert_eq!(json["steps"][0]["from"], serde_json::json!(["S -> AA", null]));
}

#[test]
fn steps_to_greibach_form_show_the_working() {
    Sandbox::with_grammar("A -> Br | s\nB -> At")
        .run("normalize g.cfg --to gnf --method textbook --steps --as compact")
        .status(0)
        .stdout_has("Unit pairs:\n  U0 = {(A, A), (B, B)}\n")
        .stdout_has("In B, replace a leading A:\n    B -> B X_r X_t | s X_t\n")
        .stdout_has("Remove the left recursion of B:\n")
        .stdout_has("In A, replace a leading B:\n    A -> s X_t X_r | s X_t B_1 X_r | s\n")
        .stdout_has("  A -> s X_t X_r | s X_t B_1 X_r    from A -> B X_r\n");
}

#[test]
fn hostile_names_and_terminals_stay_text() {
    let name = r"`\\input{x}$ \n# \x1b[2J<b>\`\`\``";
    let grammar = format!("%start {name}\n{name} -> \"\\n```\\n%^^5c}}ω\\u{{202E}}Ж\" {name} | ε");
    let sandbox = Sandbox::with_grammar(&grammar);
    let steps = |format| {
        let command = format!("normalize g.cfg --to cnf --steps --format {format}");
        sandbox.run(&command).status(0).stdout
    };
    assert!(!steps("text").contains(['\x1b', '\u{202e}']));
    for line in steps("markdown").lines().filter(|line| !line.starts_with("    ")) {
        assert!(!line.contains(['`', '<', '\\', '$']), "{line}");
    }
    let latex = steps("latex");
    assert!(latex.is_ascii() && !latex.contains(['%', '^', '#']) && !latex.contains(r"\input"));
    assert!(latex.contains(r"{\char125}\ensuremath{\omega}") && latex.contains("<U+0416>"));
    for line in latex.lines().filter(|line| line.starts_with(r"\item")) {
        assert_eq!(line.matches('$').count(), 2, "{line}");
        assert_eq!(line.matches('{').count(), line.matches('}').count(), "{line}");
    }
}

#[test]
fn a_notation_without_tokens_takes_the_rules_alone() {
    let sandbox = Sandbox::with_grammar("%token N\nS -> N S | N\nN -> [0-9]+");
    let normalize = |options| sandbox.run(&format!("normalize g.cfg --to cnf {options}"));
    normalize("--as abnf").status(2).stderr_has("--rules-only");
    normalize("--as abnf --rules-only").status(0).stdout_has(r#"%s"N""#);
    normalize("--as compact --steps").status(2).stderr_has("printed as cfg");
}

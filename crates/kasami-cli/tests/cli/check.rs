//! `kasami check`.

use serde_json::json;

use crate::harness::Sandbox;

const TROUBLED: &str = r#"Sum -> Sum "+" Term | Term | Loop
Term -> "n" Pad | Trem
Pad -> Gap | ε
Gap -> Pad
Loop -> "(" Loop
Spare -> "x"
"#;

#[test]
fn every_trouble_is_listed_with_its_place() {
    let run = Sandbox::with_grammar(TROUBLED).run("check g.cfg").status(0);
    run.stderr_has("`Trem` is undefined").stderr_has("`Term`").prints(
        r#"notation        cfg
start           Sum (1:1)
size            7 nonterminals, 4 terminals, 10 rules
language        infinite
shortest        "n"
undefined       Trem (2:19)
useless         Loop (5:1) derives nothing
                Spare (6:1) is unreachable
                Trem (2:19) derives nothing
nullable        Pad (3:1), Gap (4:1)
left-recursive  Sum (1:1), Pad (3:1), Gap (4:1)
unit cycles     Pad (3:1), Gap (4:1)
linearity       not linear
Chomsky type    type 2, context-free
normal forms    none
"#,
    );
}

#[test]
fn json_has_the_fields_that_scripts_rely_on() {
    let object = Sandbox::with_grammar(TROUBLED).run("check g.cfg --json").status(0).json();
    let expected = json!({
        "start": "Sum", "nullable": ["Gap", "Pad"], "useless": ["Loop", "Spare", "Trem"],
        "undefined": ["Trem"], "left_recursive": ["Gap", "Pad", "Sum"], "empty": false,
        "finite": false, "forms": [], "unit_cycles": [["Gap", "Pad"]], "shortest": "n",
    });
    for (field, value) in expected.as_object().unwrap() {
        assert_eq!(&object[field], value, "{field}");
    }
    assert_eq!(object["places"]["Trem"], "g.cfg:2:19");
}

#[test]
fn forms_and_linearity_are_named() {
    let object = Sandbox::with_grammar("S -> aS | b").run("check g.cfg --json").json();
    assert_eq!(object["notation"], "compact");
    assert_eq!([&object["right_linear"], &object["left_linear"]], [true, false]);
    assert_eq!(object["chomsky_type"], 3);
    let forms = json!(["no-unit", "no-useless", "reduced", "no-left-recursion", "gnf"]);
    assert_eq!(object["forms"].as_array().unwrap()[1..], forms.as_array().unwrap()[..]);
}

#[test]
fn helpers_are_never_listed() {
    let sandbox = Sandbox::with_grammar(r#"S -> "x" ("a"?)*"#);
    let run = sandbox.run("check g.cfg").stdout_has("nullable        none\n");
    run.stdout_has("left-recursive  none\n").stdout_has("unit cycles     a repetition (1:");
}

#[test]
fn an_empty_language_is_explained() {
    for (grammar, unit, why) in [
        (r#"S -> "g" S | Nil"#, "", "`Nil` is undefined, so `S` derives nothing"),
        ("S -> aA\nA -> bB\nB -> cA", "", "`A`, `B` cannot end their recursion, so `S`"),
        (r#"S -> %i"New York""#, "--words", "`S` needs what no input matches"),
        (r#"S -> [α-ω]"#, "--bytes", "`S` needs what no input matches"),
        ("%start S", "", "`S` has no rules"),
    ] {
        let sandbox = Sandbox::with_grammar(grammar);
        sandbox.run(&format!("check g.cfg {unit}")).status(0).stdout_has(&format!("empty: {why}"));
        sandbox.run(&format!("recognize g.cfg {unit} --text g")).status(1).stdout_has(why);
    }
}

#[test]
fn the_shortest_sentence_is_counted_in_the_unit() {
    let sandbox = Sandbox::with_grammar(r#"S -> "long" "word" | [^a-z] "b" "c""#);
    assert_eq!(sandbox.run("check g.cfg --json").json()["shortest"], "0bc");
    assert_eq!(sandbox.run("check g.cfg --json --words").json()["shortest"], "long word");
}

#[test]
fn several_files_make_one_grammar() {
    let sandbox =
        Sandbox::new().file("a.abnf", "pair = item item\n").file("b.abnf", "item = [\"x\"]\n");
    assert_eq!(sandbox.run("check a.abnf --json").json()["undefined"], json!(["item"]));
    sandbox.run("check a.abnf --with b.abnf").stdout_has("pair (1:1), item (b.abnf:1:1)");
    sandbox.run("recognize a.abnf --with b.abnf --text xx").status(0);
    sandbox.run("recognize a.abnf --with b.abnf --text xx --start item").status(1);
    sandbox.run("check a.abnf --start pair --start item").status(2).stderr_has("--start");
}

#[test]
fn epsilon_names_the_empty_word() {
    let sandbox = Sandbox::with_grammar("S -> aSb | e");
    sandbox.run("recognize g.cfg --text aeb").status(0).stderr_has("--epsilon");
    assert_eq!(sandbox.run("recognize g.cfg --text aeb --no-warnings").stderr, "");
    assert_eq!(sandbox.run("recognize g.cfg --text ab --epsilon e").status(0).stderr, "");
}

#[test]
fn only_check_shows_every_warning() {
    let names: String = (0..13).map(|n| format!(" | Missing{n}")).collect();
    let sandbox = Sandbox::with_grammar(&format!("S -> \"a\"{names}"));
    assert_eq!(sandbox.run("check g.cfg").stderr.matches("is undefined").count(), 13);
    sandbox.run("recognize g.cfg --text a").stderr_has("and 3 more, which `kasami check` shows");
}

#[test]
fn weights_that_do_not_sum_to_one_are_listed() {
    let sandbox = Sandbox::with_grammar(
        "S -> A B [0.1] | B [0.2]\nA -> 'a' [0.333333] | 'b' [0.666666]\nB -> 'b' [2] | 'c' [1]",
    );
    sandbox.run("check g.cfg").status(0).stdout_has(
        "weights         those of S (1:1) sum to 0.3, not 1\n                those of B (3:1) sum to 3.0, not 1\n",
    );
    assert_eq!(sandbox.run("check g.cfg --json").json()["improper_weights"]["B"], 3.0);
    let proper = Sandbox::with_grammar("S -> 'a' S [0.25] | 'b' [0.75]");
    proper.run("check g.cfg").stdout_has("weights         sum to 1");
    assert_eq!(proper.run("check g.cfg --json").json()["improper_weights"], json!({}));
}

#[test]
fn a_token_is_one_terminal() {
    let sandbox = Sandbox::with_grammar(
        "%token Name\n%skip Space\nS -> 'let' Name\nName -> [a-z]+\nSpace -> ' '+",
    );
    let object = sandbox.run("check g.cfg --json").json();
    assert_eq!([&object["tokens"], &object["useless"]], [&json!(["Name", "Space"]), &json!([])]);
    assert_eq!([&object["shortest"], &object["shortest_length"]], [&json!("let a"), &json!(2)]);
}

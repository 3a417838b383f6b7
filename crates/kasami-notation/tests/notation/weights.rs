//! Weights, and grammars that NLTK took from a treebank.

use kasami_notation::Notation::Cfg;
use kasami_notation::{Reader, Source};

use crate::support::{check, declarations, errors, load, rules, warnings};

#[track_caller]
fn weights(text: &str) -> Vec<f64> {
    load(text).grammar().rules().iter().map(|rule| rule.weight().unwrap_or(f64::NAN)).collect()
}

#[test]
fn weights_are_kept() {
    let text = "S -> 'a' S [0.25] | [.5]\nS -> 'b' [1] | 'c' [1e-5] | 'd' [ 2.5 ] | 'e' [1/4]";
    assert_eq!(rules(load(text).grammar()), "S -> 'a' S | ε | 'b' | 'c' | 'd' | 'e'");
    assert_eq!(weights(text), [0.25, 0.5, 1.0, 1e-5, 2.5, 0.25]);
    assert_eq!(warnings(text), [""; 0]);
    assert_eq!(weights("S -> 'a' [1]"), [1.0]);
}

#[test]
fn a_group_shares_the_weight_of_its_alternative() {
    assert_eq!(weights("S -> ('a' [0.5] | 'b') [0.5] | 'c' [0.25]"), [0.25, 0.5, 0.25]);
    let grammar = load("S -> [.] ('a' [0.25] | 'b' [0.75]) [0.5]").into_grammar();
    assert_eq!(rules(&grammar), "S -> '.' S_1; S_1 -> 'a' | 'b'");
    assert_eq!(declarations(&grammar), "rule 0 [0.5]; rule 1 [0.25]; rule 2 [0.75]");
}

#[test]
fn whole_weights_are_told_from_classes() {
    let whole = "S -> 'a' [1] | 'b' [0] | 'c' [12]";
    assert_eq!(weights(whole), [1.0, 0.0, 12.0]);
    assert_eq!(warnings(whole), ["1:10 the numbers in brackets are read as weights"]);
    check(Cfg, "S -> 'a' [01] | [1]", &["a0", "1"], &["a", ""]);
    check(Cfg, "%start N\nN -> N [0] | [1]", &["10"], &[""]);
    check(Cfg, "S -> [0] 'a' [1] | 'b' [2]", &["0a1"], &["a"]);
    assert_eq!(warnings("S -> 'a' [0.5] | 'b'"), ["1:10 this is read as a character class"]);

    let either = "S -> 'a' [12] | 'b' [34]";
    assert_eq!(warnings(either), ["1:10 this is read as a character class"]);
    let named = Reader::new().read(&[Source::new("g.pcfg", either)]).unwrap();
    assert_eq!(declarations(named.grammar()), "rule 0 [12]; rule 1 [34]");
}

#[test]
fn a_bad_weight_is_an_error_with_its_place() {
    for (weight, fault) in [
        ("-0.5", "is negative"),
        ("1e999", "is not finite"),
        ("inf", "is not finite"),
        ("NaN", "is not finite"),
        ("1/0", "is not finite"),
        ("1e-999", "is too small"),
        ("0,5", "is not a number"),
        ("0.5.1", "is not a number"),
    ] {
        let text = format!("S -> 'a' [0.5] | 'b' [{weight}]");
        assert_eq!(errors(text), [format!("1:22 the weight `{weight}` {fault}")]);
    }
}

#[test]
fn a_printed_treebank_grammar_loads() {
    let lines = r#"    NP-SBJ=1 -> PRP$ -NONE- # `` ADVP|PRT '' [1.0]
    S -> NP-SBJ=1 , . [0.5]
    S -> [0.5]
    , -> ',' [1.0]
    . -> '1\\/2' [1e-05]
    # -> '#' [1.0]
    `` -> '``' [1.0]
    '' -> "''" [1.0]
    PRP$ -> "o'clock" [1.0]
    -NONE- -> 'New York' [1.0]
    ADVP|PRT -> '|' [1.0]"#;
    let expected = r"NP-SBJ=1 -> PRP$ -NONE- # `` ADVP|PRT ''; S -> NP-SBJ=1 , . | ε; , -> ','; . -> '1\/2'; # -> '#'; `` -> '``'; '' -> ''''; PRP$ -> 'o'clock'; -NONE- -> 'New York'; ADVP|PRT -> '|'";
    let titled = load(&format!("Grammar with 11 productions (start state = S)\n{lines}"));
    assert_eq!((rules(titled.grammar()).as_str(), titled.warnings().len()), (expected, 0));
    assert_eq!(titled.grammar().name(titled.grammar().start()), "S");
    assert_eq!(rules(load(lines).grammar()), expected);
    assert_eq!(weights(lines)[..5], [1.0, 0.5, 0.5, 1.0, 1e-5]);
    assert_eq!(errors("S -> . [-1]\n. -> '.' [1]"), ["1:8 the weight `-1` is negative"]);
}

//! What students and lecturers write, in plain text.

use kasami_notation::Reader;

use super::{named, reads, said, start};
use crate::support::{declarations, errors, load, rules, try_load, warnings};

const ANBN: &str = "S -> 'a' S 'b' | 'a' 'b'";
const TWO: &str = "S -> 'a' T; T -> S 'b' | 'b'";

#[test]
fn arrows_and_letters_come_from_word_processors_and_typeset_pages() {
    for arrow in [
        "\u{f0e0}", "\u{f0ae}", "➝", "🡪", "—>", "--->", "==>", "- >", "─>", "~>", ":-", "::", ":",
        "=",
    ] {
        reads(&format!("S {arrow} aSb | ab"), ANBN, &[]);
    }
    reads("S=aSb\nS=ab", ANBN, &[]);
    reads("𝑆 → 𝑎𝑆𝑏 ∣ 𝑎𝑏", ANBN, &[]);
    for empty in ["𝛆", "𝜖", "\u{f065}", "(empty)", "<empty>", "<eps>", "(epsilon)", "[Empty]"]
    {
        reads(&format!("S -> aS | {empty}"), "S -> 'a' S | ε", &[]);
    }
}

#[test]
fn a_missing_or_garbled_arrow_is_supplied() {
    let warning = |rule| format!("1:1 no rule has an arrow, so this is read as `{rule}`");
    reads("S aT\nT Sb\nT b", TWO, &[&warning("S -> aT")]);
    reads("S-aT\nT-Sb\nT-b", TWO, &[&warning("S -> aT")]);
    reads("S,aT\nT,Sb\nT,b", TWO, &[&warning("S -> aT")]);
    for sign in ["à", "â†’", r"\hookrightarrow"] {
        reads(&format!("S {sign} aSb | ab"), ANBN, &[&warning("S -> aSb | ab")]);
    }
    reads("S AB BA\nA a\nB b", "S -> A B | B A; A -> 'a'; B -> 'b'", &[&warning("S -> AB | BA")]);
    assert_eq!(errors("A list of things")[0], "1:1 this line is not a rule");
}

#[test]
fn the_tuple_and_headers_name_the_start() {
    for text in [
        "G = ({S, T}, {a, b}, P, S)\nP = { T -> Sb | b,\n      S -> aT }",
        "G = ({S, T}, {a, b}, S, P) where P:\nT -> Sb | b\nS -> aT",
        "G = <{a, b}, {S, T}, {T -> Sb, T -> b, S -> aT}, S>",
        "Let G = (V, Σ, R, S), with V = {S, T, a, b}, Σ = {a, b} and\nR = {\n T -> Sb | b;\n S -> aT\n}.",
        "Terminals: a b\nVariables: T S\nStart: S\nProductions:\nT -> S b | b\nS -> a T",
        "Non-terminals:\nT, S\nStart symbol:\nS\nRules: T -> Sb | b\nS -> aT",
        "T -> Sb | b\nS -> aT\nS is the start symbol.",
        "S, T\na b\nS\nT -> S b | b\nS -> a T",
        "({S, T}, {a, b}, {T -> Sb, T -> b, S -> aT}, S)",
        "[Variables]\nS\nT\n[Terminals]\na\nb\n[Start]\nS\n[Rules]\nT -> Sb | b\nS -> aT",
        "# Nonterminals\nS T\n# Terminals\na b\n# Start\nS\n# Rules\nT -> S b | b\nS -> a T",
        "TERMINALS a b\nSTART S\nRULES\nT -> S b | b\nS -> a T",
        "terminals = ['a', 'b']\nstart = 'S'\nT -> Sb | b\nS -> aT",
        "Start: S\n{T -> Sb | b, S -> aT}",
    ] {
        let loaded = named("g", text);
        assert_eq!(rules(loaded.grammar()), "T -> S 'b' | 'b'; S -> 'a' T", "{text}");
        assert_eq!(start(&loaded), "S", "{text}");
    }
    assert_eq!(start(&load("V = {A, B}\nΣ = {0}\nS = B\nR:\nA → 0\nB → A0")), "B");
    assert_eq!(start(&load("Start: <b>\n<a> ::= x\n<b> ::= <a> y")), "b");
    assert_eq!(
        start(&try_load(Reader::new().start("T"), "Start: S\nT -> b\nS -> aT").unwrap()),
        "T"
    );
}

#[test]
fn listed_terminals_cut_the_bodies() {
    reads("Terminals: id, X, ++\nS -> idS++ | X", "S -> 'id' S '++' | 'X'", &[]);
    let unlisted = "2:11 `c` is not among the terminals that are listed";
    reads("Σ = {a, b}\nS -> aS | c", "S -> 'a' S | 'c'", &[unlisted]);
}

#[test]
fn titles_and_derivations_are_skipped_with_a_note() {
    let note =
        |count| format!("1:1 {count} lines are skipped as prose, of which this is the first");
    reads("Exercise 3\n2\nS -> aT\nT -> Sb | b", TWO, &[&note(2)]);
    reads("Grammar 1\n=========\nL = {a^n b^n | n > 0}\nS -> aSb | ab", ANBN, &[&note(3)]);
    reads("Answer:\nS -> aSb | ab\nS => aSb\n  => aabb", ANBN, &[&note(3)]);
    reads("-----\nS -> aSb | ab\n=====", ANBN, &[&note(2)]);
    reads("S -> aSb | ab\nS => aSb => aabb", ANBN, &["2:1 a derivation like this is skipped"]);
    reads("S -> aSb | ab\naabb", ANBN, &["2:1 this line is skipped as prose"]);
    let pooled = "4:1 `S` has rules earlier too, and all are pooled";
    reads("One:\nS -> a\nTwo:\nS -> b", "S -> 'a' | 'b'", &[&note(2), pooled]);
}

#[test]
fn a_damaged_rule_is_never_taken_for_prose() {
    for line in ["T - Sb | b", "T Sb", "T = Sb", "T: Sb", "T > b"] {
        let found = errors(format!("Exercise 3\nS -> aT\n{line}\nS -> a"));
        assert_eq!(found, ["3:1 this line is not a rule"], "{line}");
    }
}

#[test]
fn labels_and_remarks_are_no_symbols() {
    for [first, second] in [["a)", "b)"], ["-", "-"], ["*", "*"], ["R1:", "R2:"], ["(i)", "(ii)"]] {
        reads(&format!("{first} S -> aT\n{second} T -> Sb | b"), TWO, &[]);
    }
    reads("E -> E  -- one | a", "E -> E '--' 'one' | 'a'", &[]);
    reads("S -> aT (1)\nT -> Sb (2)\nT -> b (3)", TWO, &[]);
    for remark in ["  (1)", "  # pairs", " // pairs", "  -- pairs", "\t(matching pairs)"] {
        let loaded = load(&format!("S -> aSb{remark}\nS -> ab"));
        assert_eq!(rules(loaded.grammar()), ANBN);
        assert!(said(&loaded)[0].ends_with("what follows a rule like this is skipped"));
    }
}

#[test]
fn a_comment_may_be_in_any_style() {
    for comment in ["% pairs", "; pairs", "/* pairs */", "/*\nS -> a\n*/"] {
        reads(&format!("{comment}\nS -> aSb | ab"), ANBN, &[]);
    }
    reads("E ->\n  % E\n  a", "E -> '%' E | 'a'", &[]);
}

#[test]
fn rules_stand_side_by_side_or_go_on_below() {
    reads("S -> aT     T -> Sb | b", TWO, &[]);
    reads("S -> aT T -> Sb | b", TWO, &[]);
    reads("S -> aT and T -> Sb | b", TWO, &[]);
    reads("S -> aSb |\nab", ANBN, &[]);
    reads("S:\n    aSb\n    ab", ANBN, &[]);
    reads(
        "T -> T -> T | a",
        "T -> T '->' T | 'a'",
        &["1:8 an arrow in a body is read as a terminal"],
    );
}

#[test]
fn a_list_has_punctuation() {
    let note = "1:8 the marks between the rules are read as punctuation";
    reads("S -> aT,\nT -> Sb, T -> b.", TWO, &[note]);
    reads("S -> aT;\nT -> Sb | b;", TWO, &["1:8 the `;` after each rule is read as its end"]);
    reads("S -> aS | ε.", "S -> 'a' S | ε", &[]);
    reads("S -> aS | b.", "S -> 'a' S | 'b' '.'", &["1:12 the final `.` is read as a terminal"]);
    reads("S -> a; | bT;\nT -> c;", "S -> 'a' ';' | 'b' T ';'; T -> 'c' ';'", &[]);
}

#[test]
fn another_sign_separates_alternatives_if_nothing_else_makes_sense() {
    for sign in ["/", "\\", "\\|", ",", "or", "||"] {
        let warning = format!("1:10 `{sign}` is read as `|`, between alternatives");
        reads(&format!("S -> aSb {sign} ab"), ANBN, &[&warning]);
    }
    reads("S -> aT\nT -> Sb/b", TWO, &["2:8 `/` is read as `|`, between alternatives"]);
    reads("S -> A, a\nA -> b", "S -> A ',' 'a'; A -> 'b'", &["1:7 `,` is read as a terminal"]);
    reads("E -> E/a\nE -> a", "E -> E '/' 'a' | 'a'", &[]);
    reads("C -> C || p | p", "C -> C '||' 'p' | 'p'", &["1:6 `||` is read as a terminal"]);
}

#[test]
fn dots_fill_a_list_of_digits_or_letters() {
    reads("D -> 0 | 1 | ... | 4", "D -> '0' | '1' | '2' | '3' | '4'", &[]);
    reads("D -> a | … | c", "D -> 'a' | 'b' | 'c'", &[]);
}

#[test]
fn weights_are_read_if_every_alternative_has_one() {
    for text in [
        "S -> aSb [0.25] | ab [0.75]",
        "S -> aSb (1/4)\nS -> ab (3/4)",
        "S -> aSb 0.25 | ab 0.75",
        "S -> aSb : 0.25\nS -> ab : 0.75",
        "S -> aSb [25%] | ab [75%]",
    ] {
        let grammar = load(text).into_grammar();
        assert_eq!(rules(&grammar), ANBN);
        let weights = grammar.rules().iter().map(|rule| rule.weight());
        assert_eq!(weights.collect::<Vec<_>>(), [Some(0.25), Some(0.75)]);
    }
    assert_eq!(
        warnings("S -> aSb [0.4] | ab"),
        ["1:10 this is read as terminals, not as a weight"]
    );
    reads("S -> aSb [1] | ab [3]", ANBN, &["1:10 the numbers in brackets are read as weights"]);
    reads("S -> a[1]", "S -> 'a' '[' '1' ']'", &[]);
}

#[test]
fn words_and_spaced_operators_stay_whole() {
    let name = "1:6 `Sam` has no rules, so it is a terminal";
    reads("S -> Sam runs", "S -> 'Sam' 'runs'", &[name]);
    reads("T -> n <= n | n < n | n = n", "T -> 'n' '<=' 'n' | 'n' '<' 'n' | 'n' '=' 'n'", &[]);
    reads("S -> X_(X_{)}\nX_( -> (\nX_{)} -> )", "S -> X_( X_{)}; X_( -> '('; X_{)} -> ')'", &[]);
    let hyphenated = "1:17 `wait-job` has no rules, so it is a terminal";
    reads(
        "job -> do-job | wait-job\ndo-job -> run",
        "job -> do-job | 'wait-job'; do-job -> 'run'",
        &[hyphenated],
    );
    reads(
        "S -> X_aS_1 | a b\nX_a -> a\nS_1 -> b",
        "S -> X_a S_1 | 'a' 'b'; X_a -> 'a'; S_1 -> 'b'",
        &[],
    );
}

#[test]
fn the_other_reading_is_named() {
    for (text, expected) in [
        ("S -> aSb | €", "1:12 `€` is read as a terminal"),
        ("S -> aSb | ^", "1:12 `^` is read as a terminal"),
        ("S -> aSb | null", "1:12 `null` is read as a terminal"),
        ("S -> aSb | (null)", "1:12 `(null)` is read as a terminal"),
        ("S -> aSb | φ", "1:12 `φ` is read as a terminal"),
        ("S -> aSb | -", "1:12 `-` is read as a terminal"),
        ("S -> aSb | ∅", "1:12 `∅` is read as no alternative"),
        (
            "job -> do_job | wait_job\ndo_job -> run",
            "1:17 `wait_job` has no rules, so it is a terminal",
        ),
        ("S0 -> S\nS -> 0S0 | 1", "2:7 `S0` is read as one name, not as `S` and `0`"),
        ("S -> (a|b)c", "1:6 brackets are terminals, so a `|` within them ends the alternative"),
        ("E -> T { + T }\nT -> a", "1:6 braces are read as terminals, not as a repetition"),
        ("S -> a*", "1:6 this repetition is read as terminals"),
        ("D -> 0-9", "1:6 this range is read as terminals"),
    ] {
        assert_eq!(warnings(text), [expected]);
    }
    for text in ["Op -> + | ^ | null", "S -> (S) | SS | ()", "S -> αSβ | γ"] {
        assert_eq!(warnings(text), [""; 0], "{text}");
    }
}

#[test]
fn entities_are_read_outside_a_page_too() {
    for text in ["S &rarr; aSb | ab", "S -&gt; aSb | ab"] {
        reads(text, ANBN, &[]);
    }
    reads("&lt;s&gt; ::= a &lt;s&gt; | &epsilon;", "s -> 'a' s | ε", &[]);
}

#[test]
fn alternatives_may_be_a_set_or_a_union() {
    reads("S -> {aSb, ab}", ANBN, &["1:10 `,` is read as `|`, between alternatives"]);
    reads("S -> aSb ∪ ab", ANBN, &["1:10 `∪` is read as `|`, between alternatives"]);
}

#[test]
fn a_weight_stands_before_its_rule_or_after_a_mark() {
    for text in [
        "0.4 S -> a S b\n0.6 S -> a b",
        "# counts\n0.4\tS --> 'a' S 'b'\n0.6\tS --> 'a' 'b'",
        "S -> a S b, 0.4\nS -> a b, 0.6",
        "S -> a S b # 0.4\nS -> a b # 0.6",
    ] {
        let loaded = load(text);
        assert_eq!(rules(loaded.grammar()), ANBN, "{text}");
        assert_eq!(declarations(loaded.grammar()), "rule 0 [0.4]; rule 1 [0.6]", "{text}");
    }
}

#[test]
fn rules_that_share_a_line_may_have_numbers_or_full_width_marks() {
    for text in ["S -> aSb, 2. S -> ab", "1) S -> aSb   2) S -> ab", "S→aSb，S→ab", "S→aSb；S→ab"]
    {
        reads(text, ANBN, &[]);
    }
    assert_eq!(warnings("S→aSb|ab。"), ["1:9 this terminal only looks like a plain character"]);
}

#[test]
fn a_formula_may_be_quoted_in_markdown() {
    let text =
        "> $$\n> \\begin{aligned}\n> S &\\to aT \\\\\n> T &\\to Sb \\mid b\n> \\end{aligned}\n> $$";
    assert_eq!(rules(named("notes.md", text).grammar()), TWO);
}

//! Lowering and subtraction keep the number of ways to match each word.

use fastrand::Rng;
use kasami_grammar::analysis;
use kasami_notation::Notation::{Cfg, W3cEbnf};
use kasami_testkit::{all_words, count_trees};

use crate::support::{check, errors, load, rules, warnings};

enum Expr {
    Text(&'static str),
    Letter,
    Sequence(Box<Expr>, Box<Expr>),
    Choice(Box<Expr>, Box<Expr>),
    Except(Box<Expr>, Box<Expr>),
    Repeat(Box<Expr>, u32, Option<u32>),
}

impl Expr {
    fn random(rng: &mut Rng, depth: u32) -> Box<Self> {
        let kind = rng.u8(..if depth == 0 { 3 } else { 12 });
        let (text, min, more) = (["a", "b", "ab", ""][rng.usize(..4)], rng.u32(..3), rng.u32(..5));
        let mut part = || Self::random(rng, depth - 1);
        Box::new(match kind {
            0 | 1 => Self::Text(text),
            2 => Self::Letter,
            3 | 4 => Self::Sequence(part(), part()),
            5 | 6 => Self::Choice(part(), part()),
            7 | 8 => Self::Except(part(), part()),
            _ => {
                let item = part();
                let is_bounded = more < 3 || item.ways("") > 0;
                Self::Repeat(item, min, is_bounded.then_some(min + more % 3))
            }
        })
    }

    fn written(&self) -> String {
        match self {
            Self::Text(text) => format!("'{text}'"),
            Self::Letter => "[a-b]".to_owned(),
            Self::Sequence(a, b) => format!("({} {})", a.written(), b.written()),
            Self::Choice(a, b) => format!("({} | {})", a.written(), b.written()),
            Self::Except(a, b) => format!("({} - {})", a.written(), b.written()),
            Self::Repeat(item, min, Some(max)) => format!("{}{{{min},{max}}}", item.written()),
            Self::Repeat(item, min, None) => format!("{}{{{min},}}", item.written()),
        }
    }

    fn ways(&self, word: &str) -> u128 {
        match self {
            Self::Text(text) => (word == *text).into(),
            Self::Letter => (word.len() == 1).into(),
            Self::Sequence(a, b) => {
                (0..=word.len()).map(|cut| a.ways(&word[..cut]) * b.ways(&word[cut..])).sum()
            }
            Self::Choice(a, b) => a.ways(word) + b.ways(word),
            Self::Except(a, b) => {
                if b.ways(word) == 0 {
                    a.ways(word)
                } else {
                    0
                }
            }
            Self::Repeat(item, min, max) => (*min..=max.unwrap_or(word.len() as u32))
                .map(|times| item.ways_times(word, times))
                .sum(),
        }
    }

    fn ways_times(&self, word: &str, times: u32) -> u128 {
        if times == 0 {
            return word.is_empty().into();
        }
        (0..=word.len())
            .map(|cut| self.ways(&word[..cut]) * self.ways_times(&word[cut..], times - 1))
            .sum()
    }
}

#[test]
fn each_way_to_match_is_one_tree() {
    let words = all_words("ab", 3);
    for seed in 0..400 {
        let expr = Expr::random(&mut Rng::with_seed(seed), 3);
        let text = format!("%start S\nS -> {}", expr.written());
        let grammar = load(&text).into_grammar();
        assert!(!analysis::undefined(&grammar).contains(&true), "{text}");
        for word in &words {
            assert_eq!(
                count_trees(&grammar, word),
                expr.ways(word).to_string(),
                "{word:?} in {text}"
            );
        }
    }
}

#[test]
fn repetition_is_left_recursive_in_marked_helpers_with_free_names() {
    let loaded = load("S -> 'a'* ('b' | S)+ S_1?\nS_1 -> 'a'*");
    let grammar = loaded.grammar();
    let expected = "S -> S_2 S_4 S_5; S_1 -> S_2; S_2 -> ε | S_2 'a'; S_3 -> 'b' | S; S_4 -> S_3 | S_4 S_3; S_5 -> ε | S_1";
    assert_eq!(rules(grammar), expected);
    let is_helper: Vec<bool> = grammar.nonterminals().map(|id| grammar.is_helper(id)).collect();
    assert_eq!(is_helper, [false, false, true, true, true, true]);
    assert!(grammar.nonterminals().all(|id| grammar.span(id).is_some()));
    assert!(grammar.rules().iter().all(|rule| rule.span().is_some()));
}

#[test]
fn counts_add_and_never_multiply() {
    assert!(load(r#"s = 2*200("0" / "1" / "2")"#).grammar().size() < 4 * 200 + 10);
    assert!(load("S -> ((('a' | 'b'){100}){100}){100}").grammar().size() < 320);
}

#[test]
fn subtraction_covers_what_xml_needs() {
    let char_rule = "\nChar ::= [#x20-#x10FFFF]";
    let data = format!("Data ::= Char* - (Char* ']]>' Char*){char_rule}");
    check(W3cEbnf, &data, &["", "]]", "]>]]é"], &["]]>", "a]]]>b"]);
    let comment = format!("Comment ::= ((Char - '-') | ('-' (Char - '-')))*{char_rule}");
    check(W3cEbnf, &comment, &["a-b"], &["a--b", "a-"]);
    check(W3cEbnf, "Target ::= [a-zA-Z]+ - ([Xx] [Mm] [Ll])", &["xm", "xmls"], &["XmL", ""]);
}

#[test]
fn the_minuend_may_be_any_grammar() {
    check(Cfg, "S -> P - ('(' '(' [()]*)\nP -> '(' P ')' P | ε", &["", "()(())"], &["(())", "("]);
    check(Cfg, "S -> ('(' S* ')' | 'a') - '(a)'", &["(aa)", "((aa)a)"], &["(a)", "((a))"]);
    check(Cfg, "S -> %i'ab' - 'aB'", &["ab", "AB"], &["aB"]);
}

#[test]
fn the_subtrahend_may_recur_on_one_side() {
    check(Cfg, "S -> 'a'* - E\nE -> 'a' O | ε\nO -> 'a' E", &["a", "aaa"], &["", "aa"]);
    check(Cfg, "S -> [ab]* - L\nL -> L 'b' | 'a'", &["ba", "aa"], &["a", "abb"]);
}

#[test]
fn a_subtrahend_that_nests_matters_only_when_reached() {
    let nested = "D -> 'a'* - P\nP -> 'a' P 'a' | ε";
    assert_eq!(errors(nested), ["1:6 only a regular language can be subtracted"]);
    assert_eq!(
        warnings(&format!("%start P\n{nested}")),
        ["2:6 only a regular language can be subtracted"]
    );
    assert_eq!(errors("S -> 'a' - S"), ["1:6 only a regular language can be subtracted"]);
}

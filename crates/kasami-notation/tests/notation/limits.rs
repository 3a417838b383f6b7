//! The limits of a reading.

use kasami_limits::{Cancel, Limit, Limits};
use kasami_notation::Reader;

use crate::support::{load, try_load};

#[track_caller]
fn limit_of(limits: Limits, text: &str) -> Option<Limit> {
    let error = try_load(Reader::new().limits(limits), text).err()?;
    error.limit().unwrap_or_else(|| panic!("{error}")).limit()
}

fn nested(open: &str, depth: usize, close: &str) -> String {
    format!("{}\"a\"{}", open.repeat(depth), close.repeat(depth))
}

#[test]
fn nesting_is_bounded_in_every_notation_that_has_it() {
    for head in ["s -> ", "s = ", "s ::= ", "<s> ::= ", "root ::= ", "s = 'a', "] {
        let end = if head.contains(',') { ";" } else { "" };
        let text = |depth| format!("{head}{}{end}", nested("(", depth, ")"));
        assert_eq!(limit_of(Limits::new(), &text(1000)), None);
        assert_eq!(limit_of(Limits::new(), &text(200_000)), Some(Limit::Nesting));
    }
}

#[test]
fn depth_never_reaches_the_stack() {
    let unlimited = || Limits::new().with(Limit::Nesting, u64::MAX);
    assert_eq!(limit_of(unlimited(), &format!("s -> {}", nested("('b' | ", 50_000, ")*"))), None);
    assert_eq!(limit_of(unlimited(), &format!("s -> 'a'{}", "?".repeat(50_000))), None);
    let chain: String =
        (0..50_000).map(|index| format!("n{index} -> 'a' n{}\n", index + 1)).collect();
    assert_eq!(load(&format!("s -> n0 - 'aa'\n{chain}")).warnings().len(), 1);
}

#[test]
fn a_long_name_does_not_lengthen_its_helpers() {
    let grammar = load(&format!("{} -> 'a'??", "n".repeat(10_000))).into_grammar();
    assert!(grammar.nonterminals().skip(1).all(|id| grammar.name(id).len() < 50));
}

#[test]
fn repeat_counts_are_bounded() {
    for text in [
        "s = 4000000000\"a\"",
        "s = *99999999999999999999\"a\"",
        "s -> 'a'{100001,}",
        "s = 200000 * 'a';",
    ] {
        assert_eq!(limit_of(Limits::new(), text), Some(Limit::Repeat), "{text}");
    }
    assert_eq!(limit_of(Limits::new(), "s = 100000\"a\""), None);
}

#[test]
fn size_is_bounded_before_and_after_lowering() {
    let small = || Limits::new().with(Limit::GrammarSize, 1000);
    for text in [
        format!("S -> {}", "'a' ".repeat(1000)),
        format!("S -> {}", "a".repeat(1000)),
        "S -> 'a'{600} 'b'{600}".to_owned(),
        "S -> 'a'{0,600}".to_owned(),
        "S -> [ab]* - ([ab]* 'a' [ab]{30})".to_owned(),
    ] {
        assert_eq!(limit_of(small(), &text), Some(Limit::GrammarSize), "{text}");
    }
    assert_eq!(limit_of(small(), &format!("S -> {}", "'a' ".repeat(999))), None);
}

#[test]
fn bytes_are_bounded() {
    let limits = |bytes| Limits::new().with(Limit::GrammarBytes, bytes);
    assert_eq!(limit_of(limits(6), "S -> a"), None);
    assert_eq!(limit_of(limits(5), "S -> a"), Some(Limit::GrammarBytes));
}

#[test]
fn a_reading_can_be_cancelled() {
    let cancel = Cancel::new();
    cancel.cancel();
    let error =
        try_load(Reader::new().limits(Limits::new().with_cancel(cancel)), "S -> a").unwrap_err();
    assert!(error.limit().unwrap().is_cancelled());
}

#[test]
fn a_unicode_class_is_looked_up_once_however_often_it_is_listed() {
    let many = load(&format!("S -> [{}]", r"\p{L}".repeat(200_000))).into_grammar();
    assert_eq!(many.terminals(), load(r"S -> \p{L}").grammar().terminals());
}

//! Known pitfalls, the kinds of input, and the limits.

use std::collections::BTreeSet;
use std::sync::Arc;
use std::time::Duration;

use kasami_compile::Compiler;
use kasami_grammar::{CharSet, Grammar, Terminal};
use kasami_limits::Budget;
use kasami_recognize::earley::{Fed, Machine, Program, Sharing, Stop};
use kasami_recognize::tables::Tables;
use kasami_recognize::{Cancel, Limit, Limits, Unit};
use kasami_testkit::sketch;

use super::{JSON, Subject};

#[test]
fn empty_rules_cycles_and_hidden_recursion() {
    type Rejected = [(&'static str, usize)];
    let cases: [(&str, &[&str], &Rejected); 8] = [
        ("S -> W W ! ; W -> V ; V -> _ |", &["!", "_!", "__!"], &[("___!", 2)]),
        ("R -> R N | ; N -> n |", &["", "nn"], &[("x", 0)]),
        ("A -> B | m ; B -> A | n", &["m", "n"], &[("", 0), ("mn", 1)]),
        ("S -> N S a | b ; N -> n |", &["b", "baa", "nbaa"], &[("nnba", 4), ("bn", 1)]),
        ("A -> B r | s ; B -> A t", &["s", "str", "strtr"], &[("st", 2)]),
        ("S -> R d e ; R -> d R |", &["de", "ddde"], &[("e", 0), ("dd", 2)]),
        ("L -> [ L ] L |", &["", "[[]][]"], &[("][", 0), ("[[]", 3)]),
        ("T -> T p | T q", &[], &[("", 0), ("p", 0)]),
    ];
    for (grammar, accepted, rejected) in cases {
        let mut subject = Subject::of(grammar);
        for text in accepted {
            assert_eq!(subject.recognize(text), Ok(()), "{text:?} in {grammar}");
        }
        for &(text, place) in rejected {
            assert_eq!(subject.recognize(text), Err(place), "{text:?} in {grammar}");
        }
    }
}

#[test]
fn a_dead_step_leaves_the_state_before_it() {
    let mut subject = Subject::of("S -> f ( x M ) ; M -> , x M |");
    assert_eq!(subject.recognize("f(x;"), Err(3));
    let mut expected = subject.classes(",)");
    expected.sort_unstable();
    assert_eq!(subject.outlook(), (expected, false));
    assert_eq!(subject.feed(",x)"), Fed { consumed: 3, stop: Stop::End });
    assert_eq!(subject.outlook(), (vec![], true));
}

#[test]
fn an_empty_language_expects_nothing() {
    let mut subject = Subject::of("S -> g S | Nil");
    assert_eq!(subject.recognize("g"), Err(0));
    assert_eq!(subject.outlook(), (vec![], false));
}

#[test]
fn characters_at_the_edges_of_their_first_byte_keep_their_class() {
    let edges = [0x7f, 0x80, 0xbf, 0xc0, 0x7ff, 0x800, 0xfff, 0x1000, 0xd000, 0xd7ff, 0xe000];
    let edges = edges.into_iter().chain([0xffff, 0x1_0000, 0x3_ffff, 0x4_0000, 0x10_ffff]);
    let near = edges.flat_map(|edge| edge - 1..=edge + 1).filter_map(char::from_u32);
    let chars = Vec::from_iter(BTreeSet::from_iter(near));
    for (index, &low) in chars.iter().enumerate() {
        for &high in &chars[index..] {
            let mut grammar = Grammar::new("S");
            let set = grammar.add_terminal(Terminal::Set(CharSet::from_ranges([(low, high)])));
            grammar.add_rule(grammar.start(), [set.into(), set.into()], None);
            let mut subject = Subject::new(&grammar, Unit::Text, Sharing::Brackets);
            for &c in &chars {
                let wanted = if (low..=high).contains(&c) { Ok(()) } else { Err(low.len_utf8()) };
                assert_eq!(
                    subject.recognize(&format!("{low}{c}")),
                    wanted,
                    "{low:?} {high:?} {c:?}"
                );
            }
        }
    }
}

#[test]
fn classes_beyond_the_columns_work_as_words_and_as_characters() {
    let letter = |index| char::from_u32(0x4e00 + index).unwrap();
    let pairs =
        (0..600).map(|index| format!("{} S {} | ", letter(2 * index), letter(2 * index + 1)));
    let grammar = sketch(&format!("S -> {}", pairs.collect::<String>()));
    for (unit, gap, width) in [(Unit::Words, " ", 1), (Unit::Text, "", 3)] {
        let mut subject = Subject::new(&grammar, unit, Sharing::Brackets);
        let text = |indices: [u32; 6]| indices.map(|index| letter(index).to_string()).join(gap);
        for _ in 0..2 {
            assert_eq!(subject.recognize(&text([1198, 0, 700, 701, 1, 1199])), Ok(()));
            assert_eq!(subject.recognize(&text([1198, 0, 700, 701, 1, 701])), Err(5 * width));
        }
        let fed =
            subject.machine.feed_classes(&[u32::MAX], u64::MAX, &Budget::new(&subject.limits));
        assert_eq!(fed, Ok(Fed { consumed: 0, stop: Stop::Dead }));
    }
}

#[test]
fn starts_share_a_cache_that_stays_warm() {
    let grammar = sketch("S -> ( A ) ; A -> a | S");
    let starts = [grammar.start(), grammar.find("A").unwrap()];
    let Tables { alphabet, rules, .. } = Compiler::new().starts(starts).lowered(&grammar).unwrap();
    let limits = Limits::new();
    let program = Program::new(&alphabet, &rules, &limits).unwrap();
    let (mut machine, budget) = (Machine::new(Arc::new(program)), Budget::new(&limits));
    for warm in [false, true] {
        for (start, text, wanted) in [(0, "a", false), (1, "a", true), (0, "((a))", true)] {
            machine.begin(rules.starts[start], &budget).unwrap();
            machine.feed_text(text, u64::MAX, &budget).unwrap();
            assert_eq!(machine.is_sentence(), wanted);
            assert_eq!(machine.work() == 0, warm);
        }
    }
}

#[test]
fn a_paused_machine_resumes_at_a_character() {
    let (mut subject, mut rest) = (Subject::of(JSON), "[_{'éé':['xé',11]}_,'é']");
    subject.begin();
    let mut rests = 0;
    while let Fed { consumed, stop: Stop::Paused } = subject.try_feed(rest, 0).unwrap() {
        (rest, rests) = (&rest[consumed..], rests + 1);
    }
    assert!(rests > 10 && subject.outlook().1);
}

#[test]
fn limits_stop_a_machine_and_it_begins_again() {
    let cancel = Cancel::new();
    cancel.cancel();
    let stops = [
        (Limits::new().with(Limit::Memory, 1 << 16), Some(Limit::Memory)),
        (Limits::new().with_deadline_in(Duration::ZERO), Some(Limit::Time)),
        (Limits::new().with_cancel(cancel), None),
    ];
    // One input runs on cached steps, and the other on misses.
    let inputs = [("S -> a S b | c", "acb"), ("S -> a S a | a S b | a S S | a", "aab")];
    for (limits, limit) in stops {
        for (grammar, sentence) in inputs {
            let mut subject = Subject { limits: limits.clone(), ..Subject::of(grammar) };
            subject.begin();
            let error = subject.try_feed(&"a".repeat(1 << 20), u64::MAX).unwrap_err();
            assert_eq!(error.limit(), limit, "{grammar}");
            assert_eq!(subject.recognize(sentence), Ok(()));
        }
    }
}

#[test]
fn a_program_asks_for_its_memory() {
    let Subject { alphabet, rules, .. } = Subject::of(JSON);
    let error = Program::new(&alphabet, &rules, &Limits::new().with(Limit::Memory, 100));
    assert_eq!(error.unwrap_err().limit(), Some(Limit::Memory));
}

#[test]
fn programs_and_machines_cross_threads() {
    let mut subject = Subject::of(JSON);
    assert_eq!(std::thread::spawn(move || subject.recognize("[1]")).join().unwrap(), Ok(()));
}

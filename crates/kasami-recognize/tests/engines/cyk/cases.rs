//! Grammars that have tripped other tools, and sizes that trip careless code.

use kasami_testkit::sketch;

use super::inputs::{CATALAN, DYCK, EQUAL_COUNT, shuffled};
use super::{Budget, Compiler, Layout, Limits, Options, Program, Subject};

#[test]
fn empty_rules_cycles_and_long_terminals() {
    let long = "abcdefghijklmnopqrstuvwxyz";
    let twice = format!("S -> {long} S {long} | -");
    let cases: [(&str, &[&str], &[&str]); 8] = [
        ("S -> x S y | ", &["", "xy", "xxyy"], &["x"]),
        ("S -> P P z ; P -> Q Q ; Q -> q | ", &["z", "qz", "qqqqz"], &["qqqqqz", ""]),
        ("L -> [ L ] L | ", &["", "[[]][]"], &["]["]),
        ("A -> B | m ; B -> A | n", &["m", "n"], &["", "mn"]),
        ("T -> T p | T q", &[], &["", "p"]),
        ("A -> B r | s ; B -> A t", &["s", "str", "strtr"], &["st"]),
        ("R -> R N | ; N -> n | ", &["", "nn"], &["x"]),
        (&twice, &["-", &format!("{long}-{long}")], &[long, &format!("{long}-{}", &long[1..])]),
    ];
    for (grammar, accepted, rejected) in cases {
        let mut subject = Subject::of(grammar);
        for (texts, expected) in [(accepted, true), (rejected, false)] {
            for text in texts {
                assert_eq!(subject.verdict(text), Ok(expected), "{text:?} in {grammar}");
            }
        }
    }
}

#[test]
fn one_program_serves_several_starts() {
    let grammar = sketch("S -> A b ; A -> A a | a");
    let rules = Compiler::new().starts(grammar.nonterminals()).lowered(&grammar).unwrap().rules;
    let program = Program::new(&rules, &Limits::new()).unwrap();
    let mut subject = Subject { program, start: rules.starts[1], ..Subject::new(&grammar) };
    assert_eq!(subject.verdict(&"a".repeat(100)), Ok(true));
    assert_eq!(subject.verdict("ab"), Ok(false));
    assert_eq!(subject.prefix("aab").unwrap().viable, 2);
}

#[test]
fn a_deep_grammar_needs_no_stack() {
    let chain = (0..20_000).map(|level| format!("N{level} -> N{} | x", level + 1));
    let grammar = format!("{} ; N20000 -> ( N0 )", chain.collect::<Vec<_>>().join(" ; "));
    let mut subject = Subject::of(&grammar);
    assert!(subject.accepts("((x))"));
    let prefix = subject.try_prefix("((x)(", &Options::default(), &Limits::new()).unwrap();
    assert_eq!((prefix.viable, prefix.expected), (4, subject.classes(")")));
}

#[test]
fn long_inputs_take_memory_in_proportion_to_their_length() {
    let length = 40_000;
    let nested = "a".repeat(length / 2) + &"b".repeat(length / 2);
    let cases = [
        (CATALAN, "a".repeat(length)),
        (DYCK, nested),
        (DYCK, "ab".repeat(length / 2)),
        (EQUAL_COUNT, shuffled(length, &mut fastrand::Rng::with_seed(1))),
        ("S -> S a | a", "a".repeat(length)),
    ];
    for (grammar, text) in cases {
        let mut subject = Subject::of(grammar);
        assert!(super::POOLS[0].install(|| subject.accepts(&text)), "{grammar}");
        let bytes_a_step = subject.scratch.peak_memory() / length as u64;
        assert!((1..400).contains(&bytes_a_step), "{grammar}: {bytes_a_step}");
    }
}

#[test]
fn the_critical_path_is_a_part_of_the_work() {
    let Subject { alphabet, program, start, mut scratch, .. } = Subject::of(CATALAN);
    let (input, limits) = (alphabet.classify(&[b'a'; 600]), Limits::new());
    let mut schedule = |layout| {
        let options = Options::default().with_layout(layout);
        program.schedule(&mut scratch, start, &input, &options, &Budget::new(&limits)).unwrap()
    };
    let (one_tile, many_tiles) = (schedule(Layout::Tiles2048), schedule(Layout::Tiles64));
    assert_eq!((one_tile.work, one_tile.speedup_bound(16)), (one_tile.critical_path, 1.0));
    assert!(many_tiles.critical_path < many_tiles.work);
    assert!(many_tiles.speedup_bound(16) > 1.0 && many_tiles.speedup_bound(1) == 1.0);
}

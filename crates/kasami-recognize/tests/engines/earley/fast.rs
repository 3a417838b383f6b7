//! The fast paths that only long inputs reach: pairs of steps, lanes, and scans through loops.

use fastrand::Rng;
use kasami_compile::Compiler;
use kasami_grammar::{CharSet, Grammar, Terminal};
use kasami_recognize::earley::{Sharing, Stop};
use kasami_recognize::{Limit, Unit, embedded};
use kasami_testkit::sketch;

use super::Subject;

/// Where a plain checker fails on brackets with `x` and `é` between them.
fn check_brackets(text: &str) -> Result<(), usize> {
    let mut closers = Vec::new();
    for (offset, c) in text.char_indices() {
        match c {
            '(' => closers.push(')'),
            '[' => closers.push(']'),
            'x' | 'é' => {}
            _ if closers.pop() == Some(c) => {}
            _ => return Err(offset),
        }
    }
    if closers.is_empty() { Ok(()) } else { Err(text.len()) }
}

#[test]
fn pairs_of_steps_keep_the_stack_right() {
    let grammar = sketch("S -> S T | ; T -> ( S ) | [ S ] | x | é");
    let mut rng = Rng::with_seed(1);
    for sharing in [Sharing::Brackets, Sharing::Recursive, Sharing::All] {
        let mut subject = Subject::new(&grammar, Unit::Text, sharing);
        for _ in 0..400 {
            let (mut text, mut closers) = (Vec::new(), Vec::new());
            for _ in 0..rng.usize(1..2000) {
                match rng.usize(..6) {
                    kind @ 0..2 => {
                        text.push(['(', '['][kind]);
                        closers.push([')', ']'][kind]);
                    }
                    2..4 => text.push(closers.pop().unwrap_or('x')),
                    kind => text.push(['x', 'é'][kind - 4]),
                }
            }
            text.extend(closers.iter().rev());
            let changed = rng.usize(..text.len());
            text[changed] = rng.choice([text[changed], '(', ']', 'é', 'ê']).unwrap();
            let text = String::from_iter(text);
            assert_eq!(subject.recognize(&text), check_brackets(&text), "{text}");
        }
        assert!(subject.machine.memory() > 64 << 10, "the table of pairs was not made");
    }
}

/// Brackets up to `deepest` levels, of two kinds if `mixed`, around runs of up to `longest` letters.
fn document(rng: &mut Rng, deepest: usize, mixed: bool, longest: usize) -> Vec<char> {
    let (mut text, mut closers) = (Vec::new(), Vec::new());
    while text.len() < 6000 {
        match rng.usize(..5) {
            0..2 if closers.len() < deepest => {
                let kind = if mixed { rng.usize(..2) } else { closers.len() % 2 };
                text.push(['(', '['][kind]);
                closers.push([')', ']'][kind]);
            }
            2..4 => text.extend(closers.pop()),
            _ => text.extend((0..rng.usize(..=longest)).map(|_| ['x', 'x', 'é'][rng.usize(..3)])),
        }
    }
    text.extend(closers.iter().rev());
    text
}

#[test]
fn states_that_hold_their_stack_hand_it_back() {
    let grammar = sketch("S -> S T | ; T -> ( S ) | [ S ] | x | é");
    let mut rng = Rng::with_seed(3);
    // Stacks that all fit, that grow too deep, and that are too many; and caches that fill up.
    let shapes = [(3, true), (14, false), (11, true), (40, true)];
    for ((deepest, mixed), cache) in
        shapes.into_iter().flat_map(|it| [(it, 1 << 26), (it, 700_000)])
    {
        let mut subject =
            Subject::new(&grammar, Unit::Text, Sharing::Brackets).with(Limit::Cache, cache);
        for round in 0..30 {
            let mut text = document(&mut rng, deepest, mixed, [2, 2, 200][round % 3]);
            let changed = rng.usize(..text.len());
            text[changed] = rng.choice([text[changed], text[changed], '(', ']', 'ê']).unwrap();
            let text = String::from_iter(text);
            let (cut, wanted) =
                (text.floor_char_boundary(rng.usize(..text.len())), check_brackets(&text));
            assert_eq!(subject.recognize(&text), wanted, "{text}");
            if wanted.is_ok() {
                subject.begin();
                assert_eq!(subject.feed(&text[..cut]).stop, Stop::End);
                assert_eq!(subject.peek(&text[cut..]).map(|(_, ends)| ends), Some(true), "{text}");
            }
        }
    }
}

#[test]
fn lanes_that_guess_wrong_change_no_answer() {
    // Between quotes, brackets are text. So a lane can go far at the wrong side of a quote.
    let grammar = sketch(
        "S -> S T | ; T -> ( S ) | [ S ] | x | é | ' Q ' ; Q -> | Q x | Q é | Q ( | Q ) | Q [ | Q ]",
    );
    let mut rng = Rng::with_seed(4);
    for unit in [Unit::Text, Unit::Words] {
        let mut subject = Subject::new(&grammar, unit, Sharing::Brackets);
        for round in 0..40 {
            let mut plain = document(&mut rng, 2 + round % 4, false, 4);
            let changed = rng.usize(..plain.len());
            plain[changed] = rng.choice([plain[changed], '(', ']', 'ê']).unwrap();
            // Each quoted piece stands for an `x`.
            let pieces = Vec::from_iter(plain.iter().map(|&c| match c {
                'x' if rng.bool() => format!("'{}'", rng.choice(["", "()", "]é(", "x[x"]).unwrap()),
                c => c.to_string(),
            }));
            let (plain, text) = (String::from_iter(plain), pieces.concat());
            let wanted = check_brackets(&plain).map_err(|offset| {
                let before = pieces[..plain[..offset].chars().count()].concat();
                if unit == Unit::Text { before.len() } else { before.chars().count() }
            });
            let words = || String::from_iter(text.chars().flat_map(|c| [c, ' ']));
            let input = if unit == Unit::Text { text.clone() } else { words() };
            assert_eq!(subject.recognize(&input), wanted, "{text}");
        }
    }
}

#[test]
fn text_needs_no_check_to_be_cut_between_its_characters() {
    let grammar = sketch("S -> S T | ; T -> ( S ) | [ S ] | x | é");
    let mut rng = Rng::with_seed(5);
    for round in 0..20 {
        // Cold, and long enough for whole blocks of lanes and for several blocks of input.
        let recognizer = Compiler::new().compile(&grammar).unwrap();
        let mut text = Vec::from_iter((0..12).flat_map(|_| document(&mut rng, 4, true, 30)));
        if round % 2 == 1 {
            let changed = rng.usize(..text.len());
            text[changed] = rng.choice(['(', ']', 'ê']).unwrap();
        }
        let text = String::from_iter(text);
        let verdict = embedded::recognize_text(&recognizer, &text);
        assert_eq!(verdict, recognizer.recognize(&text));
        assert_eq!(embedded::is_match_text(&recognizer, &text), verdict.is_ok());
        assert_eq!(verdict.map_err(|it| it.rejection().unwrap().offset()), check_brackets(&text));
    }
}

#[test]
fn a_scan_stops_at_the_first_byte_outside_its_loop() {
    let mut rng = Rng::with_seed(2);
    for round in 0..60 {
        let (unit, last) = [(Unit::Text, '\u{2ff}'), (Unit::Bytes, '\u{7f}')][round % 2];
        let mut grammar = Grammar::new("S");
        grammar.add_rule(grammar.start(), [], None);
        let mut inside = Vec::new();
        for _ in 0..rng.usize(1..20) {
            let low = rng.char('\0'..last);
            let high = (low..last).take(rng.usize(1..8).pow(2)).last().unwrap();
            let set = grammar.add_terminal(Terminal::Set(CharSet::from_ranges([(low, high)])));
            grammar.add_rule(grammar.start(), [grammar.start().into(), set.into()], None);
            inside.extend(low..=high);
        }
        let cache = if round % 3 == 0 { 0 } else { 1 << 26 };
        let mut subject = Subject::new(&grammar, unit, Sharing::Brackets).with(Limit::Cache, cache);
        // A run of few letters leaves most of the loop unknown until the machine fills the row.
        for variety in [1, 2, inside.len()] {
            let letters = &inside[..variety.min(inside.len())];
            let longest = if cache == 0 { 200 } else { 3000 };
            for _ in 0..20 {
                let run: String =
                    (0..rng.usize(..longest)).map(|_| rng.choice(letters).unwrap()).collect();
                let near = u32::from(*rng.choice(&inside).unwrap()) + rng.u32(..3);
                let odd = char::from_u32(near.saturating_sub(1)).unwrap().min(last);
                let wanted = if inside.contains(&odd) { Ok(()) } else { Err(run.len()) };
                assert_eq!(subject.recognize(&format!("{run}{odd}{run}")), wanted, "{odd:?}");
            }
        }
    }
}

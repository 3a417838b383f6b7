//! All the ways to recognize an input agree. The fuzz target `engines` runs this too.

use std::fmt::Debug;
use std::sync::Arc;

use fastrand::Rng;
use kasami_compile::Compiler;
use kasami_grammar::analysis::Shortest;
use kasami_grammar::{Grammar, Symbol};
use kasami_limits::Budget;
use kasami_recognize::tables::Tables;
use kasami_recognize::{Engine, Error, Limit, Limits, Recognizer, Rejection, cyk, earley};
use kasami_testkit::{sentences, viable_prefixes};

const LETTERS: [char; 5] = ['a', 'b', 'A', '+', 'é'];
/// Enumeration judges the inputs that are shorter than this.
const ENUMERATED: usize = 5;

/// What a rejection says, apart from how it names the expected input.
type Verdict = Result<(), (usize, bool)>;

/// Checks short inputs against enumeration, and some of about `length` against each other.
pub(crate) fn check(grammar: &Grammar, seed: u64, length: usize) -> Result<(), String> {
    let rng = &mut Rng::with_seed(seed);
    let ways = ways(grammar);
    let (sentences, viable) =
        (sentences(grammar, ENUMERATED), viable_prefixes(grammar, ENUMERATED));
    let mut short = Vec::from_iter(viable.iter().filter(|text| text.len() < ENUMERATED).cloned());
    rng.shuffle(&mut short);
    for text in short.into_iter().take(4).chain([String::new()]) {
        let longer = format!("{text}{}", LETTERS[rng.usize(..LETTERS.len())]);
        for input in [&text, &longer] {
            let head = if viable.contains(input) { input } else { &text };
            let verdict = match sentences.contains(input) {
                true => Ok(()),
                false => Err((head.len(), sentences.contains(head))),
            };
            agree(&ways, input, (verdict, viable.contains(input)), rng)?;
        }
    }

    let Some(mut input) = random_sentence(grammar, length, rng) else { return Ok(()) };
    agree(&ways, &input, (Ok(()), true), rng)?;
    variants_agree(grammar, &input, Ok(()))?;
    let place = rng.usize(..=input.len());
    input.insert(place, LETTERS[rng.usize(..LETTERS.len())]);
    let mut stream = ways[0].1.stream();
    let is_viable = stream.feed(&input).is_ok() && stream.is_viable() == Ok(true);
    let expected = verdict(stream.finish().into_result())?;
    variants_agree(grammar, &input, expected)?;
    agree(&ways, &input, (expected, is_viable), rng)
}

/// Forces the layouts, kernels and stack policies that only long inputs would reach.
fn variants_agree(grammar: &Grammar, input: &str, expected: Verdict) -> Result<(), String> {
    let Tables { alphabet, rules, .. } = Compiler::new().lowered(grammar).unwrap();
    let (steps, start) = (alphabet.classify(input.as_bytes()), rules.starts[0]);
    let limits = Limits::new();
    let budget = &Budget::new(&limits);
    // A letter of two bytes matches nothing, so up to the place of a rejection a step is a byte.
    let judge = |way: &dyn Debug, viable: usize, ends: bool| {
        let found = if viable == steps.len() && ends { Ok(()) } else { Err((viable, ends)) };
        let complaint = || format!("{way:?} on {input:?}: {found:?}, not {expected:?}");
        (found == expected).then_some(()).ok_or_else(complaint)
    };

    let program = Arc::new(earley::Program::new(&alphabet, &rules, &limits).unwrap());
    for sharing in [earley::Sharing::Recursive, earley::Sharing::All] {
        let mut machine = earley::Machine::new(program.clone()).with_sharing(sharing);
        machine.begin(start, budget).unwrap();
        let fed = machine.feed_classes(&steps, u64::MAX, budget).unwrap();
        judge(&sharing, fed.consumed, machine.is_sentence())?;
    }

    let (program, table) =
        (cyk::Program::new(&rules, &limits).unwrap(), &mut cyk::Scratch::default());
    let with_layout = |layout| cyk::Options::default().with_layout(layout);
    let kernels = cyk::Kernel::available().into_iter();
    let kernels = kernels.map(|kernel| with_layout(cyk::Layout::Tiles512).with_kernel(kernel));
    for options in kernels.chain([cyk::Layout::Tiles64, cyk::Layout::Tiles2048].map(with_layout)) {
        let prefix = program.prefix(table, start, &steps, &options, budget).unwrap();
        judge(&options, prefix.viable, prefix.is_sentence)?;
        if program.recognize(table, start, &steps, &options, budget) != Ok(expected.is_ok()) {
            return Err(format!("{options:?} on {input:?}: not {expected:?}"));
        }
    }
    Ok(())
}

fn ways(grammar: &Grammar) -> [(&'static str, Recognizer); 5] {
    let new = || Compiler::new().compile(grammar).unwrap();
    let no_cache = Limits::new().with(Limit::Cache, 0);
    [
        ("CYK", new().with_engine(Engine::Cyk)),
        ("Earley", new().with_engine(Engine::Earley)),
        ("Earley without a cache", new().with_engine(Engine::Earley).with_limits(no_cache)),
        ("auto", new().with_short_trials()),
        ("the DFA", Recognizer::from_tables(Compiler::new().tables(grammar).unwrap())),
    ]
}

fn agree(
    ways: &[(&str, Recognizer)],
    input: &str,
    (expected, is_viable): (Verdict, bool),
    rng: &mut Rng,
) -> Result<(), String> {
    let wording = ways[0].1.recognize(input);
    for (name, recognizer) in ways {
        if recognizer.recognize(input) != wording {
            return Err(format!("{name} on {input:?} does not say {wording:?}"));
        }
        let (mut stream, mut rest) = (recognizer.stream(), input.as_bytes());
        let mut was_viable = true;
        while !rest.is_empty() {
            let (chunk, later) = rest.split_at(rng.usize(1..=rest.len()));
            was_viable &= stream.feed(chunk).is_ok();
            was_viable &= rng.bool() || stream.is_viable() == Ok(true);
            rest = later;
        }
        let found = (
            recognizer.is_match(input),
            verdict(recognizer.recognize(input))?,
            was_viable && stream.is_viable() == Ok(true),
            stream.is_complete() == Ok(true),
            verdict(stream.finish().into_result())?,
        );
        let wanted = (expected.is_ok(), expected, is_viable, expected.is_ok(), expected);
        if found != wanted {
            return Err(format!("{name} on {input:?}: {found:?}, not {wanted:?}"));
        }
    }
    Ok(())
}

fn verdict(result: Result<(), Error>) -> Result<Verdict, String> {
    let summary = |rejection: &Rejection| Err((rejection.offset(), rejection.could_end()));
    result.map(Ok).or_else(|error| error.rejection().map(summary).ok_or(error.to_string()))
}

/// Derives at random until the sentence is long enough, and then in the shortest way.
fn random_sentence(grammar: &Grammar, length: usize, rng: &mut Rng) -> Option<String> {
    let shortest = Shortest::new(grammar, |terminal| terminal.char_sets().len() as u64);
    let derives = |symbol: &Symbol| match *symbol {
        Symbol::Terminal(id) => !grammar.terminal(id).matches_nothing(),
        Symbol::Nonterminal(id) => shortest.length(id).is_some(),
    };
    let (mut text, mut pending) = (String::new(), vec![Symbol::from(grammar.start())]);
    let mut fuel = 4 * length;
    while let Some(symbol) = pending.pop() {
        fuel = fuel.saturating_sub(1);
        match symbol {
            Symbol::Terminal(id) => {
                for set in grammar.terminal(id).char_sets() {
                    text.extend(rng.choice(set.chars().collect::<Vec<_>>()));
                }
            }
            Symbol::Nonterminal(id) if fuel == 0 || text.len() + pending.len() > length => {
                pending
                    .extend(shortest.word(id, length as u64)?.into_iter().rev().map(Symbol::from));
            }
            Symbol::Nonterminal(id) => {
                let bodies: Vec<_> =
                    grammar.bodies(id).filter(|body| body.iter().all(derives)).collect();
                let longer_of_two =
                    (0..2).filter_map(|_| rng.choice(&bodies)).max_by_key(|body| body.len());
                pending.extend(longer_of_two?.iter().rev());
            }
        }
    }
    (text.len() <= 2 * length).then_some(text)
}

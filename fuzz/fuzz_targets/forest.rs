//! A forest counts as the naive counter does, and lists that many different trees of its input.
#![no_main]

use std::collections::BTreeSet;

use kasami_compile::Compiler;
use kasami_grammar::Grammar;
use kasami_recognize::forest::{Input, Parser};
use kasami_recognize::tables::Tables;
use kasami_recognize::{Forest, Limit, Limits};
use kasami_testkit::{assert_property, count_trees};

const MAX_LENGTH: usize = 7;
const MOST_TREES: usize = 12;

libfuzzer_sys::fuzz_target!(|input: (u8, u8, bool, Grammar)| {
    let (length, letters, lookahead, grammar) = input;
    let letter = |place| if letters >> place & 1 == 0 { 'a' } else { 'b' };
    let text: String = (0..usize::from(length) % (MAX_LENGTH + 1)).map(letter).collect();
    let limits = Limits::new().with(Limit::Cache, if lookahead { u64::MAX } else { 0 });
    assert_property(&grammar, |grammar| {
        check(grammar, &text, &limits).map_err(|fault| format!("{text:?}: {fault}"))
    });
});

type Outcome = Result<(), Box<dyn std::error::Error>>;

fn check(grammar: &Grammar, text: &str, limits: &Limits) -> Outcome {
    let Tables { alphabet, rules, .. } = Compiler::new().lowered(grammar)?;
    let parser = Parser::new(&rules, limits)?;
    let classified = Input::new(&alphabet, text.as_bytes(), limits)?;
    let expected = count_trees(grammar, text);
    match parser.parse(&rules, rules.starts[0], classified, limits)? {
        None if expected == "0" => Ok(()),
        Some(forest) if forest.count()?.to_string() == expected => {
            check_trees(&forest, text, expected.parse().unwrap_or(MOST_TREES).min(MOST_TREES))
        }
        _ => Err(format!("the count is not {expected}").into()),
    }
}

fn check_trees(forest: &Forest<'_>, text: &str, expected: usize) -> Outcome {
    let mut derivations = BTreeSet::new();
    for tree in forest.trees().take(MOST_TREES) {
        let tree = tree?;
        let leaves = tree.root().descendants().filter(|node| node.rule().is_none());
        if leaves.map(|leaf| leaf.text()).collect::<String>() != text {
            return Err(format!("{tree:?} has another yield").into());
        }
        derivations.insert(Vec::from_iter(tree.root().descendants().map(|node| node.origin())));
    }
    if derivations.len() != expected {
        return Err(format!("{} different trees, not {expected}", derivations.len()).into());
    }
    Ok(())
}

//! A forest counts as the naive counter does, and lists that many different trees of its input.
//! Each method of finding the first tree without a forest finds the one that the forest lists first.
#![no_main]

use std::collections::BTreeSet;

use kasami_compile::Compiler;
use kasami_grammar::Grammar;
use kasami_recognize::forest::{Input, Method, Parser};
use kasami_recognize::tables::Tables;
use kasami_recognize::{Forest, Limit, Limits, Node, Tree};
use kasami_testkit::{assert_property, count_trees};

const MAX_LENGTH: usize = 7;
const MOST_TREES: usize = 12;

libfuzzer_sys::fuzz_target!(|input: (u8, u8, bool, u8, Grammar)| {
    let (length, letters, lookahead, helpers, mut grammar) = input;
    let hidden = grammar.nonterminals().skip(1).filter(|id| helpers >> id.index() & 1 == 1);
    hidden.for_each(|id| grammar.mark_helper(id));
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
            check_first_tree(&forest)?;
            if grammar.nonterminals().any(|id| grammar.is_helper(id)) {
                // Trees that differ only in helpers look alike.
                return Ok(());
            }
            check_trees(&forest, text, expected.parse().unwrap_or(MOST_TREES).min(MOST_TREES))
        }
        _ => Err(format!("the count is not {expected}").into()),
    }
}

fn check_first_tree(forest: &Forest<'_>) -> Outcome {
    let outline = |tree: &Tree<'_>| {
        let look = |node: Node| {
            (node.origin(), node.span(), node.children().count(), Some(node) == tree.first_split())
        };
        tree.root().descendants().map(look).collect::<Vec<_>>()
    };
    let listed = forest.listed_trees().next().ok_or("no tree is listed")??;
    for method in Method::ALL {
        match forest.tree_by(&[method])? {
            Some(tree) if outline(&tree) != outline(&listed) => {
                return Err(format!("{method:?} gives {tree:?}, not {listed:?}").into());
            }
            None if method == Method::Table => return Err("the table gave up".into()),
            _ => {}
        }
    }
    Ok(())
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

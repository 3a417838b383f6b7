//! Forests of random grammars against the naive counter and lister.

use std::collections::BTreeSet;

use fastrand::Rng;
use kasami_grammar::{Grammar, RuleId, Symbol};
use kasami_recognize::{Forest, Tree, Unit};
use kasami_testkit::{all_words, count_trees, list_trees, random_grammar, sketch, sketch_of};

use super::Subject;

const MOST_TREES: usize = 30;

#[test]
fn forests_agree_with_the_naive_counter() {
    let mut rng = Rng::with_seed(1);
    let mut counts = BTreeSet::new();
    for _ in 0..400 {
        counts.extend(check(&random_grammar(&mut rng), &all_words("ab", 4)));
    }
    assert!(counts.contains("infinite") && counts.len() > 50, "the grammars are too tame");
}

#[test]
fn long_right_recursive_chains_agree_with_the_naive_counter() {
    let mut rng = Rng::with_seed(2);
    let mut counts = BTreeSet::new();
    for _ in 0..150 {
        let mut rules = |head| {
            let mut body = || {
                let first = ["a", "a", "b", "a a", "N", "N a", ""][rng.usize(..7)];
                format!("{first} {}", ["S", "A", "B", "A", ""][rng.usize(..5)])
            };
            format!("{head} -> {} | {} | {}", body(), body(), body())
        };
        let grammar =
            sketch(&format!("{} ; N -> a | b |", ["S", "A", "B"].map(&mut rules).join(" ; ")));
        let text = |length| (0..length).map(|_| if rng.u8(..5) == 0 { 'b' } else { 'a' }).collect();
        counts.extend(check(&grammar, &(3..10).map(text).collect::<Vec<_>>()));
    }
    assert!(counts.len() > 30, "the grammars are too tame");
}

/// Checks the forest of each text, and returns the counts.
fn check(grammar: &Grammar, texts: &[String]) -> Vec<String> {
    let subject = || Subject::new(grammar, Unit::Text);
    let subjects = [subject(), subject().without_lookahead()];
    let check_text = |text: &String| {
        let case = format!("{text:?} in {}", sketch_of(grammar));
        let count = count_trees(grammar, text);
        let [filtered, plain] = subjects.each_ref().map(|subject| {
            assert_eq!(subject.count(text), count, "{case}");
            let forest = subject.try_parse(text).unwrap();
            forest.map_or(Vec::new(), |forest| first_trees(&forest, grammar, text, &count))
        });
        assert_eq!(filtered, plain, "{case}");
        match count.parse::<usize>() {
            Ok(count) if count <= MOST_TREES => {
                assert_eq!(plain, list_trees(grammar, text), "{case}")
            }
            _ => assert_eq!(BTreeSet::from_iter(plain).len(), MOST_TREES, "{case}"),
        }
        count
    };
    texts.iter().map(check_text).collect()
}

fn first_trees(
    forest: &Forest<'_>,
    grammar: &Grammar,
    text: &str,
    count: &str,
) -> Vec<Vec<RuleId>> {
    let checked = |tree: Tree<'_>| {
        assert_eq!(tree.root().span(), 0..text.len());
        assert_eq!(tree.root().rule(), Some(grammar.name(grammar.start())));
        assert_eq!(tree.first_split().is_none(), count == "1");
        rules_of_sound_tree(&tree, grammar)
    };
    forest.trees().take(MOST_TREES).map(Result::unwrap).map(checked).collect()
}

/// Checks that each node's children spell its rule's body and fill its span.
fn rules_of_sound_tree(tree: &Tree<'_>, grammar: &Grammar) -> Vec<RuleId> {
    let mut rules = Vec::new();
    for node in tree.root().descendants() {
        let Some(origin) = node.origin() else { continue };
        rules.push(RuleId::from_index(origin as usize));
        let rule = &grammar.rules()[origin as usize];
        assert_eq!(node.rule(), Some(grammar.name(rule.head())));
        assert_eq!(node.children().count(), rule.body().len());
        let mut position = node.span().start;
        for (child, &symbol) in node.children().zip(rule.body()) {
            assert_eq!(child.span().start, position);
            position = child.span().end;
            match symbol {
                Symbol::Nonterminal(id) => assert_eq!(child.rule(), Some(grammar.name(id))),
                Symbol::Terminal(id) => {
                    let (sets, text) = (grammar.terminal(id).char_sets(), child.text());
                    assert_eq!((child.rule(), text.len()), (None, sets.len()));
                    assert!(sets.iter().zip(text.chars()).all(|(set, c)| set.contains(c)));
                }
            }
        }
        assert_eq!(position, node.span().end);
    }
    rules
}

//! The first tree by each method, against the first that the whole forest lists.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use fastrand::Rng;
use kasami_grammar::{Grammar, RuleId, Symbol, Terminal, TreeOrder, analysis};
use kasami_recognize::forest::Method;
use kasami_recognize::{Forest, Limit, Node, Tree, Unit, Visit};
use kasami_testkit::{all_words, first_by_backtracking, random_grammar, sketch, sketch_of};

use super::Subject;

/// All that can be seen of a tree, in a line.
fn outline(tree: &Tree<'_>) -> String {
    let nodes: Vec<Node> = tree.root().descendants().collect();
    let split = tree.first_split().map(|split| nodes.iter().position(|&node| node == split));
    let visit = |visit: Visit<Node>| match visit {
        Visit::Enter(node) => format!("({:?} {:?}", node.origin(), node.span()),
        Visit::Leave(_) => ")".to_owned(),
    };
    format!("{split:?} {}", tree.root().walk().map(visit).collect::<String>())
}

/// The ways to walk a tree agree, however its nodes are stored.
fn check_walks(tree: &Tree<'_>) {
    let nodes: Vec<Node> = tree.root().descendants().collect();
    assert!(tree.root().descendants().rev().eq(nodes.iter().rev().copied()));
    for (index, node) in nodes.iter().enumerate() {
        let below = node.children().flat_map(Node::descendants);
        assert!(below.eq(nodes[index + 1..][..node.descendants().len() - 1].iter().copied()));
    }
}

/// Checks each method that does not give up, and returns whether the automaton did not.
fn check_methods(forest: &Forest<'_>, case: &str) -> bool {
    let expected = outline(&forest.listed_trees().next().unwrap().unwrap());
    let [automaton, table] = Method::ALL.map(|method| forest.tree_by(&[method]).unwrap());
    assert_eq!(outline(&table.unwrap()), expected, "table: {case}");
    automaton.inspect(check_walks).is_some_and(|tree| {
        assert_eq!(outline(&tree), expected, "automaton: {case}");
        true
    })
}

/// Checks the texts that are sentences, and returns how many of them the automaton took.
fn check(grammar: &Grammar, unit: Unit, texts: &[String]) -> usize {
    let subjects = [Subject::new(grammar, unit), Subject::new(grammar, unit).without_lookahead()];
    let check = |subject: &Subject, text: &String| {
        let case = format!("{text:?} in {}", sketch_of(grammar));
        subject.try_parse(text).unwrap().is_some_and(|forest| check_methods(&forest, &case))
    };
    subjects.iter().map(|subject| texts.iter().filter(|text| check(subject, text)).count()).sum()
}

fn with_some_helpers(mut grammar: Grammar, rng: &mut Rng) -> Grammar {
    grammar.nonterminals().skip(1).filter(|_| rng.bool()).for_each(|id| grammar.mark_helper(id));
    grammar
}

/// A grammar without cycles in the style of a specification: loops, options, and white space on
/// both sides of things.
fn specification(rng: &mut Rng) -> Grammar {
    let mut rules = |head| {
        let mut body = || {
            let symbols =
                ["W", "W", "W", "X", "a", "b", "b", "é", "A", "B", "L", "O", "( S )", "ab"];
            let mut body = Vec::from_iter((0..rng.usize(..4)).map(|_| symbols[rng.usize(..14)]));
            body.insert(rng.usize(..=body.len()), ["a", "b", "_", "X", "T"][rng.usize(..5)]);
            body.join(" ")
        };
        format!("{head} -> {} | {}", body(), body())
    };
    let own = ["S", "A", "B"].map(&mut rules).join(" ; ");
    let fixed = "W -> | W _ ; X -> Y | X Y ; Y -> _ | é ; T -> W a W ; L -> | L A ; O -> | B";
    with_some_helpers(sketch(&format!("{own} ; {fixed}")), rng)
}

/// A sentence by random choices, unless it grows long.
fn sentence(grammar: &Grammar, rng: &mut Rng) -> Option<String> {
    let (mut text, mut pending) = (String::new(), vec![Symbol::from(grammar.start())]);
    for _ in 0..120 {
        match pending.pop() {
            None => return Some(text),
            Some(Symbol::Nonterminal(id)) => {
                pending.extend(rng.choice(grammar.bodies(id))?.iter().rev());
            }
            Some(Symbol::Terminal(id)) => match grammar.terminal(id) {
                Terminal::Literal(literal) => text += literal,
                _ => text.push('a'),
            },
        }
    }
    None
}

fn sentences(grammar: &Grammar, rng: &mut Rng) -> Vec<String> {
    (0..12).filter_map(|_| sentence(grammar, rng)).collect()
}

#[test]
fn cyclic_nullable_and_ambiguous_grammars_have_the_first_tree_of_their_forest() {
    let (mut rng, mut taken) = (Rng::with_seed(3), 0);
    for _ in 0..500 {
        let grammar = with_some_helpers(random_grammar(&mut rng), &mut rng);
        taken += check(&grammar, Unit::Text, &all_words("ab", 4));
        taken += check(&grammar, Unit::Text, &sentences(&grammar, &mut rng)[..]);
    }
    assert!(taken > 3000, "the automaton took only {taken}");
}

#[test]
fn dropping_dominated_items_keeps_the_tree_and_its_split() {
    let (mut rng, mut taken) = (Rng::with_seed(4), 0);
    for _ in 0..500 {
        let grammar = specification(&mut rng);
        let mut texts = sentences(&grammar, &mut rng);
        texts.extend(texts.clone().iter().map(|text| text.replace('_', "___")));
        taken += check(&grammar, Unit::Text, &texts);
    }
    assert!(taken > 3000, "the automaton took only {taken}");
}

#[test]
fn empty_nodes_among_words_are_placed_alike() {
    let (mut rng, mut taken) = (Rng::with_seed(5), 0);
    for _ in 0..200 {
        let grammar = specification(&mut rng);
        let spaced = |text: String| text.chars().map(|c| format!("  {c}")).collect();
        let texts: Vec<String> = sentences(&grammar, &mut rng).into_iter().map(spaced).collect();
        taken += check(&grammar, Unit::Words, &texts);
    }
    assert!(taken > 500, "the automaton took only {taken}");
}

#[test]
fn antlr_order_gives_the_tree_that_backtracking_finds() {
    let (mut rng, mut ambiguous) = (Rng::with_seed(6), 0);
    for _ in 0..3000 {
        let mut grammar = random_grammar(&mut rng);
        if !has_only_direct_left_recursion(&grammar) {
            continue;
        }
        grammar.set_tree_order(TreeOrder::FirstAlternative);
        let subject = Subject::new(&grammar, Unit::Text);
        for text in sentences(&grammar, &mut rng).iter().filter(|text| text.len() < 10) {
            let (forest, case) =
                (subject.parse(text), format!("{text:?} in {}", sketch_of(&grammar)));
            let rules = |tree: &Tree<'_>| -> Vec<RuleId> {
                let origins = tree.root().descendants().filter_map(Node::origin);
                origins.map(|origin| RuleId::from_index(origin as usize)).collect()
            };
            let trees = Method::ALL.map(|method| forest.tree_by(&[method]).unwrap().unwrap());
            assert_eq!(Some(rules(&trees[0])), first_by_backtracking(&grammar, text), "{case}");
            assert_eq!(outline(&trees[0]), outline(&trees[1]), "{case}");

            let count = forest.count().unwrap().to_u64().unwrap();
            assert_eq!(trees[0].first_split().is_some(), count > 1, "{case}");
            ambiguous += usize::from(count > 1);
            if count < 20 {
                let mut all: Vec<_> = forest.trees().map(|tree| rules(&tree.unwrap())).collect();
                assert_eq!(all[0], rules(&trees[0]), "{case}");
                all.sort();
                all.dedup();
                assert_eq!(all.len() as u64, count, "{case}");
            }
        }
    }
    assert!(ambiguous > 500, "only {ambiguous} were ambiguous");
}

/// The work of a first tree in ANTLR's order, within 16 MiB: the clock is read once in so much.
fn work_in_antlr_order(grammar: &str, text: &str) -> u64 {
    let mut grammar = sketch(grammar);
    grammar.set_tree_order(TreeOrder::FirstAlternative);
    let readings = Arc::new(AtomicU64::new(0));
    let clock = Arc::clone(&readings);
    let mut subject = Subject::new(&grammar, Unit::Text).with(Limit::Memory, 16 << 20);
    subject.limits = (subject.limits)
        .with_clock(move || Duration::from_nanos(clock.fetch_add(1, Ordering::Relaxed)));
    subject.forest(text).tree().unwrap();
    readings.load(Ordering::Relaxed)
}

#[test]
fn antlr_order_takes_linear_work_on_a_long_ambiguous_list() {
    let grammar = "L -> | L a | L a b | L b | L b a";
    let [short, long] = [1000, 4000].map(|n| work_in_antlr_order(grammar, &"ab".repeat(n)));
    assert!(long <= 5 * short, "{short} and {long}");
}

#[test]
fn antlr_order_takes_cubic_work_where_any_tag_may_stay_open() {
    let grammar = "C -> | C E ; E -> o T ; T -> C c |";
    let [short, long] = [25, 100].map(|n| work_in_antlr_order(grammar, &"oooc".repeat(n)));
    assert!(long <= 70 * short, "{short} and {long}");
}

/// Whether a top-down parser ends, if it takes a rule that starts with its head for a loop.
fn has_only_direct_left_recursion(grammar: &Grammar) -> bool {
    let nullable = analysis::nullable(grammar);
    let is_nullable = |symbol: &Symbol| symbol.nonterminal().is_some_and(|id| nullable[id.index()]);
    let mut calls = vec![Vec::new(); nullable.len()];
    for rule in grammar.rules() {
        let is_turn = rule.body().first() == Some(&rule.head().into());
        let body = &rule.body()[usize::from(is_turn)..];
        let solid = body.iter().position(|symbol| !is_nullable(symbol));
        if is_turn && solid.is_none() {
            return false;
        }
        if !is_turn || nullable[rule.head().index()] {
            let opening = body.iter().take(solid.map_or(usize::MAX, |solid| solid + 1));
            calls[rule.head().index()].extend(opening.filter_map(|symbol| symbol.nonterminal()));
        }
    }
    let mut reached: Vec<_> = grammar.nonterminals().collect();
    for _ in grammar.nonterminals() {
        reached = reached.iter().flat_map(|id| calls[id.index()].clone()).collect();
        reached.sort();
        reached.dedup();
    }
    reached.is_empty()
}

/// The first tree, within 16 MiB and with no forest built.
fn small_tree(grammar: &str, text: &str, method: Method) -> (usize, Option<usize>) {
    let subject = Subject::of(grammar).with(Limit::Memory, 16 << 20);
    let forest = subject.forest(text);
    let tree = forest.tree_by(&[method]).unwrap().expect("it does not give up");
    assert_eq!((tree.root().span(), forest.memory()), (0..text.len(), 0));
    (tree.root().descendants().len(), tree.first_split().map(|node| node.span().start))
}

#[test]
fn white_space_on_both_sides_stays_in_the_automaton() {
    let grammar = "T -> W V W ; V -> O V C | O C ; O -> W [ W ; C -> W ] W ; W -> | W _";
    let text = "[_[_]_]".replace('_', &"_".repeat(5000));
    assert_eq!(small_tree(grammar, &text, Method::Automaton), (30_021, Some(0)));
}

#[test]
fn dense_ambiguity_takes_quadratic_memory() {
    let text = vec!["1"; 500].join("-");
    assert_eq!(small_tree("E -> E - E | 1", &text, Method::Table), (1998, Some(0)));
    let subject = Subject::of("S -> a S a | b S b | a | b");
    assert!(subject.forest(&"a".repeat(2001)).tree_by(&[Method::Automaton]).unwrap().is_none());
}

#[test]
fn right_recursion_is_linear_by_both_methods() {
    let list = format!("{}i", "i,".repeat(10_000));
    for method in Method::ALL {
        assert_eq!(small_tree("L -> i , L | i", &list, method), (30_002, None));
    }
    // One step of lookahead does not tell where this recursion ends.
    let text = format!("{}e", "d".repeat(20_000));
    assert_eq!(small_tree("S -> R d e ; R -> d R |", &text, Method::Table), (40_002, None));
}

#[test]
fn a_node_knows_its_alternative_among_those_that_were_written() {
    let subject = Subject::of("S -> Dead | a T ; T -> a | b | c");
    let tree = subject.forest("ac").tree().unwrap();
    let alternatives: Vec<_> = tree.root().descendants().map(Node::alternative).collect();
    assert_eq!(alternatives, [Some(1), None, Some(2), None]);
}

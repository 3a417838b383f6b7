//! Precedence, applied to grammars and seen in their trees.

mod bison;
mod cases;
mod properties;

use kasami::{Compiler, Limits, Recognizer, Unit, Visit};
use kasami_grammar::{Associativity, Grammar, Operator, PrecedenceLevel, Symbol, Terminal};
use kasami_limits::Meter;

/// Builds a grammar from levels such as `left + - ; right Neg` and from a sketch of its rules.
/// A body may end in `%Name`, which stands for `%prec Name`. A head that begins with `H` is a helper.
fn declared(levels: &str, rules: &str) -> Grammar {
    let operator = |name: &str| match name.starts_with(|c: char| c.is_ascii_uppercase()) {
        true => Operator::Name(name.into()),
        false => Operator::Terminal(Terminal::literal(name)),
    };
    let sketch = kasami_testkit::sketch(rules);
    let mut grammar = sketch.without_rules();
    for rule in sketch.rules() {
        let given = match rule.body().last() {
            Some(&Symbol::Terminal(id)) => match sketch.terminal(id) {
                Terminal::Literal(text) => text.strip_prefix('%'),
                _ => None,
            },
            _ => None,
        };
        let body = &rule.body()[..rule.body().len() - usize::from(given.is_some())];
        let id = grammar.add_rule(rule.head(), body.iter().copied(), None);
        given.inspect(|name| grammar.set_rule_precedence(id, operator(name)));
    }
    for id in sketch.nonterminals().filter(|&id| sketch.name(id).starts_with('H')) {
        grammar.mark_helper(id);
    }
    for level in levels.split(" ; ") {
        let mut words = level.split_whitespace();
        let associativity = match words.next() {
            Some("left") => Associativity::Left,
            Some("right") => Associativity::Right,
            Some("nonassoc") => Associativity::NonAssociative,
            Some("precedence") => Associativity::Unspecified,
            other => panic!("{other:?} is no declaration"),
        };
        grammar.add_precedence_level(PrecedenceLevel::new(
            associativity,
            words.map(operator).collect(),
        ));
    }
    grammar
}

fn applied(grammar: &Grammar) -> Grammar {
    let applied = grammar.apply_precedence(&mut Meter::new(&Limits::new(), 0)).unwrap();
    applied.map_or_else(|| grammar.clone(), |applied| applied.grammar)
}

fn over_words(grammar: &Grammar) -> Recognizer {
    Compiler::new().unit(Unit::Words).compile(grammar).unwrap()
}

/// The first few trees, each with brackets around the nodes that have several children.
fn bracketed(recognizer: &Recognizer, words: &str) -> Vec<String> {
    let Ok(forest) = recognizer.parse(words) else { return Vec::new() };
    let show = |tree: kasami::Tree| {
        let mut text = String::new();
        for visit in tree.root().walk() {
            match visit {
                Visit::Enter(node) if node.rule().is_none() => text += &format!(" {}", node.text()),
                Visit::Enter(node) if node.children().count() > 1 => text += " [",
                Visit::Leave(node) if node.children().count() > 1 => text += "]",
                _ => {}
            }
        }
        text.replace("[ ", "[").trim().to_owned()
    };
    forest.trees().take(4).map(|tree| show(tree.unwrap())).collect()
}

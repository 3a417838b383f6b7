//! Groups a rule's alternatives into the variants of its enum, and names them.

use kasami_recognize::tables::Symbol;
use rustc_hash::FxHashMap;

use super::body::Body;
use super::rules::{Alternative, UserRules};
use crate::codegen::names::{Kind, identifiers};

/// An alternative without a label is named after so many of its symbols at most.
const MOST_IN_A_NAME: usize = 3;

/// The alternatives that share a label, or one that has none.
pub(super) struct Variant<'r, 'g> {
    pub(super) name: proc_macro2::Ident,
    pub(super) alternatives: Vec<&'r Alternative<'g>>,
    pub(super) content: Content<'g>,
}

/// What a variant holds.
pub(super) enum Content<'g> {
    Nothing,
    /// The only child.
    Child(Symbol),
    /// The node, as a type of its own.
    Node(Body<'g>),
}

pub(super) fn variants<'r, 'g>(rules: &'r UserRules<'g>, head: u32) -> Vec<Variant<'r, 'g>> {
    let (mut groups, mut by_label) = (Vec::<Vec<_>>::new(), FxHashMap::default());
    for alternative in rules.alternatives(head) {
        let next = groups.len();
        let index = alternative.label.map_or(next, |label| *by_label.entry(label).or_insert(next));
        groups.resize(next.max(index + 1), Vec::new());
        groups[index].push(alternative);
    }
    let bodies: Vec<Body> = groups.iter().map(|group| Body::new(rules, group)).collect();
    let names = names(rules, &groups, &bodies);
    let names = identifiers(&names.iter().map(String::as_str).collect::<Vec<_>>(), Kind::Rule);
    let variant = |((name, alternatives), body): ((_, Vec<&'r Alternative<'g>>), Body<'g>)| {
        let first = body.children().next().map(|(place, child)| (place, child.symbol, child.label));
        let content = match first {
            None => Content::Nothing,
            Some((place, symbol, None))
                if body.children().count() == 1
                    && !body.can_lack(&[place])
                    && !body.can_repeat(&[place]) =>
            {
                Content::Child(symbol)
            }
            Some(_) => Content::Node(body),
        };
        Variant { name, alternatives, content }
    };
    names.into_iter().zip(groups).zip(bodies).map(variant).collect()
}

/// The label; or else the first terminal, if no other alternative has that first; or else the
/// first few symbols.
fn names(rules: &UserRules, groups: &[Vec<&Alternative>], bodies: &[Body]) -> Vec<String> {
    let symbols = |body: &Body| body.children().map(|(_, child)| child.symbol).collect::<Vec<_>>();
    let first_terminal =
        |body: &Body| symbols(body).into_iter().find(|it| matches!(it, Symbol::Terminal(_)));
    let mut counts: FxHashMap<Symbol, usize> = FxHashMap::default();
    bodies
        .iter()
        .filter_map(first_terminal)
        .for_each(|symbol| *counts.entry(symbol).or_default() += 1);
    // Punctuation is spelled out only in a name that has no letter.
    let word = |symbol| {
        let kind = if matches!(symbol, Symbol::Terminal(_)) { Kind::Token } else { Kind::Rule };
        identifiers(&[rules.name(symbol)], kind)[0].to_string()
    };
    let name = |(group, body): (&Vec<&Alternative>, &Body)| {
        let mut symbols = symbols(body);
        symbols.dedup();
        match (group[0].label, first_terminal(body)) {
            (Some(label), _) => label.to_owned(),
            (None, Some(terminal)) if counts[&terminal] == 1 => word(terminal),
            _ if symbols.is_empty() => "Empty".to_owned(),
            _ => symbols.into_iter().take(MOST_IN_A_NAME).map(word).collect(),
        }
    };
    groups.iter().zip(bodies).map(name).collect()
}

//! Names that a mistyped one may stand for.

use kasami_grammar::Grammar;

const MOST_SUGGESTIONS: usize = 3;
/// Comparing two names takes time in the product of their lengths.
const LONGEST_COMPARED: usize = 80;

/// Up to three of the grammar's defined names that are close to `name`, the closest first.
pub(crate) fn suggest<'g>(grammar: &'g Grammar, name: &str) -> Vec<&'g str> {
    let defined = |&id: &_| !grammar.is_helper(id) && !grammar.rules_of(id).is_empty();
    closest(grammar.nonterminals().filter(defined).map(|id| grammar.name(id)), name)
}

pub(crate) fn closest<'a>(known: impl Iterator<Item = &'a str>, name: &str) -> Vec<&'a str> {
    if name.len() > LONGEST_COMPARED {
        return Vec::new();
    }
    let wanted = name.to_lowercase();
    let allowed = (wanted.chars().count() / 3).min(3);
    let mut close: Vec<(usize, &str)> = known
        .filter(|&other| other != name && other.len().abs_diff(name.len()) <= 2 * allowed)
        .map(|other| (strsim::osa_distance(&wanted, &other.to_lowercase()), other))
        .filter(|&(distance, _)| distance <= allowed)
        .collect();
    close.sort_by_key(|&(distance, _)| distance);
    close.into_iter().take(MOST_SUGGESTIONS).map(|(_, other)| other).collect()
}

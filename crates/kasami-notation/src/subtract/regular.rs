//! The automaton over characters of what is subtracted.

use kasami_grammar::analysis::Unfolder;
use kasami_grammar::{CharSet, Grammar, NonterminalId, Symbol, Terminal};
use rustc_hash::FxHashMap;

use super::Work;
use crate::report::Halt;

/// A nondeterministic automaton, with the start and the accepting state of an `Unfolding`.
pub(super) struct Nfa {
    pub(super) sets: Vec<CharSet>,
    /// For each state, the index of the set that an edge reads, if any, and where it leads.
    pub(super) edges: Vec<Vec<(Option<u32>, u32)>>,
}

/// The automaton of `root`, or else a nonterminal whose recursion is in the way.
pub(super) fn nondeterministic(
    work: &mut Work,
    root: Symbol,
) -> Result<Result<Nfa, NonterminalId>, Halt> {
    let (grammar, originals) = match extract(work, root)? {
        Ok(extracted) => extracted,
        Err(obstacle) => return Ok(Err(obstacle)),
    };
    let unfolding =
        match Unfolder::new(&grammar).unfold(grammar.start(), |edges| work.spend(edges))? {
            Ok(unfolding) => unfolding,
            Err(obstacle) => return Ok(Err(originals[obstacle.index()])),
        };

    let edges = vec![Vec::new(); unfolding.state_count as usize];
    let (mut nfa, mut steps) = (Nfa { sets: Vec::new(), edges }, Vec::new());
    for terminal in grammar.terminals() {
        if let Terminal::Literal(text) | Terminal::Caseless(text) = terminal {
            work.spend(text.len())?;
        }
        let first = nfa.sets.len() as u32;
        nfa.sets.extend(terminal.char_sets());
        steps.push(first..nfa.sets.len() as u32);
    }
    for (mut from, terminal, to) in unfolding.edges {
        for set in terminal.iter().flat_map(|id| steps[id.index()].clone()) {
            work.spend(1)?;
            let next = nfa.edges.len() as u32;
            nfa.edges.push(Vec::new());
            nfa.edges[from as usize].push((Some(set), next));
            from = next;
        }
        nfa.edges[from as usize].push((None, to));
    }
    Ok(Ok(nfa))
}

type Extracted = Result<(Grammar, Vec<NonterminalId>), NonterminalId>;

/// The rules that `root` reaches, and each of their nonterminals' id in the whole grammar.
fn extract(work: &mut Work, root: Symbol) -> Result<Extracted, Halt> {
    let root = root.nonterminal().expect("each side of a subtraction is a helper");
    let mut part = Grammar::new(work.grammar.name(root));
    let (mut originals, mut ids) = (vec![root], FxHashMap::from_iter([(root, part.start())]));
    let (mut terminals, mut next) = (FxHashMap::default(), 0);
    while let Some(&head) = originals.get(next) {
        if work.open.contains_key(&head) {
            return Ok(Err(head));
        }
        for &rule in work.real_rules(head) {
            let copy = |&symbol: &Symbol| match symbol {
                Symbol::Terminal(id) => *terminals
                    .entry(id)
                    .or_insert_with(|| part.add_terminal(work.grammar.terminal(id).clone()).into()),
                Symbol::Nonterminal(id) => Symbol::from(*ids.entry(id).or_insert_with(|| {
                    originals.push(id);
                    part.add_nonterminal(work.grammar.name(id))
                })),
            };
            let body: Vec<Symbol> = work.grammar.rule(rule).body().iter().map(copy).collect();
            part.add_rule(ids[&head], body, None);
        }
        next += 1;
    }
    work.spend(part.size())?;
    Ok(Ok((part, originals)))
}

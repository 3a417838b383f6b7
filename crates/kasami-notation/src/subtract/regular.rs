//! The automaton over characters of what is subtracted.

use kasami_automata::Nfa;
use kasami_grammar::analysis::{Unfolder, Unfolding};
use kasami_grammar::{Grammar, NonterminalId, Symbol, Terminal};
use rustc_hash::FxHashMap;

use super::Work;
use crate::report::Halt;

/// The automaton of `root`, or else a nonterminal whose recursion is in the way. It starts
/// at [`Unfolding::START`].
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

    let mut nfa = Nfa::with_states(unfolding.state_count as usize, Unfolding::ACCEPT);
    let mut steps = Vec::new();
    for terminal in grammar.terminals() {
        if let Terminal::Literal(text) | Terminal::Caseless(text) = terminal {
            work.spend(text.len())?;
        }
        let first = nfa.sets.len() as u32;
        nfa.sets.extend(terminal.char_sets().iter().map(|set| set.codes().collect()));
        steps.push(first..nfa.sets.len() as u32);
    }
    for (from, terminal, to) in unfolding.edges {
        let sets = terminal.map_or(0..0, |id| steps[id.index()].clone());
        work.spend(sets.len())?;
        let first = nfa.add_path(sets, to);
        nfa.link(from, first);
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

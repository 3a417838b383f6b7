//! The automaton of rules in which each recursion is all on the left or all on the right
//! (Nederhof, 2000).

use kasami_grammar::analysis::Relation;
use kasami_grammar::{CharSet, Grammar, NonterminalId, Symbol};
use rustc_hash::FxHashMap;

use super::Work;
use crate::report::Halt;

/// A nondeterministic automaton that starts in state 0 and accepts in state 1.
pub(super) struct Nfa {
    pub(super) sets: Vec<CharSet>,
    /// For each state, the index of the set that an edge reads, if any, and where it leads.
    pub(super) edges: Vec<Vec<(Option<u32>, u32)>>,
}

/// Nonterminals that use each other.
struct Component {
    members: Vec<NonterminalId>,
    is_left_recursive: bool,
}

/// The automaton of `root`, or else a nonterminal whose recursion is in the way.
pub(super) fn nondeterministic(
    work: &mut Work,
    root: Symbol,
) -> Result<Result<Nfa, NonterminalId>, Halt> {
    let (grammar, originals) = match extract(work, root)? {
        Ok(extracted) => extracted,
        Err(culprit) => return Ok(Err(culprit)),
    };
    let (mut components, mut place_of) = (Vec::new(), vec![(0, 0); originals.len()]);
    for members in Relation::uses(&grammar).components() {
        (0..).zip(&members).for_each(|(rank, id)| place_of[id.index()] = (components.len(), rank));
        let is_member = |symbol: &Symbol| {
            symbol.nonterminal().is_some_and(|id| members.binary_search(&id).is_ok())
        };
        let bodies = || members.iter().flat_map(|&id| grammar.bodies(id));
        let is_left_recursive = !bodies().any(|body| body.iter().skip(1).any(is_member));
        if !is_left_recursive && bodies().any(|body| body.iter().rev().skip(1).any(is_member)) {
            return Ok(Err(originals[members[0].index()]));
        }
        components.push(Component { members, is_left_recursive });
    }

    let mut nfa = Nfa { sets: Vec::new(), edges: vec![Vec::new(); 2] };
    let mut steps = Vec::new();
    for terminal in grammar.terminals() {
        let first = nfa.sets.len() as u32;
        nfa.sets.extend(terminal.char_sets());
        steps.push(first..nfa.sets.len() as u32);
    }
    let mut paths = vec![(0, Symbol::from(grammar.start()), 1)];
    while let Some((from, symbol, to)) = paths.pop() {
        let known = nfa.edges.len();
        match symbol {
            Symbol::Terminal(id) => {
                let end = steps[id.index()].clone().fold(from, |state, set| {
                    let next = nfa.add_states(1);
                    nfa.edges[state as usize].push((Some(set), next));
                    next
                });
                nfa.link(end, to);
            }
            Symbol::Nonterminal(id) => {
                let (index, rank) = place_of[id.index()];
                let Component { members, is_left_recursive } = &components[index];
                // A member's state is where it ends if it recurs on the left, else where it begins.
                let base = nfa.add_states(members.len());
                let state_of = |symbol: Option<&Symbol>| {
                    let (other, rank) = place_of[symbol?.nonterminal()?.index()];
                    (other == index).then_some(base + rank)
                };
                for (own, &member) in (base..).zip(members) {
                    for body in grammar.bodies(member) {
                        work.spend(1 + body.len())?;
                        let (start, body, end) = match is_left_recursive {
                            true => state_of(body.first())
                                .map_or((from, body, own), |state| (state, &body[1..], own)),
                            false => state_of(body.last()).map_or((own, body, to), |state| {
                                (own, &body[..body.len() - 1], state)
                            }),
                        };
                        let last = body.iter().fold(start, |state, &symbol| {
                            let next = nfa.add_states(1);
                            paths.push((state, symbol, next));
                            next
                        });
                        nfa.link(last, end);
                    }
                }
                match is_left_recursive {
                    true => nfa.link(base + rank, to),
                    false => nfa.link(from, base + rank),
                }
            }
        }
        work.spend(nfa.edges.len() - known)?;
    }
    Ok(Ok(nfa))
}

type Extracted = Result<(Grammar, Vec<NonterminalId>), NonterminalId>;

/// The rules that `root` reaches, and each of their nonterminals' id in the whole grammar.
fn extract(work: &mut Work, root: Symbol) -> Result<Extracted, Halt> {
    let root = root.nonterminal().expect("each side of a subtraction is a helper");
    let mut part = Grammar::new(work.grammar.name(root));
    let (mut originals, mut ids) = (vec![root], FxHashMap::from_iter([(root, part.start())]));
    let mut next = 0;
    while let Some(&head) = originals.get(next) {
        if work.open.contains_key(&head) {
            return Ok(Err(head));
        }
        for &rule in work.real_rules(head) {
            let copy = |&symbol: &Symbol| match symbol {
                Symbol::Terminal(id) => part.add_terminal(work.grammar.terminal(id).clone()).into(),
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

impl Nfa {
    /// Returns the first of the new states.
    fn add_states(&mut self, count: usize) -> u32 {
        self.edges.resize(self.edges.len() + count, Vec::new());
        (self.edges.len() - count) as u32
    }

    fn link(&mut self, from: u32, to: u32) {
        self.edges[from as usize].push((None, to));
    }
}

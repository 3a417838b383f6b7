//! Relations between nonterminals, and their cycles.

use rustc_hash::FxHashSet;

use crate::analysis::nullable;
use crate::{Grammar, NonterminalId, Rule, Symbol};

/// A directed graph on a grammar's nonterminals.
#[derive(Clone, Debug)]
pub struct Relation {
    successors: Vec<Vec<NonterminalId>>,
}

impl Relation {
    /// Relates each rule's head to the nonterminals that `related` picks from its body.
    pub fn from_rules<'g>(
        grammar: &'g Grammar,
        related: impl Fn(&'g Rule) -> &'g [Symbol],
    ) -> Self {
        let mut successors = vec![Vec::new(); grammar.nonterminals().len()];
        for rule in grammar.rules() {
            successors[rule.head().index()]
                .extend(related(rule).iter().filter_map(|symbol| symbol.nonterminal()));
        }
        Self { successors }
    }

    /// A to B when B is in a body of A.
    pub fn uses(grammar: &Grammar) -> Self {
        Self::from_rules(grammar, Rule::body)
    }

    /// A to B when `A -> B` is a rule. Its closure is the unit pairs.
    pub fn units(grammar: &Grammar) -> Self {
        Self::from_rules(grammar, |rule| if rule.body().len() == 1 { rule.body() } else { &[] })
    }

    /// A to B when a body of A has only nullable symbols before B.
    pub fn left_corners(grammar: &Grammar) -> Self {
        let nullable = nullable(grammar);
        Self::from_rules(grammar, |rule| {
            let vanishes =
                |symbol: &Symbol| symbol.nonterminal().is_some_and(|id| nullable[id.index()]);
            let solid = rule.body().iter().position(|symbol| !vanishes(symbol));
            solid.map_or(rule.body(), |last| &rule.body()[..=last])
        })
    }

    /// The nonterminals one step from `from`, once for each occurrence.
    pub fn successors(&self, from: NonterminalId) -> &[NonterminalId] {
        &self.successors[from.index()]
    }

    /// `from` and all that it reaches, nearest first.
    pub fn closure_of(&self, from: NonterminalId) -> Vec<NonterminalId> {
        let mut seen = FxHashSet::from_iter([from]);
        let mut order = vec![from];
        let mut next = 0;
        while let Some(&id) = order.get(next) {
            order.extend(self.successors(id).iter().filter(|&&to| seen.insert(to)));
            next += 1;
        }
        order
    }

    /// The strongly connected components, each sorted, and each after all those that it reaches.
    pub fn components(&self) -> Vec<Vec<NonterminalId>> {
        const UNSEEN: usize = 0;
        const FINISHED: usize = usize::MAX;
        // Tarjan's algorithm, with a node's height on `open` as its number.
        let mut low = vec![UNSEEN; self.successors.len()];
        let (mut open, mut components) = (Vec::new(), Vec::new());
        for root in 0..low.len() {
            if low[root] != UNSEEN {
                continue;
            }
            open.push(NonterminalId::from_index(root));
            low[root] = open.len();
            let mut path = vec![(root, 0, open.len())];
            while let Some((node, edge, height)) = path.pop() {
                match self.successors[node].get(edge) {
                    Some(&to) if low[to.index()] == UNSEEN => {
                        open.push(to);
                        low[to.index()] = open.len();
                        path.extend([(node, edge, height), (to.index(), 0, open.len())]);
                    }
                    Some(&to) => {
                        low[node] = low[node].min(low[to.index()]);
                        path.push((node, edge + 1, height));
                    }
                    None if low[node] == height => {
                        let mut component = open.split_off(height - 1);
                        component.iter().for_each(|id| low[id.index()] = FINISHED);
                        component.sort_unstable();
                        components.push(component);
                    }
                    None => {}
                }
            }
        }
        components
    }

    /// The components that hold a cycle.
    pub fn cycles(&self) -> Vec<Vec<NonterminalId>> {
        let mut components = self.components();
        components.retain(|members| {
            members.len() > 1 || self.successors(members[0]).contains(&members[0])
        });
        components
    }
}

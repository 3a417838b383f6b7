//! The nonterminals that bodies begin with, for the passes against left recursion.

use kasami_grammar::analysis::Relation;
use kasami_grammar::{Grammar, NonterminalId, Symbol};

use crate::Form;

pub(crate) fn leading_nonterminal(body: &[Symbol]) -> Option<NonterminalId> {
    body.first()?.nonterminal()
}

/// A to B when a body of A begins with B.
pub(super) fn first_symbols(grammar: &Grammar) -> Relation {
    Relation::from_rules(grammar, |rule| rule.body().get(..1).unwrap_or_default())
}

/// Which leading nonterminals a pass against left recursion has to look through.
pub(super) enum Scope {
    /// All, so that only terminals are left in front.
    All,
    /// Those on a left-recursive cycle with the head. The cycles are numbered.
    SameCycle(Vec<Option<usize>>),
}

impl Scope {
    pub(super) fn new(grammar: &Grammar, form: Form) -> Self {
        if form == Form::Gnf {
            return Self::All;
        }
        let mut cycle_of = vec![None; grammar.nonterminals().len()];
        for (cycle, members) in first_symbols(grammar).cycles().iter().enumerate() {
            members.iter().for_each(|id| cycle_of[id.index()] = Some(cycle));
        }
        Self::SameCycle(cycle_of)
    }

    /// The first symbol of `body`, if it is in scope for `head`.
    pub(super) fn corner(&self, head: NonterminalId, body: &[Symbol]) -> Option<NonterminalId> {
        leading_nonterminal(body).filter(|first| match self {
            Self::All => true,
            Self::SameCycle(cycle_of) => {
                cycle_of[head.index()].is_some()
                    && cycle_of[head.index()] == cycle_of[first.index()]
            }
        })
    }
}

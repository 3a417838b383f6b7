//! The worked solution, as data.

use kasami_grammar::{Grammar, NonterminalId, Rule, RuleId, Symbol, TerminalId};
use rustc_hash::FxHashSet;

use crate::builder::Outcome;
use crate::{NormalForm, Pass, WeightLoss};

/// A normal form and the steps that lead to it.
///
/// [`input`](Self::input) and all steps number their symbols alike, and each step's grammar
/// names every symbol up to that step. They have only the rules outside tokens, with precedence
/// worked in and each token as a terminal.
#[derive(Clone, Debug)]
pub struct Solution {
    pub(crate) input: Grammar,
    pub(crate) token_names: Vec<Option<String>>,
    pub(crate) has_precedence: bool,
    pub(crate) steps: Vec<Step>,
    pub(crate) result: NormalForm,
}

/// One pass, as it ran.
#[derive(Clone, Debug)]
pub struct Step {
    pass: Pass,
    findings: Vec<Finding>,
    added: Vec<Rule>,
    sources: Vec<Option<Rule>>,
    removed: Vec<Rule>,
    grammar: Grammar,
}

/// Something that a pass worked out on its way. A set that is found round by round is given as
/// the members that each round adds.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Finding {
    /// The nonterminals that derive the empty word.
    Nullable(Vec<Vec<NonterminalId>>),
    /// The pairs (A, B) where A derives B by unit rules alone. Round 0 has the pairs (A, A).
    UnitPairs(Vec<Vec<(NonterminalId, NonterminalId)>>),
    /// The nonterminals that derive some word.
    Generating(Vec<Vec<NonterminalId>>),
    /// The nonterminals that the start leads to.
    Reachable(Vec<Vec<NonterminalId>>),
    /// A new start, which takes over the empty word because the old one appears in a body.
    NewStart(NonterminalId),
    /// The order in which the nonterminals are treated.
    Order(Vec<NonterminalId>),
    /// Finished nonterminals at the front of a head's bodies were replaced by their own bodies.
    #[non_exhaustive]
    Substituted {
        /// Whose bodies were rewritten.
        head: NonterminalId,
        /// The nonterminals that were replaced, in that order.
        replaced: Vec<NonterminalId>,
        /// The head's bodies afterwards.
        bodies: Vec<Vec<Symbol>>,
    },
    /// A head's direct left recursion became right recursion. The step's grammar has the rules.
    #[non_exhaustive]
    Unrolled {
        /// The nonterminal that was left-recursive.
        head: NonterminalId,
        /// The new nonterminal that repeats.
        tail: NonterminalId,
    },
    /// A new nonterminal derives what is left of `whole` once a leading `corner` has been read.
    #[non_exhaustive]
    Remainder {
        /// The new nonterminal.
        rest: NonterminalId,
        /// The nonterminal that is being derived.
        whole: NonterminalId,
        /// Its left corner.
        corner: NonterminalId,
    },
    /// Nonterminals of one language became one.
    #[non_exhaustive]
    Merged {
        /// The one that stays.
        kept: NonterminalId,
        /// Those that it replaces.
        replaced: Vec<NonterminalId>,
    },
}

impl Solution {
    /// The grammar that was given, renumbered.
    pub fn input(&self) -> &Grammar {
        &self.input
    }

    /// Whether the input differs from the given rules because precedence was worked in.
    pub fn has_precedence(&self) -> bool {
        self.has_precedence
    }

    /// The steps in order. The compact method leaves out those that change nothing.
    pub fn steps(&self) -> &[Step] {
        &self.steps
    }

    /// The normal form, exactly as [`normalize`](crate::normalize) gives it.
    pub fn result(&self) -> &Grammar {
        self.result.grammar()
    }

    /// As [`NormalForm::weight_loss`].
    pub fn weight_loss(&self) -> Option<&WeightLoss> {
        self.result.weight_loss()
    }

    /// The terminals of the steps that stand for tokens, with the names of those.
    pub fn tokens(&self) -> impl Iterator<Item = (TerminalId, &str)> {
        let names = self.token_names.iter().enumerate();
        names.filter_map(|(index, name)| Some((TerminalId::from_index(index), name.as_deref()?)))
    }
}

impl Step {
    pub(crate) fn new(
        pass: Pass,
        findings: Vec<Finding>,
        before: &Grammar,
        outcome: &Outcome,
    ) -> Self {
        let grammar = outcome.grammar.clone();
        let (new, old) = (only_in(&grammar, before), only_in(before, &grammar));
        let source = |id: &RuleId| outcome.sources[id.index()].map(|id| before.rule(id).clone());
        Self {
            pass,
            findings,
            added: new.iter().map(|&id| grammar.rule(id).clone()).collect(),
            sources: new.iter().map(source).collect(),
            removed: old.iter().map(|&id| before.rule(id).clone()).collect(),
            grammar,
        }
    }

    /// The pass that ran.
    pub fn pass(&self) -> Pass {
        self.pass
    }

    /// What it worked out, in order.
    pub fn findings(&self) -> &[Finding] {
        &self.findings
    }

    /// The rules that it added, grouped by head.
    pub fn added(&self) -> &[Rule] {
        &self.added
    }

    /// For each [added](Self::added) rule, the rule before the step that it was made from: the first,
    /// if several lead to it. A rule such as `S_0 -> S` comes from none.
    pub fn sources(&self) -> &[Option<Rule>] {
        &self.sources
    }

    /// The rules that it removed, grouped by head.
    pub fn removed(&self) -> &[Rule] {
        &self.removed
    }

    /// The grammar after it.
    pub fn grammar(&self) -> &Grammar {
        &self.grammar
    }

    pub(crate) fn changes_rules(&self) -> bool {
        !(self.added.is_empty() && self.removed.is_empty())
    }
}

fn only_in(grammar: &Grammar, other: &Grammar) -> Vec<RuleId> {
    let mut seen: FxHashSet<_> =
        other.rules().iter().map(|rule| (rule.head(), rule.body())).collect();
    let rules = grammar.nonterminals().flat_map(|head| grammar.rules_of(head));
    let is_new = |&id: &RuleId| seen.insert((grammar.rule(id).head(), grammar.rule(id).body()));
    rules.copied().filter(is_new).collect()
}

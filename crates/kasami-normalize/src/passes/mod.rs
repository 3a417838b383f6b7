//! The passes. Each keeps the language, and the ids of the symbols that it is given.

pub(crate) mod corners;
mod empty;
mod left_corner;
mod merge;
mod ordered;
mod split;
mod substitute;
mod terminals;
mod unit;
mod useless;

use kasami_grammar::analysis::Relation;
use kasami_grammar::{Grammar, NonterminalId, Rule, RuleId};
use kasami_limits::{Budget, LimitError};

use crate::builder::Outcome;
use crate::tokens::Tokens;
use crate::{Finding, Form, Method};

/// One transformation on the way to a form. Each says what holds after it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Pass {
    /// No body has more than three nullable symbols.
    SplitNullableBodies,
    /// [`Form::NoEpsilon`] holds.
    RemoveEmptyRules,
    /// Unit rules form no cycle.
    MergeUnitCycles,
    /// [`Form::NoUnit`] holds.
    RemoveUnitRules,
    /// Every body derives some word.
    RemoveNonGenerating,
    /// The start leads to every head.
    RemoveUnreachable,
    /// A terminal is only ever a whole body.
    NameTerminals,
    /// A terminal is only ever the first symbol of a body.
    NameInnerTerminals,
    /// No body has more than two symbols.
    SplitLongBodies,
    /// [`Form::NoLeftRecursion`] holds, by ordering the nonterminals and substituting.
    SubstituteInOrder,
    /// [`Form::NoLeftRecursion`] holds, by the left-corner construction.
    LeftCorner,
    /// No body begins with a nonterminal.
    SubstituteBack,
    /// No two heads have the same bodies.
    MergeEqual,
}

impl Pass {
    /// A heading for the pass, such as "Remove empty rules".
    pub fn title(self) -> &'static str {
        match self {
            Self::SplitNullableBodies => "Split bodies with many nullable symbols",
            Self::RemoveEmptyRules => "Remove empty rules",
            Self::MergeUnitCycles => "Merge the nonterminals of each unit cycle",
            Self::RemoveUnitRules => "Remove unit rules",
            Self::RemoveNonGenerating => "Remove non-generating symbols",
            Self::RemoveUnreachable => "Remove unreachable symbols",
            Self::NameTerminals => "Give terminals their own nonterminals",
            Self::NameInnerTerminals => "Give inner terminals their own nonterminals",
            Self::SplitLongBodies => "Split long bodies",
            Self::SubstituteInOrder => "Substitute in order and remove left recursion",
            Self::LeftCorner => "Read each nonterminal from its left corner",
            Self::SubstituteBack => "Substitute back",
            Self::MergeEqual => "Merge nonterminals with the same rules",
        }
    }

    pub(crate) fn run(self, grammar: &Grammar, context: &mut Context) -> Rewritten {
        context.budget.check()?;
        match self {
            Self::SplitNullableBodies => split::nullable_bodies(grammar, context),
            Self::RemoveEmptyRules => empty::remove(grammar, context),
            Self::MergeUnitCycles => merge::unit_cycles(grammar, context),
            Self::RemoveUnitRules => unit::remove(grammar, context),
            Self::RemoveNonGenerating => useless::remove_non_generating(grammar, context),
            Self::RemoveUnreachable => useless::remove_unreachable(grammar, context),
            Self::NameTerminals => terminals::name_from(0, grammar, context),
            Self::NameInnerTerminals => terminals::name_from(1, grammar, context),
            Self::SplitLongBodies => split::long_bodies(grammar, context),
            Self::SubstituteInOrder => ordered::remove_left_recursion(grammar, context),
            Self::LeftCorner => left_corner::transform(grammar, context),
            Self::SubstituteBack => substitute::leading_nonterminals(grammar, context),
            Self::MergeEqual => merge::equal(grammar, context),
        }
    }
}

type Rewritten = Result<Outcome, LimitError>;

/// What a pass is run for, and where it leaves its findings.
pub(crate) struct Context<'a> {
    form: Form,
    method: Method,
    budget: &'a Budget<'a>,
    tokens: &'a Tokens<'a>,
    findings: Option<Vec<Finding>>,
}

impl<'a> Context<'a> {
    pub(crate) fn new(
        form: Form,
        method: Method,
        budget: &'a Budget<'a>,
        tokens: &'a Tokens<'a>,
        records: bool,
    ) -> Self {
        Self { form, method, budget, tokens, findings: records.then(Vec::new) }
    }

    pub(crate) fn into_findings(self) -> Vec<Finding> {
        self.findings.unwrap_or_default()
    }

    fn note(&mut self, finding: impl FnOnce() -> Finding) {
        if let Some(findings) = &mut self.findings {
            findings.push(finding());
        }
    }
}

fn all_rules(grammar: &Grammar) -> impl Iterator<Item = (RuleId, &Rule)> {
    grammar.rules().iter().enumerate().map(|(index, rule)| (RuleId::from_index(index), rule))
}

fn rules_of(grammar: &Grammar, head: NonterminalId) -> impl Iterator<Item = (RuleId, &Rule)> {
    grammar.rules_of(head).iter().map(|&id| (id, grammar.rule(id)))
}

/// `from` and all that it reaches, grouped by distance.
fn rounds_from(relation: &Relation, from: NonterminalId) -> Vec<Vec<NonterminalId>> {
    let mut seen = rustc_hash::FxHashSet::from_iter([from]);
    let next = |round: &Vec<NonterminalId>| {
        let reached = round.iter().flat_map(|&id| relation.successors(id)).copied();
        Some(reached.filter(|&id| seen.insert(id)).collect())
            .filter(|next: &Vec<_>| !next.is_empty())
    };
    std::iter::successors(Some(vec![from]), next).collect()
}

//! What a grammar says besides its rules: tokens, precedence, weights and labels.

use super::Grammar;
use crate::rule::Annotations;
use crate::{Lexicon, NonterminalId, Operator, PrecedenceLevel, Rule, RuleId, Symbol, TreeOrder};

#[derive(Clone, Debug, Default)]
pub(super) struct Declarations {
    lexicon: Option<Lexicon>,
    precedence: Vec<PrecedenceLevel>,
    tree_order: TreeOrder,
}

impl Grammar {
    /// Its tokens, if it reads text through a lexer.
    pub fn lexicon(&self) -> Option<&Lexicon> {
        self.declarations.lexicon.as_ref()
    }

    /// Replaces the lexicon.
    ///
    /// # Panics
    /// If the lexicon has no mode, or a token names a mode that it lacks.
    pub fn set_lexicon(&mut self, lexicon: Option<Lexicon>) {
        assert!(lexicon.as_ref().is_none_or(Lexicon::has_its_modes), "a mode has no name");
        self.declarations.lexicon = lexicon;
    }

    /// The levels of precedence, weakest first.
    pub fn precedence(&self) -> &[PrecedenceLevel] {
        &self.declarations.precedence
    }

    /// Adds a level that binds more strongly than those before it.
    pub fn add_precedence_level(&mut self, mut level: PrecedenceLevel) {
        level.operators = level.operators.into_iter().map(Operator::canonical).collect();
        self.declarations.precedence.push(level);
    }

    /// Forgets the levels, and the precedence of each rule.
    pub fn clear_precedence(&mut self) {
        self.declarations.precedence.clear();
        for annotations in self.rules.iter_mut().filter_map(|rule| rule.annotations.as_mut()) {
            annotations.precedence = None;
        }
    }

    /// Which tree of an ambiguous input comes first.
    pub fn tree_order(&self) -> TreeOrder {
        self.declarations.tree_order
    }

    /// Sets which tree of an ambiguous input comes first.
    pub fn set_tree_order(&mut self, order: TreeOrder) {
        self.declarations.tree_order = order;
    }

    /// Whether a helper stands for `x*?`, `x+?` or `x??`.
    pub fn is_non_greedy(&self, id: NonterminalId) -> bool {
        self.nonterminals[id.index()].non_greedy
    }

    /// Makes a loop (`H -> ε | H x` or `H -> x | H x`) or an option (`H -> ε | x`) take as little
    /// as it can. In a token it then stops where the rest of the token first matches.
    pub fn mark_non_greedy(&mut self, id: NonterminalId) {
        self.nonterminals[id.index()].non_greedy = true;
    }

    /// The nonterminal that trees and messages show for this one: itself, unless it is a clone.
    pub fn original(&self, id: NonterminalId) -> NonterminalId {
        self.nonterminals[id.index()].original.unwrap_or(id)
    }

    /// Adds a nonterminal without rules that has the marks of another, and is shown as that one.
    pub fn add_clone(&mut self, of: NonterminalId) -> NonterminalId {
        let original = self.original(of);
        let stem = self.name(original).to_owned();
        let id = self.add_numbered(&stem);
        let super::Nonterminal { helper, non_greedy, span, .. } = self.nonterminals[of.index()];
        let clone = &mut self.nonterminals[id.index()];
        (clone.helper, clone.non_greedy, clone.span) = (helper, non_greedy, span);
        clone.original = Some(original);
        id
    }

    /// Adds a rule with the span, weight, precedence and labels of `like`, which may be of another
    /// grammar. Labels of symbols go by position.
    pub fn add_rule_like(
        &mut self,
        head: NonterminalId,
        body: impl IntoIterator<Item = Symbol>,
        like: &Rule,
    ) -> RuleId {
        let id = self.add_rule(head, body, like.span);
        self.rules[id.index()].annotations.clone_from(&like.annotations);
        id
    }

    /// Whether some rule has a weight.
    pub fn is_weighted(&self) -> bool {
        self.rules.iter().any(|rule| rule.weight().is_some())
    }

    /// Sets [`Rule::weight`].
    ///
    /// # Panics
    /// If the weight is negative or not finite.
    pub fn set_weight(&mut self, rule: RuleId, weight: f64) {
        assert!(weight.is_finite() && weight >= 0.0, "a weight is finite and not negative");
        self.annotations(rule).weight = Some(weight);
    }

    /// Sets [`Rule::precedence`].
    pub fn set_rule_precedence(&mut self, rule: RuleId, operator: Operator) {
        self.annotations(rule).precedence = Some(operator.canonical());
    }

    /// Sets [`Rule::label`].
    pub fn set_label(&mut self, rule: RuleId, label: &str) {
        self.annotations(rule).label = Some(label.into());
    }

    /// Sets [`Rule::symbol_label`].
    pub fn set_symbol_label(&mut self, rule: RuleId, position: usize, label: &str) {
        let length = self.rule(rule).body().len();
        let labels = &mut self.annotations(rule).symbol_labels;
        labels.resize(length, None);
        labels[position] = Some(label.into());
    }

    fn annotations(&mut self, rule: RuleId) -> &mut Annotations {
        self.rules[rule.index()].annotations.get_or_insert_default()
    }
}

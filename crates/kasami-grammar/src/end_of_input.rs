//! Rewrites rules so that the end of the input derives the empty word, and no token follows it.
//!
//! A derivation is split at its first end of input. What comes before that uses the rules as they
//! are, in which the end derives nothing. So each tree of the grammar stays exactly one tree.

use rustc_hash::FxHashMap;

use crate::{Grammar, NonterminalId, RuleId, Symbol, TokenView, analysis};

/// Where a clone of a nonterminal stands.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Place {
    /// It holds the first end of input.
    Around,
    /// It comes after that, so it holds no token.
    After,
}

struct Anchoring<'v> {
    view: &'v mut TokenView,
    /// The rules as they were, and one by which the end derives the empty word.
    before: Grammar,
    holds_end: Vec<bool>,
    vanishes: Vec<bool>,
    clones: FxHashMap<(NonterminalId, Place), NonterminalId>,
    pending: Vec<(NonterminalId, Place)>,
}

pub(crate) fn anchor(view: &mut TokenView, end: NonterminalId) {
    let holds_end = users_of(&view.grammar, end);
    let mut before = view.grammar.clone();
    before.add_rule(end, [], None);
    let vanishes = analysis::nullable(&before);
    view.grammar.mark_helper(end);
    let (clones, pending) = (FxHashMap::default(), Vec::new());
    let mut anchoring = Anchoring { view, before, holds_end, vanishes, clones, pending };
    for index in 0..anchoring.view.starts.len() {
        let start = anchoring.view.starts[index];
        if anchoring.holds_end[start.index()] {
            anchoring.view.starts[index] = anchoring.add_start(start);
        }
    }
    while let Some((id, place)) = anchoring.pending.pop() {
        let head = anchoring.clones[&(id, place)];
        for rule in anchoring.before.rules_of(id).to_vec() {
            anchoring.add_clones(head, rule, place);
        }
    }
}

impl Anchoring<'_> {
    /// A clone with the derivations of `start` that hold the end, and those that do not.
    fn add_start(&mut self, start: NonterminalId) -> NonterminalId {
        let head = self.view.grammar.add_clone(start);
        for rule in self.before.rules_of(start).to_vec() {
            if !self.is_of_the_end(rule) {
                self.add_rule(head, self.before.rule(rule).body().to_vec(), rule);
            }
            self.add_clones(head, rule, Place::Around);
        }
        head
    }

    fn add_clones(&mut self, head: NonterminalId, rule: RuleId, place: Place) {
        let body = self.before.rule(rule).body().to_vec();
        let is_in =
            |set: &[bool], symbol: &Symbol| symbol.nonterminal().is_some_and(|id| set[id.index()]);
        let last_solid = body.iter().rposition(|symbol| !is_in(&self.vanishes, symbol));
        if self.is_of_the_end(rule) || place == Place::After {
            if last_solid.is_none() {
                let body = body.iter().map(|&symbol| self.clone_of(symbol, Place::After)).collect();
                self.add_rule(head, body, rule);
            }
            return;
        }
        for first in last_solid.unwrap_or(0)..body.len() {
            if is_in(&self.holds_end, &body[first]) {
                let mut clone = body[..first].to_vec();
                clone.push(self.clone_of(body[first], Place::Around));
                clone.extend(body[first + 1..].iter().map(|&it| self.clone_of(it, Place::After)));
                self.add_rule(head, clone, rule);
            }
        }
    }

    fn clone_of(&mut self, symbol: Symbol, place: Place) -> Symbol {
        let id = symbol.nonterminal().expect("a terminal neither vanishes nor holds the end");
        let clone = self.clones.entry((id, place)).or_insert_with(|| {
            self.pending.push((id, place));
            self.view.grammar.add_clone(id)
        });
        (*clone).into()
    }

    fn add_rule(&mut self, head: NonterminalId, body: Vec<Symbol>, like: RuleId) {
        self.view.grammar.add_rule_like(head, body, self.before.rule(like));
        let origin = (!self.is_of_the_end(like)).then(|| self.view.origins[like.index()]);
        self.view.origins.push(origin.flatten());
    }

    fn is_of_the_end(&self, rule: RuleId) -> bool {
        rule.index() + 1 == self.before.rules().len()
    }
}

/// `used`, and the nonterminals that reach it.
fn users_of(grammar: &Grammar, used: NonterminalId) -> Vec<bool> {
    let mut users = vec![Vec::new(); grammar.nonterminals().len()];
    for rule in grammar.rules() {
        for id in rule.body().iter().filter_map(|symbol| symbol.nonterminal()) {
            users[id.index()].push(rule.head());
        }
    }
    let (mut found, mut pending) = (vec![false; users.len()], vec![used]);
    while let Some(id) = pending.pop() {
        if !std::mem::replace(&mut found[id.index()], true) {
            pending.extend(&users[id.index()]);
        }
    }
    found
}

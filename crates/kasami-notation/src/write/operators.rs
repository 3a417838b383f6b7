//! Turns helpers back into the groups, options and repetitions that they stand for.
//!
//! It goes by the shape of a helper's rules, so it is right for any grammar. A helper of no known
//! shape, or one that is shared or nested too deeply, stays a rule with a name.

use kasami_grammar::analysis::Relation;
use kasami_grammar::{Grammar, NonterminalId, Operator, Rule, Symbol};

/// Groups nest no deeper than this, which bounds the recursion of whoever prints them.
const DEEPEST: usize = 24;
/// A group of at most this many items is written out wherever it is used.
const SMALL: usize = 6;
/// A symbol that stands this many times in a row gets a count.
const RUN: usize = 4;

/// A symbol, repeated.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Item<'g> {
    pub(super) symbol: Symbol,
    pub(super) label: Option<&'g str>,
    pub(super) min: u32,
    /// `None` if there is no bound.
    pub(super) max: Option<u32>,
}

pub(super) type Alternatives<'g> = Vec<Vec<Item<'g>>>;

impl Item<'_> {
    fn once(symbol: Symbol) -> Self {
        Self { symbol, label: None, min: 1, max: Some(1) }
    }

    pub(super) fn is_once(self) -> bool {
        (self.min, self.max) == (1, Some(1))
    }

    fn is_fixed(self) -> bool {
        self.max == Some(self.min)
    }

    /// How often a reader copies the symbol to repeat it: never, if it stands once.
    fn count(self) -> usize {
        if self.is_once() { 0 } else { self.max.unwrap_or(self.min).max(1) as usize }
    }

    /// The rules that a reader makes for the turns past the least number.
    fn optional_turns(self) -> usize {
        self.max.map_or(1, |max| (max - self.min) as usize)
    }
}

/// A grammar's rules with operators in place of helpers.
pub(super) struct Folded<'g> {
    grammar: &'g Grammar,
    largest_count: u32,
    alternatives: Vec<Alternatives<'g>>,
    /// What a use of each nonterminal is written as.
    stands_for: Vec<Item<'g>>,
    has_labels: bool,
    is_declared: Vec<bool>,
    inline: Vec<bool>,
    named: Vec<bool>,
}

impl<'g> Folded<'g> {
    /// The arguments are those of a [`Style`](super::layout::Style).
    pub(super) fn new(
        grammar: &'g Grammar,
        largest_count: u32,
        most_copies: usize,
        has_declarations: bool,
    ) -> Self {
        let count = grammar.nonterminals().len();
        let has_helpers = grammar.nonterminals().any(|id| grammar.is_helper(id));
        let mut folded = Self {
            grammar,
            // Plain rules stay plain: they may be a normal form.
            largest_count: if has_helpers { largest_count } else { 0 },
            alternatives: vec![Vec::new(); count],
            stands_for: grammar.nonterminals().map(|id| Item::once(id.into())).collect(),
            has_labels: has_declarations,
            is_declared: if has_declarations { declared(grammar) } else { vec![false; count] },
            inline: vec![false; count],
            named: Vec::new(),
        };
        folded.named = grammar.nonterminals().map(|id| !folded.is_foldable(id)).collect();

        let among_helpers = Relation::from_rules(grammar, |rule| {
            if folded.is_foldable(rule.head()) { rule.body() } else { &[] }
        });
        let mut groups = Vec::new();
        let mut rules = Vec::new();
        for component in among_helpers.components() {
            match component[..] {
                [only] if folded.is_foldable(only) => {
                    groups.extend(folded.fold_helper(only).then_some(only));
                }
                _ => rules.extend(component),
            }
        }
        for id in rules {
            folded.alternatives[id.index()] = folded.sequences(id);
        }
        folded.choose_inline(&groups, most_copies);
        folded
    }

    /// The alternatives of a rule or a group.
    pub(super) fn alternatives(&self, id: NonterminalId) -> &Alternatives<'g> {
        &self.alternatives[id.index()]
    }

    /// Whether a nonterminal is a group that is written where it is used.
    pub(super) fn is_inline(&self, id: NonterminalId) -> bool {
        self.inline[id.index()]
    }

    /// Whether a nonterminal is written under its name.
    pub(super) fn is_named(&self, id: NonterminalId) -> bool {
        self.named[id.index()]
    }

    /// Whether a nonterminal may stand for an operator, and not for its rules as they are.
    pub(super) fn is_foldable(&self, id: NonterminalId) -> bool {
        self.largest_count > 0
            && self.grammar.is_helper(id)
            && id != self.grammar.start()
            && !self.is_declared[id.index()]
            && !self.grammar.rules_of(id).is_empty()
    }

    /// Finds what a helper stands for, once the helpers that it uses are folded. Returns whether
    /// what is left of its rules is free of itself.
    fn fold_helper(&mut self, id: NonterminalId) -> bool {
        let bodies: Vec<_> = self.bodies(id).collect();
        let bodies: Vec<&[Item]> = bodies.iter().map(Vec::as_slice).collect();
        let (inner, min, max) = if self.grammar.bodies(id).any(|body| body.contains(&id.into())) {
            let Some((turns, min)) = as_loop(id.into(), &bodies) else {
                self.alternatives[id.index()] = self.sequences(id);
                return false;
            };
            (turns, min, None)
        } else {
            let filled: Vec<_> = bodies.iter().copied().filter(|body| !body.is_empty()).collect();
            let optional = !filled.is_empty() && filled.len() + 1 == bodies.len();
            if optional { (filled, 0, Some(1)) } else { (bodies, 1, Some(1)) }
        };

        let inner: Alternatives = inner.into_iter().map(|body| self.sequence(body)).collect();
        let group = Item { symbol: id.into(), label: None, min, max };
        self.stands_for[id.index()] = match inner.as_slice() {
            [only] => match only[..] {
                [item] if item.label.is_some() => group,
                [item] if group.is_once() => item,
                [item] if item.is_once() => Item { min, max, ..item },
                [item] if item.min == 1 && max == Some(1) => Item { min: 0, ..item },
                _ => group,
            },
            _ => group,
        };
        self.alternatives[id.index()] = inner;
        true
    }

    /// The bodies of a head's rules, with each symbol as it stands.
    fn bodies(&self, head: NonterminalId) -> impl Iterator<Item = Vec<Item<'g>>> {
        self.grammar.rules_of(head).iter().map(|&id| {
            let rule = self.grammar.rule(id);
            let label = |position| rule.symbol_label(position).filter(|_| self.has_labels);
            let item = |(position, &symbol)| Item { label: label(position), ..Item::once(symbol) };
            rule.body().iter().enumerate().map(item).collect()
        })
    }

    fn sequences(&self, id: NonterminalId) -> Alternatives<'g> {
        self.bodies(id).map(|body| self.sequence(&body)).collect()
    }

    fn sequence(&self, body: &[Item<'g>]) -> Vec<Item<'g>> {
        let mut items: Vec<Item> = Vec::with_capacity(body.len());
        for run in body.chunk_by(|left, right| left == right) {
            let item = run[0].symbol.nonterminal().map(|id| self.stands_for[id.index()]);
            let item = Item { label: run[0].label, ..item.unwrap_or(run[0]) };
            let is_group = item.symbol.nonterminal().is_some_and(|id| self.is_foldable(id));
            for _ in run {
                let mut item = item;
                while let Some(&last) = items.last()
                    && (is_group || run.len() >= RUN || !(last.is_once() && item.is_once()))
                    && let Some(joined) = self.join(last, item)
                {
                    items.pop();
                    item = joined;
                }
                items.push(item);
            }
        }
        items
    }

    /// One repetition for two in a row, unless that would hide an ambiguity.
    fn join(&self, left: Item<'g>, right: Item<'g>) -> Option<Item<'g>> {
        let min = left.min + right.min;
        let max = left.max.zip(right.max).map(|(left, right)| left + right);
        let fits = max.unwrap_or(min) <= self.largest_count;
        let is_alike = (left.symbol, left.label) == (right.symbol, right.label);
        (is_alike && (left.is_fixed() || right.is_fixed()) && fits).then_some(Item {
            min,
            max,
            ..left
        })
    }

    /// `groups` has each group after those that it uses.
    fn choose_inline(&mut self, groups: &[NonterminalId], most_copies: usize) {
        let mut uses = vec![0usize; self.named.len()];
        let mut counts = vec![0usize; self.named.len()];
        let mut pending: Vec<_> =
            self.grammar.nonterminals().filter(|&id| self.is_named(id)).collect();
        while let Some(user) = pending.pop() {
            for item in self.alternatives[user.index()].iter().flatten() {
                let Some(used) = item.symbol.nonterminal() else { continue };
                uses[used.index()] += 1;
                counts[used.index()] = counts[used.index()].max(item.count());
                if !std::mem::replace(&mut self.named[used.index()], true) {
                    pending.push(used);
                }
            }
        }

        let mut depth = vec![0; self.named.len()];
        // The rules that a reader makes of a use: one for a name, and all that are in a group.
        let mut rules = vec![1usize; self.named.len()];
        for id in groups.iter().map(|id| id.index()) {
            let alternatives = &self.alternatives[id];
            let below = nonterminals(alternatives).map(|used| depth[used.index()]).max();
            let below = below.unwrap_or(0);
            let size: usize = alternatives.iter().map(|items| items.len().max(1)).sum();
            let inner = alternatives.iter().flatten().map(|item| {
                let of_symbol = item.symbol.nonterminal().map(|used| rules[used.index()]);
                of_symbol.unwrap_or(usize::from(!item.is_once())) + item.optional_turns()
            });
            let inner = inner.fold(1, usize::saturating_add);
            if below < DEEPEST
                && (uses[id] == 1 || below == 0 && size <= SMALL)
                && inner.saturating_mul(counts[id]) <= most_copies
            {
                (self.inline[id], self.named[id], depth[id]) = (true, false, below + 1);
                rules[id] = inner;
            }
        }
    }
}

/// For each nonterminal, whether a declaration names it or one of its rules is annotated.
fn declared(grammar: &Grammar) -> Vec<bool> {
    let mut is_declared: Vec<_> =
        grammar.nonterminals().map(|id| grammar.is_non_greedy(id)).collect();
    let is_annotated = |rule: &&Rule| {
        rule.weight().is_some_and(|weight| weight != 1.0)
            || rule.precedence().is_some()
            || rule.label().is_some()
    };
    let operators = grammar.precedence().iter().flat_map(|level| &level.operators);
    let operators = operators.filter_map(|operator| match operator {
        Operator::Name(name) => grammar.find(name),
        _ => None,
    });
    let tokens = grammar.lexicon().into_iter().flat_map(|lexicon| lexicon.nonterminals());
    for id in
        grammar.rules().iter().filter(is_annotated).map(Rule::head).chain(operators).chain(tokens)
    {
        is_declared[id.index()] = true;
    }
    is_declared
}

fn nonterminals(alternatives: &Alternatives) -> impl Iterator<Item = NonterminalId> {
    alternatives.iter().flatten().filter_map(|item| item.symbol.nonterminal())
}

/// The choices for one turn and the least number of turns, if `bodies` make `head` a `*` or a `+`.
fn as_loop<'b, 'g>(head: Symbol, bodies: &[&'b [Item<'g>]]) -> Option<(Vec<&'b [Item<'g>]>, u32)> {
    let recurs = |body: &[Item]| body.iter().any(|item| item.symbol == head);
    let (again, exits): (Vec<&[Item]>, Vec<&[Item]>) = bodies.iter().partition(|body| recurs(body));
    let head = Item::once(head);
    let on_the_left: Option<Vec<_>> = again.iter().map(|body| body.strip_prefix(&[head])).collect();
    let turns =
        on_the_left.or_else(|| again.iter().map(|body| body.strip_suffix(&[head])).collect())?;
    if turns.iter().any(|turn| turn.is_empty() || recurs(turn)) {
        return None;
    }
    match exits[..] {
        [[]] => Some((turns, 0)),
        _ => (exits == turns).then_some((turns, 1)),
    }
}

//! Turns a lexicon into the patterns of a lexer.
//!
//! Each nonterminal becomes one part of the automaton, which the others call, so the automaton
//! grows as the grammar does. Recursion on the left becomes a loop and recursion on the right a
//! jump, so a pattern that is regular by its form keeps few calls open.

use kasami_automata::{Action, END, Nfa, Pattern, Patterns, State};
use kasami_limits::{Limit, LimitError, Meter};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::analysis::{Relation, nullable};
use crate::{
    Grammar, Lexicon, ModeChange, NonterminalId, Rule, Symbol, TerminalId, Token, TokenAction,
    TokenView,
};

/// The state that all parts end in.
const RETURN: u32 = 0;

/// A lexer's patterns, and what was found out while they were made.
#[derive(Clone, Debug)]
pub struct Lexing {
    /// The last ones are the lexicon's tokens, in order. Terminals are numbered as in the view.
    pub patterns: Patterns,
    /// A part of a token that can call itself again and again without reading. The automaton
    /// cannot be run then.
    pub endless: Option<NonterminalId>,
}

impl Lexing {
    /// The patterns of `grammar`, for the rules of `view`, which was made from it.
    pub fn new(grammar: &Grammar, view: &TokenView, meter: &mut Meter) -> Result<Self, LimitError> {
        let lexicon = grammar.lexicon().expect("a grammar with a view has a lexicon");
        let mut maker = Maker::new(grammar, lexicon, view);
        let mut patterns = Vec::new();
        let mut modes = vec![Vec::new(); lexicon.modes.len()];

        let mut terminal_modes: Vec<usize> = Vec::from_iter(lexicon.lexes_terminals.then_some(0));
        let emitting = lexicon.tokens.iter().filter(|it| it.action == TokenAction::EmitTerminal);
        terminal_modes.extend(emitting.flat_map(|token| &token.modes));
        terminal_modes.sort_unstable();
        terminal_modes.dedup();
        for mode in terminal_modes {
            let wins = mode == 0 && lexicon.lexes_terminals;
            for &symbol in view.symbols.iter().filter(|symbol| symbol.terminal().is_some()) {
                modes[mode].push(patterns.len() as u32);
                patterns.push(maker.terminal(symbol, wins));
            }
            maker.ensure_room(meter)?;
        }
        for token in &lexicon.tokens {
            token.modes.iter().for_each(|&mode| modes[mode].push(patterns.len() as u32));
            patterns.push(maker.token(token));
        }
        modes.iter_mut().for_each(Vec::dedup);
        while let Some(id) = maker.pending.pop() {
            maker.define(id);
            maker.ensure_room(meter)?;
        }
        maker.keep_dead_ends();
        let Maker { nfa, is_recursive, endless, .. } = maker;
        Ok(Self { patterns: Patterns { nfa, patterns, modes, is_recursive }, endless })
    }
}

struct Maker<'g> {
    grammar: &'g Grammar,
    lexicon: &'g Lexicon,
    view_terminals: FxHashMap<Symbol, u32>,
    soft: FxHashSet<Symbol>,
    nullable: Vec<bool>,
    /// By use, by left corner, and by the very first symbol of a body.
    uses: Groups,
    corners: Groups,
    firsts: Groups,
    nfa: Nfa,
    entries: FxHashMap<NonterminalId, u32>,
    sets: FxHashMap<TerminalId, Vec<u32>>,
    set_ids: FxHashMap<Vec<(u32, u32)>, u32>,
    /// The nonterminals whose entry leads nowhere yet.
    pending: Vec<NonterminalId>,
    is_recursive: bool,
    endless: Option<NonterminalId>,
}

/// The strongly connected components of a relation.
struct Groups {
    members: Vec<Vec<NonterminalId>>,
    group_of: Vec<usize>,
}

impl Groups {
    fn new(relation: &Relation) -> Self {
        let members = relation.components();
        let mut group_of = vec![0; members.iter().map(Vec::len).sum()];
        for (group, ids) in members.iter().enumerate() {
            ids.iter().for_each(|id| group_of[id.index()] = group);
        }
        Self { members, group_of }
    }

    fn joins(&self, one: NonterminalId, other: NonterminalId) -> bool {
        self.group_of[one.index()] == self.group_of[other.index()]
    }
}

impl<'g> Maker<'g> {
    fn new(grammar: &'g Grammar, lexicon: &'g Lexicon, view: &TokenView) -> Self {
        let firsts = Relation::from_rules(grammar, |rule| rule.body().get(..1).unwrap_or_default());
        Self {
            grammar,
            lexicon,
            view_terminals: view.symbols.iter().copied().zip(0..).collect(),
            soft: lexicon.soft.iter().copied().collect(),
            nullable: nullable(grammar),
            uses: Groups::new(&Relation::uses(grammar)),
            corners: Groups::new(&Relation::left_corners(grammar)),
            firsts: Groups::new(&firsts),
            nfa: Nfa::with_states(1, RETURN),
            entries: FxHashMap::default(),
            sets: FxHashMap::default(),
            set_ids: FxHashMap::default(),
            pending: Vec::new(),
            is_recursive: false,
            endless: None,
        }
    }

    fn ensure_room(&self, meter: &mut Meter) -> Result<(), LimitError> {
        meter.tick()?;
        meter.budget().ensure(Limit::GrammarSize, self.nfa.states.len() as u64)
    }

    fn terminal(&mut self, symbol: Symbol, wins: bool) -> Pattern {
        Pattern {
            entry: self.before(symbol, RETURN),
            action: if wins { Action::Terminal } else { Action::Shadow },
            terminal: self.view_terminals.get(&symbol).copied(),
            name: None,
            is_soft: self.soft.contains(&symbol),
            at_line_start: false,
            parts: None,
            mode_changes: Vec::new(),
        }
    }

    fn token(&mut self, token: &Token) -> Pattern {
        let parts = token.followed_by.map(|id| (self.entry(token.pattern), self.entry(id)));
        let symbol = token.emits().unwrap_or(token.pattern.into());
        let named = symbol.nonterminal().filter(|&id| !self.grammar.is_helper(id));
        let change = |change: &ModeChange| match *change {
            ModeChange::Set(mode) => kasami_automata::ModeChange::Set(mode as u32),
            ModeChange::Push(mode) => kasami_automata::ModeChange::Push(mode as u32),
            ModeChange::Pop => kasami_automata::ModeChange::Pop,
        };
        Pattern {
            entry: self.before(token.pattern.into(), parts.map_or(RETURN, |(_, context)| context)),
            action: match token.action {
                TokenAction::Emit(_) => Action::Emit,
                TokenAction::EmitTerminal => Action::EmitTerminal,
                TokenAction::Skip => Action::Skip,
                TokenAction::More => Action::More,
                TokenAction::Reject => Action::Reject,
            },
            terminal: token.emits().and_then(|symbol| self.view_terminals.get(&symbol).copied()),
            name: named.map(|id| self.grammar.name(id).to_owned()),
            is_soft: self.soft.contains(&symbol),
            at_line_start: token.at_line_start,
            parts,
            mode_changes: token.mode_changes.iter().map(change).collect(),
        }
    }

    fn entry(&mut self, id: NonterminalId) -> u32 {
        *self.entries.entry(id).or_insert_with(|| {
            self.pending.push(id);
            self.nfa.add_fork()
        })
    }

    /// Links the entry of `id` to its bodies.
    ///
    /// If it recurses on the left, each member of its group gets a state for having matched that
    /// member, from which the rules that start with the member go on.
    fn define(&mut self, id: NonterminalId) {
        let (grammar, entry) = (self.grammar, self.entries[&id]);
        if Some(id) == self.lexicon.end_of_input {
            let set = self.set(vec![(END, END)]);
            self.nfa.states[entry as usize] = State::Read { set, then: RETURN };
            return;
        }
        let members = &self.firsts.members[self.firsts.group_of[id.index()]];
        let ids = members.iter().flat_map(|&member| grammar.rules_of(member));
        let mut rules: Vec<&Rule> = ids.map(|&rule| grammar.rule(rule)).collect();
        let non_greedy = grammar.is_non_greedy(id);
        let mut after = FxHashMap::default();
        if rules.iter().any(|rule| self.left_recursion(rule).is_some()) {
            after.extend(members.iter().map(|&member| (member, self.nfa.add_fork())));
            let targets = Vec::from_iter(non_greedy.then_some(RETURN));
            self.nfa.states[after[&id] as usize] = State::Fork { targets, non_greedy };
        } else if grammar.is_helper(id) {
            rules.sort_by_key(|rule| rule.body().is_empty() != non_greedy);
            self.nfa.states[entry as usize] = State::Fork { targets: Vec::new(), non_greedy };
        }
        for rule in rules {
            let recursion = self.left_recursion(rule);
            let end = after.get(&rule.head()).copied().unwrap_or(RETURN);
            let first = self.body(rule, usize::from(recursion.is_some()), end);
            self.nfa.link(recursion.map_or(entry, |member| after[&member]), first);
        }
        if let Some(&done) = after.get(&id).filter(|_| !non_greedy) {
            self.nfa.link(done, RETURN);
        }
    }

    /// The first symbol of a body, if it can start with the head.
    fn left_recursion(&self, rule: &Rule) -> Option<NonterminalId> {
        rule.body().first()?.nonterminal().filter(|&first| self.firsts.joins(first, rule.head()))
    }

    /// The first state of a body without its first `skipped` symbols.
    fn body(&mut self, rule: &Rule, skipped: usize, mut then: u32) -> u32 {
        let vanishes = |it: &&Symbol| it.nonterminal().is_some_and(|id| self.nullable[id.index()]);
        let last_corner = rule.body().iter().take_while(vanishes).count();
        for (position, &symbol) in rule.body().iter().enumerate().skip(skipped).rev() {
            if let Some(called) = symbol.nonterminal().filter(|_| then != RETURN) {
                self.is_recursive |= self.uses.joins(called, rule.head());
                if position <= last_corner && self.corners.joins(called, rule.head()) {
                    self.endless = Some(called);
                }
            }
            then = self.before(symbol, then);
        }
        then
    }

    /// A state from which `symbol` leads to `then`.
    fn before(&mut self, symbol: Symbol, then: u32) -> u32 {
        match symbol {
            Symbol::Nonterminal(id) if then == RETURN => self.entry(id),
            Symbol::Nonterminal(id) => {
                let entry = self.entry(id);
                self.nfa.add(State::Call { entry, then })
            }
            Symbol::Terminal(id) => {
                if !self.sets.contains_key(&id) {
                    let sets = self.grammar.terminal(id).char_sets();
                    let sets = sets.iter().map(|set| self.set(set.codes().collect())).collect();
                    self.sets.insert(id, sets);
                }
                self.nfa.add_path(self.sets[&id].iter().copied(), then)
            }
        }
    }

    /// Makes a fork without targets read nothing instead, so that its thread shows in a subset.
    /// A lexer learns from subsets which open calls an attempt has ended.
    fn keep_dead_ends(&mut self) {
        let set = self.set(Vec::new());
        for state in &mut self.nfa.states {
            if matches!(state, State::Fork { targets, .. } if targets.is_empty()) {
                *state = State::Read { set, then: RETURN };
            }
        }
    }

    fn set(&mut self, ranges: Vec<(u32, u32)>) -> u32 {
        *self.set_ids.entry(ranges).or_insert_with_key(|ranges| self.nfa.add_set(ranges.clone()))
    }
}

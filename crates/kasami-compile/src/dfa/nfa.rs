//! Unfolds rules into an NFA over bytes.
//!
//! That is exact when each group of mutually recursive nonterminals recurses only at the start of
//! its bodies, or only at their end (Nederhof, 2000).

use kasami_grammar::analysis::Relation;
use kasami_grammar::{CharSet, Grammar};
use kasami_recognize::Unit;
use kasami_recognize::tables::{Rules, Symbol, Tables};
use regex_syntax::utf8::Utf8Sequences;

/// The most edges and calls in one unfolding.
const MOST_PARTS: usize = 500_000;

pub(super) const START: u32 = 0;
pub(super) const ACCEPT: u32 = 1;

/// Inclusive ranges of bytes, one for each byte of a character.
type Spelling = Vec<(u8, u8)>;

#[derive(Clone, Default)]
pub(super) struct State {
    pub(super) on_bytes: Vec<(u8, u8, u32)>,
    pub(super) on_nothing: Vec<u32>,
}

/// What all the starts of one grammar share.
pub(super) struct Unfolder<'a> {
    rules: &'a Rules,
    /// For each set of classes.
    spellings: Vec<Vec<Spelling>>,
    groups: Vec<Vec<u32>>,
    /// For each nonterminal, its group and its index there.
    places: Vec<(usize, u32)>,
}

/// An NFA in the making. A call is a nonterminal that has yet to be put between two states.
struct Unfolding {
    states: Vec<State>,
    calls: Vec<(u32, u32, u32)>,
    parts: usize,
}

impl<'a> Unfolder<'a> {
    pub(super) fn new(grammar: &Grammar, tables: &'a Tables) -> Self {
        let components = Relation::uses(grammar).components();
        let groups: Vec<Vec<u32>> = components
            .iter()
            .map(|group| group.iter().map(|id| id.index() as u32).collect())
            .collect();
        let mut places = vec![(0, 0); grammar.nonterminals().len()];
        for (group, members) in groups.iter().enumerate() {
            for (index, &member) in members.iter().enumerate() {
                places[member as usize] = (group, index as u32);
            }
        }
        let mut ranges_of = vec![Vec::new(); tables.rules.class_count as usize];
        for &(low, high, class) in &tables.alphabet.chars {
            ranges_of[class as usize].push((low, high));
        }
        let spellings = tables.rules.class_sets.iter().map(|set| {
            let ranges = set.iter().flat_map(|&class| &ranges_of[class as usize]);
            spell(&CharSet::from_ranges(ranges.copied()), tables.alphabet.unit)
        });
        Self { rules: &tables.rules, spellings: spellings.collect(), groups, places }
    }

    /// The NFA of `start`, unless it recurses in another way or is too large.
    pub(super) fn unfold(&self, start: u32) -> Option<Vec<State>> {
        let states = vec![State::default(); 2];
        let mut nfa = Unfolding { states, calls: vec![(START, start, ACCEPT)], parts: 0 };
        while let Some((from, nonterminal, to)) = nfa.calls.pop() {
            self.call(&mut nfa, from, nonterminal, to)?;
        }
        Some(nfa.states)
    }

    /// Gives each member of the group a state: after it if the recursion is left, else before it.
    fn call(&self, nfa: &mut Unfolding, from: u32, nonterminal: u32, to: u32) -> Option<()> {
        let (group, index) = self.places[nonterminal as usize];
        let members = &self.groups[group];
        let first_state = nfa.states.len() as u32;
        for _ in members {
            nfa.state()?;
        }
        let state_of = |symbol: &Symbol| match *symbol {
            Symbol::Nonterminal(id) if self.places[id as usize].0 == group => {
                Some(first_state + self.places[id as usize].1)
            }
            _ => None,
        };
        let rules =
            || members.iter().flat_map(|&head| &self.rules.rules[self.rules.rules_of(head)]);
        let is_left = rules().all(|rule| rule.body.iter().skip(1).all(|s| state_of(s).is_none()));
        if is_left {
            nfa.link(first_state + index, to)?;
        } else {
            nfa.link(from, first_state + index)?;
        }
        for rule in rules() {
            let (head, body) = (state_of(&Symbol::Nonterminal(rule.head))?, &rule.body[..]);
            let (from, body, to) =
                match (body.first().and_then(state_of), body.last().and_then(state_of)) {
                    (Some(first), _) if is_left => (first, &body[1..], head),
                    _ if is_left => (from, body, head),
                    (_, Some(last)) => (head, &body[..body.len() - 1], last),
                    _ => (head, body, to),
                };
            if body.iter().any(|symbol| state_of(symbol).is_some()) {
                return None;
            }
            self.sequence(nfa, from, body, to)?;
        }
        Some(())
    }

    fn sequence(&self, nfa: &mut Unfolding, mut from: u32, body: &[Symbol], to: u32) -> Option<()> {
        for &symbol in body {
            match symbol {
                Symbol::Nonterminal(id) => {
                    let after = nfa.state()?;
                    nfa.calls.push((from, id, after));
                    from = after;
                }
                Symbol::Terminal(id) => {
                    for &step in &self.rules.terminals[id as usize] {
                        from = nfa.step(from, &self.spellings[step as usize])?;
                    }
                }
            }
        }
        nfa.link(from, to)
    }
}

impl Unfolding {
    fn grow(&mut self) -> Option<()> {
        self.parts += 1;
        (self.parts <= MOST_PARTS).then_some(())
    }

    fn state(&mut self) -> Option<u32> {
        self.states.push(State::default());
        self.grow().map(|()| self.states.len() as u32 - 1)
    }

    fn link(&mut self, from: u32, to: u32) -> Option<()> {
        self.states[from as usize].on_nothing.push(to);
        self.grow()
    }

    /// The state after one character with one of these spellings.
    fn step(&mut self, from: u32, spellings: &[Spelling]) -> Option<u32> {
        let end = self.state()?;
        for spelling in spellings {
            let mut at = from;
            for (index, &(low, high)) in spelling.iter().enumerate() {
                let next = if index + 1 == spelling.len() { end } else { self.state()? };
                self.states[at as usize].on_bytes.push((low, high, next));
                self.grow()?;
                at = next;
            }
        }
        Some(end)
    }
}

fn spell(set: &CharSet, unit: Unit) -> Vec<Spelling> {
    let ranges = set.ranges().iter();
    if unit == Unit::Bytes {
        return ranges.map(|&(low, high)| vec![(low as u8, high as u8)]).collect();
    }
    let sequences = ranges.flat_map(|&(low, high)| Utf8Sequences::new(low, high));
    sequences
        .map(|bytes| bytes.as_slice().iter().map(|range| (range.start, range.end)).collect())
        .collect()
}

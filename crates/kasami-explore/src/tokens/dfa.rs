//! One deterministic automaton for one or two lexers, which read each text side by side.

use std::iter::repeat_n;

use kasami_automata::{Action, DEAD, END, Interner, Letters, ModeChange, Subsets, Thread};
use kasami_grammar::{Grammar, Token, analysis};
use kasami_limits::{Limit, LimitError, Meter};
use kasami_recognize::Unit;
use kasami_recognize::tables::{Class, Lexer};
use rustc_hash::{FxHashMap, FxHashSet};

/// A recursive token nests this deep, unless it has won no text yet.
const USUAL_DEPTH: u32 = 3;
const GREATEST_DEPTH: u32 = 64;
/// A token that matches and has not won may never win, so its deep states get only so many threads.
const SPARE_THREADS: usize = 20_000;
/// The limit on a grammar's size allows this many looks at a thread for each symbol.
const VISITS_PER_SYMBOL: u64 = 256;
const SURROGATES: Letters = (0xD800, 0xDFFF);

/// An index in [`Dfa::kinds`].
pub(super) type KindId = usize;

pub(super) struct Dfa {
    pub(super) states: Vec<State>,
    /// For each mode that can be entered, the start within a line and at the start of one.
    pub(super) starts: Vec<[u32; 2]>,
    pub(super) kinds: Vec<Kind>,
}

pub(super) struct State {
    /// In order. They read characters that the input can hold, or [`END`].
    pub(super) edges: Vec<(Letters, u32)>,
    /// How a text that ends here is read, if it matches.
    pub(super) kind: Option<KindId>,
}

/// What the lexers do with a match.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Kind {
    pub(super) role: Role,
    /// Its modes are indices in [`Dfa::starts`].
    pub(super) mode_changes: Vec<ModeChange>,
    /// The pattern that wins in the first lexer.
    pub(super) pattern: u32,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Role {
    /// With its class in each lexer.
    Token(Vec<Class>),
    Skip,
    More,
    Reject,
}

impl Dfa {
    /// It is `None` if only one of two lexers matches some text, or skips it, or changes its mode.
    /// The first lexer is that of `grammar`.
    pub(super) fn new(
        lexers: &[&Lexer],
        grammar: &Grammar,
        unit: Unit,
        meter: &mut Meter,
    ) -> Result<Option<Self>, LimitError> {
        let mut maker = Maker {
            lexers,
            subsets: lexers.iter().map(|lexer| Subsets::new(&lexer.patterns.nfa)).collect(),
            highest: if unit == Unit::Bytes { 0xFF } else { char::MAX.into() },
            keys: Interner::default(),
            modes: Interner::default(),
            kinds: FxHashMap::default(),
            records: first_records(grammar, lexers[0]),
            spare_threads: SPARE_THREADS,
            bystanders: FxHashSet::default(),
            visits: 0,
            dfa: Self { states: Vec::new(), starts: Vec::new(), kinds: Vec::new() },
        };
        maker.modes.intern(&vec![0; lexers.len()]);
        Ok(maker.explore(meter)?.then_some(maker.dfa))
    }

    pub(super) fn step(&self, from: u32, letter: u32) -> Option<u32> {
        let edges = &self.states[from as usize].edges;
        let &((low, _), to) = edges.get(edges.partition_point(|edge| edge.0.1 < letter))?;
        (low <= letter).then_some(to)
    }

    pub(super) fn kind_of(&self, state: u32) -> Option<KindId> {
        self.states[state as usize].kind
    }
}

struct Maker<'a> {
    lexers: &'a [&'a Lexer],
    subsets: Vec<Subsets>,
    highest: u32,
    /// For each state, a subset of each lexer, and then whether it is a start.
    keys: Interner<u32>,
    /// For each mode, the mode of each lexer.
    modes: Interner<u32>,
    kinds: FxHashMap<Kind, KindId>,
    /// For each pattern of the first lexer.
    records: Vec<Record>,
    spare_threads: usize,
    /// What has been followed beside a token that nests too deep, with the lexer of each thread.
    bystanders: FxHashSet<Vec<(usize, Thread)>>,
    visits: u64,
    dfa: Dfa,
}

/// The best that a pattern has done on some text.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Record {
    Nothing,
    Matched,
    Won,
}

/// The lexers do not do the same with a text.
struct Disagreement;

impl Maker<'_> {
    /// Breadth first. Returns whether the lexers agree.
    fn explore(&mut self, meter: &mut Meter) -> Result<bool, LimitError> {
        let mut edge_count = 0;
        loop {
            while self.dfa.starts.len() < self.modes.count() {
                let starts = [self.start(false, meter)?, self.start(true, meter)?];
                self.dfa.starts.push(starts);
            }
            if self.dfa.states.len() == self.keys.count() {
                return Ok(true);
            }
            let key = self.keys.get(self.dfa.states.len() as u32).to_vec();
            let Ok(kind) = self.kind(&key) else { return Ok(false) };
            let edges = if self.is_too_deep(&key) { Vec::new() } else { self.edges(&key, meter)? };
            edge_count += 1 + edges.len();
            // The bystanders are parts of subsets.
            let subsets: usize = self.subsets.iter().map(Subsets::bytes).sum();
            meter.ensure_room(2 * subsets + self.keys.bytes() + 32 * edge_count, 1)?;
            self.dfa.states.push(State { edges, kind });
        }
    }

    /// The start of the first mode that has none yet.
    fn start(&mut self, at_line_start: bool, meter: &mut Meter) -> Result<u32, LimitError> {
        let modes = self.modes.get(self.dfa.starts.len() as u32);
        let mut key = Vec::new();
        for ((lexer, subsets), &mode) in self.lexers.iter().zip(&mut self.subsets).zip(modes) {
            let entries = lexer.patterns.entries(mode, at_line_start);
            key.push(subsets.start(&lexer.patterns.nfa, entries, |work| meter.spend(work))?);
        }
        key.push(1);
        Ok(self.keys.intern(&key))
    }

    /// Tokens that do not nest too deep must lose no texts to those that do, so each set of their
    /// threads is followed once.
    fn is_too_deep(&mut self, key: &[u32]) -> bool {
        let sides = || self.subsets.iter().zip(key).enumerate();
        match sides().map(|(_, (subsets, &subset))| subsets.depths(subset).1).max().unwrap_or(0) {
            ..=USUAL_DEPTH => return false,
            depth if depth > GREATEST_DEPTH => return true,
            _ => {}
        }
        let (mut shallow, mut worst) = (Vec::new(), Record::Won);
        for (side, (subsets, &subset)) in sides() {
            for threads in subsets.threads(subset).chunk_by(|a, b| a.pattern == b.pattern) {
                if threads.iter().all(|thread| subsets.depth(thread) <= USUAL_DEPTH) {
                    shallow.extend(threads.iter().map(|&thread| (side, thread)));
                } else if side == 0 {
                    worst = worst.min(self.records[threads[0].pattern as usize]);
                }
            }
        }
        match (worst, self.spare_threads.checked_sub(self.subsets[0].threads(key[0]).len())) {
            (Record::Nothing, _) => false,
            (Record::Matched, Some(left)) => {
                self.spare_threads = left;
                false
            }
            _ => !self.bystanders.insert(shallow),
        }
    }

    fn kind(&mut self, key: &[u32]) -> Result<Option<KindId>, Disagreement> {
        let is_start = key[self.lexers.len()] == 1;
        let mut winners = Vec::new();
        for (side, (lexer, subsets)) in self.lexers.iter().zip(&self.subsets).enumerate() {
            let patterns = &lexer.patterns;
            let accepted = subsets.accepted(&patterns.nfa, key[side]);
            for index in accepted.clone().filter(|_| side == 0) {
                let record = &mut self.records[index as usize];
                *record = Record::Matched.max(*record);
            }
            // An empty match counts only if it changes the mode.
            let counts = |&index: &u32| !is_start || !patterns.get(index).mode_changes.is_empty();
            winners.extend(patterns.read(accepted.filter(counts)).map(|reading| {
                let index = reading.patterns[0];
                if side == 0 {
                    self.records[index as usize] = Record::Won;
                }
                (index, patterns.get(index), lexer.class_of(&reading.terminals))
            }));
        }
        let Some(&(pattern, first, _)) = winners.first() else { return Ok(None) };
        let role_of = |action| match action {
            Action::Skip => Role::Skip,
            Action::More => Role::More,
            Action::Reject => Role::Reject,
            _ => Role::Token(winners.iter().map(|winner| winner.2).collect()),
        };
        let role = role_of(first.action);
        let agree = winners.iter().all(|(_, other, _)| {
            let [ours, theirs] =
                [first, other].map(|it| it.mode_changes.iter().map(std::mem::discriminant));
            role_of(other.action) == role
                && ours.eq(theirs)
                && other.parts.is_some() == first.parts.is_some()
        });
        if !agree || winners.len() < self.lexers.len() {
            return Err(Disagreement);
        }

        let mut joint = |position: usize| {
            let modes =
                winners.iter().filter_map(|winner| entered(winner.1.mode_changes[position]));
            self.modes.intern(&modes.collect::<Vec<_>>())
        };
        let changes =
            first.mode_changes.iter().enumerate().map(|(position, change)| match change {
                ModeChange::Set(_) => ModeChange::Set(joint(position)),
                ModeChange::Push(_) => ModeChange::Push(joint(position)),
                ModeChange::Pop => ModeChange::Pop,
            });
        let kind = Kind { role, mode_changes: changes.collect(), pattern };
        Ok(Some(*self.kinds.entry(kind).or_insert_with_key(|kind| {
            self.dfa.kinds.push(kind.clone());
            self.dfa.kinds.len() - 1
        })))
    }

    fn edges(&mut self, key: &[u32], meter: &mut Meter) -> Result<Vec<(Letters, u32)>, LimitError> {
        let mut spend = |work: usize| {
            self.visits += work as u64;
            meter.budget().ensure(Limit::GrammarSize, self.visits / VISITS_PER_SYMBOL)?;
            meter.spend(work)
        };
        let mut moves = Vec::new();
        for ((lexer, subsets), &subset) in self.lexers.iter().zip(&mut self.subsets).zip(key) {
            moves.push(subsets.moves(&lexer.patterns.nfa, subset, &mut spend)?);
        }
        let ranges = moves.iter().flatten().map(|edge| edge.0).chain([
            SURROGATES,
            (0, self.highest),
            (END, END),
        ]);

        let (mut edges, mut target): (Vec<(Letters, u32)>, _) = (Vec::new(), Vec::new());
        for (low, high) in cut_apart(ranges) {
            let follow = |moves: &Vec<(Letters, u32)>| {
                let edge = moves.get(moves.partition_point(|edge| edge.0.1 < low));
                edge.filter(|edge| edge.0.0 <= low).map_or(DEAD, |edge| edge.1)
            };
            target.clear();
            target.extend(moves.iter().map(follow));
            let is_possible = low == END || low <= self.highest && char::from_u32(low).is_some();
            if is_possible && target.iter().any(|&subset| subset != DEAD) {
                target.push(0);
                let to = self.keys.intern(&target);
                match edges.last_mut() {
                    Some(((_, end), last)) if (*end + 1, *last) == (low, to) && low != END => {
                        *end = high
                    }
                    _ => edges.push(((low, high), to)),
                }
            }
        }
        Ok(edges)
    }
}

/// The ranges from each bound of some ranges to the next, in order.
pub(super) fn cut_apart(ranges: impl Iterator<Item = Letters>) -> impl Iterator<Item = Letters> {
    let mut cuts: Vec<u32> = ranges.flat_map(|(low, high)| [low, high + 1]).collect();
    cuts.sort_unstable();
    cuts.dedup();
    (1..cuts.len()).map(move |index| (cuts[index - 1], cuts[index] - 1))
}

/// A pattern that matches no text counts as having won. Else it would nest as deep as it may.
fn first_records(grammar: &Grammar, lexer: &Lexer) -> Vec<Record> {
    let generating = analysis::generating(grammar);
    let lexicon = grammar.lexicon().expect("a lexer has its lexicon");
    let is_matchless = |token: &Token| {
        [token.pattern].into_iter().chain(token.followed_by).any(|id| !generating[id.index()])
    };
    // The patterns of the terminals come first.
    let terminals = lexer.patterns.patterns.len() - lexicon.tokens.len();
    let record = |token| if is_matchless(token) { Record::Won } else { Record::Nothing };
    repeat_n(Record::Nothing, terminals).chain(lexicon.tokens.iter().map(record)).collect()
}

/// The mode that a change names.
pub(super) fn entered(change: ModeChange) -> Option<u32> {
    match change {
        ModeChange::Set(mode) | ModeChange::Push(mode) => Some(mode),
        ModeChange::Pop => None,
    }
}

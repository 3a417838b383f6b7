//! The rules of just those sentences in which each token can follow the one before.
//!
//! It is the product of a grammar and a deterministic automaton (Bar-Hillel, Perles and Shamir),
//! so the trees of such a sentence correspond one to one.

use kasami_grammar::analysis::Relation;
use kasami_grammar::{Grammar, NonterminalId, RuleId, Symbol, Terminal};
use kasami_limits::{LimitError, Meter};
use rustc_hash::FxHashMap;

use super::neighbours::Neighbours;
use crate::letters::Letter;
use crate::plain::NO_ORIGIN;

/// A larger product would cost the searches more than it spares them.
const LARGEST: usize = 400_000;

/// A bit for each state.
type States = u64;

pub(super) struct Product {
    pub(super) grammar: Grammar,
    /// The letters of each terminal.
    pub(super) sets: Vec<Vec<Letter>>,
    /// For each rule, the index of the rule that it begins.
    pub(super) origins: Vec<u32>,
}

/// What a symbol of the product derives a part of.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Whole {
    Symbol(Symbol),
    /// A body, from a position on.
    Rest(RuleId, usize),
}

/// The words of a whole that lead from one state to any of some others.
type Part = (Whole, usize, States);

impl Product {
    /// It is `None` if all neighbours are allowed, or if it would be too large.
    pub(super) fn new(
        plain: &Grammar,
        sets: &[Vec<Letter>],
        neighbours: &Neighbours,
        meter: &mut Meter,
    ) -> Result<Option<Self>, LimitError> {
        let allows_all =
            |row: &Vec<bool>| sets.iter().flatten().all(|&letter| row[letter as usize]);
        let count = neighbours.allowed.len();
        if neighbours.allowed.iter().all(allows_all) || count > States::BITS as usize {
            return Ok(None);
        }
        meter.ensure_room(plain.size() + plain.nonterminals().len(), 8 * count + 64)?;
        let mut maker = Maker {
            plain,
            sets,
            neighbours,
            ends: FxHashMap::default(),
            parts: FxHashMap::default(),
            pending: Vec::new(),
            product: Self { grammar: Grammar::new("start"), sets: Vec::new(), origins: Vec::new() },
        };
        maker.find_ends(meter)?;
        let start = maker.symbol((Whole::Symbol(plain.start().into()), 0, States::MAX));
        maker.product.grammar.set_start(start.nonterminal().expect("the start is no terminal"));
        while let Some((head, part)) = maker.pending.pop() {
            meter.spend(maker.add_rules(head, part))?;
            meter.ensure_room(maker.product.grammar.size(), 256)?;
            if maker.product.grammar.size() > LARGEST {
                return Ok(None);
            }
        }
        Ok(Some(maker.product))
    }
}

struct Maker<'a> {
    plain: &'a Grammar,
    sets: &'a [Vec<Letter>],
    neighbours: &'a Neighbours,
    /// For each state, those that the words of a whole lead to.
    ends: FxHashMap<Whole, Vec<States>>,
    parts: FxHashMap<Part, Symbol>,
    pending: Vec<(NonterminalId, Part)>,
    product: Product,
}

impl Maker<'_> {
    fn find_ends(&mut self, meter: &mut Meter) -> Result<(), LimitError> {
        let (plain, Neighbours { allowed, after }) = (self.plain, self.neighbours);
        for (index, set) in self.sets.iter().enumerate() {
            let ends = allowed.iter().map(|row| {
                let letters = set.iter().map(|&letter| letter as usize).filter(|&it| row[it]);
                letters.fold(0, |ends, letter| ends | 1 << after[letter])
            });
            let terminal = kasami_grammar::TerminalId::from_index(index);
            self.ends.insert(Whole::Symbol(terminal.into()), ends.collect());
        }
        for members in Relation::uses(plain).components() {
            let mut grew = true;
            while std::mem::take(&mut grew) {
                for &id in members.iter().flat_map(|&head| plain.rules_of(head)) {
                    let rule = plain.rule(id);
                    meter.spend((1 + rule.body().len()) * allowed.len())?;
                    let mut rest: Vec<States> =
                        (0..allowed.len()).map(|state| 1 << state).collect();
                    for (position, &symbol) in rule.body().iter().enumerate().rev() {
                        let onwards = |from| {
                            let middles = members_of(self.ends(Whole::Symbol(symbol), from));
                            middles.fold(0, |ends, middle| ends | rest[middle])
                        };
                        rest = (0..allowed.len()).map(onwards).collect();
                        self.ends.insert(Whole::Rest(id, position), rest.clone());
                    }
                    let head = self.ends.entry(Whole::Symbol(rule.head().into()));
                    for (known, new) in
                        head.or_insert_with(|| vec![0; rest.len()]).iter_mut().zip(rest)
                    {
                        grew |= new & !*known != 0;
                        *known |= new;
                    }
                }
            }
        }
        Ok(())
    }

    fn ends(&self, whole: Whole, from: usize) -> States {
        self.ends.get(&whole).map_or(0, |ends| ends[from])
    }

    fn symbol(&mut self, (whole, from, to): Part) -> Symbol {
        let whole = match whole {
            Whole::Rest(id, position) => match self.plain.rule(id).body()[position..] {
                [last] => Whole::Symbol(last),
                _ => whole,
            },
            Whole::Symbol(_) => whole,
        };
        let part = (whole, from, to & self.ends(whole, from));
        let Self { parts, pending, product, neighbours, sets, .. } = self;
        *parts.entry(part).or_insert_with(|| {
            let Whole::Symbol(Symbol::Terminal(id)) = whole else {
                let new = product.grammar.add_numbered("part");
                pending.push((new, part));
                return new.into();
            };
            let leads_there = |&letter: &Letter| {
                neighbours.allowed[from][letter as usize]
                    && to >> neighbours.after[letter as usize] & 1 == 1
            };
            product.sets.push(sets[id.index()].iter().copied().filter(leads_there).collect());
            product.grammar.add_terminal(Terminal::literal(&product.sets.len().to_string())).into()
        })
    }

    /// Returns the work that it took.
    fn add_rules(&mut self, head: NonterminalId, (whole, from, to): Part) -> usize {
        let plain = self.plain;
        let (rules, position) = match &whole {
            Whole::Symbol(symbol) => {
                (symbol.nonterminal().map_or(&[][..], |id| plain.rules_of(id)), 0)
            }
            Whole::Rest(id, position) => (std::slice::from_ref(id), *position),
        };
        for &id in rules {
            let bodies: Vec<Vec<Part>> = match plain.rule(id).body()[position..] {
                [] => Vec::from_iter((to >> from & 1 == 1).then(Vec::new)),
                [only] => vec![vec![(Whole::Symbol(only), from, to)]],
                [first, ..] => {
                    let (first, rest) = (Whole::Symbol(first), Whole::Rest(id, position + 1));
                    let cut = |middle: usize| vec![(first, from, 1 << middle), (rest, middle, to)];
                    members_of(self.ends(first, from)).map(cut).collect()
                }
            };
            for parts in bodies {
                if parts.iter().any(|&(whole, from, to)| self.ends(whole, from) & to == 0) {
                    continue;
                }
                let body: Vec<Symbol> = parts.into_iter().map(|part| self.symbol(part)).collect();
                let new = self.product.grammar.add_rule(head, body, None);
                if let Some(weight) = plain.rule(id).weight().filter(|_| position == 0) {
                    self.product.grammar.set_weight(new, weight);
                }
                self.product.origins.push(if position == 0 {
                    id.index() as u32
                } else {
                    NO_ORIGIN
                });
            }
        }
        (1 + rules.len()) * self.neighbours.allowed.len()
    }
}

fn members_of(states: States) -> impl Iterator<Item = usize> {
    (0..States::BITS as usize).filter(move |&state| states >> state & 1 == 1)
}

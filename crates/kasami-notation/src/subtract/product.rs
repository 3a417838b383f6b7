//! The product of rules and automata (Bar-Hillel), built only where it can be reached.
//!
//! A *call* is a nonterminal entered in some automaton states, one for each subtraction that it
//! is inside of. Each way to leave a call becomes a helper. The automata are deterministic, so a
//! derivation has one image, and no ambiguity is added.

use kasami_grammar::{CharSet, NonterminalId, Symbol, Terminal};
use rustc_hash::FxHashMap;

use super::Work;
use super::automaton::{DEAD, State};
use crate::lower::add_helper;
use crate::report::Halt;

type States = Vec<State>;

/// What an item costs beside a symbol of the finished grammar.
const ITEM_COST: usize = 4;

#[derive(Default)]
struct Product {
    calls: Vec<Call>,
    call_ids: FxHashMap<(NonterminalId, States), usize>,
    nodes: Vec<Node>,
    items: FxHashMap<Item, usize>,
    exits: FxHashMap<(usize, States), usize>,
    pending: Vec<(Item, usize)>,
}

struct Call {
    /// The distinct states that it is entered in, sorted, without [`DEAD`].
    entry: States,
    /// Whether the items' last state is that of this nonterminal's own subtraction.
    subtracts: bool,
    bodies: Vec<Vec<Step>>,
    exits: Vec<(States, usize)>,
    waiting: Vec<(Item, usize)>,
}

/// A body, read up to `dot`, and the states that the entry has become.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Item {
    call: usize,
    body: usize,
    dot: usize,
    states: States,
}

#[derive(Clone)]
enum Step {
    Nonterminal(NonterminalId),
    Terminal(Terminal),
}

/// An item or an exit, as the ways to reach it: an earlier item, and what follows that.
#[derive(Default)]
struct Node {
    ways: Vec<(usize, Option<Part>)>,
}

#[derive(Clone)]
enum Part {
    Unchanged(Step),
    Exit(usize),
}

/// Gives the subtraction `root` its rules.
pub(super) fn add_rules(work: &mut Work, root: NonterminalId) -> Result<(), Halt> {
    let mut product = Product::default();
    product.call(work, root, Vec::new())?;
    while let Some((item, node)) = product.pending.pop() {
        product.advance(work, item, node)?;
    }
    match product.calls[0].exits.first() {
        Some(&(_, exit)) => product.emit(work, root, exit),
        None => Ok(()),
    }
}

impl Product {
    fn call(&mut self, work: &mut Work, head: NonterminalId, entry: States) -> Result<usize, Halt> {
        let key = (head, entry);
        if let Some(&call) = self.call_ids.get(&key) {
            return Ok(call);
        }
        let own = work.open.get(&head).copied().flatten();
        let bodies: Vec<Vec<Symbol>> = match own {
            Some(_) => vec![work.sides(head)[..1].to_vec()],
            None => work
                .real_rules(head)
                .iter()
                .map(|&rule| work.grammar.rule(rule).body().to_vec())
                .collect(),
        };
        let size = |&symbol: &Symbol| {
            symbol.terminal().map_or(1, |id| size_of_copy(work.grammar.terminal(id)))
        };
        work.spend(
            bodies.iter().flatten().map(size).fold(ITEM_COST * bodies.len(), usize::saturating_add),
        )?;
        let steps =
            |body: &Vec<Symbol>| body.iter().flat_map(|&symbol| steps(work, symbol)).collect();
        let bodies: Vec<Vec<Step>> = bodies.iter().map(steps).collect();

        let (call, entry) = (self.calls.len(), key.1.clone());
        for body in 0..bodies.len() {
            self.nodes.push(Node::default());
            let states = entry.iter().copied().chain(own).collect();
            self.pending.push((Item { call, body, dot: 0, states }, self.nodes.len() - 1));
        }
        self.calls.push(Call {
            entry,
            subtracts: own.is_some(),
            bodies,
            exits: vec![],
            waiting: vec![],
        });
        self.call_ids.insert(key, call);
        Ok(call)
    }

    fn advance(&mut self, work: &mut Work, item: Item, node: usize) -> Result<(), Halt> {
        let Some(step) = self.calls[item.call].bodies[item.body].get(item.dot).cloned() else {
            return self.leave(work, item, node);
        };
        let mut live: States = item.states.iter().copied().filter(|&state| state != DEAD).collect();
        live.sort_unstable();
        live.dedup();
        match step {
            _ if live.is_empty() => {
                self.reach(work, &item, node, item.states.clone(), Part::Unchanged(step))
            }
            Step::Nonterminal(head) => {
                let call = self.call(work, head, live)?;
                for (left, exit) in self.calls[call].exits.clone() {
                    self.resume(work, &item, node, call, &left, exit)?;
                }
                self.calls[call].waiting.push((item, node));
                Ok(())
            }
            Step::Terminal(terminal) => {
                split(work, terminal, &item.states).into_iter().try_for_each(|(part, states)| {
                    self.reach(work, &item, node, states, Part::Unchanged(Step::Terminal(part)))
                })
            }
        }
    }

    fn leave(&mut self, work: &mut Work, item: Item, node: usize) -> Result<(), Halt> {
        let Item { call, mut states, .. } = item;
        if self.calls[call].subtracts && states.pop().is_some_and(|own| work.automata.accepts(own))
        {
            return Ok(());
        }
        let exit = *self.exits.entry((call, states.clone())).or_insert(self.nodes.len());
        if exit == self.nodes.len() {
            self.nodes.push(Node::default());
            for (waiting, from) in self.calls[call].waiting.clone() {
                self.resume(work, &waiting, from, call, &states, exit)?;
            }
            self.calls[call].exits.push((states, exit));
        }
        self.nodes[exit].ways.push((node, None));
        Ok(())
    }

    /// Moves an item past the call that it waits for, which was left in the states `left`.
    fn resume(
        &mut self,
        work: &mut Work,
        item: &Item,
        node: usize,
        call: usize,
        left: &[State],
        exit: usize,
    ) -> Result<(), Halt> {
        let entry = &self.calls[call].entry;
        let image = |state| entry.binary_search(state).map_or(DEAD, |index| left[index]);
        self.reach(work, item, node, item.states.iter().map(image).collect(), Part::Exit(exit))
    }

    fn reach(
        &mut self,
        work: &mut Work,
        item: &Item,
        from: usize,
        states: States,
        part: Part,
    ) -> Result<(), Halt> {
        let copied = match &part {
            Part::Unchanged(Step::Terminal(terminal)) => size_of_copy(terminal) - 1,
            _ => 0,
        };
        work.spend(ITEM_COST + copied + states.len() / 4)?;
        let next = Item { dot: item.dot + 1, states, ..*item };
        let node = *self.items.entry(next).or_insert_with_key(|next| {
            self.pending.push((next.clone(), self.nodes.len()));
            self.nodes.push(Node::default());
            self.nodes.len() - 1
        });
        self.nodes[node].ways.push((from, Some(part)));
        Ok(())
    }

    /// Writes the nodes that `exit` needs as rules. A node with one way to it needs no helper.
    fn emit(&self, work: &mut Work, root: NonterminalId, exit: usize) -> Result<(), Halt> {
        let mut helpers = FxHashMap::from_iter([(exit, root)]);
        let mut pending = vec![(exit, root)];
        while let Some((node, head)) = pending.pop() {
            for mut way in &self.nodes[node].ways {
                let mut symbol_of = |work: &mut Work, node: usize| {
                    Symbol::from(*helpers.entry(node).or_insert_with(|| {
                        let helper = add_helper(&mut work.grammar, root, Some(work.place));
                        pending.push((node, helper));
                        helper
                    }))
                };
                let mut reversed = Vec::new();
                loop {
                    let (from, part) = way;
                    reversed.extend(part.as_ref().map(|part| match part {
                        Part::Exit(exit) => symbol_of(work, *exit),
                        Part::Unchanged(Step::Nonterminal(id)) => Symbol::from(*id),
                        Part::Unchanged(Step::Terminal(terminal)) => {
                            work.grammar.add_terminal(terminal.clone()).into()
                        }
                    }));
                    match self.nodes[*from].ways.as_slice() {
                        [] => break,
                        [only] => way = only,
                        _ => break reversed.push(symbol_of(work, *from)),
                    }
                }
                work.spend(1)?;
                work.grammar.add_rule(head, reversed.into_iter().rev(), Some(work.place));
            }
        }
        Ok(())
    }
}

/// What the [`steps`] of a terminal take, in symbols.
fn size_of_copy(terminal: &Terminal) -> usize {
    match terminal {
        Terminal::Literal(text) => 1 + text.len() / 32,
        Terminal::Caseless(text) => 2 * text.len(),
        Terminal::Set(set) => 1 + set.ranges().len() / 4,
    }
}

/// A caseless string is one step for each character, since each may lead two ways.
fn steps(work: &Work, symbol: Symbol) -> Vec<Step> {
    match symbol {
        Symbol::Nonterminal(id) => vec![Step::Nonterminal(id)],
        Symbol::Terminal(id) => match work.grammar.terminal(id) {
            caseless @ Terminal::Caseless(_) => caseless
                .char_sets()
                .into_iter()
                .map(|set| Step::Terminal(Terminal::Set(set)))
                .collect(),
            other => vec![Step::Terminal(other.clone())],
        },
    }
}

/// Cuts a terminal into the parts that lead from `states` to the same states.
fn split(work: &Work, terminal: Terminal, states: &[State]) -> Vec<(Terminal, States)> {
    let set = match terminal {
        Terminal::Set(set) => set,
        Terminal::Literal(ref text) | Terminal::Caseless(ref text) => {
            let run =
                |&state: &State| text.chars().fold(state, |state, c| work.automata.step(state, c));
            let after = states.iter().map(run).collect();
            return vec![(terminal, after)];
        }
    };
    let mut parts: Vec<(CharSet, States)> = vec![(set, Vec::new())];
    for &state in states {
        let moves = work.automata.moves(state);
        let others = CharSet::from_ranges(moves.iter().flat_map(|(set, _)| set.ranges()).copied());
        let others = (others.complement(), DEAD);
        let cut = |(part, before): &(CharSet, States)| {
            let pieces =
                moves.iter().chain([&others]).map(|(set, to)| (part.intersection(set), *to));
            let pieces = pieces.filter(|(piece, _)| !piece.is_empty());
            pieces.map(|(piece, to)| (piece, [before, &[to][..]].concat())).collect::<Vec<_>>()
        };
        parts = parts.iter().flat_map(cut).collect();
    }
    parts.into_iter().map(|(set, states)| (Terminal::Set(set), states)).collect()
}

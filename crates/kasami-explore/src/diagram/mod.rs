//! Sets of words of one length, as minimal automata that share their states.

mod interner;
mod slices;
mod union;

pub(crate) use self::slices::{Reach, Slices};

use self::interner::Interner;
use crate::letters::Letter;

/// A set of words of one length. Two are the same set only if they are equal.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Diagram(u32);

impl Diagram {
    /// No word.
    pub(crate) const NONE: Self = Self(0);
    /// The empty word.
    pub(crate) const END: Self = Self(1);
}

/// What may follow each letter of an inclusive range.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Edge {
    pub(crate) low: Letter,
    pub(crate) high: Letter,
    pub(crate) to: Diagram,
}

/// Each word of the first followed by each word of the second.
type Product = (Diagram, Diagram);

/// The store of all diagrams.
pub(crate) struct Diagrams {
    /// Edges are sorted, never lead to `NONE`, and are joined wherever they can be.
    states: Interner<Edge>,
    /// Sets of products whose unions are known, and those unions.
    asked: Interner<Product>,
    answers: Vec<Diagram>,
    /// Whether a word that a union gets twice is a finding, at which it stops.
    seek_overlap: bool,
}

impl Diagrams {
    pub(crate) fn new() -> Self {
        let mut states = Interner::new();
        states.intern(&[]);
        // No other state has such an edge, and nothing follows it.
        states.intern(&[Edge { low: 0, high: 0, to: Diagram::NONE }]);
        Self { states, asked: Interner::new(), answers: Vec::new(), seek_overlap: false }
    }

    pub(crate) fn seeking_overlap() -> Self {
        Self { seek_overlap: true, ..Self::new() }
    }

    pub(crate) fn edges(&self, diagram: Diagram) -> &[Edge] {
        if diagram == Diagram::END { &[] } else { self.states.get(diagram.0) }
    }

    /// The letters that the words of a set begin with, and what may follow each.
    pub(crate) fn firsts(&self, diagram: Diagram) -> Vec<(Letter, Diagram)> {
        let letters = |&Edge { low, high, to }: &Edge| (low..=high).map(move |letter| (letter, to));
        self.edges(diagram).iter().flat_map(letters).collect()
    }

    /// The same of the words that are in just one of two sets of one length.
    pub(crate) fn firsts_of_difference(&self, pair: [Diagram; 2]) -> Vec<(Letter, [Diagram; 2])> {
        let letters = pair.into_iter().flat_map(|diagram| self.firsts(diagram));
        let after = |(letter, _)| (letter, pair.map(|diagram| self.follow(diagram, letter)));
        letters.map(after).filter(|(_, [first, second])| first != second).collect()
    }

    /// The first word that is in just one of two sets of one length, and which set has it.
    pub(crate) fn difference(&self, mut pair: [Diagram; 2]) -> Option<(Vec<Letter>, usize)> {
        let mut word = Vec::new();
        while !pair.contains(&Diagram::END) {
            let edges = pair.iter().flat_map(|&diagram| self.edges(diagram));
            let after = |letter| pair.map(|diagram| self.follow(diagram, letter));
            let changes = edges.flat_map(|edge| [edge.low, edge.high + 1]);
            let letter = changes.filter(|&letter| after(letter)[0] != after(letter)[1]).min()?;
            word.push(letter);
            pair = after(letter);
        }
        (pair[0] != pair[1]).then(|| (word, usize::from(pair[1] == Diagram::END)))
    }

    fn follow(&self, diagram: Diagram, letter: Letter) -> Diagram {
        let edges = self.edges(diagram);
        let edge = edges.get(edges.partition_point(|edge| edge.high < letter));
        edge.filter(|edge| edge.low <= letter).map_or(Diagram::NONE, |edge| edge.to)
    }

    fn first_word(&self, diagram: Diagram) -> impl Iterator<Item = Letter> {
        let first = |diagram| self.edges(diagram).first();
        std::iter::successors(first(diagram), move |edge| first(edge.to)).map(|edge| edge.low)
    }

    /// The words of one letter, from a sorted set.
    fn letters(&mut self, set: &[Letter]) -> Diagram {
        let edge =
            |run: &[Letter]| Edge { low: run[0], high: run[run.len() - 1], to: Diagram::END };
        let edges: Vec<Edge> = set.chunk_by(|a, b| a + 1 == *b).map(edge).collect();
        Diagram(self.states.intern(&edges))
    }

    fn bytes(&self) -> usize {
        let answers = 2 * size_of_val(&self.answers[..]);
        self.states.bytes().saturating_add(self.asked.bytes()).saturating_add(answers)
    }
}

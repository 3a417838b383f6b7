//! An ambiguous sentence, and the place where two of its trees part.

use std::ops::Range;

use kasami_grammar::RuleId;
use kasami_limits::{Limit, LimitError, Limits};
use kasami_recognize::{Count, Error, Forest, Node, Recognizer, Tree};

use crate::Sentence;

/// A sentence whose parse forest has more than one tree.
#[derive(Clone, Debug)]
pub struct Ambiguity {
    witness: Sentence,
    pub(super) shortest: bool,
    count: Count,
    rules: [RuleId; 2],
    span: Range<usize>,
    recognizer: Recognizer,
}

impl Ambiguity {
    /// It is `None` if the sentence has one tree.
    pub(super) fn confirm(
        witness: Sentence,
        recognizer: &Recognizer,
        limits: &Limits,
    ) -> Result<Option<Self>, LimitError> {
        let forest = forest(recognizer, &witness)?;
        let count = forest.count()?;
        if count.to_u64() == Some(1) {
            return Ok(None);
        }
        let trees = first_two(&forest)?;
        let nodes = parting(&trees);
        let rule = |node: Node| node.origin().expect("trees part at a rule") as usize;
        let (rules, span) = (nodes.map(rule).map(RuleId::from_index), nodes[0].span());

        // The trees must still be there after a deadline or a cancellation.
        let limits = Limits::new().with(Limit::Memory, limits.get(Limit::Memory));
        let recognizer = recognizer.clone().with_limits(limits);
        Ok(Some(Self { witness, shortest: false, count, rules, span, recognizer }))
    }

    /// The sentence.
    pub fn witness(&self) -> &Sentence {
        &self.witness
    }

    /// Whether it is known that no shorter sentence is ambiguous.
    pub fn is_shortest(&self) -> bool {
        self.shortest
    }

    /// The number of its trees.
    pub fn count(&self) -> &Count {
        &self.count
    }

    /// Its first two trees. They look alike if they differ only inside an EBNF operator, or only
    /// in which of two equal alternatives they take.
    pub fn trees(&self) -> Result<[Tree<'_>; 2], LimitError> {
        first_two(&forest(&self.recognizer, &self.witness)?)
    }

    /// The rule that each tree has where they first part, from the root down and from left to
    /// right. It is one rule twice if that rule can match in two ways.
    pub fn rules(&self) -> [RuleId; 2] {
        self.rules
    }

    /// The bytes of the witness that those rules match.
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }
}

fn forest<'a>(recognizer: &'a Recognizer, witness: &'a Sentence) -> Result<Forest<'a>, LimitError> {
    recognizer.parse(witness).map_err(|error| match error {
        Error::Limit(error) => error,
        _ => panic!("a bug in Kasami: it derives {witness:?} and does not parse it"),
    })
}

fn first_two<'a>(forest: &Forest<'a>) -> Result<[Tree<'a>; 2], LimitError> {
    let mut trees = forest.trees();
    let mut next = || trees.next().expect("two trees were counted");
    Ok([next()?, next()?])
}

fn parting<'t, 'a>([first, second]: &'t [Tree<'a>; 2]) -> [Node<'t, 'a>; 2] {
    let outline =
        |node: Node<'t, 'a>| node.children().map(|child| (child.nonterminal(), child.span()));
    let mut pairs = first.root().descendants().zip(second.root().descendants());
    match pairs.find(|&(a, b)| a.origin() != b.origin() || !outline(a).eq(outline(b))) {
        Some(pair) => pair.into(),
        None => [first.first_split().expect("there is another tree"); 2],
    }
}

//! The slow twin of recovery: it tries every edit, and asks `recognize` about each.

use kasami_grammar::{Grammar, Terminal};
use kasami_recognize::{Limit, Limits, Node, Recognizer, Tree};

/// The twin finds no repair that costs more.
const MOST_COST: usize = 3;
const ALL_THE_WAY: usize = usize::MAX;

/// Checks the errors and the tree of the input that `choices` spell in the grammar's letters.
pub(crate) fn check(grammar: &Grammar, choices: &[u8]) -> Result<(), String> {
    let Some(letters) = letters(grammar) else { return Ok(()) };
    let input: String =
        choices.iter().map(|&at| letters[usize::from(at) % letters.len()]).collect();
    let cache = if choices.len().is_multiple_of(3) { 0 } else { 1 << 20 };
    let plain = kasami_compile::Compiler::new().compile(grammar).unwrap();
    let recognizer = plain.clone().with_limits(Limits::new().with(Limit::Cache, cache));
    let Ok(recovered) = recognizer.recover(&input) else {
        let is_empty =
            plain.recognize("").is_err_and(|it| it.rejection().unwrap().expected().is_empty());
        return ensure(is_empty, "a tree", &input);
    };
    ensure(
        recognizer.syntax_errors(&input).unwrap() == recovered.errors,
        "the same errors",
        &input,
    )?;

    let twin = Twin { recognizer: &plain, letters, input: &input };
    let (mut head, mut done) = (String::new(), 0);
    for error in &recovered.errors {
        let (at, deleted) = (error.rejection().offset(), error.repair().deleted());
        let rejection = plain.recognize(head.clone() + &input[done..]).unwrap_err();
        let rejection = rejection.rejection().unwrap();
        ensure(rejection.offset() + done == at + head.len(), "the place", &input)?;
        let [ours, plainly] =
            [error.rejection(), rejection].map(|it| (it.expected(), it.could_end(), it.kind()));
        ensure(ours == plainly, "what is expected", &input)?;

        let inserted = error.repair().inserted().concat().replace('"', "");
        let repaired = format!("{head}{}{inserted}", &input[done..deleted.start]);
        let here = twin.cheapest(&(head.clone() + &input[done..at]), at);
        let earlier = twin.earlier(&head, done, at);
        if deleted.start < at {
            let ours = (deleted.len() + inserted.len(), Some(twin.reach(&repaired, deleted.end)));
            ensure(ours == (1, earlier), "the best earlier edit", &input)?;
            ensure(here.is_none_or(|it| beats(earlier, it)), "a repair at the place", &input)?;
        } else if let Some((cost, reach)) = here {
            let rest = cost.checked_sub(deleted.len() + inserted.len());
            let ours = rest.and_then(|rest| twin.furthest(&repaired, deleted.end, 0, rest));
            ensure(ours == Some(reach), "a cheapest repair that goes furthest", &input)?;
            ensure(!beats(earlier, (cost, reach)), "an earlier edit", &input)?;
        }
        (head, done) = (repaired, deleted.end);
    }
    let repaired = head + &input[done..];
    let tree =
        plain.parse(&repaired).map_err(|_| format!("{input:?} is repaired to {repaired:?}"))?;
    let [ours, plainly] = [&recovered.tree, &tree.tree().unwrap()].map(outline);
    ensure(ours == plainly, "the tree of the repaired input", &input)?;
    covers(&recovered.tree, input.len()).map_err(|why| format!("{input:?}: {why}"))
}

/// Fails unless nodes lie in their parents, and leaves and what the lexer skips tile the input.
pub(crate) fn covers(tree: &Tree, length: usize) -> Result<(), String> {
    let mut pieces: Vec<_> = tree.skipped().map(|gap| gap.span()).collect();
    for node in tree.root().descendants() {
        let mut at = node.span().start;
        for child in node.children() {
            ensure(at <= child.span().start, "children in order", &format!("{tree:?}"))?;
            at = child.span().end;
        }
        ensure(at <= node.span().end, "children inside", &format!("{tree:?}"))?;
        pieces.extend(node.rule().is_none().then(|| node.span()));
    }
    pieces.sort_by_key(|span| (span.start, span.end));
    // Skipped input may hold gaps.
    let end = pieces.iter().try_fold(0, |end, it| (it.start <= end).then_some(it.end.max(end)));
    ensure(end == Some(length), "all the input", &format!("{tree:?}"))
}

fn ensure(holds: bool, what: &str, input: &str) -> Result<(), String> {
    if holds { Ok(()) } else { Err(format!("{input:?}: expected {what}")) }
}

fn beats(earlier: Option<usize>, (cost, reach): (usize, usize)) -> bool {
    earlier.is_some_and(|earlier| earlier > reach || earlier == reach && cost > 1)
}

/// The few plain letters of the grammar, or `None` if it has others.
fn letters(grammar: &Grammar) -> Option<Vec<char>> {
    let mut letters = Vec::new();
    for terminal in grammar.terminals() {
        match terminal {
            Terminal::Literal(text) => letters.extend(text.chars()),
            Terminal::Set(set) => {
                letters.extend(set.ranges().iter().flat_map(|it| it.0..=it.1).take(9))
            }
            Terminal::Caseless(_) => return None,
        }
    }
    letters.sort_unstable();
    letters.dedup();
    let is_plain = |letter: &char| letter.is_ascii_graphic() && !"\"\\".contains(*letter);
    ((1..=5).contains(&letters.len()) && letters.iter().all(is_plain)).then_some(letters)
}

/// The depth and the symbol of each node that stands for one, and whether it has the first split.
fn outline(tree: &Tree) -> Vec<(usize, Option<u32>, Option<u32>, bool)> {
    let (mut pending, mut nodes) = (vec![(0, tree.root())], Vec::new());
    while let Some((depth, node)) = pending.pop() {
        let children: Vec<Node> = node.children().collect();
        pending.extend(children.into_iter().rev().map(|child| (depth + 1, child)));
        if node.origin().or(node.terminal()).is_some() {
            nodes.push((depth, node.origin(), node.terminal(), tree.first_split() == Some(node)));
        }
    }
    nodes
}

/// In its methods, `head` is some repaired text, which the input from `at` on follows.
struct Twin<'t> {
    recognizer: &'t Recognizer,
    letters: Vec<char>,
    input: &'t str,
}

impl Twin<'_> {
    /// The offset in the input at which parsing stops, or 0 if that is in `head`.
    fn reach(&self, head: &str, at: usize) -> usize {
        match self.recognizer.recognize(head.to_owned() + &self.input[at..]) {
            Ok(()) => ALL_THE_WAY,
            Err(error) => (error.rejection().unwrap().offset().checked_sub(head.len()))
                .map_or(0, |more| at + more),
        }
    }

    fn is_viable(&self, head: &str) -> bool {
        let verdict = self.recognizer.recognize(head);
        !verdict.is_err_and(|error| error.rejection().unwrap().offset() < head.len())
    }

    /// The least cost of edits after which parsing goes on, and the furthest reach at that cost.
    fn cheapest(&self, head: &str, at: usize) -> Option<(usize, usize)> {
        (1..=MOST_COST).find_map(|cost| Some((cost, self.furthest(head, at, 0, cost)?)))
    }

    /// The furthest reach after just so many edits, where `taken` steps follow the last edit.
    fn furthest(&self, head: &str, at: usize, taken: usize, edits: usize) -> Option<usize> {
        if edits == 0 {
            return Some(self.reach(head, at)).filter(|&reach| reach >= at + 3);
        }
        if taken == 3 || !self.is_viable(head) {
            return None;
        }
        let insert = |letter| self.furthest(&format!("{head}{letter}"), at, 0, edits - 1);
        let mut best = self.letters.iter().filter_map(insert).max();
        if let Some(next) = self.input.get(at..at + 1) {
            best = best.max(self.furthest(head, at + 1, 0, edits - 1));
            best = best.max(self.furthest(&format!("{head}{next}"), at + 1, taken + 1, edits));
        }
        best
    }

    /// The furthest reach after one edit between `first` and a rejection, if it goes on past that.
    fn earlier(&self, head: &str, first: usize, rejection: usize) -> Option<usize> {
        let reaches = (first..rejection).flat_map(|at| {
            let head = format!("{head}{}", &self.input[first..at]);
            let deleting = self.reach(&head, at + 1);
            self.letters
                .iter()
                .map(move |letter| self.reach(&format!("{head}{letter}"), at))
                .chain([deleting])
        });
        reaches.max().filter(|&reach| reach >= rejection + 3)
    }
}

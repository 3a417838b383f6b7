//! A derivation as the numbers of its rules: the left parse of a course, or the right.

use std::collections::BTreeSet;
use std::io::{self, Write};

use kasami::notation::{Loaded, Printer, printable};
use kasami::{Node, Rule};

use crate::derivation::Order;
use crate::labels::{Labels, has_quotes};

/// The alternatives of a grammar, numbered from 1 in the order in which they are written.
///
/// Groups, options and repetitions are parts of their alternative, and have no numbers.
#[derive(Clone, Debug)]
pub struct Numbering {
    /// For each rule of the grammar.
    numbers: Vec<Option<usize>>,
    texts: Vec<String>,
}

impl Numbering {
    /// Numbers the rules of a grammar.
    pub fn new(loaded: &Loaded) -> Self {
        let (grammar, rules) = (loaded.grammar(), loaded.grammar().rules());
        let compact = (!has_quotes(loaded.notation())).then(|| Printer::compact(grammar).ok());
        let printer = compact.flatten().unwrap_or_else(|| Printer::native(grammar));
        let text = |rule: &Rule| {
            let mut names = rule.body().iter().filter_map(|symbol| symbol.nonterminal());
            // A helper's name would tell the reader nothing, so such a body is quoted as written.
            match rule.span().filter(|_| names.any(|id| grammar.is_helper(id))) {
                Some(span) => {
                    let lines: Vec<_> =
                        loaded.sources().slice(span).lines().map(str::trim).collect();
                    format!("{} -> {}", printer.symbol(rule.head()), printable(&lines.join(" ")))
                }
                None => printer.rule(rule),
            }
        };

        let mut named: Vec<_> =
            (0..rules.len()).filter(|&index| !grammar.is_helper(rules[index].head())).collect();
        named.sort_by_key(|&index| (rules[index].span().is_none(), rules[index].span()));
        let mut numbers = vec![None; rules.len()];
        for (number, &index) in (1..).zip(&named) {
            numbers[index] = Some(number);
        }
        Self { numbers, texts: named.iter().map(|&index| text(&rules[index])).collect() }
    }

    /// The text of each rule. That of rule 1 has the index 0.
    pub fn rules(&self) -> &[String] {
        &self.texts
    }

    /// The number of the rule that each step of a tree's derivation takes.
    pub fn of(&self, root: Node, order: Order, labels: Labels) -> impl Iterator<Item = usize> {
        let mut ahead = vec![root];
        let nodes = std::iter::from_fn(move || {
            let node = ahead.pop()?;
            let before = ahead.len();
            ahead.extend(node.children().filter(|child| child.rule().is_some()));
            if order == Order::Leftmost {
                ahead[before..].reverse();
            }
            Some(node)
        });
        nodes.filter_map(move |node| *self.numbers.get(labels.rule_index(node)?)?)
    }

    /// Writes the numbers on one line, and below it the rules that they stand for.
    pub fn write_text(
        &self,
        out: &mut dyn Write,
        root: Node,
        order: Order,
        labels: Labels,
    ) -> io::Result<()> {
        let mut used = BTreeSet::new();
        for number in self.of(root, order, labels) {
            write!(out, "{}{number}", if used.is_empty() { "" } else { " " })?;
            used.insert(number);
        }
        writeln!(out)?;
        let width = used.last().map_or(0, |last| last.to_string().len());
        used.iter()
            .try_for_each(|number| writeln!(out, "  {number:width$}. {}", self.texts[number - 1]))
    }

    /// Writes the numbers as an array.
    pub fn write_json(
        &self,
        out: &mut dyn Write,
        root: Node,
        order: Order,
        labels: Labels,
    ) -> io::Result<()> {
        write!(out, "[")?;
        for (index, number) in self.of(root, order, labels).enumerate() {
            write!(out, "{}{number}", if index == 0 { "" } else { "," })?;
        }
        write!(out, "]")
    }
}

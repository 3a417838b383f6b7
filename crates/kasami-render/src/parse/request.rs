//! What is to be shown of each input.

use kasami::normalize::Method;

use crate::Error;
use crate::derivation::Order;

/// What is to be shown of each input. The default is its first tree, as text.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Request {
    /// What to show. With `None` it is trees, unless only `count` or `inside` is asked for.
    pub show: Option<Show>,
    /// How to show it.
    pub format: Format,
    /// Whether to give the exact number of trees.
    pub count: bool,
    /// Whether trees come from the heaviest down, each with its weight.
    pub best: bool,
    /// Whether to give the sum of the weights of all trees.
    pub inside: bool,
    /// Whether a rejected input has all its errors shown, and the tree of its repair.
    pub recover: bool,
    /// How many trees or derivations to show, each with its number. `None` shows the first.
    pub trees: Option<u64>,
    /// Whether a derivation is the numbers of its rules. It is the leftmost, unless `show` says.
    pub rule_numbers: bool,
    /// How the table's grammar is put into Chomsky normal form, unless it is in it.
    pub method: Method,
    /// Whether there are several inputs, so that each answer names its own.
    pub has_many_inputs: bool,
}

/// What a [`Request`] shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Show {
    /// Parse trees.
    Tree,
    /// Derivations.
    Derivation(Order),
    /// The CYK table.
    Table,
}

/// How a [`Request`] shows it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Text for people.
    Text,
    /// One line of JSON an input.
    Json,
    /// Trees in the language of Graphviz.
    Dot,
    /// The trees or the table of one input, as a picture.
    Svg,
    /// Trees in brackets, one a line.
    Sexpr,
    /// The trees, derivations or table of one input, as a LaTeX document.
    Latex,
}

impl Default for Request {
    fn default() -> Self {
        Self {
            show: None,
            format: Format::Text,
            count: false,
            best: false,
            inside: false,
            recover: false,
            trees: None,
            rule_numbers: false,
            method: Method::Compact,
            has_many_inputs: false,
        }
    }
}

impl Request {
    /// Fails if its parts do not go together.
    pub fn check(&self) -> Result<(), Error> {
        let show = self.order().map(Show::Derivation).or(self.show);
        let needs_sentence = self.count || self.best || self.inside || self.trees.is_some();
        let why = match (show, self.format) {
            _ if self.recover && (needs_sentence || show.is_some_and(|it| it != Show::Tree)) => {
                "--recover shows one tree, and no count, weight, derivation or table"
            }
            (Some(Show::Tree | Show::Table), _) if self.rule_numbers => {
                "--rule-numbers goes with --show leftmost or --show rightmost"
            }
            (_, Format::Latex) if self.rule_numbers => {
                "rule numbers are shown as text or with --json"
            }
            (Some(Show::Derivation(_) | Show::Table), Format::Sexpr) => {
                "only trees are shown as S-expressions"
            }
            (Some(Show::Derivation(_)), Format::Dot | Format::Svg) => {
                "a derivation is shown as text or with --json; only trees and tables are drawn"
            }
            (Some(Show::Table), Format::Dot) => "the table is shown as text or SVG, not DOT",
            (Some(Show::Table), _) if self.trees.is_some() => {
                "--trees does not go with --show table"
            }
            (Some(Show::Table), _) if self.best => "--best does not go with --show table",
            (_, Format::Dot | Format::Svg | Format::Latex | Format::Sexpr) if self.inside => {
                "--inside is shown as text or with --json"
            }
            (_, Format::Dot | Format::Svg | Format::Latex) if self.count => {
                "--count does not go with a picture"
            }
            (_, Format::Sexpr) if self.count => "--count does not go with S-expressions",
            (_, Format::Latex) if self.has_many_inputs => {
                "a LaTeX document shows one input; give one file or --text, without --lines"
            }
            (_, Format::Svg) if self.has_many_inputs => {
                "an SVG picture shows one input; give one file or --text, without --lines"
            }
            _ => return Ok(()),
        };
        Err(Error::refusal(why))
    }

    /// The weights reject an input by themselves, so they need no second recognition.
    pub(super) fn wants_forest(&self) -> bool {
        self.count || !(self.best || self.inside && !self.wants_trees())
    }

    /// A count or a sum alone asks for nothing but the number.
    pub(super) fn wants_trees(&self) -> bool {
        match self.show {
            Some(show) => show != Show::Table,
            None => {
                self.trees.is_some()
                    || self.rule_numbers
                    || self.best
                    || !(self.count || self.inside)
            }
        }
    }

    pub(super) fn order(&self) -> Option<Order> {
        match self.show {
            Some(Show::Derivation(order)) => Some(order),
            Some(Show::Tree | Show::Table) => None,
            None => self.rule_numbers.then_some(Order::Leftmost),
        }
    }

    /// Whether a rejection can be explained in the output, which is no number or picture.
    pub(super) fn has_room_for_rejection(&self) -> bool {
        self.format == Format::Json || self.format == Format::Text && !self.count
    }
}

//! Lays rules out, for every notation that has `name = this | that`.

use kasami_grammar::{Grammar, NonterminalId, Rule, Symbol, Terminal};

use super::operators::{Folded, Item};
use super::{declarations, mentioned, native};

/// A rule that would be wider gets a line for each alternative.
const WIDTH: usize = 100;

/// The signs of a notation.
pub(super) struct Style {
    pub(super) defines: &'static str,
    pub(super) or: &'static str,
    /// Between the symbols of a body.
    pub(super) then: &'static str,
    pub(super) empty: &'static str,
    /// After the last alternative.
    pub(super) end: &'static str,
    pub(super) wrap: Wrap,
    /// No repetition gets a larger count: 1 allows only `?`, `*` and `+`, and 0 leaves every rule
    /// as it is.
    pub(super) largest_count: u32,
    /// A group gets a name if the rules that it stands for, times its count, may be more.
    pub(super) most_copies: usize,
    /// Whether labels are written, and the helpers that declarations speak of keep their names.
    pub(super) has_declarations: bool,
    /// Writes a repetition of a name, a terminal or a group in parentheses.
    pub(super) repeat: fn(&str, Item) -> String,
}

/// How a rule goes on in the next line.
pub(super) enum Wrap {
    RepeatHead,
    OrInFront,
    OrBehind,
}

/// How one grammar's symbols are written.
pub(super) struct Layout<'a> {
    style: &'a Style,
    grammar: &'a Grammar,
    folded: Folded<'a>,
    names: &'a [String],
    /// For each terminal, the parts that spell it.
    terminals: Vec<Vec<String>>,
}

impl<'a> Layout<'a> {
    pub(super) fn new(
        grammar: &'a Grammar,
        style: &'a Style,
        names: &'a [String],
        spell: impl Fn(&Terminal) -> Vec<String>,
    ) -> Self {
        let folded =
            Folded::new(grammar, style.largest_count, style.most_copies, style.has_declarations);
        let terminals = grammar.terminals().iter().map(spell).collect();
        Self { style, grammar, folded, names, terminals }
    }

    /// All rules, the start's first. A name without rules is left out, unless `nothing` gives a
    /// body for it that matches nothing.
    pub(super) fn rules(&self, nothing: impl Fn(NonterminalId) -> Option<String>) -> String {
        self.annotated_rules(nothing, |_, _| String::new())
    }

    /// Like [`rules`](Self::rules), with a weight after each alternative if the grammar has any.
    pub(super) fn weighted_rules(
        &self,
        nothing: impl Fn(NonterminalId) -> Option<String>,
    ) -> String {
        match self.grammar.is_weighted() {
            true => self.annotated_rules(nothing, |_, rule| declarations::weight(rule)),
            false => self.rules(nothing),
        }
    }

    /// Like [`rules`](Self::rules), with a `suffix` after each alternative. That is given the
    /// head and, if the alternative is one of the grammar's rules, that rule.
    pub(super) fn annotated_rules(
        &self,
        nothing: impl Fn(NonterminalId) -> Option<String>,
        suffix: impl Fn(NonterminalId, Option<&Rule>) -> String,
    ) -> String {
        let mut text = String::new();
        for head in mentioned(self.grammar).into_iter().filter(|&id| self.folded.is_named(id)) {
            let mut alternatives = self.alternatives(head);
            if alternatives.is_empty() {
                alternatives.extend(nothing(head));
            }
            let rules =
                if self.folded.is_foldable(head) { &[] } else { self.grammar.rules_of(head) };
            for (position, alternative) in alternatives.iter_mut().enumerate() {
                let suffix = suffix(head, rules.get(position).map(|&id| self.grammar.rule(id)));
                *alternative += if alternative.is_empty() { suffix.trim_start() } else { &suffix };
            }
            if !alternatives.is_empty() {
                text += &self.rule(&self.names[head.index()], &alternatives);
            }
        }
        text
    }

    fn rule(&self, name: &str, alternatives: &[String]) -> String {
        let Style { defines, or, end, .. } = *self.style;
        let opening = format!("{name} {defines} ");
        let width = |text: &String| text.chars().count();
        let total = alternatives.iter().map(|text| width(text) + or.len() + 2).sum::<usize>();
        let indent = |less: usize| " ".repeat(width(&opening) - less);
        let joint = match self.style.wrap {
            // A very long name must not be paid for in every line.
            _ if width(&opening) + total <= WIDTH || opening.len() > WIDTH => format!(" {or} "),
            Wrap::RepeatHead => format!("\n{opening}"),
            Wrap::OrInFront => format!("\n{}{or} ", indent(or.len() + 1)),
            Wrap::OrBehind => format!(" {or}\n{}", indent(0)),
        };
        let rule = opening + &alternatives.join(&joint);
        format!("{}{end}\n", rule.trim_end_matches(' '))
    }

    fn alternatives(&self, id: NonterminalId) -> Vec<String> {
        let alternatives = self.folded.alternatives(id).iter();
        alternatives.map(|items| self.joined(&self.sequence(items))).collect()
    }

    fn joined(&self, parts: &[String]) -> String {
        if parts.is_empty() { self.style.empty.to_owned() } else { parts.join(self.style.then) }
    }

    /// It recurses through groups, whose depth [`Folded`] bounds.
    fn sequence(&self, items: &[Item]) -> Vec<String> {
        let mut parts = Vec::new();
        for &item in items {
            let (inner, is_atom) = match item.symbol {
                Symbol::Terminal(id) => (self.terminals[id.index()].clone(), true),
                Symbol::Nonterminal(id) if !self.folded.is_inline(id) => {
                    (vec![self.names[id.index()].clone()], true)
                }
                Symbol::Nonterminal(id) => match self.folded.alternatives(id).as_slice() {
                    [only] => (self.sequence(only), false),
                    _ => {
                        let or = format!(" {} ", self.style.or);
                        (vec![format!("({})", self.alternatives(id).join(&or))], true)
                    }
                },
            };
            let label = item.label.map(|label| native::name(label, false) + "=");
            let atom = match inner.as_slice() {
                _ if item.is_once() && label.is_none() => {
                    parts.extend(inner);
                    continue;
                }
                [atom] if is_atom => atom.clone(),
                _ => format!("({})", self.joined(&inner)),
            };
            let repeated = if item.is_once() { atom } else { (self.style.repeat)(&atom, item) };
            parts.push(label.unwrap_or_default() + &repeated);
        }
        parts
    }
}

/// `keyword` and some `items`, in as many lines as they need.
pub(super) fn declaration(keyword: &str, items: &[impl AsRef<str>]) -> String {
    let mut lines: Vec<String> = Vec::new();
    for item in items.iter().map(AsRef::as_ref) {
        match lines.last_mut().filter(|line| line.len() + item.len() < WIDTH) {
            Some(line) => line.extend([" ", item]),
            None => lines.push(format!("{keyword} {item}")),
        }
    }
    lines.into_iter().map(|line| line + "\n").collect()
}

/// `x?`, `x*`, `x+` and `x{2,5}`.
pub(super) fn postfix(atom: &str, item: Item) -> String {
    match (item.min, item.max) {
        (0, Some(1)) => format!("{atom}?"),
        (0, None) => format!("{atom}*"),
        (1, None) => format!("{atom}+"),
        (min, None) => format!("{atom}{{{min},}}"),
        (min, Some(max)) if min == max => format!("{atom}{{{min}}}"),
        (min, Some(max)) => format!("{atom}{{{min},{max}}}"),
    }
}

//! The normal forms, their tests, and the methods that reach them.

use std::fmt;

use kasami_grammar::{Grammar, Rule, Symbol, analysis};

/// A shape of grammar that every context-free language has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Form {
    /// No empty rule, except for a start that appears in no body.
    NoEpsilon,
    /// No rule `A -> B`.
    NoUnit,
    /// Every rule takes part in the derivation of some sentence.
    NoUseless,
    /// [`NoEpsilon`](Self::NoEpsilon), [`NoUnit`](Self::NoUnit) and
    /// [`NoUseless`](Self::NoUseless) at once.
    Reduced,
    /// No nonterminal derives a form that begins with itself. Empty rules are allowed.
    NoLeftRecursion,
    /// Chomsky normal form: `A -> B C` and `A -> a`, with the empty word as in
    /// [`NoEpsilon`](Self::NoEpsilon).
    Cnf,
    /// Greibach normal form: a terminal and then only nonterminals, with the empty word as in
    /// [`NoEpsilon`](Self::NoEpsilon).
    Gnf,
}

/// How a form is reached.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// Keeps the result polynomial in the size of the grammar.
    #[default]
    Compact,
    /// Does what a course does by hand. The result can be exponentially large.
    Textbook,
}

impl Form {
    /// Every form.
    pub const ALL: &[Self] = &[
        Self::NoEpsilon,
        Self::NoUnit,
        Self::NoUseless,
        Self::Reduced,
        Self::NoLeftRecursion,
        Self::Cnf,
        Self::Gnf,
    ];

    /// The name on the command line, such as `no-epsilon`.
    pub fn name(self) -> &'static str {
        match self {
            Self::NoEpsilon => "no-epsilon",
            Self::NoUnit => "no-unit",
            Self::NoUseless => "no-useless",
            Self::Reduced => "reduced",
            Self::NoLeftRecursion => "no-left-recursion",
            Self::Cnf => "cnf",
            Self::Gnf => "gnf",
        }
    }

    /// Whether a grammar is in this form. A token counts as one terminal.
    pub fn holds(self, grammar: &Grammar) -> bool {
        if let Some(view) = grammar.over_tokens(&[]) {
            return self.holds(&view.grammar);
        }
        let bodies = || grammar.rules().iter().map(Rule::body);
        match self {
            Self::NoEpsilon => {
                let empty = grammar.rules().iter().filter(|rule| rule.body().is_empty());
                let mut heads = empty.map(Rule::head).peekable();
                heads.peek().is_none()
                    || heads.all(|head| head == grammar.start()) && !uses_start(grammar)
            }
            Self::NoUnit => !bodies().any(is_unit),
            Self::NoUseless => !analysis::useful_rules(grammar).contains(&false),
            Self::Reduced => {
                [Self::NoEpsilon, Self::NoUnit, Self::NoUseless].iter().all(|f| f.holds(grammar))
            }
            Self::NoLeftRecursion => !analysis::left_recursive(grammar).contains(&true),
            Self::Cnf => Self::NoEpsilon.holds(grammar) && bodies().all(is_chomsky),
            Self::Gnf => Self::NoEpsilon.holds(grammar) && bodies().all(is_greibach),
        }
    }
}

impl Method {
    /// Every method.
    pub const ALL: &[Self] = &[Self::Compact, Self::Textbook];

    /// The name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Compact => "compact",
            Self::Textbook => "textbook",
        }
    }
}

impl fmt::Display for Form {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

pub(crate) fn uses_start(grammar: &Grammar) -> bool {
    grammar.rules().iter().any(|rule| rule.body().contains(&grammar.start().into()))
}

pub(crate) fn is_unit(body: &[Symbol]) -> bool {
    matches!(body, [Symbol::Nonterminal(_)])
}

fn is_chomsky(body: &[Symbol]) -> bool {
    matches!(body, [] | [Symbol::Terminal(_)] | [Symbol::Nonterminal(_), Symbol::Nonterminal(_)])
}

fn is_greibach(body: &[Symbol]) -> bool {
    body.iter().enumerate().all(|(position, symbol)| symbol.terminal().is_some() == (position == 0))
}

//! The level of each token, of each rule, and of the token that some symbols begin with.

use rustc_hash::FxHashMap;

use crate::analysis::{Relation, nullable};
use crate::{Associativity, Grammar, Operator, RuleId, Symbol, Terminal};

/// An index in [`Grammar::precedence`]. A higher one binds more strongly.
pub(super) type Level = u32;

/// The levels of the tokens that some symbols can begin with.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Opening {
    NoToken,
    Always(Option<Level>),
    Mixed,
}

pub(super) struct Levels<'g> {
    grammar: &'g Grammar,
    declared: FxHashMap<&'g Operator, Level>,
    of_terminal: Vec<Option<Level>>,
    /// A nonterminal that is declared as an operator counts as a token, unless it is recursive.
    of_nonterminal: Vec<Option<Level>>,
    openings: Vec<Opening>,
    pub(super) is_recursive: Vec<bool>,
    pub(super) is_nullable: Vec<bool>,
}

impl<'g> Levels<'g> {
    pub(super) fn new(grammar: &'g Grammar) -> Self {
        let numbered = (0..).zip(grammar.precedence());
        let declared = numbered
            .flat_map(|(number, level)| level.operators.iter().map(move |it| (it, number)))
            .collect();
        let count = grammar.nonterminals().len();
        let mut levels = Self {
            grammar,
            declared,
            of_terminal: Vec::new(),
            of_nonterminal: vec![None; count],
            openings: vec![Opening::NoToken; count],
            is_recursive: vec![false; count],
            is_nullable: nullable(grammar),
        };
        for id in Relation::uses(grammar).cycles().into_iter().flatten() {
            levels.is_recursive[id.index()] = true;
        }
        levels.of_terminal = grammar.terminals().iter().map(|it| levels.find(it)).collect();
        for (operator, &level) in &levels.declared {
            if let Operator::Name(name) = operator
                && let Some(id) = grammar.find(name).filter(|id| !levels.is_recursive[id.index()])
            {
                levels.of_nonterminal[id.index()] = Some(level);
            }
        }
        levels.find_openings();
        levels
    }

    /// A set such as `[+-]` has the level that all its characters have.
    fn find(&self, terminal: &Terminal) -> Option<Level> {
        let declared = |terminal| self.declared.get(&Operator::Terminal(terminal)).copied();
        declared(terminal.clone()).or_else(|| {
            let Terminal::Set(set) = terminal else { return None };
            let mut levels = set.chars().map(|c| declared(Terminal::literal(&c.to_string())));
            let first = levels.next()??;
            levels.all(|level| level == Some(first)).then_some(first)
        })
    }

    fn find_openings(&mut self) {
        let grammar = self.grammar;
        for component in Relation::left_corners(grammar).components() {
            let bodies = component.iter().flat_map(|&id| grammar.bodies(id));
            let opening = bodies.map(|body| self.opening(body)).fold(Opening::NoToken, Opening::or);
            for id in component {
                let own = self.of_nonterminal[id.index()];
                self.openings[id.index()] = own.map_or(opening, |_| Opening::Always(own));
            }
        }
    }

    pub(super) fn is_token(&self, symbol: Symbol) -> bool {
        symbol.nonterminal().is_none_or(|id| self.of_nonterminal[id.index()].is_some())
    }

    pub(super) fn of_token(&self, symbol: Symbol) -> Option<Level> {
        match symbol {
            Symbol::Terminal(id) => self.of_terminal[id.index()],
            Symbol::Nonterminal(id) => self.of_nonterminal[id.index()],
        }
    }

    /// The level that a rule was given.
    pub(super) fn given(&self, rule: RuleId) -> Option<Level> {
        self.declared.get(self.grammar.rule(rule).precedence()?).copied()
    }

    /// The level that a rule was given, or else that of the last token in `body`.
    pub(super) fn of_rule(&self, rule: RuleId, body: &[Symbol]) -> Option<Level> {
        match self.grammar.rule(rule).precedence() {
            Some(_) => self.given(rule),
            None => self.of_token(*body.iter().rfind(|&&symbol| self.is_token(symbol))?),
        }
    }

    pub(super) fn opening(&self, symbols: &[Symbol]) -> Opening {
        let solid = symbols.iter().position(|&symbol| !self.vanishes(symbol));
        let of_symbol = |&symbol: &Symbol| match symbol {
            Symbol::Terminal(_) => Opening::Always(self.of_token(symbol)),
            Symbol::Nonterminal(id) => self.openings[id.index()],
        };
        let corners = solid.map_or(symbols, |last| &symbols[..=last]);
        corners.iter().map(of_symbol).fold(Opening::NoToken, Opening::or)
    }

    pub(super) fn vanishes(&self, symbol: Symbol) -> bool {
        symbol.nonterminal().is_some_and(|id| self.is_nullable[id.index()])
    }

    /// The weakest rule that may end just before a token of this level.
    pub(super) fn weakest_before(&self, token: Level) -> Level {
        let groups = [Associativity::Left, Associativity::Unspecified];
        token + Level::from(!groups.contains(&self.associativity(token)))
    }

    /// The weakest token that may continue the last operand of a rule of this level.
    pub(super) fn weakest_after(&self, rule: Level) -> Level {
        let groups = [Associativity::Right, Associativity::Unspecified];
        rule + Level::from(!groups.contains(&self.associativity(rule)))
    }

    fn associativity(&self, level: Level) -> Associativity {
        self.grammar.precedence()[level as usize].associativity
    }
}

impl Opening {
    fn or(self, other: Self) -> Self {
        match (self, other) {
            (Self::NoToken, either) | (either, Self::NoToken) => either,
            _ if self == other => self,
            _ => Self::Mixed,
        }
    }

    pub(super) fn level(self) -> Option<Level> {
        match self {
            Self::Always(level) => level,
            _ => None,
        }
    }
}

//! The rules as trees show them: without clones, and with their labels.

use std::collections::BTreeMap;

use kasami_grammar::{Grammar, NonterminalId, Terminal};
use kasami_recognize::tables::{Symbol, Tables};

use crate::codegen::names::code_span;

/// One alternative that a tree can hold.
pub(super) struct Alternative<'g> {
    /// What `Node::alternative` gives.
    pub(super) index: u32,
    pub(super) label: Option<&'g str>,
    pub(super) body: Vec<(Symbol, Option<&'g str>)>,
}

impl Alternative<'_> {
    pub(super) fn symbols(&self) -> impl Iterator<Item = Symbol> {
        self.body.iter().map(|&(symbol, _)| symbol)
    }
}

pub(super) struct UserRules<'g> {
    grammar: &'g Grammar,
    tables: &'g Tables,
    /// What the terminals of the tables stand for, if they are tokens.
    tokens: Option<Vec<kasami_grammar::Symbol>>,
    alternatives: BTreeMap<u32, Vec<Alternative<'g>>>,
}

impl<'g> UserRules<'g> {
    /// `tables` were made from `grammar`.
    pub(super) fn new(grammar: &'g Grammar, tables: &'g Tables) -> Self {
        let original = |id: u32| tables.rules.nonterminals[id as usize].original;
        let starts = tables.rules.starts.iter().map(|&start| original(start));
        let mut alternatives: BTreeMap<_, Vec<_>> =
            starts.clone().map(|id| (id, Vec::new())).collect();
        for rule in &tables.rules.rules {
            let written = grammar.rules().get(rule.origin as usize);
            let child = |(position, &symbol)| {
                let symbol = match symbol {
                    Symbol::Nonterminal(id) => Symbol::Nonterminal(original(id)),
                    terminal => terminal,
                };
                (symbol, written.and_then(|rule| rule.symbol_label(position)))
            };
            alternatives.entry(original(rule.head)).or_default().push(Alternative {
                index: rule.alternative,
                label: written.and_then(|rule| rule.label()),
                body: rule.body.iter().enumerate().map(child).collect(),
            });
        }
        for of_one_head in alternatives.values_mut() {
            of_one_head.sort_by_key(|alternative| alternative.index);
            of_one_head.dedup_by_key(|alternative| alternative.index);
        }
        let starts: Vec<_> = starts.map(|id| NonterminalId::from_index(id as usize)).collect();
        let tokens = grammar.over_tokens(&starts).map(|view| view.symbols);
        Self { grammar, tables, tokens, alternatives }
    }

    /// The nonterminals that have nodes, in order.
    pub(super) fn heads(&self) -> impl Iterator<Item = u32> {
        let is_start = |id| (0..self.tables.rules.starts.len()).any(|at| self.start(at) == id);
        let has_nodes =
            move |&id: &u32| self.helper(Symbol::Nonterminal(id)).is_none() || is_start(id);
        self.alternatives.keys().copied().filter(has_nodes)
    }

    /// The nonterminal of the start with this index.
    pub(super) fn start(&self, index: usize) -> u32 {
        self.tables.rules.nonterminals[self.tables.rules.starts[index] as usize].original
    }

    pub(super) fn alternatives(&self, head: u32) -> &[Alternative<'g>] {
        &self.alternatives[&head]
    }

    /// The helper that a symbol is, if it is one.
    pub(super) fn helper(&self, symbol: Symbol) -> Option<u32> {
        match symbol {
            Symbol::Nonterminal(id) if self.tables.rules.nonterminals[id as usize].helper => {
                Some(id)
            }
            _ => None,
        }
    }

    pub(super) fn is_non_greedy(&self, id: u32) -> bool {
        self.tables.rules.nonterminals[id as usize].non_greedy
    }

    /// What a method or a variant for a symbol is named after.
    pub(super) fn name(&self, symbol: Symbol) -> &'g str {
        let written = match (symbol, &self.tokens) {
            (Symbol::Nonterminal(id), _) => {
                return &self.tables.rules.nonterminals[id as usize].name;
            }
            (Symbol::Terminal(id), Some(tokens)) => tokens[id as usize],
            (Symbol::Terminal(id), None) => {
                kasami_grammar::TerminalId::from_index(id as usize).into()
            }
        };
        match written {
            kasami_grammar::Symbol::Nonterminal(id) => self.grammar.name(id),
            kasami_grammar::Symbol::Terminal(id) => match self.grammar.terminal(id) {
                Terminal::Literal(text) | Terminal::Caseless(text) => {
                    control_name(text).unwrap_or(text)
                }
                Terminal::Set(_) => "character",
            },
        }
    }

    /// A symbol as a comment cites it.
    pub(super) fn cite(&self, symbol: Symbol) -> String {
        code_span(self.name(symbol))
    }
}

/// White space has no letters to make a name of.
fn control_name(text: &str) -> Option<&'static str> {
    Some(match text {
        " " => "space",
        "\t" => "tab",
        "\r" => "carriage return",
        "\n" | "\r\n" => "line end",
        _ => return None,
    })
}

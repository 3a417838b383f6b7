//! The grammar itself.

mod declarations;

use rustc_hash::FxHashMap;

use self::declarations::Declarations;
use crate::{NonterminalId, Rule, RuleId, Symbol, Terminal, TerminalId};

/// A context-free grammar. It only grows: a transformation builds a new one.
///
/// A method that takes an id panics if the id is out of this grammar's range.
#[derive(Clone, Debug)]
pub struct Grammar {
    start: NonterminalId,
    nonterminals: Vec<Nonterminal>,
    terminals: Vec<Terminal>,
    rules: Vec<Rule>,
    size: usize,
    by_name: FxHashMap<Box<str>, NonterminalId>,
    by_terminal: FxHashMap<Terminal, TerminalId>,
    last_suffix: FxHashMap<Box<str>, usize>,
    declarations: Declarations,
}

#[derive(Clone, Debug)]
struct Nonterminal {
    name: Box<str>,
    helper: bool,
    non_greedy: bool,
    original: Option<NonterminalId>,
    span: Option<Span>,
    rules: Vec<RuleId>,
}

/// A byte range in the decoded text of one of a grammar's files.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    /// Which file, counted from 0 in the order they were given.
    pub source: u32,
    /// The first byte.
    pub start: u32,
    /// One past the last byte.
    pub end: u32,
}

impl Grammar {
    /// A grammar with a start symbol and no rules.
    pub fn new(start: &str) -> Self {
        let mut grammar = Self {
            start: NonterminalId::from_index(0),
            nonterminals: Vec::new(),
            terminals: Vec::new(),
            rules: Vec::new(),
            size: 0,
            by_name: FxHashMap::default(),
            by_terminal: FxHashMap::default(),
            last_suffix: FxHashMap::default(),
            declarations: Declarations::default(),
        };
        grammar.add_nonterminal(start);
        grammar
    }

    /// A copy with the same symbols under the same ids, the same lexicon, precedence and order of
    /// trees, and no rules.
    pub fn without_rules(&self) -> Self {
        Self {
            terminals: self.terminals.clone(),
            by_terminal: self.by_terminal.clone(),
            declarations: self.declarations.clone(),
            ..self.only_nonterminals()
        }
    }

    /// A copy with nothing but the nonterminals and the order of trees.
    #[doc(hidden)]
    pub fn only_nonterminals(&self) -> Self {
        let bare =
            |old: &Nonterminal| Nonterminal { name: old.name.clone(), rules: Vec::new(), ..*old };
        let mut copy = Self {
            start: self.start,
            nonterminals: self.nonterminals.iter().map(bare).collect(),
            terminals: Vec::new(),
            rules: Vec::new(),
            size: 0,
            by_name: self.by_name.clone(),
            by_terminal: FxHashMap::default(),
            last_suffix: self.last_suffix.clone(),
            declarations: Declarations::default(),
        };
        copy.set_tree_order(self.tree_order());
        copy
    }

    /// The start symbol.
    pub fn start(&self) -> NonterminalId {
        self.start
    }

    /// Makes another nonterminal the start symbol.
    pub fn set_start(&mut self, start: NonterminalId) {
        assert!(start.index() < self.nonterminals.len(), "the start is of another grammar");
        self.start = start;
    }

    /// All nonterminals, in order of creation.
    pub fn nonterminals(
        &self,
    ) -> impl ExactSizeIterator<Item = NonterminalId> + DoubleEndedIterator + use<> {
        (0..self.nonterminals.len()).map(NonterminalId::from_index)
    }

    /// The nonterminal with exactly this name.
    pub fn find(&self, name: &str) -> Option<NonterminalId> {
        self.by_name.get(name).copied()
    }

    /// A nonterminal's name, which no other has.
    pub fn name(&self, id: NonterminalId) -> &str {
        &self.nonterminals[id.index()].name
    }

    /// Whether a nonterminal stands for an EBNF operator, and not for a rule that the user named.
    pub fn is_helper(&self, id: NonterminalId) -> bool {
        self.nonterminals[id.index()].helper
    }

    /// Where a nonterminal is first defined or, if it has no rules, first used.
    pub fn span(&self, id: NonterminalId) -> Option<Span> {
        self.nonterminals[id.index()].span
    }

    /// All terminals, indexed by [`TerminalId::index`].
    pub fn terminals(&self) -> &[Terminal] {
        &self.terminals
    }

    /// One terminal.
    pub fn terminal(&self, id: TerminalId) -> &Terminal {
        &self.terminals[id.index()]
    }

    pub(crate) fn has_terminal(&self, terminal: Terminal) -> bool {
        self.by_terminal.contains_key(&terminal.canonical())
    }

    /// All rules, indexed by [`RuleId::index`].
    pub fn rules(&self) -> &[Rule] {
        &self.rules
    }

    /// One rule.
    pub fn rule(&self, id: RuleId) -> &Rule {
        &self.rules[id.index()]
    }

    /// The rules of one head, in the order they were added.
    pub fn rules_of(&self, head: NonterminalId) -> &[RuleId] {
        &self.nonterminals[head.index()].rules
    }

    /// The bodies of one head, in the order they were added.
    pub fn bodies(&self, head: NonterminalId) -> impl ExactSizeIterator<Item = &[Symbol]> + Clone {
        self.rules_of(head).iter().map(|&id| self.rule(id).body())
    }

    /// The number of rules plus the number of symbols in their bodies.
    pub fn size(&self) -> usize {
        self.size
    }

    /// The nonterminal with this name, which is added if it is new.
    pub fn add_nonterminal(&mut self, name: &str) -> NonterminalId {
        if let Some(id) = self.find(name) {
            return id;
        }
        let id = NonterminalId::from_index(self.nonterminals.len());
        self.nonterminals.push(Nonterminal {
            name: name.into(),
            helper: false,
            non_greedy: false,
            original: None,
            span: None,
            rules: Vec::new(),
        });
        self.by_name.insert(name.into(), id);
        id
    }

    /// Adds a nonterminal under the first free name of `stem_1`, `stem_2` and so on.
    pub fn add_numbered(&mut self, stem: &str) -> NonterminalId {
        let suffix = self.last_suffix.entry(stem.into()).or_default();
        loop {
            *suffix += 1;
            let name = format!("{stem}_{suffix}");
            if !self.by_name.contains_key(name.as_str()) {
                return self.add_nonterminal(&name);
            }
        }
    }

    /// Marks a nonterminal as a helper.
    pub fn mark_helper(&mut self, id: NonterminalId) {
        self.nonterminals[id.index()].helper = true;
    }

    /// Records where a nonterminal was written.
    pub fn set_span(&mut self, id: NonterminalId, span: Span) {
        self.nonterminals[id.index()].span = Some(span);
    }

    /// The id of a terminal, which is added if it is new. Equal matchers share one id: a set of
    /// one character is stored as a literal, and so is a caseless string without letters.
    ///
    /// # Panics
    /// If it is the empty string, which is written as an empty body.
    pub fn add_terminal(&mut self, terminal: Terminal) -> TerminalId {
        *self.by_terminal.entry(terminal.canonical()).or_insert_with_key(|terminal| {
            self.terminals.push(terminal.clone());
            TerminalId::from_index(self.terminals.len() - 1)
        })
    }

    /// Adds a rule. A rule that is added twice counts twice in parse trees.
    pub fn add_rule(
        &mut self,
        head: NonterminalId,
        body: impl IntoIterator<Item = Symbol>,
        span: Option<Span>,
    ) -> RuleId {
        let id = RuleId::from_index(self.rules.len());
        let body: Box<[Symbol]> = body.into_iter().collect();
        self.nonterminals[head.index()].rules.push(id);
        self.size += 1 + body.len();
        self.rules.push(Rule { head, body, span, annotations: None });
        id
    }
}

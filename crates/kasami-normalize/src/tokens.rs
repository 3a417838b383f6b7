//! Takes the tokens out of a grammar before the passes, and puts them back afterwards.

use kasami_grammar::analysis::Relation;
use kasami_grammar::{Grammar, Lexicon, NonterminalId, Symbol, Terminal, TokenView};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::lost_terminals;

/// What the terminals of a grammar's [`TokenView`] stand for.
pub(crate) struct Tokens<'g> {
    given: &'g Grammar,
    symbols: FxHashMap<Terminal, Symbol>,
}

impl<'g> Tokens<'g> {
    pub(crate) fn new(given: &'g Grammar, view: Option<&TokenView>) -> Self {
        let pairs = view.iter().flat_map(|view| view.grammar.terminals().iter().zip(&view.symbols));
        Self {
            given,
            symbols: pairs.map(|(terminal, &symbol)| (terminal.clone(), symbol)).collect(),
        }
    }

    /// The name of the token that a terminal stands for, if it is not just itself.
    pub(crate) fn name(&self, terminal: &Terminal) -> Option<&'g str> {
        Some(self.given.name(self.symbols.get(terminal)?.nonterminal()?))
    }

    /// A grammar with `rules`, which are over the view's terminals, that lexes as the given one.
    pub(crate) fn put_back(&self, rules: Grammar) -> Grammar {
        let Some(lexicon) = self.given.lexicon() else { return rules };
        let is_token: FxHashSet<_> = lexicon.token_nonterminals().collect();
        // Only a start can be both a token and a rule outside tokens.
        let start = rules.name(rules.start());
        let start = match self.given.find(start).is_some_and(|id| is_token.contains(&id)) {
            true => self.free_name(start, &rules),
            false => start.to_owned(),
        };
        let mut whole = Grammar::new(&start);
        for id in rules.nonterminals().skip(1) {
            whole.add_nonterminal(rules.name(id));
        }

        let copies = self.add_lexical_nonterminals(lexicon, &mut whole, &rules);
        let copy = |symbol, whole: &mut Grammar| match symbol {
            Symbol::Nonterminal(id) => Symbol::from(copies[id.index()].expect("a token uses it")),
            Symbol::Terminal(id) => whole.add_terminal(self.given.terminal(id).clone()).into(),
        };
        for rule in rules.rules() {
            let body = rule.body().iter().map(|&symbol| match symbol {
                Symbol::Terminal(id) => copy(self.symbols[rules.terminal(id)], &mut whole),
                Symbol::Nonterminal(_) => symbol,
            });
            let body: Vec<_> = body.collect();
            whole.add_rule_like(rule.head(), body, rule);
        }
        for rule in self.given.rules() {
            let Some(head) = copies[rule.head().index()] else { continue };
            let body: Vec<_> = rule.body().iter().map(|&symbol| copy(symbol, &mut whole)).collect();
            whole.add_rule(head, body, None);
        }
        let mut lexicon = lexicon.renumbered(|symbol| copy(symbol, &mut whole));
        if lexicon.lexes_terminals {
            let mut terminals: Vec<_> =
                self.symbols.values().filter_map(|it| it.terminal()).collect();
            terminals.sort_unstable();
            let terminals = terminals.into_iter().map(|id| self.given.terminal(id));
            lost_terminals::keep(terminals, &rules, &mut lexicon, &mut whole);
        }
        whole.set_lexicon(Some(lexicon));
        whole
    }

    /// Copies all that the lexicon uses. A rule that is also used outside tokens may have been
    /// changed there, so its copy gets another name.
    fn add_lexical_nonterminals(
        &self,
        lexicon: &Lexicon,
        whole: &mut Grammar,
        rules: &Grammar,
    ) -> Vec<Option<NonterminalId>> {
        let (given, uses) = (self.given, Relation::uses(self.given));
        let mut is_used = vec![false; given.nonterminals().len()];
        let mut pending: Vec<_> = lexicon.nonterminals().collect();
        while let Some(id) = pending.pop() {
            if !std::mem::replace(&mut is_used[id.index()], true) {
                pending.extend(uses.successors(id));
            }
        }
        let mut copy = |id| {
            let name = given.name(id);
            let new = match whole.find(name) {
                Some(_) => whole.add_nonterminal(&self.free_name(name, rules)),
                None => whole.add_nonterminal(name),
            };
            given.is_helper(id).then(|| whole.mark_helper(new));
            given.is_non_greedy(id).then(|| whole.mark_non_greedy(new));
            new
        };
        given.nonterminals().map(|id| is_used[id.index()].then(|| copy(id))).collect()
    }

    fn free_name(&self, stem: &str, rules: &Grammar) -> String {
        let is_free = |name: &String| self.given.find(name).or(rules.find(name)).is_none();
        (1u64..).map(|number| format!("{stem}_{number}")).find(is_free).expect("numbers never end")
    }
}

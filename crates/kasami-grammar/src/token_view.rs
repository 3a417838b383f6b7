//! A grammar with each token as one terminal.

use crate::analysis::Relation;
use crate::end_of_input::anchor;
use crate::{Grammar, NonterminalId, Operator, RuleId, Symbol, Terminal, TerminalId};

/// The rules outside tokens, with each token as one terminal. [`Grammar::over_tokens`] makes it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TokenView {
    /// A grammar without a lexicon. Nonterminals keep their ids, but tokens and their parts have
    /// no rules. A token's terminal is the literal `<Name>`, with more brackets if that is taken.
    /// Precedence, weights and labels carry over.
    ///
    /// The end of the input derives the empty word, in clones of the rules that may stand last:
    /// see [`Grammar::original`].
    pub grammar: Grammar,
    /// For each of the starts that were given, the nonterminal to start at.
    pub starts: Vec<NonterminalId>,
    /// For each terminal of the view, the token or terminal that it stands for.
    pub symbols: Vec<Symbol>,
    /// For each rule of the view, the rule that it was made from. The rule of a start that is a
    /// token, and those of the helpers for the end of the input, have none.
    pub origins: Vec<Option<RuleId>>,
}

impl Grammar {
    /// For each nonterminal, whether it is a token or only a part of one. A rule that `starts`, or
    /// another rule outside tokens, uses directly is not just a part.
    pub fn lexical_nonterminals(&self, starts: &[NonterminalId]) -> Vec<bool> {
        let mut is_lexical = vec![false; self.nonterminals().len()];
        let Some(lexicon) = self.lexicon() else { return is_lexical };
        let uses = Relation::uses(self);
        let mut pending: Vec<_> = lexicon.nonterminals().collect();
        while let Some(id) = pending.pop() {
            if !std::mem::replace(&mut is_lexical[id.index()], true) {
                pending.extend(uses.successors(id));
            }
        }

        let mut is_settled = vec![false; is_lexical.len()];
        for id in lexicon.token_nonterminals().chain(lexicon.end_of_input) {
            is_settled[id.index()] = true;
        }
        pending.extend(self.nonterminals().filter(|id| !is_lexical[id.index()]));
        pending.extend(starts);
        while let Some(id) = pending.pop() {
            if !std::mem::replace(&mut is_settled[id.index()], true) {
                is_lexical[id.index()] = false;
                pending.extend(uses.successors(id));
            }
        }
        is_lexical
    }

    /// The grammar as the engines see it, from `starts` or, if there are none, from its start.
    /// Without a lexicon it is `None`.
    pub fn over_tokens(&self, starts: &[NonterminalId]) -> Option<TokenView> {
        let lexicon = self.lexicon()?;
        let starts = if starts.is_empty() { vec![self.start()] } else { starts.to_vec() };
        let is_lexical = self.lexical_nonterminals(&starts);
        let mut maker = ViewMaker {
            text: self,
            is_token: vec![false; is_lexical.len()],
            view: TokenView {
                grammar: self.only_nonterminals(),
                starts,
                symbols: Vec::new(),
                origins: Vec::new(),
            },
        };
        lexicon.token_nonterminals().for_each(|id| maker.is_token[id.index()] = true);
        maker.copy_rules(&is_lexical);
        let mut view = maker.view;
        if let Some(end) = lexicon.end_of_input {
            anchor(&mut view, end);
        }
        view.grammar.set_start(view.starts[0]);
        Some(view)
    }
}

struct ViewMaker<'g> {
    text: &'g Grammar,
    is_token: Vec<bool>,
    view: TokenView,
}

impl ViewMaker<'_> {
    fn copy_rules(&mut self, is_lexical: &[bool]) {
        let text = self.text;
        for (index, rule) in text.rules().iter().enumerate() {
            if is_lexical[rule.head().index()] {
                continue;
            }
            let body: Vec<Symbol> = rule.body().iter().map(|&symbol| self.symbol(symbol)).collect();
            let id = self.view.grammar.add_rule_like(rule.head(), body, rule);
            if let Some(operator) = rule.precedence() {
                let operator = self.operator(operator);
                self.view.grammar.set_rule_precedence(id, operator);
            }
            self.view.origins.push(Some(RuleId::from_index(index)));
        }
        for start in self.view.starts.clone() {
            if self.is_token[start.index()] && self.view.grammar.rules_of(start).is_empty() {
                let token = self.symbol(start.into());
                self.view.grammar.add_rule(start, [token], None);
                self.view.origins.push(None);
            }
        }
        for level in text.precedence() {
            let mut level = level.clone();
            level.operators.iter_mut().for_each(|operator| *operator = self.operator(operator));
            self.view.grammar.add_precedence_level(level);
        }
    }

    fn symbol(&mut self, symbol: Symbol) -> Symbol {
        let terminal = match symbol {
            Symbol::Terminal(id) => self.text.terminal(id).clone(),
            Symbol::Nonterminal(id) if self.is_token[id.index()] => self.stand_in(id),
            Symbol::Nonterminal(_) => return symbol,
        };
        let id: TerminalId = self.view.grammar.add_terminal(terminal);
        if id.index() == self.view.symbols.len() {
            self.view.symbols.push(symbol);
        }
        id.into()
    }

    fn operator(&self, operator: &Operator) -> Operator {
        let Operator::Name(name) = operator else { return operator.clone() };
        let token = self.text.find(name).filter(|id| self.is_token[id.index()]);
        token.map_or_else(|| operator.clone(), |id| Operator::Terminal(self.stand_in(id)))
    }

    /// A literal that no terminal matches and that no other token gets.
    fn stand_in(&self, token: NonterminalId) -> Terminal {
        let mut word = format!("<{}>", self.text.name(token));
        let is_terminal = |word: &str| {
            let caseless = Terminal::Caseless(word.into());
            [Terminal::literal(word), caseless].into_iter().any(|it| self.text.has_terminal(it))
        };
        if is_terminal(&word) {
            // A token named `<A>` has the stand-in `<<A>>`, so that is taken too.
            while is_terminal(&word) || self.text.find(&word[1..word.len() - 1]).is_some() {
                word = format!("<{word}>");
            }
        }
        Terminal::Literal(word.into())
    }
}

//! Puts the tokens and the precedence that were declared into the grammar.

use kasami_grammar::{
    Lexicon, ModeChange, NonterminalId, Operator, Span, Symbol, Token, TokenAction,
};
use rustc_hash::FxHashSet;

use super::{Lowering, written};
use crate::Diagnostic;
use crate::cite::cite;
use crate::report::Halt;
use crate::syntax::{Action, Expr, ExprId, FIRST_MODE, LexiconSyntax, NameId, TokenSyntax};
use crate::write::quote;

impl Lowering<'_, '_> {
    pub(super) fn lexicon(&mut self, declared: &LexiconSyntax) -> Result<Lexicon, Halt> {
        let mut lexicon = Lexicon::new();
        lexicon.lexes_terminals = !declared.is_explicit;
        for token in &declared.tokens {
            lexicon.tokens.push(self.token(token)?);
        }
        lexicon.soft = declared.soft.iter().map(|&soft| self.symbol(soft)).collect();
        lexicon.declared = declared.declared.iter().map(|&name| self.nonterminal(name)).collect();
        lexicon.fragments = declared.fragments.iter().map(|&name| self.nonterminal(name)).collect();

        let mut modes: Vec<_> = declared.modes.iter().map(|(name, &mode)| (mode, name)).collect();
        modes.sort_unstable();
        lexicon.modes = vec![FIRST_MODE.to_owned()];
        lexicon.modes.extend(modes.iter().map(|(_, name)| name.to_string()));
        self.doubt_modes(&lexicon, modes.iter().map(|&(mode, _)| mode));

        let given: FxHashSet<_> = lexicon.tokens.iter().filter_map(Token::emits).collect();
        let has_rules = |id: NonterminalId| !self.out.grammar.rules_of(id).is_empty();
        let patterns: FxHashSet<_> = lexicon.tokens.iter().map(|token| token.pattern).collect();
        let mut known: FxHashSet<_> = lexicon.declared.iter().copied().collect();
        // A name that only `%as` gives needs no declaration of its own.
        for id in lexicon.tokens.iter().filter_map(|token| token.emits()?.nonterminal()) {
            if !has_rules(id) && !patterns.contains(&id) && known.insert(id) {
                lexicon.declared.push(id);
            }
        }
        self.out.undefined.retain(|(id, _)| !known.contains(id));
        for (&soft, symbol) in declared.soft.iter().zip(&lexicon.soft) {
            if symbol.nonterminal().is_some() && !given.contains(symbol) {
                let error = Diagnostic::error("only a token or a string can be soft");
                self.report.error(error.at(self.syntax.span(soft), ""))?;
            }
        }
        Ok(lexicon)
    }

    fn token(&mut self, declared: &TokenSyntax) -> Result<Token, Halt> {
        let action = match declared.action {
            Action::Emit(symbol) => TokenAction::Emit(self.symbol(symbol)),
            Action::EmitTerminal => TokenAction::EmitTerminal,
            Action::Skip => TokenAction::Skip,
            Action::More => TokenAction::More,
            Action::Reject => TokenAction::Reject,
        };
        let stem = match action {
            TokenAction::Emit(Symbol::Nonterminal(id)) => self.out.grammar.name(id).to_owned(),
            TokenAction::Skip => "Skipped".to_owned(),
            _ => "Pattern".to_owned(),
        };
        let mut token = Token::with_action(self.pattern(declared.pattern, &stem)?, action);
        token.followed_by = declared.followed_by.map(|it| self.pattern(it, &stem)).transpose()?;
        token.modes.clone_from(&declared.modes);
        token.mode_changes.clone_from(&declared.mode_changes);
        token.at_line_start = declared.at_line_start;
        token.span = written(declared.span);
        Ok(token)
    }

    /// The nonterminal that `expr` names, or else a helper that derives it.
    fn pattern(&mut self, expr: ExprId, stem: &str) -> Result<NonterminalId, Halt> {
        if let Expr::Name(name) = *self.syntax.expr(self.syntax.ungrouped(expr)) {
            return Ok(self.nonterminal(name));
        }
        let helper = self.named_helper(stem, self.syntax.span(expr));
        self.define(helper, expr)?;
        Ok(helper)
    }

    pub(super) fn nonterminal(&mut self, name: NameId) -> NonterminalId {
        self.names.id(name, self.syntax.names[name.index()].first_seen, &mut self.out.grammar)
    }

    /// Warns of a mode that is entered and has no token, which is what a mistyped name gives.
    fn doubt_modes(&mut self, lexicon: &Lexicon, modes: impl Iterator<Item = (usize, Span)>) {
        let filled: FxHashSet<_> = lexicon.tokens.iter().flat_map(|token| &token.modes).collect();
        let changes = lexicon.tokens.iter().flat_map(|token| &token.mode_changes);
        let changes: FxHashSet<_> = changes.collect();
        for (mode, span) in modes.filter(|(mode, _)| !filled.contains(mode)) {
            if changes.contains(&ModeChange::Set(mode)) || changes.contains(&ModeChange::Push(mode))
            {
                let message = format!("the mode {} has no tokens", cite(&lexicon.modes[mode]));
                self.report.warn(|| Diagnostic::warning(message).at(span, ""));
            }
        }
    }

    /// Makes a rule of the shape of a loop or an option take as little as it can.
    pub(super) fn make_lazy(&mut self, name: NameId) -> Result<(), Halt> {
        let id = self.nonterminal(name);
        let grammar = &mut self.out.grammar;
        if grammar.rules_of(id).len() > 1 {
            grammar.mark_non_greedy(id);
            return Ok(());
        }
        let error = Diagnostic::error("only a rule with several alternatives can be lazy");
        let error = error.at(self.syntax.names[name.index()].first_seen, "");
        self.report.error(error.help("write a loop as `Any -> ε | Any [^]`"))
    }

    pub(super) fn check_end(&mut self) -> Result<(), Halt> {
        let Some(end) = self.out.end else { return Ok(()) };
        self.out.undefined.retain(|&(id, _)| id != end);
        match self.out.grammar.span(end).filter(|_| !self.out.grammar.rules_of(end).is_empty()) {
            Some(span) => {
                let error =
                    Diagnostic::error("this is the end of the input, so it cannot have rules");
                self.report.error(error.at(span, ""))
            }
            None => Ok(()),
        }
    }

    /// Adds the levels, and warns of what in them or in a `%prec` can have no effect.
    pub(super) fn precedence(&mut self) {
        let grammar = &mut self.out.grammar;
        for level in &self.syntax.declarations.precedence {
            grammar.add_precedence_level(level.clone());
        }
        let cited: FxHashSet<_> = grammar.rules().iter().filter_map(|it| it.precedence()).collect();
        let terminals: FxHashSet<_> = grammar.terminals().iter().collect();
        let mut declared = FxHashSet::default();
        let mut warn = |operator: &Operator, fault: &str, span: Option<Span>| {
            let written = match operator {
                Operator::Terminal(terminal) => quote(terminal),
                Operator::Name(name) => name.to_string(),
                _ => return,
            };
            let mut warning = Diagnostic::warning(format!("{} {fault}", cite(&written)));
            warning.labels.extend(span.map(|span| (span, String::new())));
            self.report.warn_once(warning);
        };
        for level in grammar.precedence() {
            for operator in &level.operators {
                let occurs = match operator {
                    Operator::Terminal(terminal) => terminals.contains(terminal),
                    Operator::Name(name) => grammar.find(name).is_some(),
                    _ => true,
                };
                if !declared.insert(operator) {
                    warn(operator, "already has a precedence", level.span);
                } else if !occurs && !cited.contains(operator) {
                    warn(operator, "has a precedence, but is in no rule", level.span);
                }
            }
        }
        for rule in grammar.rules() {
            if let Some(operator) = rule.precedence().filter(|it| !declared.contains(it)) {
                warn(operator, "has no precedence to give to this rule", rule.span());
            }
        }
    }
}

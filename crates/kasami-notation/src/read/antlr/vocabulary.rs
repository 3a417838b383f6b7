//! The kinds of token that the parser can meet, and the one that each literal stands for.

use kasami_grammar::{CharSet, Span, Terminal};
use rustc_hash::{FxHashMap, FxHashSet};

use super::characters::terminals;
use super::gather::Whole;
use super::rules::add_helper;
use super::unit::{Atom, END_OF_INPUT, Element, Literal, Rule, Unit, is_token_name};
use crate::Diagnostic;
use crate::cite::cite;
use crate::report::{Halt, Report};
use crate::syntax::{Action, Expr, ExprId, NameId, Syntax, TokenSyntax};

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Kind {
    Named(NameId),
    /// A literal of a combined grammar that no lexer rule stands for.
    Literal(Terminal),
}

pub(super) struct Vocabulary<'u> {
    by_literal: FxHashMap<&'u str, Kind>,
    /// What `.` matches in a parser rule.
    pub(super) visible: Vec<Kind>,
}

impl<'u> Vocabulary<'u> {
    /// Also declares the tokens that have no lexer rule.
    pub(super) fn new(
        whole: &Whole,
        rules: &[(&Unit, &'u Rule)],
        syntax: &mut Syntax,
        report: &mut Report,
    ) -> Result<Self, Halt> {
        let mut vocabulary = Self { by_literal: FxHashMap::default(), visible: Vec::new() };
        let (lexical, phrases): (Vec<&Rule>, Vec<&Rule>) =
            rules.iter().map(|&(_, rule)| rule).partition(|rule| rule.is_lexical());
        let mut is_fragment = FxHashMap::default();
        for rule in &lexical {
            is_fragment.insert(&*rule.name.text, rule.is_fragment);
            let own = Kind::Named(syntax.name(&rule.name.text, rule.name.span));
            if let Some(literal) = rule.alias() {
                vocabulary.by_literal.entry(&literal.spelling).or_insert(own);
            }
            if let Some(given) = rule.gives().filter(|_| !rule.is_fragment) {
                vocabulary.visible.push(Kind::Named(syntax.name(&given.text, given.span)));
            }
        }
        for name in whole.units().flat_map(|unit| &unit.tokens) {
            is_fragment.entry(&name.text).or_insert_with(|| {
                declare(&name.text, name.span, syntax);
                false
            });
        }

        let mut lexed = FxHashMap::<Vec<CharSet>, Span>::default();
        for (atom, span) in phrases.iter().flat_map(|rule| rule.atoms()) {
            match atom {
                Atom::Name(name) if is_token_name(name) && **name != *END_OF_INPUT => {
                    let fault = match is_fragment.insert(name, false) {
                        Some(false) => continue,
                        Some(true) => "is a fragment, so the lexer never gives it",
                        None => "has no lexer rule, so it matches nothing",
                    };
                    declare(name, span, syntax);
                    report.warn(|| {
                        Diagnostic::warning(format!("{} {fault}", cite(name))).at(span, "")
                    });
                }
                Atom::Literal(Literal { codes, spelling })
                    if !vocabulary.by_literal.contains_key(&**spelling) =>
                {
                    if whole.is_split() {
                        let error =
                            Diagnostic::error("no lexer rule is just this literal").at(span, "");
                        report
                            .error(error.help("a parser grammar cannot add tokens to its lexer"))?;
                    }
                    let mut terminals = terminals(codes, whole.lexer().is_caseless);
                    let text = terminals.iter().flat_map(Terminal::char_sets).collect();
                    let first = *lexed.entry(text).or_insert(span);
                    if first != span {
                        terminals = vec![Terminal::Set(CharSet::default())];
                        report.warn(|| {
                            Diagnostic::warning("this literal matches nothing")
                                .at(span, "")
                                .at(first, "this one is another token, and takes its text")
                        });
                    }
                    let kind = implicit(terminals, span, syntax);
                    vocabulary.visible.push(kind.clone());
                    vocabulary.by_literal.insert(spelling, kind);
                }
                _ => {}
            }
        }
        vocabulary.lex_excluded_literals(&phrases, syntax);
        let mut seen = FxHashSet::default();
        vocabulary.visible.retain(|kind| seen.insert(kind.clone()));
        Ok(vocabulary)
    }

    /// A literal after `~` is a token, although it may be in no rule that is made.
    fn lex_excluded_literals(&self, phrases: &[&Rule], syntax: &mut Syntax) {
        let alternatives = phrases.iter().flat_map(|rule| &rule.alternatives);
        let mut seen = FxHashSet::default();
        for (element, _) in alternatives.flat_map(|it| &it.elements) {
            let Element::Except(atoms) = element else { continue };
            for (atom, span) in atoms {
                if let Atom::Literal(literal) = atom
                    && let kind @ Kind::Literal(terminal) = self.of_literal(literal)
                    && !terminal.matches_nothing()
                    && seen.insert(kind)
                {
                    let literal = kind.expr(*span, syntax);
                    let token = TokenSyntax::new(literal, Action::Emit(literal), *span);
                    syntax.declarations.lexicon().tokens.push(token);
                }
            }
        }
    }

    pub(super) fn of_literal(&self, literal: &Literal) -> &Kind {
        &self.by_literal[&*literal.spelling]
    }
}

fn declare(name: &str, span: Span, syntax: &mut Syntax) {
    let name = syntax.name(name, span);
    syntax.declarations.lexicon().declared.push(name);
}

/// A literal that is not one terminal needs a rule, which comes before those of the lexer.
fn implicit(terminals: Vec<Terminal>, span: Span, syntax: &mut Syntax) -> Kind {
    if let [only] = &terminals[..] {
        return Kind::Literal(only.clone());
    }
    let items: Vec<_> = terminals.into_iter().map(|it| syntax.terminal(it, span)).collect();
    let body = syntax.sequence(&items, span);
    let name = add_helper("Literal", span, syntax, |_, _| vec![body]);
    let pattern = syntax.add(Expr::Name(name), span);
    let token = TokenSyntax::new(pattern, Action::Emit(pattern), span);
    syntax.declarations.lexicon().tokens.push(token);
    Kind::Named(name)
}

impl Kind {
    pub(super) fn expr(&self, span: Span, syntax: &mut Syntax) -> ExprId {
        match self {
            &Self::Named(name) => syntax.add(Expr::Name(name), span),
            Self::Literal(terminal) => syntax.terminal(terminal.clone(), span),
        }
    }
}

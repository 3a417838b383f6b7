//! Says what each token of a yacc grammar matches: a word, or the text that another file defines.

use kasami_grammar::{CharSet, Operator, Span, Terminal};
use rustc_hash::{FxHashMap, FxHashSet};

use super::scanner::add_scanner;
use crate::Diagnostic;
use crate::cite::cite;
use crate::report::Report;
use crate::syntax::{
    Action, Annotation, Expr, ExprId, ParserToken, ParserTokens, Syntax, TokenSyntax,
};

/// What stands for a token in rules, and in precedence declarations.
type Meaning = (ExprId, Operator);

pub(crate) fn bind_parser_tokens(syntax: &mut Syntax, report: &mut Report) {
    let ParserTokens { all: tokens, scanner, .. } =
        std::mem::take(&mut syntax.declarations.parser_tokens);
    if tokens.is_empty() && scanner.is_empty() {
        return;
    }
    let own_place = add_scanner(scanner, &tokens, syntax, report);
    let is_defined =
        |token: &ParserToken| token.text().is_none() && syntax.is_head(&token.spelling);
    let has_lexer = syntax.declarations.lexicon.is_some() || tokens.iter().any(is_defined);
    let mut binder = Binder::new(syntax, report, &tokens, own_place);
    let mut operators = FxHashMap::default();
    for token in tokens.iter().filter(|token| !token.uses.is_empty()) {
        let (expr, operator) = match token.is_end {
            true => (binder.syntax.add(Expr::End, token.span), name_of(token)),
            false if has_lexer => binder.as_text(token),
            false => binder.as_word(token),
        };
        for &place in &token.uses {
            binder.syntax.replace(place, binder.syntax.expr(expr).clone());
        }
        operators.insert(name_of(token), operator);
    }
    drop_idle_operators(syntax, &tokens);
    syntax.change_operators(|operator| {
        if let Some(meant) = operators.get(operator) {
            operator.clone_from(meant);
        }
    });
}

fn name_of(token: &ParserToken) -> Operator {
    Operator::Name(token.spelling.clone())
}

/// In yacc `%left` also declares a token, so one that no rule has is no slip.
fn drop_idle_operators(syntax: &mut Syntax, tokens: &[ParserToken]) {
    let unused = tokens.iter().filter(|token| token.uses.is_empty() || token.is_end);
    let mut idle: FxHashSet<_> = unused.map(name_of).collect();
    for id in syntax.exprs() {
        if let Expr::Annotated(_, annotation) = syntax.expr(id)
            && let Annotation::Precedence(operator) = &**annotation
        {
            idle.remove(operator);
        }
    }
    syntax.declarations.precedence.retain_mut(|level| {
        level.operators.retain(|operator| !idle.contains(operator));
        !level.operators.is_empty()
    });
}

struct Binder<'a, 'l> {
    syntax: &'a mut Syntax,
    report: &'a mut Report<'l>,
    /// The token that each word stands for. A name comes first, then a character, then a string.
    owners: FxHashMap<&'a str, &'a str>,
    /// The names that the lexicon gives or skips.
    given: FxHashSet<Box<str>>,
    /// Where in the lexicon a token goes that has rules and no declaration.
    place: usize,
}

impl<'a, 'l> Binder<'a, 'l> {
    fn new(
        syntax: &'a mut Syntax,
        report: &'a mut Report<'l>,
        tokens: &'a [ParserToken],
        place: usize,
    ) -> Self {
        let mut used: Vec<_> = tokens.iter().filter(|token| !token.uses.is_empty()).collect();
        used.sort_by_key(|token| (token.text().is_some(), token.spelling.starts_with('"')));
        let own = used.iter().map(|token| (token.text().unwrap_or(&token.spelling), token));
        let aliases = used.iter().filter_map(|token| Some((token.alias.as_deref()?, token)));
        let mut owners = FxHashMap::default();
        for (word, token) in own.chain(aliases) {
            owners.entry(word).or_insert(&*token.spelling);
        }

        let patterns = syntax.declarations.lexicon.iter().flat_map(|lexicon| &lexicon.tokens);
        let named = patterns.map(|token| match token.action {
            Action::Emit(given) => given,
            _ => token.pattern,
        });
        let given = named.filter_map(|id| match syntax.expr(id) {
            Expr::Name(name) => Some(syntax.names[name.index()].text.clone()),
            _ => None,
        });
        let given = given.collect();
        Self { syntax, report, owners, given, place }
    }

    fn as_word(&mut self, token: &ParserToken) -> Meaning {
        let (spelling, span) = (&*token.spelling, token.span);
        let owns = |word: &&str| self.owners.get(word) == Some(&spelling);
        let is_one_word = |word: &&str| !word.is_empty() && !word.contains(char::is_whitespace);
        if let Some(text) = token.text() {
            if text.contains(char::is_whitespace) && text.chars().nth(1).is_some() {
                let note = r"in the input, a space within this string is written `\x20`";
                self.report.warn_once(Diagnostic::note(note).at(span, ""));
            }
            if owns(&text) {
                return self.literal(text, span);
            }
            let message = format!(
                "{} is another token, so this one keeps its quotes in the input",
                cite(text)
            );
            self.report.warn(|| Diagnostic::note(message).at(span, ""));
            return self.literal(spelling, span);
        }
        if spelling == "error" {
            let note = Diagnostic::note("`error` is read as a token like any other");
            self.report.warn(|| note.at(span, ""));
        }
        let Some(alias) = token.alias.as_deref().filter(owns).filter(is_one_word) else {
            return self.literal(spelling, span);
        };
        if alias == spelling {
            return self.literal(spelling, span);
        }
        let words = [spelling, alias].map(|word| self.literal(word, span).0);
        self.syntax.define(spelling, span, &words);
        let helper = self.syntax.name(spelling, span);
        self.syntax.names[helper.index()].is_helper = true;
        (self.syntax.reference(spelling, span), name_of(token))
    }

    fn as_text(&mut self, token: &ParserToken) -> Meaning {
        let (name, span) = (&*token.spelling, token.span);
        if let Some(text) = token.text() {
            return self.literal(text, span);
        }
        let is_given = self.given.contains(name);
        if name == "error" && !is_given {
            return (self.syntax.terminal(Terminal::Set(CharSet::default()), span), name_of(token));
        }
        let is_defined = self.syntax.is_head(name);
        let is_explicit = self.syntax.declarations.lexicon().is_explicit;
        if let Some(alias) = token.alias.as_deref().filter(|alias| !alias.is_empty())
            && !(is_given || is_defined || is_explicit)
        {
            let note = Diagnostic::note("a token that no file defines matches its alias");
            self.report.warn_once(note.at(span, ""));
            return self.literal(alias, span);
        }
        let (reference, id) = (self.syntax.reference(name, span), self.syntax.name(name, span));
        let lexicon = self.syntax.declarations.lexicon();
        if !is_given && is_defined {
            let token = TokenSyntax::new(reference, Action::Emit(reference), span);
            lexicon.tokens.insert(self.place, token);
            self.place += 1;
        } else if !is_given {
            lexicon.declared.push(id);
            self.report.warn(|| {
                Diagnostic::warning(format!("no text is read as the token {}", cite(name)))
                    .at(span, "")
                    .help("define it in a native file, and give that `--with` too")
            });
        }
        (reference, name_of(token))
    }

    fn literal(&mut self, text: &str, span: Span) -> Meaning {
        let terminal = Terminal::literal(text);
        (self.syntax.terminal(terminal.clone(), span), Operator::Terminal(terminal))
    }
}

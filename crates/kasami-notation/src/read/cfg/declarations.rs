//! The lines of the native notation that begin with `%`.

use std::ops::Range;

use kasami_grammar::{Associativity, ModeChange, Operator, PrecedenceLevel, Span, TreeOrder};

use crate::Diagnostic;
use crate::cite::{cite, cite_choices};
use crate::read::File;
use crate::suggest::closest;
use crate::syntax::{Action, ExprId, NameId, Token, TokenSyntax};

const DECLARATIONS: [&str; 17] = [
    "%start",
    "%token",
    "%skip",
    "%soft",
    "%left",
    "%right",
    "%nonassoc",
    "%precedence",
    "%more",
    "%reject",
    "%literal",
    "%fragment",
    "%declare",
    "%end",
    "%explicit",
    "%lazy",
    "%first-alternative",
];

const OPTIONS: [&str; 7] = ["%as", "%in", "%begin", "%push", "%pop", "%line-start", "%before"];

/// A word with `%`, and the names and terminals after it.
pub(super) struct Clause<'t> {
    pub(super) keyword: &'t str,
    pub(super) range: Range<usize>,
    pub(super) arguments: Vec<(Token<'t>, Range<usize>)>,
}

/// Records one line: a declaration and, for tokens, its options.
pub(super) fn declare(
    first: Clause,
    options: Vec<Clause>,
    file: &mut File,
) -> Result<(), Diagnostic> {
    let span = file.span(first.range.clone());
    let action = match first.keyword {
        "%token" => None,
        "%skip" => Some(Action::Skip),
        "%more" => Some(Action::More),
        "%reject" => Some(Action::Reject),
        "%literal" => Some(Action::EmitTerminal),
        _ => {
            declare_plain(first, span, file)?;
            let Some(option) = options.first() else { return Ok(()) };
            let error = Diagnostic::error(format!("unexpected {}", cite(option.keyword)));
            let error = error.at(file.span(option.range.clone()), "");
            return Err(error.help("a declaration begins on a new line"));
        }
    };
    file.syntax.declarations.lexicon();
    // A bare `%token` makes the terminals the only tokens.
    if action.is_none() && first.arguments.is_empty() && options.is_empty() {
        return Ok(());
    }
    let patterns =
        first.names(file)?.into_iter().map(|(name, span)| file.syntax.reference(&name, span));
    let patterns: Vec<ExprId> = patterns.collect();
    let mut model = TokenSyntax::new(patterns[0], action.unwrap_or(Action::Skip), span);
    let mut given = None;
    for option in options {
        match option.keyword {
            "%as" if action.is_none() => given = Some(option.only_symbol(file)?),
            _ => apply_option(option, &mut model, file)?,
        }
    }
    for pattern in patterns {
        let action = action.unwrap_or(Action::Emit(given.unwrap_or(pattern)));
        let token =
            TokenSyntax { pattern, action, span: file.syntax.span(pattern), ..model.clone() };
        file.syntax.declarations.lexicon().tokens.push(token);
    }
    Ok(())
}

fn declare_plain(clause: Clause, span: Span, file: &mut File) -> Result<(), Diagnostic> {
    let associativity = match clause.keyword {
        "%left" => Associativity::Left,
        "%right" => Associativity::Right,
        "%nonassoc" => Associativity::NonAssociative,
        "%precedence" => Associativity::Unspecified,
        _ => return declare_other(clause, file),
    };
    let symbols = clause.symbols(file)?.into_iter().filter_map(|(token, _)| operator(token));
    let mut level = PrecedenceLevel::new(associativity, symbols.collect());
    level.span = Some(file.rest_of_line(span.start as usize));
    file.syntax.declarations.precedence.push(level);
    Ok(())
}

fn declare_other(clause: Clause, file: &mut File) -> Result<(), Diagnostic> {
    match clause.keyword {
        "%soft" => {
            let symbols = clause.symbols(file)?.into_iter();
            let soft: Vec<_> = symbols.map(|(token, span)| expression(token, span, file)).collect();
            file.syntax.declarations.lexicon().soft.extend(soft);
        }
        "%fragment" => {
            let names = clause.name_ids(file)?;
            file.syntax.declarations.lexicon().fragments.extend(names);
        }
        "%declare" => {
            let names = clause.name_ids(file)?;
            file.syntax.declarations.lexicon().declared.extend(names);
        }
        "%lazy" => {
            let names = clause.name_ids(file)?;
            file.syntax.declarations.non_greedy.extend(names);
        }
        "%end" => {
            let (name, span) = clause.only_name(file)?;
            let name = file.syntax.name(&name, span);
            if *file.syntax.declarations.end_of_input.get_or_insert(name) != name {
                return Err(Diagnostic::error("the end already has a name").at(span, ""));
            }
        }
        "%explicit" => {
            clause.nothing(file)?;
            file.syntax.declarations.lexicon().is_explicit = true;
        }
        "%first-alternative" => {
            clause.nothing(file)?;
            file.syntax.declarations.tree_order = TreeOrder::FirstAlternative;
        }
        _ => return Err(clause.unknown("declaration", &DECLARATIONS, file)),
    }
    Ok(())
}

fn apply_option(
    option: Clause,
    token: &mut TokenSyntax,
    file: &mut File,
) -> Result<(), Diagnostic> {
    let mode = |(name, span): (String, Span), file: &mut File| {
        file.syntax.declarations.lexicon().mode(&name, span)
    };
    match option.keyword {
        "%in" => token.modes = option.names(file)?.into_iter().map(|it| mode(it, file)).collect(),
        "%begin" => token.mode_changes.push(ModeChange::Set(mode(option.only_name(file)?, file))),
        "%push" => token.mode_changes.push(ModeChange::Push(mode(option.only_name(file)?, file))),
        "%pop" => {
            option.nothing(file)?;
            token.mode_changes.push(ModeChange::Pop);
        }
        "%line-start" => {
            option.nothing(file)?;
            token.at_line_start = true;
        }
        "%before" => token.followed_by = Some(option.only_symbol(file)?),
        "%as" => {
            let error = Diagnostic::error("only `%token` takes `%as`");
            return Err(error.at(file.span(option.range), ""));
        }
        _ => return Err(option.unknown("option of a token", &OPTIONS, file)),
    }
    Ok(())
}

/// What a name or a terminal is in a precedence declaration.
pub(super) fn operator(token: Token) -> Option<Operator> {
    match token {
        Token::Name(name) => Some(Operator::Name(name.into())),
        Token::Terminal(terminal) => Some(Operator::Terminal(terminal)),
        _ => None,
    }
}

fn expression(token: Token, span: Span, file: &mut File) -> ExprId {
    match token {
        Token::Terminal(terminal) => file.syntax.terminal(terminal, span),
        Token::Name(name) => file.syntax.reference(&name, span),
        _ => unreachable!("`symbols` gives nothing else"),
    }
}

impl<'t> Clause<'t> {
    fn needs(&self, what: &str, span: Span) -> Diagnostic {
        Diagnostic::error(format!("{} needs {what}", cite(self.keyword))).at(span, "")
    }

    fn unknown(&self, kind: &str, known: &[&str], file: &File) -> Diagnostic {
        let error = Diagnostic::error(format!("{} is no {kind}", cite(self.keyword)));
        let error = error.at(file.span(self.range.clone()), "");
        match closest(known.iter().copied(), self.keyword).as_slice() {
            [] => error.help(format!("write {}", cite_choices(known))),
            close => error.help(format!("did you mean {}?", cite_choices(close))),
        }
    }

    /// One or more arguments, all of which `fit`.
    fn all(
        mut self,
        what: &str,
        fits: fn(&Token) -> bool,
        file: &File,
    ) -> Result<Vec<(Token<'t>, Span)>, Diagnostic> {
        if self.arguments.is_empty() {
            return Err(self.needs(what, file.span(self.range.clone())));
        }
        let arguments = std::mem::take(&mut self.arguments);
        let check = |(token, range): (Token<'t>, Range<usize>)| match token {
            Token::Fault(error) => Err(error.at(file.span(range), "")),
            token if fits(&token) => Ok((token, file.span(range))),
            Token::Define => {
                Err(self.needs(what, file.span(range)).help("a rule begins on a new line"))
            }
            _ => Err(self
                .needs(what, file.span(range))
                .help(r#"give a pattern a rule of its own, as in `Space -> " "+`"#)),
        };
        arguments.into_iter().map(check).collect()
    }

    fn symbols(self, file: &File) -> Result<Vec<(Token<'t>, Span)>, Diagnostic> {
        self.all("names or strings", |it| matches!(it, Token::Name(_) | Token::Terminal(_)), file)
    }

    fn names(self, file: &File) -> Result<Vec<(String, Span)>, Diagnostic> {
        let all = self.all("names", |token| matches!(token, Token::Name(_)), file)?;
        let text = |(token, span)| match token {
            Token::Name(name) => Some((name.into_owned(), span)),
            _ => None,
        };
        Ok(all.into_iter().filter_map(text).collect())
    }

    fn name_ids(self, file: &mut File) -> Result<Vec<NameId>, Diagnostic> {
        Ok(self.names(file)?.iter().map(|(name, span)| file.syntax.name(name, *span)).collect())
    }

    fn at_most(&self, count: usize, what: &str, file: &File) -> Result<(), Diagnostic> {
        let Some((_, range)) = self.arguments.get(count) else { return Ok(()) };
        let error = Diagnostic::error(format!("{} takes {what}", cite(self.keyword)));
        Err(error.at(file.span(range.clone()), ""))
    }

    fn nothing(&self, file: &File) -> Result<(), Diagnostic> {
        self.at_most(0, "nothing", file)
    }

    fn only_name(self, file: &File) -> Result<(String, Span), Diagnostic> {
        self.at_most(1, "one name", file)?;
        Ok(self.names(file)?.remove(0))
    }

    fn only_symbol(self, file: &mut File) -> Result<ExprId, Diagnostic> {
        self.at_most(1, "one name or string", file)?;
        let (token, span) = self.symbols(file)?.remove(0);
        Ok(expression(token, span, file))
    }
}

//! yacc and Bison: the rules, tokens and precedence, without code or types.

mod declarations;
mod words;

use std::iter::Peekable;
use std::ops::Range;

use kasami_grammar::Operator;

use self::words::{Word, words};
use super::File;
use crate::Diagnostic;
use crate::report::Halt;
use crate::syntax::{Annotation, Expr, Parser, Style, Token};

const STYLE: Style =
    Style { is_free_form: true, ..Style::by_lines("s: 'a' s | %empty;", "/* text */") };

type Placed<'t> = (Word<'t>, Range<usize>);

pub(super) fn parse(mut file: File) -> Result<(), Halt> {
    // A token may be declared after the rules that use it.
    let mut rules = Vec::new();
    let has_sections = words(file.text).any(|(word, _)| matches!(word, Word::Section));
    let (mut words, mut in_rules) = (words(file.text).peekable(), !has_sections);
    while let Some((word, range)) = words.next() {
        file.poll(file.span(range.clone()))?;
        match word {
            Word::Section if in_rules => break,
            Word::Section => in_rules = true,
            Word::Directive("%dprec" | "%expect" | "%expect-rr") if in_rules => drop(words.next()),
            Word::Code if file.text[range.clone()].starts_with("%?") => {
                let warning = "this predicate is not run, so it always holds";
                file.warn_once(Diagnostic::warning(warning), range);
            }
            Word::Directive("%merge") | Word::Code => {}
            Word::Directive(name) if name != "%empty" && !(name == "%prec" && in_rules) => {
                let arguments = arguments(&mut words, range.end, has_sections, file.text);
                declarations::declare(name, range.clone(), arguments, &mut file)?;
                rules.push((Word::Section, range));
            }
            // The oldest yaccs write an action as `= { … }`.
            Word::Mark("=") if matches!(words.peek(), Some((Word::Code, _))) => {}
            word => rules.push((word, range)),
        }
    }
    declarations::resolve_aliases(&mut file);
    read_rules(rules, Parser::new(file, STYLE))
}

/// What belongs to the declaration whose keyword ends at `end`.
fn arguments<'t>(
    words: &mut Peekable<impl Iterator<Item = Placed<'t>>>,
    mut end: usize,
    has_sections: bool,
    text: &str,
) -> Vec<Placed<'t>> {
    // Without `%%`, only the end of the line tells a declaration from the next rule.
    let mut is_argument = |(word, next): &Placed| {
        let is_cut = !has_sections && text[end..next.start].contains('\n');
        end = next.end;
        !is_cut
            && !matches!(
                word,
                Word::Directive(_) | Word::Section | Word::Mark(";") | Word::Fault(_)
            )
    };
    std::iter::from_fn(|| words.next_if(&mut is_argument)).collect()
}

/// Reads the words of the rules, in which [`Word::Section`] stands for each declaration.
fn read_rules<'f>(rules: Vec<Placed<'f>>, mut parser: Parser<'f, '_>) -> Result<(), Halt> {
    let mut words = rules.into_iter().peekable();
    while let Some((word, mut range)) = words.next() {
        let next = words.peek().map(|(next, _)| next);
        let file = &mut parser.file;
        let token = match word {
            Word::Section => {
                parser.flush()?;
                continue;
            }
            Word::Directive("%prec") => {
                let named = words.next_if(|(word, _)| spelling(word).is_some());
                range.end = named.as_ref().map_or(range.end, |(_, after)| after.end);
                match named.and_then(|(word, _)| spelling(&word)) {
                    Some(spelling) => {
                        Token::Annotation(Annotation::Precedence(operator(&spelling, file)))
                    }
                    None => Token::fault("`%prec` needs a token"),
                }
            }
            Word::Directive(_) => Token::Empty,
            Word::Fault(fault) => fault,
            // A rule goes on after its semicolon if a bar follows.
            Word::Mark(";") if matches!(next, Some(Word::Mark("|" | ";"))) => continue,
            Word::Mark(";") => Token::End,
            Word::Mark(":") => Token::Define,
            Word::Mark("|") => Token::Bar,
            Word::Name(name) if !is_token(name, file) => Token::name(name),
            Word::Name(name) if matches!(next, Some(Word::Mark(":"))) => {
                let error = Diagnostic::error("this name is a token, so it cannot have rules");
                file.report.error(error.at(file.span(range.clone()), ""))?;
                Token::name(name)
            }
            word => match spelling(&word) {
                Some(spelling) => use_token(&spelling, range.clone(), file),
                None => Token::unexpected(&file.text[range.clone()]),
            },
        };
        parser.push(token, range)?;
    }
    parser.flush()
}

fn is_token(name: &str, file: &File) -> bool {
    matches!(name, "error" | "YYEOF") || file.syntax.declarations.parser_tokens.find(name).is_some()
}

/// The spelling that a token is known by, if the word can be one.
fn spelling(word: &Word) -> Option<String> {
    match word {
        Word::Name(name) => Some((*name).to_owned()),
        Word::Character(text) => Some(format!("'{text}'")),
        Word::Alias(text) => Some(format!("\"{text}\"")),
        _ => None,
    }
}

/// A token in a precedence, under its name if it is written by its alias.
fn operator(spelling: &str, file: &File) -> Operator {
    let tokens = &file.syntax.declarations.parser_tokens;
    Operator::Name(tokens.find(spelling).map_or(spelling, |it| &tokens.all[it].spelling).into())
}

/// A stand-in for a token, which gets its meaning when all files are read.
pub(super) fn use_token(spelling: &str, range: Range<usize>, file: &mut File) -> Token<'static> {
    let span = file.span(range);
    let stand_in = file.syntax.add(Expr::Prose, span);
    let tokens = &mut file.syntax.declarations.parser_tokens;
    let index = tokens.add(spelling, span);
    tokens.all[index].uses.push(stand_in);
    tokens.all[index].is_end |= spelling == "YYEOF";
    Token::Operand(stand_in)
}

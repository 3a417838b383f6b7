//! BNF, with names in angle brackets.
//!
//! Whether brackets and the like are operators or terminals depends on the file's [`Dialect`].

mod pieces;
mod survey;

use std::ops::Range;

use self::pieces::{Piece, Pieces, angled_length, is_closing};
use self::survey::{Dialect, Survey, is_postfix};
use super::class::{self, Members};
use super::{File, doubt, scan};
use crate::Diagnostic;
use crate::cite::cite;
use crate::report::Halt;
use crate::syntax::{Parser, Style, Times, Token};

const STYLE: Style = Style::by_lines(r#"<s> ::= "a" <s> | "b""#, "; text");
/// How far a line is searched from a word in it, which keeps reading linear.
const LONGEST_LINE: usize = 200;
const QUOTING: &str = "to be explicit, put every terminal in quotes";

pub(super) fn parse(file: File) -> Result<(), Halt> {
    let survey = Survey::of(file.text, file.epsilon);
    let mut pieces = Pieces::new(file.text);
    let mut parser = Parser::new(file, STYLE);
    let is_quoted = survey.dialect == Dialect::Quoted;
    while let Some((piece, range)) = pieces.next(&survey) {
        let file = &mut parser.file;
        let token = match piece {
            Piece::Head(name) => {
                let close = range.start + angled_length(&file.text[range.clone()]);
                parser.push(Token::Name(scan::spaced(name)), range.start..close)?;
                parser.push(Token::Define, close..range.end)?;
                continue;
            }
            Piece::Name(name) if !survey.heads.contains(name) && is_empty_name(name) => {
                Token::Empty
            }
            Piece::Name(name) => Token::Name(scan::spaced(name)),
            Piece::Bar => Token::Bar,
            Piece::Quoted(content) => string(content, range.clone(), &survey, file),
            Piece::Escaped(content) => {
                doubt::escaped_quote(file, range.clone());
                Token::literal(&scan::unescape_quotes(content))
            }
            Piece::Class(written) => {
                doubt::borrowed_class(file, range.clone());
                class::token(class::members_until_bracket(&mut &written[1..], Members::Backslash))
            }
            Piece::Sign(sign) => Token::literal(sign),
            Piece::Prose => Token::Prose,
            Piece::Gap => Token::Ellipsis,
            Piece::Bare(";") if survey.ends_rules && pieces.is_at_rule_end() => {
                if !is_quoted {
                    let note = "the `;` after each rule is read as its end, not as a terminal";
                    file.warn_once(Diagnostic::note(note), range.clone());
                }
                Token::End
            }
            Piece::Bare(";" | "#" | "//") if is_quoted => {
                pieces.skip_line();
                continue;
            }
            Piece::Bare(word) if scan::is_epsilon(word) || file.epsilon == Some(word) => {
                Token::Empty
            }
            Piece::Bare(word) if is_empty_alternative(word, range.clone(), &survey, file.text) => {
                file.warn_once(
                    Diagnostic::note(format!("{} is read as the empty word", cite(word))),
                    range.clone(),
                );
                Token::Empty
            }
            Piece::Bare(word) => match survey.dialect {
                Dialect::Quoted => among_strings(word, range.clone(), file),
                Dialect::Sql => standard(word, range.clone(), file),
                Dialect::Extended => extended(word, range.clone(), &survey, file),
                Dialect::Bare => bare(word, range.clone(), &survey, file),
            },
        };
        parser.push(token, range)?;
    }
    parser.flush()
}

/// Whether `epsilon` or the like is a whole alternative, and no letter in a list of Greek ones.
fn is_empty_alternative(word: &str, range: Range<usize>, survey: &Survey, text: &str) -> bool {
    super::is_empty_word(word)
        && is_alternative(range, text)
        && ["alpha", "beta", "α", "β"].iter().all(|letter| !survey.words.contains(letter))
}

fn is_alternative(range: Range<usize>, text: &str) -> bool {
    let after = text[range.end..].trim_start_matches(|c: char| c != '\n' && c.is_whitespace());
    text[..range.start].trim_end().ends_with(['|', '=', '→'])
        && (after.is_empty() || after.starts_with(['|', '\n']))
}

/// Whether this is like the `e` in `<s> ::= a<s>b | e`: an alternative of a line that has its
/// first name again, and a word that some courses write for the empty one.
fn may_end_recursion(word: &str, range: Range<usize>, text: &str) -> bool {
    let is_recursive = || {
        let start = text.ceil_char_boundary(range.start.saturating_sub(LONGEST_LINE));
        let start = text[start..range.start].rfind('\n').map_or(start, |at| start + at + 1);
        let line = scan::line(&text[start..text.floor_char_boundary(range.end + LONGEST_LINE)]);
        let name = line.find('<').zip(line.find('>')).and_then(|(from, to)| line.get(from..=to));
        name.is_some_and(|name| line.matches(name).count() > 1) && line.matches('|').count() < 3
    };
    matches!(word, "e" | "nil" | "null" | "empty" | "NIL" | "NULL" | "€" | "∈")
        && is_alternative(range.clone(), text)
        && is_recursive()
}

/// Whether a `;` is set off by spaces, and only words follow it in its line.
fn begins_remark(text: &str, range: Range<usize>) -> bool {
    let rest = scan::line(&text[range.end..text.floor_char_boundary(range.end + LONGEST_LINE)]);
    text[..range.start].ends_with([' ', '\t'])
        && rest.split_whitespace().nth(1).is_some()
        && rest.chars().all(|c| c.is_alphabetic() || " ,.'".contains(c))
}

fn is_empty_name(name: &str) -> bool {
    ["empty", "epsilon", "ε"].iter().any(|known| known.eq_ignore_ascii_case(name))
}

fn string<'t>(content: &str, range: Range<usize>, survey: &Survey, file: &mut File) -> Token<'t> {
    file.warn_of_raw_escape(content, range.clone(), "BNF has no escapes");
    if content.split(['<', '>']).skip(1).step_by(2).any(|name| survey.heads.contains(name)) {
        file.warn_once(Diagnostic::warning("the name in this string is read as text"), range);
    }
    Token::literal(content)
}

/// A word or a mark in a file that has its terminals in quotes.
fn among_strings<'t>(word: &'t str, range: Range<usize>, file: &mut File) -> Token<'t> {
    if word.starts_with(scan::is_name_char) {
        warn_of_word(word, range, file);
        return Token::literal(word);
    }
    let note = "brackets, `?`, `*` and `+` are operators, since the terminals are in quotes";
    file.warn_once(Diagnostic::note(note), range);
    if is_ellipsis(word) { Token::Postfix(Times::SOME) } else { Token::operator(word) }
}

fn warn_of_word(word: &str, range: Range<usize>, file: &mut File) {
    let warning =
        Diagnostic::warning(format!("{} has no quotes, and is read as a terminal", cite(word)));
    let help = format!("a name is in `< >`; if it is the empty word, pass `--epsilon {word}`");
    file.warn_once(warning.help(help), range);
}

/// A word or a mark as the SQL standard means it.
fn standard<'t>(word: &'t str, range: Range<usize>, file: &mut File) -> Token<'t> {
    let token = match word {
        "[" | "]" => Token::operator(word),
        "{" => Token::operator("("),
        "}" => Token::operator(")"),
        _ if is_ellipsis(word) => Token::Postfix(Times::SOME),
        _ => return Token::literal(word),
    };
    let note = "as in the SQL standard, `[ ]` is an option, `{ }` a group, and `...` repeats";
    file.warn_once(Diagnostic::note(note), range);
    token
}

/// A word or a mark as a textbook's EBNF means it.
fn extended<'t>(word: &'t str, range: Range<usize>, survey: &Survey, file: &mut File) -> Token<'t> {
    let before = &file.text[..range.start];
    let follows_group = before.ends_with('}')
        || before.ends_with(')') && survey.groups.contains(&(range.start - 1));
    let is_operator = matches!(word, "[" | "]" | "{" | "}")
        || survey.groups.contains(&range.start)
        || (follows_group && word.len() == 1 && is_postfix(&file.text[range.start..]));
    if !is_operator {
        return bare(word, range, survey, file);
    }
    let warning = "`[ ]` and `{ }` are read as operators, and so is `( )` around a choice";
    file.warn_once(Diagnostic::warning(warning).help(QUOTING), range);
    Token::operator(word)
}

fn bare<'t>(word: &'t str, range: Range<usize>, survey: &Survey, file: &mut File) -> Token<'t> {
    if is_attached_operator(file.text, &range) {
        let note = Diagnostic::note("a `?`, `*` or `+` attached to a name is read as an operator");
        file.warn_once(note.help(QUOTING), range);
        return Token::operator(word);
    }
    if let [first, b'-', last] | [first, b'.', b'.', last] = *word.as_bytes()
        && class::is_range(first, last)
    {
        let help = format!("write it as `[{}-{}]`", char::from(first), char::from(last));
        let warning = Diagnostic::warning("this range is read as one terminal").help(help);
        file.warn_once(warning, range.clone());
    }
    doubt::typeset_sign(file, range.clone());
    doubt::description(file, range.clone());
    let doubt = match word {
        "[" | "{" => Some("brackets are read as terminals, not as operators"),
        _ if word.contains("::=") => Some("this is read as a terminal, since a rule begins a line"),
        "#" | "//" | "/*" | ";" if word != ";" || begins_remark(file.text, range.clone()) => {
            Some("this is read as a terminal, not as the start of a comment")
        }
        _ if is_ellipsis(word) => Some("these dots are read as a terminal, not as a range"),
        _ if begins_sentence(file.text, range.start) => {
            Some("this line is read as terminals of the rule above")
        }
        _ if word.starts_with(scan::is_quote) => {
            Some("a quote that is never closed is read as a terminal")
        }
        _ if super::is_empty_word(word) || may_end_recursion(word, range.clone(), file.text) => {
            Some("this is read as a terminal; the empty word is `\"\"` or `ε`")
        }
        _ => None,
    };
    if let Some(doubt) = doubt {
        file.warn_once(Diagnostic::warning(doubt).help(QUOTING), range);
    } else if survey.has_one_word && survey.words.contains(word) {
        warn_of_word(word, range, file);
    }
    Token::literal(word)
}

fn is_ellipsis(word: &str) -> bool {
    matches!(word, "..." | "…")
}

/// Whether a line begins at `start` that is only words, as prose is.
fn begins_sentence(text: &str, start: usize) -> bool {
    let before = text[..start].trim_end_matches(|c: char| c != '\n' && c.is_whitespace());
    let is_sentence =
        |line: &str| !line.contains(['<', '|']) && line.split_whitespace().nth(1).is_some();
    before.ends_with('\n') && is_sentence(scan::line(&text[start..]))
}

/// Whether this is a `?`, `*` or `+` straight after a name or a class.
fn is_attached_operator(text: &str, range: &Range<usize>) -> bool {
    let before = &text[..range.start];
    let mut last = before.chars().rev();
    let follows_name =
        last.next().is_some_and(is_closing) && last.next().is_some_and(|c| !c.is_whitespace());
    range.len() == 1
        && is_postfix(&text[range.start..])
        && (follows_name || pieces::ends_with_class(before))
}

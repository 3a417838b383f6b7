//! Finds the heads and alternatives of a compact grammar.

use std::ops::Range;

use kasami_limits::Limit;
use logos::Logos;
use rustc_hash::FxHashSet;

use super::remarks::{is_derivation, without_remark};
use crate::Diagnostic;
use crate::read::{File, is_name_char, is_prime};
use crate::report::Halt;
use crate::syntax::Style;

const STYLE: Style = Style::by_lines("S -> aSb | ε", "# text");
/// More bytes than this before an arrow are no row of symbols.
const LONGEST_ROW: usize = 40;

pub(super) struct Rule {
    pub(super) head: Range<usize>,
    /// Whether the head is no name, and so can only be several symbols.
    pub(super) is_row: bool,
    /// Without the white space around them.
    pub(super) alternatives: Vec<Range<usize>>,
    /// Whether a comma or semicolon after it was taken as the end of a rule.
    pub(super) is_listed: bool,
}

/// The private-use characters are what a word processor's symbol fonts leave in plain text.
#[derive(Logos, Clone, Copy, PartialEq)]
enum Lexeme {
    #[regex(
        r"-{1,4}>|[−–—‐‑─]{1,2}>|- >|:->|~>|==?>|::=|[→⇢⇝⟶➔➝➞➜⇾⭢↦⟼🡪🡒⇒⟹\u{f0ae}\u{f0e0}\u{f0de}]"
    )]
    Arrow,
    #[regex(":?=")]
    Equals,
    #[regex(":|:- |:: ")]
    Colon,
    #[regex(r"[|∣│｜¦ǀ⏐\u{f07c}\u{f0bd}]")]
    Bar,
    #[regex("[,;，；]")]
    Separator,
    #[token(r"\|")]
    #[regex(r"[\s\S]", priority = 0)]
    Other,
}

/// The length of the arrow that `text` begins with.
pub(crate) fn arrow_length(text: &str) -> Option<usize> {
    let mut lexer = Lexeme::lexer(text);
    (lexer.next() == Some(Ok(Lexeme::Arrow))).then(|| lexer.span().end)
}

struct Lines<'r, 'f, 'l> {
    file: &'r mut File<'f, 'l>,
    rules: Vec<Rule>,
    /// The heads that begin a line.
    heads: FxHashSet<&'f str>,
    pieces: u64,
}

pub(super) fn rules(file: &mut File) -> Result<Vec<Rule>, Halt> {
    let text = file.text;
    let lines = || content_lines(text);
    let heads = |sign| {
        lines().filter_map(move |(_, range)| head_and_body(text, unnumbered(text, range), sign))
    };
    // Among arrows, `G = (V, T, P, S)` is a title, and so is `Task: …` among equals signs.
    let sign = if Lexeme::lexer(text).any(|lexeme| lexeme == Ok(Lexeme::Arrow)) {
        Lexeme::Arrow
    } else if heads(Lexeme::Colon).count() > heads(Lexeme::Equals).count() {
        Lexeme::Colon
    } else {
        Lexeme::Equals
    };
    let heads = heads(Lexeme::Arrow).map(|(head, _)| &text[head]).collect();

    let mut found = Lines { file, rules: Vec::new(), heads, pieces: 0 };
    let (mut head_indent, mut is_block) = (0, false);
    let has_single_arrows = text.contains("->") || text.contains('→');
    for (indent, whole) in lines() {
        if has_single_arrows && is_derivation(&text[whole.clone()]) {
            found.file.warn_once(Diagnostic::note("a derivation like this is skipped"), whole);
            continue;
        }
        let mut range = without_remark(found.file, whole.clone());
        let line = unnumbered(text, range.clone());
        let mut lexer = Lexeme::lexer(&text[line.clone()]);
        let begins_with_bar = matches!(lexer.next(), Some(Ok(Lexeme::Bar | Lexeme::Arrow)));
        let is_indented = indent > head_indent;
        let named = head_and_body(text, line.clone(), sign)
            .filter(|_| !(is_block && is_indented && sign == Lexeme::Colon));
        let is_row = named.is_none();
        let row = || row_and_body(text, line.clone()).filter(|_| !begins_with_bar && !is_indented);
        let last = found.rules.last_mut().map(|rule| &mut rule.alternatives);
        if let Some((head, body)) = named.or_else(|| last.as_ref().and_then(|_| row())) {
            found.rules.push(Rule { head, is_row, alternatives: Vec::new(), is_listed: false });
            (head_indent, range.start) = (indent, body);
            is_block = trim(text, range.clone()).is_empty();
        } else if let Some(last) =
            last.filter(|_| is_indented || begins_with_bar || !is_title(&text[line.clone()]))
        {
            // A final bar announces this line, and under a bare head each line is an alternative.
            let is_announced =
                !begins_with_bar && last.pop_if(|end| Range::is_empty(end)).is_some();
            let goes_on = if is_block { is_indented } else { is_announced };
            if begins_with_bar {
                range.start = line.start + lexer.span().end;
            } else if !goes_on {
                found.file.report.error(STYLE.not_a_rule(found.file.span(whole)))?;
                continue;
            }
        } else {
            found.file.report.error(STYLE.not_a_rule(found.file.span(whole)))?;
            continue;
        }
        found.split_alternatives(range)?;
    }
    Ok(found.rules)
}

/// The indent and the place of each line that is not blank and no comment.
fn content_lines(text: &str) -> impl Iterator<Item = (usize, Range<usize>)> {
    let (last_closer, mut comment_end) = (text.rfind("*/").unwrap_or(0), 0);
    text.split('\n').filter_map(move |line| {
        let start = line.as_ptr().addr() - text.as_ptr().addr();
        let range = trim(text, start..start + line.len());
        let content = &text[range.clone()];
        if content.starts_with("/*") && (comment_end..last_closer).contains(&range.start) {
            comment_end = text[range.start..].find("*/").map_or(0, |at| range.start + at + 2);
        }
        // Indented under a head, `% E` is an alternative.
        let is_comment = content.starts_with('#')
            || content.starts_with("//")
            || ["% ", "; "].iter().any(|mark| line.starts_with(mark))
            || range.end <= comment_end;
        (!content.is_empty() && !is_comment)
            .then(|| (text[start..range.start].chars().count(), range))
    })
}

pub(super) fn not_a_rule(file: &File, start: usize) -> Diagnostic {
    let help = "in a context-free rule, exactly one name comes before the arrow";
    STYLE.not_a_rule(file.rest_of_line(start)).help(help)
}

impl Lines<'_, '_, '_> {
    /// Adds the alternatives in `range` to the last rule, and the further rules that it holds.
    fn split_alternatives(&mut self, range: Range<usize>) -> Result<(), Halt> {
        let text = self.file.text;
        let mut lexer = Lexeme::lexer(&text[..range.end]);
        lexer.bump(range.start);
        let mut start = range.start;
        loop {
            let lexeme = lexer.next().map(|lexeme| lexeme.unwrap_or(Lexeme::Other));
            let at = lexer.span();
            let (end, next_rule) = match lexeme {
                None => (range.end, None),
                Some(Lexeme::Bar) if is_double_bar(text, start..at.start) => {
                    lexer.bump(1);
                    continue;
                }
                Some(Lexeme::Bar) => (at.start, None),
                Some(Lexeme::Separator) => {
                    let rest = unnumbered(text, trim(text, at.end..range.end));
                    let Some(rule) = head_and_body(text, rest, Lexeme::Arrow) else { continue };
                    (at.start, Some(rule))
                }
                Some(Lexeme::Arrow) => match self.head_before_arrow(start..at.start) {
                    Some(head) => {
                        let body =
                            without_next_number(text[start..head.start].trim_end_matches(is_blank));
                        let body =
                            body.strip_suffix(" and").map_or(body, |it| it.trim_end_matches(','));
                        (start + body.len(), Some((head, at.end)))
                    }
                    None => {
                        let warning = "an arrow in a body is read as a terminal";
                        self.file.warn_once(Diagnostic::warning(warning), at);
                        continue;
                    }
                },
                Some(Lexeme::Equals | Lexeme::Colon | Lexeme::Other) => continue,
            };
            let alternative = trim(text, start..end);
            self.pieces += 1;
            let span = self.file.span(alternative.clone());
            self.file.report.ensure(Limit::GrammarSize, self.pieces, span)?;
            let rule = self.rules.last_mut().expect("a head came first");
            rule.alternatives.push(alternative);
            if let Some((head, body)) = next_rule {
                rule.is_listed = lexeme == Some(Lexeme::Separator);
                let alternatives = Vec::new();
                self.rules.push(Rule { head, is_row: false, alternatives, is_listed: false });
                lexer.bump(body - at.end);
            }
            if lexeme.is_none() {
                return Ok(());
            }
            start = lexer.span().end;
        }
    }

    /// The head that ends `range`, where rules stand side by side. It is set off by a wide gap,
    /// or it is a variable that has no rules otherwise. `T -> T -> T` is one rule.
    fn head_before_arrow(&self, range: Range<usize>) -> Option<Range<usize>> {
        let text = self.file.text;
        let range = trim(text, range);
        let (before, name) = text[range.clone()].rsplit_once(is_blank)?;
        let head = range.end - name.len()..range.end;
        let is_wide = without_next_number(before).len() < before.len()
            || before.ends_with(is_blank)
            || text[..head.start].ends_with('\t');
        let is_new = name.starts_with(char::is_uppercase) && !self.heads.contains(name);
        (name_length(name) == Some(name.len()) && (is_wide || is_new)).then_some(head)
    }
}

/// Whether a bar after `before` is the first of the `||` in `p || q`.
fn is_double_bar(text: &str, before: Range<usize>) -> bool {
    let after = text[before.end..].strip_prefix("|| ").map(|rest| rest.trim_start_matches(' '));
    text[before.clone()].ends_with(' ')
        && after.is_some_and(|rest| rest.starts_with(|c| c != '|' && c != '\n'))
        && !trim(text, before).is_empty()
}

/// Whether a line begins with a capitalized word and goes on in words, or ends in a colon.
fn is_title(line: &str) -> bool {
    let is_word = |word: &str| word.len() > 2 && word.chars().skip(1).all(char::is_lowercase);
    let first = line.split_whitespace().next().unwrap_or_default();
    line.ends_with(':')
        || (line.contains(' ') && is_word(first) && line.starts_with(char::is_uppercase))
}

/// Where the name is and the body starts, if `range` begins with a name and this sign.
fn head_and_body(text: &str, range: Range<usize>, sign: Lexeme) -> Option<(Range<usize>, usize)> {
    let head = range.start..range.start + name_length(&text[range.clone()])?;
    let rest = trim(text, head.end..range.end);
    let mut lexer = Lexeme::lexer(&text[rest.clone()]);
    (lexer.next()? == Ok(sign)).then(|| (head, rest.start + lexer.span().end))
}

/// The same for a few symbols and an arrow, as in `a B -> a b`.
fn row_and_body(text: &str, range: Range<usize>) -> Option<(Range<usize>, usize)> {
    let mut lexemes = Lexeme::lexer(&text[range.clone()]).spanned().take(LONGEST_ROW);
    let (lexeme, at) = lexemes.find(|(lexeme, _)| *lexeme != Ok(Lexeme::Other))?;
    let head = trim(text, range.start..range.start + at.start);
    (lexeme == Ok(Lexeme::Arrow)).then_some((head, range.start + at.end))
}

/// The length of the `<name>`, `S'`, `A_{1,2}` or `noun-phrase` that `text` begins with.
fn name_length(text: &str) -> Option<usize> {
    if let Some(inside) = text.strip_prefix('<') {
        let end = inside.find(['<', '>']).filter(|&end| end > 0 && inside[end..].starts_with('>'));
        return end.map(|end| end + 2);
    }
    if let Some(length) = indexed_length(text) {
        return Some(length);
    }
    let mut is_in_index = false;
    let ends = |&(at, c): &(usize, char)| match c {
        '{' | '}' => {
            is_in_index = c == '{';
            false
        }
        ',' => !std::mem::take(&mut is_in_index),
        '-' => !text[at + 1..].starts_with(is_name_char),
        _ => !is_name_char(c) && !is_prime(c),
    };
    let end = text.char_indices().find(ends).map_or(text.len(), |(at, _)| at);
    text.starts_with(|c: char| c.is_alphabetic() || c == '_').then_some(end)
}

/// The length of a capital whose index is a sign, as the `X_+` or `X_{(}` of a normal form.
fn indexed_length(text: &str) -> Option<usize> {
    match text.as_bytes() {
        [b'A'..=b'Z', b'_', b'{', sign, b'}', ..] if sign.is_ascii_punctuation() => Some(5),
        [b'A'..=b'Z', b'_', sign, b' ', ..] if sign.is_ascii_punctuation() => Some(3),
        _ => None,
    }
}

/// A rule without its number or bullet.
fn unnumbered(text: &str, rule: Range<usize>) -> Range<usize> {
    trim(text, rule.start + number_length(&text[rule.clone()])..rule.end)
}

/// A body without the `(2)` that numbers the next rule of its line, after a wide gap.
fn without_next_number(body: &str) -> &str {
    let is_number = |last: &str| !last.is_empty() && number_length(last) == last.len();
    match body.rsplit_once(is_blank) {
        Some((rest, last)) if rest.ends_with(is_blank) && is_number(last) => rest.trim_end(),
        _ => body,
    }
}

/// The length of a rule's number, such as `1.`, `2)`, `(3)`, `[4]` or `5:`, or of a bullet.
fn number_length(line: &str) -> usize {
    let digits = line.strip_prefix(['(', '[']).unwrap_or(line);
    let after = digits.trim_start_matches(|c: char| c.is_ascii_digit());
    let rest = match after.len() < digits.len() {
        true => after.strip_prefix(['.', ')', ']', ':', ' ', '\t', '\u{a0}']),
        false => line.strip_prefix('•'),
    };
    line.len() - rest.unwrap_or(line).len()
}

pub(super) fn trim(text: &str, range: Range<usize>) -> Range<usize> {
    let rest = text[range.clone()].trim_start_matches(is_blank);
    let start = range.end - rest.len();
    start..start + rest.trim_end_matches(is_blank).len()
}

pub(super) fn is_blank(c: char) -> bool {
    c.is_whitespace() || c == '\u{feff}' || c == '\u{200b}'
}

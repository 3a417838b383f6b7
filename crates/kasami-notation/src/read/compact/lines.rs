//! Finds the heads and alternatives of a compact grammar.

use std::ops::Range;

use kasami_limits::Limit;
use logos::Logos;

use crate::Diagnostic;
use crate::read::{File, is_name_char, is_prime};
use crate::report::Halt;
use crate::syntax::Style;

const STYLE: Style = Style::by_lines("S -> aSb | ε", "# text");

pub(super) struct Rule {
    pub(super) head: Range<usize>,
    /// Without the white space around them.
    pub(super) alternatives: Vec<Range<usize>>,
}

#[derive(Logos, Clone, Copy, PartialEq)]
enum Lexeme {
    #[regex(r"--?>|→|⟶|➔|⇒|=>|[−–—]>|::=|\\to|\\rightarrow")]
    Arrow,
    #[regex(":?=")]
    Equals,
    #[regex("[|∣│]")]
    Bar,
    #[regex("[,;]")]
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

pub(super) fn rules(file: &mut File) -> Result<Vec<Rule>, Halt> {
    let text = file.text;
    let has_arrow = |text| Lexeme::lexer(text).any(|lexeme| lexeme == Ok(Lexeme::Arrow));
    // Among arrows, `G = (V, T, P, S)` is a title.
    let allows_equals = !has_arrow(text);
    let mut rules: Vec<Rule> = Vec::new();
    let (mut head_indent, mut pieces) = (0, 0);
    for line in text.split('\n') {
        let start = line.as_ptr().addr() - text.as_ptr().addr();
        let mut range = trim(text, start..start + line.len());
        let (content, indent) = (&text[range.clone()], text[start..range.start].chars().count());
        if content.is_empty() || content.starts_with('#') || content.starts_with("//") {
            continue;
        }
        let unnumbered = trim(text, range.start + number_length(content)..range.end);
        let mut lexer = Lexeme::lexer(&text[unnumbered.clone()]);
        let begins_with_bar = matches!(lexer.next(), Some(Ok(Lexeme::Bar | Lexeme::Arrow)));
        let last = rules.last_mut().map(|rule| &mut rule.alternatives);
        if let Some((head, body)) = head_and_body(text, unnumbered.clone(), allows_equals) {
            rules.push(Rule { head, alternatives: Vec::new() });
            (head_indent, range.start) = (indent, body);
        } else if last.is_some() && begins_with_bar {
            range.start = unnumbered.start + lexer.span().end;
        } else if indent <= head_indent
            || last.and_then(|last| last.pop_if(|end| Range::is_empty(end))).is_none()
        {
            // An indented line after a final bar would be the alternative that the bar announced.
            let mut error = STYLE.not_a_rule(file.span(range));
            if has_arrow(content) {
                error =
                    error.help("in a context-free rule, exactly one name comes before the arrow");
            }
            file.report.error(error)?;
            continue;
        }
        split_alternatives(file, range, &mut rules, &mut pieces)?;
    }
    warn_of_terminators(file, &rules);
    Ok(rules)
}

/// Adds the alternatives in `range` to the last rule. `; A -> …` begins a further rule.
fn split_alternatives(
    file: &mut File,
    range: Range<usize>,
    rules: &mut Vec<Rule>,
    pieces: &mut u64,
) -> Result<(), Halt> {
    let text = file.text;
    let mut lexer = Lexeme::lexer(&text[..range.end]);
    lexer.bump(range.start);
    let mut start = range.start;
    loop {
        let lexeme = lexer.next().map(|lexeme| lexeme.unwrap_or(Lexeme::Other));
        let at = lexer.span();
        let next_rule = match lexeme {
            None | Some(Lexeme::Bar) => None,
            Some(Lexeme::Separator) => {
                match head_and_body(text, trim(text, at.end..range.end), false) {
                    None => continue,
                    rule => rule,
                }
            }
            Some(Lexeme::Arrow) => {
                file.warn_once(Diagnostic::warning("an arrow in a body is read as a terminal"), at);
                continue;
            }
            Some(Lexeme::Equals | Lexeme::Other) => continue,
        };
        let alternative = trim(text, start..if lexeme.is_some() { at.start } else { range.end });
        warn_of_comment(file, alternative.clone());
        *pieces += 1;
        file.report.ensure(Limit::GrammarSize, *pieces, file.span(alternative.clone()))?;
        rules.last_mut().expect("a head came first").alternatives.push(alternative);
        if let Some((head, body)) = next_rule {
            rules.push(Rule { head, alternatives: Vec::new() });
            lexer.bump(body - at.end);
        }
        if lexeme.is_none() {
            return Ok(());
        }
        start = lexer.span().end;
    }
}

/// Where the name is and the body starts, if `range` begins with a name and an arrow.
fn head_and_body(
    text: &str,
    range: Range<usize>,
    allows_equals: bool,
) -> Option<(Range<usize>, usize)> {
    let head = range.start..range.start + name_length(&text[range.clone()])?;
    let rest = trim(text, head.end..range.end);
    let mut lexer = Lexeme::lexer(&text[rest.clone()]);
    let lexeme = lexer.next()?.ok()?;
    let is_arrow = lexeme == Lexeme::Arrow || (lexeme == Lexeme::Equals && allows_equals);
    is_arrow.then(|| (head, rest.start + lexer.span().end))
}

/// The length of the `<name>`, `S'`, `A_{12}` or `noun-phrase` that `text` begins with.
fn name_length(text: &str) -> Option<usize> {
    if let Some(inside) = text.strip_prefix('<') {
        let end = inside.find(['<', '>']).filter(|&end| end > 0 && inside[end..].starts_with('>'));
        return end.map(|end| end + 2);
    }
    let ends = |&(at, c): &(usize, char)| match c {
        '-' => !text[at + 1..].starts_with(is_name_char),
        _ => !is_name_char(c) && !is_prime(c) && c != '{' && c != '}',
    };
    let end = text.char_indices().find(ends).map_or(text.len(), |(at, _)| at);
    text.starts_with(|c: char| c.is_alphabetic() || c == '_').then_some(end)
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

fn trim(text: &str, range: Range<usize>) -> Range<usize> {
    let rest = text[range.clone()].trim_start_matches(is_blank);
    let start = range.end - rest.len();
    start..start + rest.trim_end_matches(is_blank).len()
}

pub(super) fn is_blank(c: char) -> bool {
    c.is_whitespace() || c == '\u{feff}' || c == '\u{200b}'
}

fn warn_of_comment(file: &mut File, alternative: Range<usize>) {
    let mut words =
        file.text[alternative.clone()].split(is_blank).filter(|word| !word.is_empty()).skip(1);
    let is_marked = words.any(|word| word == "#" || word.starts_with("//"));
    if is_marked && words.any(|word| word.chars().filter(|c| c.is_lowercase()).count() > 2) {
        let warning = Diagnostic::warning("what looks like a comment is read as terminals");
        file.warn_once(warning.help("put a comment on a line of its own"), alternative);
    }
}

fn warn_of_terminators(file: &mut File, rules: &[Rule]) {
    let text = file.text;
    let ends = rules.iter().filter_map(|rule| rule.alternatives.last());
    let is_marked = |end: &Range<usize>| text[end.clone()].ends_with([';', ',', '.']);
    // A list leaves the mark off its last line.
    let mut marked = ends.take(rules.len().saturating_sub(1).max(1));
    if let Some(first) = marked.clone().next().filter(|_| marked.all(is_marked)) {
        let warning = Diagnostic::warning("the mark at the end of each rule is read as a terminal");
        file.warn_once(warning, first.end - 1..first.end);
    }
}

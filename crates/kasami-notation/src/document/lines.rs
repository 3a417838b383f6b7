//! What each line of a document is, judged without knowing the notation.

use super::{Opening, opening, range_in};
use crate::read::{is_name_char, is_page_edge, is_prime, is_quote};

/// The most words in a name, which only ISO EBNF allows without brackets.
const MOST_WORDS: usize = 4;

pub(super) struct Line<'t> {
    pub(super) whole: &'t str,
    /// Without the white space around it.
    pub(super) text: &'t str,
    pub(super) indent: usize,
    pub(super) kind: Kind<'t>,
}

#[derive(Clone, Copy)]
pub(super) enum Kind<'t> {
    Blank,
    /// An RFC's page header or footer.
    PageEdge,
    Comment,
    Head(Head<'t>),
    Other,
}

/// The beginning of a rule.
#[derive(Clone, Copy)]
pub(super) struct Head<'t> {
    pub(super) opening: Opening,
    pub(super) name: &'t str,
    /// The line without its number, bullet or label.
    pub(super) rule: &'t str,
    pub(super) body: &'t str,
    /// Whether there is space around the sign, unlike in the example `charset=utf-8`.
    pub(super) is_spaced: bool,
}

impl<'t> Head<'t> {
    pub(super) fn of(line: &'t str) -> Option<Self> {
        let line = without_marks(without_number(line));
        // In `Example 2: S -> a`, the colon ends a label.
        let labelled = line.split_once(':').and_then(|(_, rule)| Self::bare(without_marks(rule)));
        match Self::bare(line) {
            Some(head) if head.opening != Opening::Colon => Some(head),
            head => labelled.filter(|head| head.opening as u8 > Opening::Equals as u8).or(head),
        }
    }

    /// The name and the sign.
    pub(super) fn signed(&self) -> &'t str {
        self.rule.strip_suffix(self.body).unwrap_or(self.rule)
    }

    fn bare(rule: &'t str) -> Option<Self> {
        let (opening, before, body) = opening(rule)?;
        let name = before.trim();
        let is_words = || {
            opening == Opening::Equals
                && name.split_whitespace().take(MOST_WORDS + 1).count() <= MOST_WORDS
                && name.split_whitespace().all(is_name)
                && (body.contains(is_quote) || body.ends_with([';', ',']))
        };
        let is_spaced = name.len() < before.len() || opening != Opening::Equals;
        let is_row = opening == Opening::Arrow
            && name.contains(char::is_uppercase)
            && name
                .split_whitespace()
                .all(|part| part.len() <= 2 && part.chars().all(is_name_char));
        (is_name(name) || is_words() || is_row).then_some(Self {
            opening,
            name,
            rule,
            body,
            is_spaced,
        })
    }
}

fn is_name(text: &str) -> bool {
    let angled = text.strip_prefix(['<', '⟨']).and_then(|rest| rest.strip_suffix(['>', '⟩']));
    let (stem, _) = text.split_once("_{").unwrap_or((text, ""));
    angled.is_some_and(|name| !name.contains(['<', '⟨']))
        || (stem.starts_with(|c: char| c.is_alphabetic() || c == '_')
            && stem.chars().all(|c| is_name_char(c) || is_prime(c) || "-./".contains(c)))
}

/// A line without a leading `1.`, `[12a]`, `(iv)`, `b)` or bullet.
fn without_number(line: &str) -> &str {
    let Some((first, rest)) = line.split_once(char::is_whitespace) else { return line };
    let inside = first.trim_start_matches(['(', '[']).trim_end_matches([')', ']', '.']);
    let is_label = inside.len() < first.len()
        && (1..=4).contains(&inside.len())
        && inside.chars().all(char::is_alphanumeric);
    let is_bullet = first.chars().count() == 1 && "-*+>•–·◦▪●\u{f0b7}".contains(first);
    let is_number = first.bytes().all(|byte| byte.is_ascii_digit());
    // `0 A -> 1` is a rule with a context.
    let is_set_off = rest.starts_with(char::is_whitespace) || line[first.len()..].starts_with('\t');
    if is_label || is_bullet || (is_number && is_set_off) { rest } else { line }
}

/// A line without Markdown's marks for code or emphasis around all of it.
fn without_marks(line: &str) -> &str {
    let line = line.trim();
    let inside = |mark: &str| line.strip_prefix(mark)?.strip_suffix(mark);
    inside("`").or_else(|| inside("**")).unwrap_or(line)
}

pub(super) fn lines(text: &str) -> Vec<Line<'_>> {
    let mut comments = Comments { text, end: 0, is_over: [false; 2] };
    let mut lines: Vec<Line> = Vec::new();
    for whole in text.lines() {
        let line = whole.trim_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
        let blanks = whole[..range_in(whole, line).start].chars();
        let indent = blanks.fold(0, |at, c| if c == '\t' { at / 8 * 8 + 8 } else { at + 1 });
        let kind = if line.is_empty() {
            Kind::Blank
        } else if comments.hold(line) {
            Kind::Comment
        } else if is_page_edge(line) {
            Kind::PageEdge
        } else {
            Head::of(line).map_or(Kind::Other, Kind::Head)
        };
        // A long name may have a line to itself.
        if let Some(last) = lines.last_mut().filter(|last| matches!(last.kind, Kind::Other))
            && let Some((opening, "", body)) = opening(line)
            && is_name(without_number(last.text).trim())
        {
            let name = without_number(last.text).trim();
            let opening = if name.starts_with('<') { Opening::Angled } else { opening };
            last.kind = Kind::Head(Head { opening, name, rule: name, body, is_spaced: true });
        }
        lines.push(Line { whole, text: line, indent, kind });
    }
    lines
}

/// Follows comments through a text.
struct Comments<'t> {
    text: &'t str,
    /// Where the last comment of several lines ends.
    end: usize,
    /// For each kind, whether the text has no more closers.
    is_over: [bool; 2],
}

impl Comments<'_> {
    /// Whether the line is a comment, or begins within one.
    fn hold(&mut self, line: &str) -> bool {
        let range = range_in(self.text, line);
        let is_within = range.start < self.end;
        for (kind, (opener, closer)) in [("/*", "*/"), ("(*", "*)")].into_iter().enumerate() {
            let opens = |&at: &usize| {
                let is_apart = line[at + 2..].chars().next().is_none_or(|c| c == ' ' || c == '*');
                range.start + at >= self.end && is_apart && !self.is_over[kind]
            };
            let Some(at) = line.rfind(opener).filter(opens) else { continue };
            match self.text[range.start + at + 2..].find(closer) {
                Some(length) => self.end = range.start + at + length + 4,
                None => self.is_over[kind] = true,
            }
        }
        let is_covered = self.end >= range.end || line.ends_with("*)") && !line.contains('=');
        is_within
            || (is_covered && (line.starts_with("/*") || line.starts_with("(*")))
            || (line.starts_with('#') && !line.starts_with("#x"))
            || (line.starts_with(';') && line != ";")
            || line.starts_with("//")
    }
}

/// The runs of name characters and hyphens.
pub(super) fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c| !is_name_char(c) && c != '-').filter(|word| !word.is_empty())
}

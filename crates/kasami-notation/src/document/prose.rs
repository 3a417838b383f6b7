//! Tells the rules of a text from the prose around them.
//!
//! In a grammar with a title or a few remarks, a line is skipped only if it reads as prose, so
//! that a mistyped rule stays an error. In a paper, which is mostly prose, only rules are kept.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::blocks::pooled;
use super::lines::{Head, Kind, Line, lines, words};
use super::{Document, Opening, Rewrite, opening, range_in};
use crate::Diagnostic;
use crate::cite::cite;
use crate::read::{is_name_char, is_quote};

/// A text with fewer sentences than this is no paper.
const FEWEST_SENTENCES: usize = 4;
/// A longer word is a name, and no row of symbols.
const LONGEST_GLUED: usize = 4;

/// A rule's first line, and those that go on from it.
struct Rule<'t> {
    head: Head<'t>,
    lines: Range<usize>,
}

struct Text<'t> {
    lines: Vec<Line<'t>>,
    rules: Vec<Rule<'t>>,
    /// The words of the heads, and of the bodies.
    defined: FxHashSet<&'t str>,
    used: FxHashSet<&'t str>,
    /// The variables within bodies such as `aSb`.
    capitals: FxHashSet<&'t str>,
}

pub(super) fn remove<'t>(
    document: &Document<'t>,
    is_valid: &mut dyn FnMut(&str) -> bool,
) -> Option<Document<'t>> {
    let text = Text::of(&document.text)?;
    let is_rfc = text.lines.iter().any(|line| {
        matches!(line.kind, Kind::PageEdge) || line.text.starts_with("Request for Comments:")
    });
    let mut rewrite = Rewrite::of(&document.text);
    match is_rfc || text.is_mostly_prose() {
        true => text.keep_rules(&mut rewrite, is_valid),
        false => text.skip_prose(&mut rewrite),
    }
    if rewrite.text.trim_end() == document.text.trim_end() || rewrite.text.trim().is_empty() {
        return None;
    }
    let mut bare = document.then(rewrite);
    if is_rfc && text.rules[0].head.opening == Opening::Equals {
        bare.extension = "abnf".to_owned();
    }
    Some(bare)
}

impl<'t> Text<'t> {
    fn of(text: &'t str) -> Option<Self> {
        let lines = lines(text);
        let sign = commonest_opening(&lines)?;
        let has_plain_arrow: FxHashSet<&str> = heads(&lines)
            .filter(|(_, head)| !has_double_arrow(head))
            .map(|(_, head)| head.name)
            .collect();
        // Among rules with `=`, the `:=` of an algorithm begins none.
        let assignments = heads(&lines).filter(|(_, head)| head.signed().ends_with(":=")).count();
        let assigns = sign != Opening::Equals || assignments * 2 > heads(&lines).count();
        let begins_rule = |head: &Head| {
            let is_derivation = has_double_arrow(head) && has_plain_arrow.contains(head.name);
            let is_code = !assigns && head.signed().ends_with(":=");
            !is_derivation && !is_code && head.opening.family() == sign.family()
        };
        let starts: Vec<_> = heads(&lines).filter(|(_, head)| begins_rule(head)).collect();
        let limits = starts.iter().skip(1).map(|&(at, _)| at).chain([lines.len()]);
        let rule = |(&(at, head), limit): (&(usize, Head<'t>), usize)| Rule {
            head,
            lines: at..at + rule_length(&lines[at..limit]),
        };
        let rules: Vec<Rule> = starts.iter().zip(limits).map(rule).collect();
        let (defined, used, capitals) = Default::default();
        let mut text = Self { lines, rules, defined, used, capitals };
        text.defined = text.rules.iter().flat_map(|rule| words(rule.head.name)).collect();
        text.used = text.rules.iter().flat_map(|rule| text.body(rule).flat_map(words)).collect();
        if sign == Opening::Arrow {
            let glued = text.used.iter().filter(|word| word.len() <= LONGEST_GLUED);
            text.capitals = glued.flat_map(|word| word.matches(char::is_uppercase)).collect();
        }
        (!text.rules.is_empty()).then_some(text)
    }

    fn body(&self, rule: &Rule<'t>) -> impl Iterator<Item = &'t str> {
        let rest = self.lines[rule.lines.clone()].iter().skip(1);
        let rest = rest.filter(|line| !matches!(line.kind, Kind::PageEdge | Kind::Comment));
        [rule.head.body].into_iter().chain(rest.map(|line| line.text))
    }

    /// Each rule, with the lines between it and the one before. The last has no rule.
    fn sections(&self) -> impl Iterator<Item = (&[Line<'t>], Option<&Rule<'t>>)> {
        let starts = [0].into_iter().chain(self.rules.iter().map(|rule| rule.lines.end));
        let rules = self.rules.iter().map(Some).chain([None]);
        starts.zip(rules).map(|(start, rule)| {
            (&self.lines[start..rule.map_or(self.lines.len(), |rule| rule.lines.start)], rule)
        })
    }

    fn is_mostly_prose(&self) -> bool {
        let between = self.sections().flat_map(|(lines, _)| lines);
        let said = between.filter(|line| !matches!(line.kind, Kind::Comment));
        let sentences = said.filter(|line| is_sentence(line.text)).count();
        sentences >= FEWEST_SENTENCES && sentences * 2 > self.rules.len()
    }

    /// Leaves out the lines that read as prose.
    fn skip_prose(&self, rewrite: &mut Rewrite<'t>) {
        let mut has_break = false;
        for (index, (between, rule)) in self.sections().enumerate() {
            for line in between {
                if matches!(line.kind, Kind::Blank | Kind::Comment) || !self.is_prose(line.text) {
                    rewrite.keep_line(line.whole);
                    continue;
                }
                has_break |= index > 0 && !is_number(line.text);
                self.skip(line.text, index > 0 && !line.text.contains([' ', ':']), rewrite);
            }
            let Some(rule) = rule else { break };
            if rule.head.name == self.rules[0].head.name && std::mem::take(&mut has_break) {
                rewrite.remark(pooled(rule.head.name), rule.head.name);
            }
            self.copy(rule, rewrite);
        }
    }

    fn skip(&self, line: &'t str, is_doubtful: bool, rewrite: &mut Rewrite<'t>) {
        let sign = self.rules[0].head.opening;
        let has_sign = opening(line).is_some_and(|(opening, before, body)| {
            let is_derivation = line[before.len()..line.len() - body.len()].contains(['⇒', '=']);
            opening == Opening::Arrow && sign == Opening::Arrow && !is_derivation
        });
        if has_sign || (is_doubtful && line.contains(is_name_char) && !is_number(line)) {
            let warning = Diagnostic::warning("this line is skipped as prose");
            rewrite.remark(warning.help("a rule begins a line, with exactly one name"), line);
        } else if !line.starts_with("```") {
            rewrite.skip(line);
        }
    }

    /// Whether a line outside the rules is surely no damaged part of one.
    fn is_prose(&self, line: &str) -> bool {
        let is_known = |word: &str| {
            [&self.defined, &self.used, &self.capitals].iter().any(|known| known.contains(word))
        };
        let foreign = |text| words(text).filter(|word| is_word(word) && !is_known(word)).count();
        let sign = self.rules[0].head.opening;
        let first = words(line).next().unwrap_or_default();
        // `aB` uses `B`, which is no word of its own.
        let is_variable = first.len() == 1 && first.starts_with(char::is_uppercase);
        match opening(line) {
            _ if line.starts_with(['%', '@', '|']) => false,
            _ if line.starts_with("===") => true,
            Some((Opening::Arrow, before, body)) if line.contains('⇒') || line.contains("=>") => {
                before.trim().is_empty() || is_known(first) || foreign(body) > 0
            }
            Some((opening, before, _)) if opening.family() == sign.family() => foreign(before) >= 2,
            Some((Opening::Equals | Opening::Colon, before, _)) if !is_known(before.trim()) => true,
            _ if is_sentence(line) && foreign(line) >= 2 => true,
            // The language, as a set.
            _ if line.contains(['{', '}']) && foreign(first) == 1 && foreign(line) >= 2 => true,
            _ if first.is_empty() => line.chars().count() > 2 || line.contains(['{', '}']),
            _ if line.starts_with(|c| is_quote(c) || c == '<') || line.contains('|') => false,
            _ if is_known(first) || is_variable => foreign(line) >= 2 && !line.contains(is_quote),
            _ => true,
        }
    }

    /// Keeps the rules that are valid and no mere examples, each of them once.
    fn keep_rules(&self, rewrite: &mut Rewrite<'t>, is_valid: &mut dyn FnMut(&str) -> bool) {
        let spaced = self.rules.iter().filter(|rule| rule.head.is_spaced).count();
        let mut kept: Vec<&Rule> = Vec::new();
        let (mut places, mut repeated) = (FxHashMap::default(), Vec::new());
        for (between, rule) in self.sections() {
            for line in between.iter().filter(|line| !matches!(line.kind, Kind::PageEdge)) {
                self.skip(line.text, false, rewrite);
            }
            let Some(rule) = rule else { break };
            let lines = &self.lines[rule.lines.clone()];
            let is_used = words(rule.head.name).all(|word| self.used.contains(word));
            let is_tied = is_used
                || self.body(rule).any(|line| line.contains(['"', '%', '|', '*']))
                || self.body(rule).flat_map(words).any(|word| self.defined.contains(word));
            let is_example = rule.head.opening.family() <= Opening::Equals.family()
                && !(is_tied && (rule.head.is_spaced || spaced * 2 <= self.rules.len()));
            let mut alone = Rewrite::of(rewrite.source());
            self.copy(rule, &mut alone);
            if is_example {
                lines.iter().for_each(|line| rewrite.skip(line.text));
            } else if !is_valid(&alone.text) {
                let message =
                    format!("{} is skipped, as it is no valid rule", cite(rule.head.name));
                let help = "to see the fault, put the rule into a file of its own";
                rewrite.remark(Diagnostic::warning(message).help(help), rule.head.rule);
            } else {
                let place = *places.entry(identity(rule, &alone.text)).or_insert(kept.len());
                match kept.get_mut(place) {
                    Some(earlier) => {
                        *earlier = rule;
                        repeated.push(rule.head.name);
                    }
                    None => kept.push(rule),
                }
            }
        }
        if let Some(first) = repeated.first() {
            let message = "a rule that the text gives again is read from its last place";
            rewrite.remark(Diagnostic::note(message), first);
        }
        let first = kept.first().map(|rule| rule.head.name);
        let again = kept.windows(2).find(|pair| {
            let between = self.lines.get(pair[0].lines.end..pair[1].lines.start);
            Some(pair[1].head.name) == first
                && pair[1].head.opening != Opening::Equals
                && between.is_some_and(|lines| lines.iter().any(|line| !line.text.is_empty()))
        });
        if let Some([_, rule]) = again {
            rewrite.remark(pooled(rule.head.name), rule.head.name);
        }
        kept.into_iter().for_each(|rule| self.copy(rule, rewrite));
    }

    /// Copies a rule, with spaces in place of its label.
    fn copy(&self, rule: &Rule<'t>, rewrite: &mut Rewrite<'t>) {
        let (first, rest) = self.lines[rule.lines.clone()].split_first().expect("it has a head");
        let label = &first.text[..range_in(first.text, rule.head.rule).start];
        if is_sentence(label) {
            rewrite.skip(label);
        }
        rewrite.keep(&first.whole[..range_in(first.whole, first.text).start]);
        rewrite.keep_line(rule.head.rule);
        for line in rest.iter().filter(|line| !matches!(line.kind, Kind::PageEdge)) {
            rewrite.keep_line(line.whole);
        }
    }
}

/// What a rule shares with its repetitions. After `=` that is the name, since a rule has all its
/// alternatives. After other signs a name may have several rules.
fn identity(rule: &Rule, written: &str) -> String {
    let extends = rule.head.signed().ends_with('/');
    match rule.head.opening == Opening::Equals && !extends {
        true => rule.head.name.to_owned(),
        false => written.split_whitespace().collect(),
    }
}

fn heads<'l, 't>(lines: &'l [Line<'t>]) -> impl Iterator<Item = (usize, Head<'t>)> + use<'l, 't> {
    lines.iter().enumerate().filter_map(|(at, line)| match line.kind {
        Kind::Head(head) => Some((at, head)),
        _ => None,
    })
}

/// Prose has many colons and some equals signs, so these count for less.
fn commonest_opening(lines: &[Line]) -> Option<Opening> {
    let count = |sign| heads(lines).filter(|(_, head)| head.opening == sign).count();
    let weighted =
        [(Opening::Equals, 1), (Opening::Defines, 3), (Opening::Arrow, 3), (Opening::Angled, 3)];
    let votes = weighted.into_iter().map(|(sign, weight)| (count(sign) * weight, sign));
    let best = votes.filter(|&(votes, _)| votes > 0).max_by_key(|&(votes, _)| votes);
    best.map(|(_, sign)| sign).or((count(Opening::Colon) > 0).then_some(Opening::Colon))
}

fn has_double_arrow(head: &Head) -> bool {
    let sign = head.signed();
    sign.ends_with(['⇒', '⟹']) || sign.ends_with("=>")
}

/// How many of the lines belong to the rule that the first one begins.
fn rule_length(lines: &[Line]) -> usize {
    let head_width = lines[0].text.find(['=', '>', '→']).unwrap_or(0);
    let (mut length, mut has_gap, mut has_page_edge) = (1, false, false);
    for (at, line) in lines.iter().enumerate().skip(1) {
        let is_indented = line.indent > lines[0].indent;
        let is_tied = line.text.starts_with(['|', '/', ',', ')', ']', '='])
            || line.text.starts_with("::=")
            || line.text == ";"
            || lines[length - 1].text.ends_with(['|', '/', '=', '→', '(', '['])
            || lines[length - 1].text.ends_with("->");
        let is_derivation = line.text.starts_with('⇒') || line.text.starts_with("=>");
        // After a page break, a line under the body goes on with it, however much it is like prose.
        let is_under_body = has_page_edge && line.indent > lines[0].indent + head_width;
        let goes_on = match line.kind {
            Kind::Blank | Kind::PageEdge => {
                has_gap = true;
                has_page_edge |= matches!(line.kind, Kind::PageEdge);
                continue;
            }
            Kind::Comment if has_gap => continue,
            Kind::Comment => true,
            _ if line.text.starts_with("===") => false,
            _ if is_derivation || (has_gap && !is_under_body && is_sentence(line.text)) => false,
            _ if has_gap => is_tied || (is_indented && has_page_edge),
            _ => {
                is_indented
                    || (is_tied && !is_sentence(line.text))
                    || matches!(opening(line.text), Some((_, "", _)))
            }
        };
        if !goes_on {
            break;
        }
        (length, has_gap, has_page_edge) = (at + 1, false, false);
    }
    length
}

fn is_number(line: &str) -> bool {
    line.trim_end_matches(['.', ')']).parse::<u32>().is_ok()
}

/// Whether it could be a word of a language, and not `aSb` or `x1`.
fn is_word(word: &str) -> bool {
    word.chars().count() > 1 && word.chars().skip(1).all(|c| c.is_alphabetic() && !c.is_uppercase())
}

/// Whether a line has several words in a row, and little else.
fn is_sentence(line: &str) -> bool {
    let is_plain = |chunk: &&str| is_word(chunk.trim_end_matches([',', '.', ':', ';', '?']));
    let plain = line.split_whitespace().filter(is_plain).count();
    plain >= 3 && plain * 2 >= line.split_whitespace().count() && !line.contains(['|', '<'])
}

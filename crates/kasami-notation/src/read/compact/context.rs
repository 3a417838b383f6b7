//! Finds the heads that are rows of symbols, as in `cB -> Bc`, and so not context-free.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::lines::{Rule, is_blank, not_a_rule};
use super::symbols::{Kind, Splitter};
use crate::read::File;
use crate::read::chomsky::{Production, refuse};
use crate::report::Halt;

/// A longer head without spaces is a word.
const LONGEST_GLUED: usize = 4;

/// Refuses the grammar if it has such a head.
pub(super) fn ensure_free(file: &mut File, rules: &[Rule]) -> Result<(), Halt> {
    let text = file.text;
    let written = |rule: &Rule| &text[rule.head.clone()];
    let is_suspect =
        |rule: &Rule| rule.is_row || may_be_row(written(rule)) || keeps_context(text, rule);
    if !rules.iter().any(is_suspect) {
        return Ok(());
    }
    let alphabet = Alphabet::of(text, rules);
    let mut first = None;
    for rule in rules.iter().filter(|rule| is_suspect(rule)) {
        if alphabet.is_row(rule) {
            first = first.or(Some(rule.head.clone()));
        } else if rule.is_row {
            file.report.error(not_a_rule(file, rule.head.start))?;
        }
    }
    file.report.checkpoint()?;
    let Some(first) = first else { return Ok(()) };

    let names = rules.iter().filter(|rule| !is_suspect(rule)).map(written);
    let splitter = Splitter::new(file, names, rules);
    let length = |range: &Range<usize>| -> usize {
        let length = |(kind, range): (Kind, Range<usize>)| match kind {
            Kind::Nonterminal => 1,
            Kind::Terminal => text[range].chars().count(),
        };
        splitter.symbols(range.clone()).into_iter().map(length).sum()
    };
    let start = written(&rules[0]);
    let alternatives =
        rules.iter().flat_map(|rule| rule.alternatives.iter().map(move |a| (rule, a)));
    let productions = alternatives.map(|(rule, body)| Production {
        place: body.clone(),
        head: length(&rule.head),
        body: length(body),
        rewrites_start: written(rule) == start,
        uses_start: splitter.symbols(body.clone()).into_iter().any(|(_, at)| text[at] == *start),
    });
    Err(refuse(file, first, &productions.collect::<Vec<_>>()))
}

/// Whether a name is a few letters, of which one is a capital.
fn may_be_row(head: &str) -> bool {
    (2..=LONGEST_GLUED).contains(&head.chars().count())
        && head.chars().all(char::is_alphabetic)
        && head.contains(char::is_uppercase)
}

/// Whether a rule is like `aXb -> aabb`, which rewrites one capital between a textbook's
/// letters. `ifS -> if(E)` has a name.
fn keeps_context(text: &str, rule: &Rule) -> bool {
    let head = &text[rule.head.clone()];
    let Some((left, right)) = head.split_once(char::is_uppercase) else { return false };
    let is_context = |side: &str| side.len() <= 2 && side.chars().all(|c| matches!(c, 'a'..='d'));
    let keeps = |body: &Range<usize>| {
        let middle = text[body.clone()].strip_prefix(left).and_then(|it| it.strip_suffix(right));
        middle.is_some_and(|middle| !middle.is_empty() && !middle.contains(is_blank))
    };
    !left.is_empty() && is_context(left) && is_context(right) && rule.alternatives.iter().all(keeps)
}

/// What a grammar has, apart from the heads in question.
struct Alphabet<'t> {
    text: &'t str,
    heads: FxHashSet<&'t str>,
    /// The words of the bodies, and the characters of those that are no head.
    words: FxHashSet<&'t str>,
    letters: FxHashSet<char>,
    is_spaced: bool,
}

impl<'t> Alphabet<'t> {
    fn of(text: &'t str, rules: &[Rule]) -> Self {
        let heads: FxHashSet<&str> = rules.iter().map(|rule| &text[rule.head.clone()]).collect();
        let bodies =
            || rules.iter().flat_map(|rule| &rule.alternatives).map(|at| &text[at.clone()]);
        let words: FxHashSet<&str> = bodies().flat_map(|body| body.split(is_blank)).collect();
        let others = words.iter().filter(|word| word.len() == 1 || !heads.contains(*word));
        let letters = others.flat_map(|word| word.chars()).collect();
        Self {
            text,
            heads,
            words,
            letters,
            is_spaced: bodies().any(|body| body.contains(is_blank)),
        }
    }

    fn is_row(&self, rule: &Rule) -> bool {
        let head = &self.text[rule.head.clone()];
        let is_letters = |word: &str| word.chars().all(|c| self.letters.contains(&c));
        if rule.is_row {
            let is_symbol = |word: &str| {
                self.words.contains(word) || (word.len() <= LONGEST_GLUED && is_letters(word))
            };
            return head.contains(|c: char| c.is_uppercase() || c == '<')
                && head.split_whitespace().all(is_symbol);
        }
        let is_variable = |c: char| self.heads.contains(&*c.encode_utf8(&mut [0; 4]));
        let sorted = |word: &str| {
            let mut letters: Vec<char> = word.chars().filter(|&c| !is_blank(c)).collect();
            letters.sort_unstable();
            letters
        };
        let swaps =
            rule.alternatives.iter().map(|at| &self.text[at.clone()]).any(|body| {
                body.len() == head.len() && body != head && sorted(body) == sorted(head)
            });
        // `NP` is a name, although `N` and `P` are too, and so is the `Xa` of `Xa -> a`.
        let is_word = self.is_spaced && self.words.contains(head) && head.chars().count() > 2;
        let has_context = head.starts_with(char::is_lowercase)
            && (is_letters(head)
                || (!self.is_spaced && (head.len() == 2 || head.contains(is_variable))));
        let has_context = has_context || (!self.is_spaced && keeps_context(self.text, rule));
        swaps || (has_context && !is_word) || (!self.is_spaced && head.chars().all(is_variable))
    }
}

//! Warnings of what is read as terminals or as one name, and may mean something else.

use std::cell::OnceCell;
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::lines::Rule;
use super::symbols::Splitter;
use super::{is_empty_set, is_empty_word, shorthand, without_brackets};
use crate::Diagnostic;
use crate::cite::{cite, cite_choices, printable};
use crate::read::{File, doubt, is_name_char};
use crate::suggest::closest;

/// How many terminals are compared with the heads, to find a mistyped one.
const MOST_COMPARED: usize = 50;
/// What stands for the empty word in some courses, and is a terminal in others.
const OFTEN_EMPTY: [&str; 10] = ["e", "$", "#", "&", "∈", "∊", "є", "Є", "€", "empty"];
/// The same, where it is more often an operator or a keyword.
const SOMETIMES_EMPTY: [&str; 11] =
    ["^", "@", "_", "~", "?", r"\e", r"\0", "null", "nil", "none", "nothing"];

pub(super) struct Doubts<'r, 't> {
    splitter: &'r Splitter<'t>,
    rules: &'r [Rule],
    has_empty_word: bool,
    /// How often each character stands in the bodies.
    counts: OnceCell<FxHashMap<char, usize>>,
    compared: usize,
}

impl<'r, 't> Doubts<'r, 't> {
    pub(super) fn new(file: &File, splitter: &'r Splitter<'t>, rules: &'r [Rule]) -> Self {
        let mut bodies = rules.iter().flat_map(|rule| &rule.alternatives);
        let has_empty_word = bodies.any(|body| is_empty_word(&file.text[body.clone()]));
        Self { splitter, rules, has_empty_word, counts: OnceCell::new(), compared: 0 }
    }

    pub(super) fn rule(&self, file: &mut File, rule: &Rule) {
        let text = file.text;
        let depth = |body: &Range<usize>| {
            let count = |marks| text[body.clone()].matches::<[char; 3]>(marks).count();
            count(['(', '[', '{']).cmp(&count([')', ']', '}']))
        };
        let mut longer = rule.alternatives.iter().filter(|body| body.len() > 1);
        if let Some(opening) = longer.find(|body| depth(body).is_gt())
            && let Some(closing) = longer.find(|body| depth(body).is_lt())
        {
            let warning = Diagnostic::warning(
                "brackets are terminals, so a `|` within them ends the alternative",
            )
            .help("to group, put the terminals in quotes: `S -> (\"a\" | \"b\") S`");
            file.warn_once(warning, opening.start..closing.end);
        }
        let repeats = |body: &Range<usize>| {
            let (before, after) = text[body.clone()].split_once('{')?;
            let item =
                before.split_whitespace().next_back().filter(|item| self.splitter.is_head(item))?;
            let is_repeated = after.split_once('}')?.0.trim_end().ends_with(item);
            (is_repeated && *item != text[rule.head.clone()]).then_some(body.clone())
        };
        if let Some(body) = rule.alternatives.iter().find_map(repeats) {
            let warning = Diagnostic::warning("braces are read as terminals, not as a repetition")
                .help("to repeat, put the terminals in quotes: `E -> T (\"+\" T)*`");
            file.warn_once(warning, body);
        }
        // `Op -> + | ^` is a list of signs, and `S -> aS | ^` is not.
        let has_names = |body: &Range<usize>| text[body.clone()].contains(&text[rule.head.clone()]);
        let may_be_empty = !self.has_empty_word && rule.alternatives.iter().any(has_names);
        let exits = rule.alternatives.iter().filter(|body| !has_names(body)).count();
        for body in &rule.alternatives {
            let written = &text[body.clone()];
            let is_among = |list: &[&str]| {
                list.iter().any(|it| it.eq_ignore_ascii_case(without_brackets(written)))
            };
            let is_like_empty = (is_among(&OFTEN_EMPTY) && written != "E")
                || may_be_empty
                    && (is_among(&SOMETIMES_EMPTY) || exits == 1 && self.is_stray(written, file));
            self.alternative(file, rule, body.clone(), is_like_empty);
        }
    }

    /// Whether an alternative is a sign or a foreign letter that no other alternative has, or the
    /// only digit among a textbook's letters.
    fn is_stray(&self, written: &str, file: &File) -> bool {
        let is_digit = matches!(written, "0" | "1");
        let is_meant = |c: char| c.is_ascii_alphanumeric() || file.declared.literal(c).is_some();
        if written.is_empty()
            || written.chars().nth(2).is_some()
            || (written.contains(is_meant) && !is_digit)
        {
            return false;
        }
        let counts = self.counts.get_or_init(|| {
            let mut counts = FxHashMap::default();
            let bodies = self.rules.iter().flat_map(|rule| &rule.alternatives);
            for c in bodies.flat_map(|body| file.text[body.clone()].chars()) {
                *counts.entry(c).or_default() += 1;
            }
            counts
        });
        let mut foreign = counts.keys().filter(|c| c.is_alphabetic() && !c.is_ascii());
        let is_usual = |&c: &char| matches!(c, 'a'..='d' | 'A'..='Z' | ' ') || written.contains(c);
        written.chars().all(|c| counts[&c] == 1)
            && (!is_digit || (counts.contains_key(&'a') && counts.keys().all(is_usual)))
            && (!written.contains(char::is_alphabetic) || foreign.nth(1).is_none())
    }

    fn alternative(&self, file: &mut File, rule: &Rule, range: Range<usize>, is_like_empty: bool) {
        let (text, written) = (file.text, &file.text[range.clone()]);
        if self.splitter.is_head(written)
            || is_empty_word(written)
            || file.declared.terminals.contains(written)
        {
            return;
        }
        let warning = if is_like_empty && file.epsilon.is_none() {
            let reading = match written {
                _ if is_empty_set(written) => "is read as no alternative",
                _ if written.contains(|c: char| c.is_ascii_uppercase()) => "is read as symbols",
                _ => "is read as a terminal",
            };
            let flag = format!("`--epsilon '{}'`", printable(written));
            Diagnostic::warning(format!("{} {reading}", cite(written)))
                .help(format!("if it is the empty word, pass {flag} or write `ε`"))
        } else if written.contains(" || ") {
            Diagnostic::warning("`||` is read as a terminal")
                .help("alternatives are separated by one `|`, and the empty word is `ε`")
        } else if written.contains(['ε', 'ϵ']) || written.ends_with('λ') {
            Diagnostic::warning("the empty word is not alone in this alternative")
                .help("alternatives are separated by `|`")
        } else if let Some(warning) = shorthand::doubt(text, self.splitter, rule, written) {
            warning
        } else {
            return;
        };
        file.warn_once(warning, range);
    }

    /// Warns of a name such as `S0` in `0S0`, where `S` and `0` are symbols too.
    pub(super) fn name(&self, file: &mut File, range: Range<usize>) {
        let (text, name) = (file.text, &file.text[range.clone()]);
        let is_glued = text[..range.start].ends_with(is_name_char)
            || text[range.end..].starts_with(is_name_char);
        let Some((at, last)) = name.char_indices().next_back().filter(|_| is_glued) else { return };
        if self.splitter.is_head(&name[..at]) && self.splitter.is_letter(last) {
            let (stem, last) = (cite(&name[..at]), cite(&name[at..]));
            let warning = format!("{} is read as one name, not as {stem} and {last}", cite(name));
            file.warn_once(
                Diagnostic::warning(warning).help("a space tells two symbols apart"),
                range,
            );
        }
    }

    /// Warns of a terminal that looks like a mistyped name, or that the header does not list.
    pub(super) fn terminal(&mut self, file: &mut File, range: Range<usize>) {
        let (terminal, listed) = (&file.text[range.clone()], &file.declared.terminals);
        if listed.contains(terminal) {
            return;
        }
        doubt::typeset_sign(file, range.clone());
        doubt::description(file, range.clone());
        if !listed.is_empty() && terminal.starts_with(char::is_alphanumeric) {
            let warning = format!("{} is not among the terminals that are listed", cite(terminal));
            return file.warn_once(Diagnostic::warning(warning), range);
        }
        let is_word = terminal.len() > 1 && terminal.starts_with(|c: char| c.is_alphanumeric());
        if !is_word || self.compared == MOST_COMPARED {
            return;
        }
        self.compared += 1;
        let heads = self.rules.iter().map(|rule| &file.text[rule.head.clone()]);
        let mut close = closest(heads, terminal);
        // `If -> if …` is no mistake.
        close.retain(|head| {
            head.starts_with(char::is_uppercase) == terminal.starts_with(char::is_uppercase)
        });
        close.dedup();
        let warning =
            Diagnostic::warning(format!("{} has no rules, so it is a terminal", cite(terminal)));
        if !close.is_empty() {
            file.warn_once(warning.help(format!("did you mean {}?", cite_choices(&close))), range);
        } else if terminal.contains(|c: char| c.is_uppercase() || c == '-')
            || terminal.contains('_') && self.splitter.has_joined_heads()
        {
            file.warn_once(warning, range);
        }
    }
}

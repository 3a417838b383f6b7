//! Marks that may be terminals or punctuation. The whole grammar decides.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::is_empty_word;
use super::lines::{Rule, trim};
use crate::Diagnostic;
use crate::cite::cite;
use crate::read::File;

/// What authors write in place of a bar.
const SEPARATORS: [&str; 7] = ["||", "/", r" \| ", r" \ ", " or ", "∪", ","];
/// In a grammar of more rules, only a recursion within one rule is looked for.
const MOST_FOLLOWED: usize = 32;

pub(super) fn remove(file: &mut File, rules: &mut [Rule]) {
    remove_numbers(file.text, rules);
    remove_list_marks(file, rules);
    if rules.iter().all(|rule| rule.alternatives.len() == 1) {
        let has = |sign: &&str| {
            bodies(file.text, rules).any(|body| body.contains(sign) && !body.contains("_{"))
        };
        if let Some(sign) = SEPARATORS.into_iter().find(has) {
            split_at(sign, file, rules);
        }
    }
}

fn bodies<'t>(text: &'t str, rules: &[Rule]) -> impl Iterator<Item = &'t str> {
    rules.iter().flat_map(|rule| &rule.alternatives).map(move |range| &text[range.clone()])
}

/// `S -> aSb (1)`, `S -> ε (2)` and so on.
fn remove_numbers(text: &str, rules: &mut [Rule]) {
    let shortened = |(rule, number): (&Rule, usize)| {
        let last = rule.alternatives.last()?;
        let body = text[last.clone()].strip_suffix(&format!(" ({number})"))?;
        Some(trim(text, last.start..last.start + body.len()))
    };
    let ends: Option<Vec<_>> = rules.iter().zip(1..).map(shortened).collect();
    for (rule, end) in rules.iter_mut().zip(ends.filter(|ends| ends.len() > 1).unwrap_or_default())
    {
        rule.alternatives.pop();
        rule.alternatives.push(end);
    }
}

/// In a list, every rule ends in a comma, a semicolon or a full stop. The last may lack it.
fn remove_list_marks(file: &mut File, rules: &mut [Rule]) {
    let text = file.text;
    let mark = |rule: &Rule| {
        let end = rule.alternatives.last()?;
        let is_marked = end.len() > 1 && text[end.clone()].ends_with([',', ';', '.']);
        (is_marked && !text[end.clone()].ends_with("..") && !rule.is_listed)
            .then(|| end.end - 1..end.end)
    };
    let Some((last, others)) = rules.split_last() else { return };
    let Some(first) = rules.iter().find_map(mark) else { return };
    let all_end = others.iter().all(|rule| rule.is_listed || mark(rule).is_some());
    // `L -> S;` beside `B -> {L; L}` has a terminal.
    let inner = rules.iter().flat_map(|rule| rule.alternatives.iter().rev().skip(1));
    let ends_others =
        inner.map(|range| &text[range.clone()]).any(|body| body.ends_with(&text[first.clone()]));
    let is_sure = |rule: &Rule| {
        let end = rule.alternatives.last().zip(mark(rule));
        end.is_some_and(|(end, mark)| is_empty_word(text[end.start..mark.start].trim()))
    };
    // One semicolon says little, unless the rules are set out in a tuple.
    let is_telling = others.len() > 1
        || mark(last).is_some()
        || &text[first.clone()] == ","
        || !file.declared.variables.is_empty();
    let is_list = all_end && !others.is_empty() && !ends_others && is_telling;
    let cited = cite(&text[first.clone()]);
    let is_final = mark(last) == Some(first.clone()) && &text[first.clone()] != ";";
    let is_attached = !text[..first.start].ends_with(' ');
    if is_list && &text[first.clone()] == "," {
        let note = Diagnostic::note("the marks between the rules are read as punctuation");
        file.warn_once(note, first);
    } else if is_list {
        let warning =
            Diagnostic::warning(format!("the {cited} after each rule is read as its end"));
        file.warn_once(warning.help("if it is a terminal, put a second one after it"), first);
    } else if (all_end || (is_final && is_attached)) && !ends_others && !is_sure(last) {
        let warning = Diagnostic::warning(format!("the final {cited} is read as a terminal"));
        file.warn_once(warning.help("if it only ends the rule, remove it"), first);
    }
    for rule in rules.iter_mut().filter(|rule| is_list || is_sure(rule)) {
        if let Some((mark, end)) = mark(rule).zip(rule.alternatives.last_mut()) {
            *end = trim(text, end.start..mark.start);
        }
    }
}

/// In a file without bars, `sign` separates alternatives if nothing else makes sense: it sets off
/// the empty word, or a name would never end its recursion.
fn split_at(sign: &str, file: &mut File, rules: &mut [Rule]) {
    let text = file.text;
    let mut counts: FxHashMap<&str, usize> = FxHashMap::default();
    rules.iter().for_each(|rule| *counts.entry(&text[rule.head.clone()]).or_default() += 1);
    let written = |rule: &Rule| (&text[rule.head.clone()], &text[rule.alternatives[0].clone()]);
    let is_alone = |rule: &&Rule| counts[written(rule).0] == 1 && written(rule).1.contains(sign);
    let endless = endless_heads(&rules.iter().map(written).collect::<Vec<_>>());
    let is_sure = rules.iter().any(|rule| {
        let (head, body) = written(rule);
        let is_endless = (is_alone(&rule) && has_name(body, head))
            || (body.contains(sign) && endless.contains(&head));
        is_endless
            || (body.contains(sign) && body.split(sign).any(|part| is_empty_word(part.trim())))
    });
    let place = |rule: &Rule| {
        let at = rule.alternatives[0].start + written(rule).1.find(sign)?;
        Some(trim(text, at..at + sign.len()))
    };
    let cited = cite(sign.trim());
    if is_sure {
        let warning = Diagnostic::warning(format!("{cited} is read as `|`, between alternatives"));
        let first = rules.iter().find_map(place).unwrap_or_default();
        file.warn_once(warning.help("if it is a terminal, write `|` between alternatives"), first);
        let is_braced = |body: &str| body.starts_with('{') && body.ends_with('}');
        let is_set = sign == "," && bodies(text, rules).all(is_braced);
        for rule in rules {
            let mut body = rule.alternatives[0].clone();
            if is_set {
                body = body.start + 1..body.end - 1;
            }
            // `Op -> /` has nothing to separate.
            if text[body.clone()].trim() != sign {
                rule.alternatives = parts(text, body, sign);
            }
        }
    } else if counts.len() == rules.len()
        && let Some(first) = rules.iter().filter(is_alone).find_map(place)
    {
        let warning = Diagnostic::warning(format!("{cited} is read as a terminal"));
        file.warn_once(warning.help("if it separates alternatives, write `|`"), first);
    }
}

/// The heads that derive no sentence, among pairs of a head and a body.
fn endless_heads<'t>(rules: &[(&'t str, &str)]) -> Vec<&'t str> {
    let heads = rules.iter().map(|&(head, _)| head);
    let mut open: Vec<&str> = heads.filter(|_| rules.len() <= MOST_FOLLOWED).collect();
    let ends = |open: &[&str], (head, body): (&str, &str)| {
        open.contains(&head) && !open.iter().any(|name| has_name(body, name))
    };
    while let Some(&(ended, _)) = rules.iter().find(|&&rule| ends(&open, rule)) {
        open.retain(|&head| head != ended);
    }
    open
}

/// Whether `name` is in `body`, and not only as the beginning of `S'` or `S_1`.
fn has_name(body: &str, name: &str) -> bool {
    let is_part =
        |c: char| matches!(c, '\'' | '_' | '’' | '′') || (name.len() > 1 && c.is_alphabetic());
    body.match_indices(name).any(|(at, _)| !body[at + name.len()..].starts_with(is_part))
}

fn parts(text: &str, body: Range<usize>, sign: &str) -> Vec<Range<usize>> {
    let mut start = body.start;
    let ranges = text[body].split(sign).map(|part| {
        let range = start..start + part.len();
        start = range.end + sign.len();
        trim(text, range)
    });
    ranges.collect()
}

//! What stands beside the rules and is no part of them: a number, a comment or a derivation.

use std::ops::Range;

use super::lines::{is_blank, trim};
use crate::Diagnostic;
use crate::read::File;

/// How many places of a line are tried, which keeps reading linear.
const MOST_TRIED: usize = 8;

/// The line without a final `(3)`, `// comment` or `(remark in words)`. All but `//` must be set
/// off by a wide gap, as they may be terminals otherwise.
pub(super) fn without_remark(file: &mut File, line: Range<usize>) -> Range<usize> {
    let text = &file.text[line.clone()];
    let marks = text.match_indices(['#', '/', '(', '%', ';', '-']).map(|(at, _)| text.split_at(at));
    let follows_body = |(rule, _): &(&str, &str)| {
        rule.ends_with(is_blank) && !rule.trim_end().ends_with(['>', '→', '=', '|', ':'])
    };
    for (rule, remark) in marks.filter(follows_body).take(MOST_TRIED) {
        let is_wide = rule.ends_with('\t') || rule.chars().rev().take(2).all(is_blank);
        let inside = remark.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
        let place = line.start + rule.len()..line.end;
        let is_comment = ["# ", "//", "/*"].iter().any(|mark| remark.starts_with(mark));
        let is_remark = match inside {
            Some(inside) => is_wide && (inside.parse::<u32>().is_ok() || words(inside) > 1),
            None if remark.starts_with(['%', ';']) => is_wide && words(remark) > 1,
            None if remark.starts_with("-- ") => {
                is_wide && words(remark) > 0 && !remark.contains('|')
            }
            None => is_comment && words(remark) > 0 && (is_wide || remark.starts_with('/')),
        };
        if is_remark {
            file.warn_once(Diagnostic::note("what follows a rule like this is skipped"), place);
            return trim(file.text, line.start..line.start + rule.len());
        } else if is_comment && words(remark) > 0 {
            let warning = Diagnostic::warning("what looks like a comment is read as terminals");
            file.warn_once(warning.help("put a comment on a line of its own"), place);
        }
    }
    line
}

/// Whether a line is like `S ⇒ aSb ⇒ ab` or `S ⇒* ab`, or goes on with one.
pub(super) fn is_derivation(line: &str) -> bool {
    let mut arrows = line.match_indices('⇒').chain(line.match_indices("=>"));
    let Some((at, arrow)) = arrows.next() else { return false };
    let is_rule = line.contains("->") || line.contains('→') || line.contains('|');
    !is_rule && (at == 0 || line[at + arrow.len()..].starts_with('*') || arrows.next().is_some())
}

/// The number of words of a language.
pub(super) fn words(text: &str) -> usize {
    let is_word = |word: &&str| word.chars().filter(|c| c.is_lowercase()).count() > 2;
    text.split(is_blank).filter(is_word).count()
}

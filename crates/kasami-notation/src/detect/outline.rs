//! The lines of a file that look like rules and directives.

use rustc_hash::FxHashSet;

use crate::document::{Opening, opening};
use crate::read::is_quote;

/// What the native notation declares, and yacc does not.
const NATIVE_DIRECTIVES: [&str; 4] = ["start", "skip", "soft", "fragment"];
/// What both declare.
const SHARED_DIRECTIVES: [&str; 5] = ["token", "left", "right", "nonassoc", "precedence"];

#[derive(Default)]
pub(super) struct Outline<'t> {
    votes: [usize; Opening::Angled as usize + 1],
    pub(super) heads: FxHashSet<&'t str>,
    /// What follows each opening but a colon, and the lines that go on from there.
    pub(super) bodies: Vec<&'t str>,
    /// `%%` or `%{`.
    pub(super) has_sections: bool,
    /// A declaration of tokens or of their precedence.
    pub(super) has_tokens: bool,
    pub(super) has_native_directive: bool,
    /// Quotes, comments, directives or semicolons after rules, of which yacc needs some.
    pub(super) has_yacc_marks: bool,
}

impl<'t> Outline<'t> {
    pub(super) fn of(text: &'t str) -> Self {
        let mut outline = Self::default();
        for whole in text.lines() {
            let line = without_first_comment(whole.trim());
            if let Some(directive) = line.strip_prefix('%') {
                outline.directive(directive);
                // What it names may hold any sign.
                if directive.trim_start().starts_with(char::is_alphabetic) && !is_value(directive) {
                    continue;
                }
            }
            let is_comment =
                (line.starts_with(['#', ';']) && line != ";") || line.starts_with("//");
            outline.has_yacc_marks |= whole.contains("/*");
            if line.is_empty() || (is_comment && !line.starts_with("#x")) {
                continue;
            }
            outline.has_yacc_marks |= line == ";"
                || line.contains("%empty")
                || line.split_whitespace().any(|word| word.starts_with(is_quote))
                || (line.ends_with(';') && line.contains([':', '|']));
            if let Some((opening, before, body)) = opening(line) {
                outline.votes[opening as usize] += 1;
                if opening != Opening::Colon {
                    outline.heads.insert(before.split_whitespace().next_back().unwrap_or_default());
                    outline.bodies.push(body);
                }
            } else if !outline.heads.is_empty() && !whole.starts_with(char::is_alphabetic) {
                outline.bodies.push(line);
            }
        }
        outline
    }

    fn directive(&mut self, directive: &str) {
        self.has_sections |= (directive.starts_with('%') && !directive.starts_with("%%"))
            || directive.starts_with('{');
        self.has_tokens |= SHARED_DIRECTIVES.iter().any(|known| directive.starts_with(known));
        let name = directive.trim_start();
        self.has_native_directive |= NATIVE_DIRECTIVES.iter().any(|known| name.starts_with(known));
        self.has_yacc_marks = true;
    }

    pub(super) fn votes(&self, opening: Opening) -> usize {
        self.votes[opening as usize]
    }

    /// The commonest opening. A colon is the last resort, since titles and notes have one too.
    pub(super) fn opening(&self) -> Option<Opening> {
        let others = [Opening::Equals, Opening::Defines, Opening::Arrow, Opening::Angled];
        let best = others.into_iter().max_by_key(|&opening| self.votes(opening))?;
        let is_colon = self.votes(Opening::Colon) > 4 * self.votes(best);
        Some(if is_colon { Opening::Colon } else { best }).filter(|&best| self.votes(best) > 0)
    }

    /// Whether every head is a capital with at most an index, as in a course.
    pub(super) fn has_only_capitals(&self) -> bool {
        self.heads.iter().all(|head| {
            let index = head.strip_prefix(char::is_uppercase);
            index
                .is_some_and(|index| index.starts_with('_') || !index.contains(char::is_alphabetic))
        })
    }
}

fn without_first_comment(line: &str) -> &str {
    let after =
        |opener, closer| Some(line.strip_prefix(opener)?.split_once(closer)?.1.trim_start());
    after("(*", "*)").or_else(|| after("/*", "*/")).unwrap_or(line)
}

/// Whether what follows a `%` is the like of `x20` or `s"a"`, with which a body may go on.
fn is_value(text: &str) -> bool {
    let mut rest = text.chars().skip(1);
    text.starts_with('x') || rest.next().is_some_and(|c| c.is_ascii_digit() || is_quote(c))
}

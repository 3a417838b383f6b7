//! LaTeX's commands and groups, and what a look over the whole text tells.

use super::commands::{is_arrow, is_bar, is_typewriter, plain_letter};
use crate::read::arrow_length;

/// How far the end of an argument is looked for, which keeps translation linear.
const LONGEST_GROUP: usize = 256;

/// Whether some rule of the text is written in LaTeX, or copied from its output.
pub(crate) fn is_latex(text: &str) -> bool {
    text.lines().map(str::trim).any(|line| {
        let unquoted = line.split('"').next().unwrap_or_default();
        let is_comment = line.starts_with(['#', ';']) || line.starts_with("//");
        let tells = |(name, _)| {
            is_arrow(name) || is_bar(name) || matches!(name, "langle" | "begin" | "Rightarrow")
        };
        let is_copied = line.chars().take(8).any(|c| plain_letter(c).is_some());
        !is_comment
            && (commands(unquoted).any(tells)
                || ((is_formula(line) || is_copied) && arrow(line).is_some()))
    })
}

fn is_formula(line: &str) -> bool {
    line.len() > 1 && line.starts_with('$') && line.ends_with('$')
}

/// How a text is written.
#[derive(Clone, Copy)]
pub(super) struct Survey {
    /// Whether `$`, `&`, `%`, `~` and braces are LaTeX's. In `S \to {S}$` they are terminals.
    pub(super) is_typeset: bool,
    /// Whether rules are set apart from the prose, so that those within it are only cited.
    pub(super) has_displayed_rules: bool,
    /// Whether the typewriter font marks terminals, and is not used for heads.
    pub(super) marks_terminals: bool,
    /// Whether `\|` is free to be a terminal.
    pub(super) has_bars: bool,
}

impl Survey {
    pub(super) fn of(text: &str) -> Self {
        let heads = || text.lines().filter_map(|line| Some(&line[..arrow(line)?]));
        let is_opener = |(name, _)| matches!(name, "begin" | "[" | "(" | "displaystyle");
        let mut displays = text.split("$$").skip(1).step_by(2).chain(
            [(r"\[", r"\]"), (r"\begin{align", r"\end"), (r"\begin{eqnarray", r"\end")]
                .into_iter()
                .flat_map(|(open, close)| {
                    text.split(open).skip(1).flat_map(move |s| s.split(close).next())
                }),
        );
        let is_in_typewriter = |head: &str| {
            let head = head.rsplit(r"\\").next().unwrap_or_default();
            commands(head).any(|(name, _)| is_typewriter(name))
        };
        Self {
            is_typeset: commands(text).any(is_opener)
                || heads().any(|head| head.contains(['$', '&']))
                || text
                    .lines()
                    .map(str::trim)
                    .any(|line| is_formula(line) || line.ends_with(r"\\")),
            has_displayed_rules: displays.any(|display| arrow(display).is_some()),
            marks_terminals: !heads().any(is_in_typewriter),
            has_bars: commands(text).any(|(name, _)| is_bar(name))
                || text.match_indices('|').any(|(at, _)| !text[..at].ends_with('\\')),
        }
    }
}

/// The name of the command after a backslash, and what follows it.
pub(super) fn command(text: &str) -> (&str, &str) {
    let letters = text.bytes().take_while(u8::is_ascii_alphabetic).count();
    text.split_at(if letters > 0 { letters } else { text.ceil_char_boundary(1) })
}

/// Each command's name, and where its backslash is.
fn commands(text: &str) -> impl Iterator<Item = (&str, usize)> {
    let mut rest = text;
    std::iter::from_fn(move || {
        let (_, after) = rest.split_once('\\')?;
        let name;
        (name, rest) = command(after);
        Some((name, text.len() - after.len() - 1))
    })
}

/// Where the first arrow is, as a command or as a sign.
pub(crate) fn arrow(text: &str) -> Option<usize> {
    let mut signs = text.char_indices().filter(|(_, c)| !c.is_ascii_alphanumeric() && *c != ' ');
    let is_at = |&(at, c): &(usize, char)| match c {
        '\\' => is_arrow(command(&text[at + 1..]).0),
        _ => arrow_length(&text[at..]).is_some(),
    };
    signs.find(is_at).map(|(at, _)| at)
}

/// What is within the `{…}` or `[…]` that `text` begins with, and what follows it.
pub(super) fn group(text: &str, [opener, closer]: [char; 2]) -> Option<(&str, &str)> {
    let inside = text.strip_prefix(opener)?;
    let (mut depth, mut is_escaped) = (0_usize, false);
    for (at, c) in inside.char_indices().take(LONGEST_GROUP) {
        match c {
            _ if std::mem::take(&mut is_escaped) => {}
            '\\' => is_escaped = true,
            _ if c == closer && depth == 0 => return Some((&inside[..at], &inside[at + 1..])),
            _ => depth = depth + usize::from(c == opener) - usize::from(c == closer),
        }
    }
    None
}

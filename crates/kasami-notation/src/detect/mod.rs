//! Tells a file's notation from its content. The extension only breaks a tie.
//!
//! The way that most rules begin narrows the choice, and what their bodies hold settles it.

mod clues;

use rustc_hash::FxHashSet;

use self::clues::{Clues, Family, unescaped};
use crate::Notation;
use crate::read::{arrow_length, is_prime, is_quote, is_treebank};

/// After this many strings, the rest of a file is unlikely to tell the kinds of EBNF apart.
const SAMPLE: usize = 10_000;

/// How a rule begins. Of two that are as common in a file, the later one wins.
#[derive(Clone, Copy, PartialEq)]
enum Opening {
    /// `a :`
    Colon,
    /// `a =`
    Equals,
    /// `a ::=`
    Defines,
    /// `a ->`
    Arrow,
    /// `<a> ::=`
    Angled,
}

/// The lines of a file that look like rules.
#[derive(Default)]
struct Outline<'t> {
    votes: [usize; Opening::Angled as usize + 1],
    heads: FxHashSet<&'t str>,
    /// What follows each opening, and the lines that go on from there.
    bodies: Vec<&'t str>,
    has_start: bool,
    has_tokens: bool,
    has_yacc_directive: bool,
}

/// The notation, unless no line looks like a rule.
pub(crate) fn detect(name: &str, text: &str) -> Option<Notation> {
    if ["<?xml", "<structure>", "<!--"].iter().any(|start| text.trim_start().starts_with(start)) {
        return Some(Notation::Jflap);
    }
    if is_treebank(text) {
        return Some(Notation::Cfg);
    }
    let extension = name.rsplit_once('.').map_or("", |(_, end)| end).to_ascii_lowercase();
    let outline = Outline::of(text);
    let clues = |family, enough| Clues::gather(&outline.bodies, &outline.heads, family, enough);
    Some(match outline.opening() {
        _ if outline.has_yacc_directive => Notation::Yacc,
        Some(Opening::Arrow) if outline.has_tokens => Notation::Cfg,
        _ if outline.has_tokens => Notation::Yacc,
        Some(Opening::Colon) => Notation::Yacc,
        _ if outline.has_start => Notation::Cfg,
        Some(Opening::Angled) => Notation::Bnf,
        Some(Opening::Arrow) if clues(Family::Postfix, 0).has_terminals() => Notation::Cfg,
        Some(Opening::Arrow) => Notation::Compact,
        Some(Opening::Defines) => after_defines(
            &clues(Family::Postfix, SAMPLE),
            outline.heads.contains("root"),
            &extension,
        ),
        Some(Opening::Equals) => after_equals(
            &clues(Family::Bracketed, usize::MAX),
            outline.votes[Opening::Equals as usize],
            &extension,
        ),
        None => return None,
    })
}

fn after_defines(clues: &Clues, has_root: bool, extension: &str) -> Notation {
    let is_bare = !clues.has_terminals() && clues.empty_strings == 0;
    let is_hinted = matches!(extension, "gbnf" | "ebnf" | "w3c-ebnf");
    if clues.codes > 0 {
        Notation::W3cEbnf
    } else if has_root && (extension == "gbnf" || clues.w3c_marks == 0) {
        Notation::Gbnf
    } else if is_bare && (clues.bare > 0 || !is_hinted) {
        Notation::Compact
    } else if clues.wirth_marks > 0 && clues.classes == 0 {
        Notation::IsoEbnf
    } else if clues.w3c_marks == 0 && (clues.gbnf_marks > 0 || extension == "gbnf") {
        Notation::Gbnf
    } else {
        Notation::W3cEbnf
    }
}

fn after_equals(clues: &Clues, rules: usize, extension: &str) -> Notation {
    let Clues { abnf_marks, wirth_marks, bars, ends, .. } = *clues;
    if extension == "abnf" && wirth_marks == 0 {
        Notation::Abnf
    } else if clues.strings + clues.empty_strings + abnf_marks + ends == 0 && bars > 0 {
        Notation::Compact
    } else if wirth_marks + bars > abnf_marks
        || (ends >= rules && ends >= abnf_marks)
        || (abnf_marks == 0 && extension.ends_with("ebnf"))
    {
        Notation::IsoEbnf
    } else {
        Notation::Abnf
    }
}

impl<'t> Outline<'t> {
    fn of(text: &'t str) -> Self {
        let mut outline = Self::default();
        for whole in text.lines() {
            let line = whole.trim();
            if let Some(directive) = line.strip_prefix('%') {
                outline.has_yacc_directive |= (directive.starts_with('%')
                    && !directive.starts_with("%%"))
                    || directive.starts_with('{');
                outline.has_tokens |= directive.starts_with("token");
                outline.has_start |= directive.starts_with("skip");
                // What it names may hold any sign.
                if directive.trim_start().starts_with("start") {
                    outline.has_start = true;
                    continue;
                }
            }
            let is_comment =
                (line.starts_with(['#', ';']) && line != ";") || line.starts_with("//");
            if line.is_empty() || (is_comment && !line.starts_with("#x")) {
                continue;
            }
            if let Some((opening, head, body)) = opening(line) {
                outline.votes[opening as usize] += 1;
                if opening != Opening::Colon {
                    outline.heads.insert(head);
                    outline.bodies.push(body);
                }
            } else if !outline.heads.is_empty() && !whole.starts_with(char::is_alphabetic) {
                outline.bodies.push(line);
            }
        }
        outline
    }

    /// The commonest opening. A colon is the last resort, since titles and notes have one too.
    fn opening(&self) -> Option<Opening> {
        let votes = |&opening: &Opening| self.votes[opening as usize];
        let others = [Opening::Equals, Opening::Defines, Opening::Arrow, Opening::Angled];
        let best = others.into_iter().max_by_key(votes)?;
        let is_yacc = votes(&Opening::Colon) > 4 * votes(&best);
        Some(if is_yacc { Opening::Colon } else { best }).filter(|opening| votes(opening) > 0)
    }
}

/// How a line begins a rule, with its head, which may be on the line before, and its body.
fn opening(line: &str) -> Option<(Opening, &str, &str)> {
    let unnumbered = line.trim_start_matches(|c: char| c.is_ascii_digit());
    let line = match unnumbered.strip_prefix(':') {
        Some(rule) if unnumbered.len() < line.len() => rule.trim_start(),
        _ => line,
    };
    let odd_head = match line.chars().next()? {
        '<' => line.find('>')?,
        '⟨' => line.find('⟩')?,
        '`' => unescaped(&line[1..], '`').map_or_else(|| line.rfind('`'), |end| Some(end + 2))?,
        _ => 0,
    };
    // A line that goes on with a rule may have signs in its classes, names and comment.
    let (mut closer, mut escaped) = (None, None);
    for (at, c) in
        line.char_indices().filter(|&(at, c)| at >= odd_head && !c.is_ascii_alphanumeric())
    {
        let (before, rest) = line.split_at(at);
        let is_spaced = before.ends_with(char::is_whitespace);
        if matches!(c, '|' | '*' | ';')
            || (is_quote(c) && (at == 0 || !is_prime(c)))
            || (is_spaced && (c == '#' || rest.starts_with("//")))
        {
            break;
        }
        if closer.is_some() {
            match c {
                _ if escaped == Some(at) => {}
                '\\' => escaped = Some(at + 1),
                _ => closer = closer.filter(|&closer| closer != c),
            }
        } else if let Some((length, opening)) = sign(rest) {
            let opening = if line.starts_with(['<', '⟨']) { Opening::Angled } else { opening };
            let head = before.split_whitespace().next_back().unwrap_or_default();
            return Some((opening, head, &rest[length..]));
        } else if c == '[' {
            closer = Some(']');
        } else if c == '`' && is_spaced {
            closer = Some(c);
        }
    }
    None
}

/// The length and the kind of the sign between head and body, if `text` starts with one.
fn sign(text: &str) -> Option<(usize, Opening)> {
    let written = |sign: &str, opening| text.starts_with(sign).then_some((sign.len(), opening));
    written("::=", Opening::Defines)
        .or_else(|| written(":=", Opening::Equals))
        .or_else(|| written("=/", Opening::Equals))
        .or_else(|| arrow_length(text).map(|length| (length, Opening::Arrow)))
        .or_else(|| written("=", Opening::Equals))
        .or_else(|| written(":", Opening::Colon))
}

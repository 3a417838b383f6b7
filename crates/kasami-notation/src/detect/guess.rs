//! Guesses a notation from the content.
//!
//! The way that most rules begin narrows the choice, and what their bodies hold settles it.

use super::clues::{Clues, Family};
use super::outline::Outline;
use super::signature::signed;
use crate::Notation::{self, Abnf, Bnf, Cfg, Compact, Gbnf, IsoEbnf, W3cEbnf, Yacc};
use crate::document::{Document, Opening};
use crate::read::abnf::is_core_rule;

/// After this many strings, the rest of a file is unlikely to tell the kinds of EBNF apart.
const SAMPLE: usize = 10_000;

#[derive(Clone, Copy)]
pub(super) struct Guess {
    pub(super) notation: Notation,
    /// A notation that nothing in the file speaks against.
    pub(super) rival: Option<Notation>,
    /// The notations whose rules begin in the same way, to try if this one fails.
    pub(super) kin: &'static [Notation],
    /// Whether a failure is likelier a slip of the author than of the guess.
    pub(super) is_firm: bool,
}

/// The guess, unless no line looks like a rule.
pub(super) fn guess(document: &Document) -> Option<Guess> {
    let extension = &*document.extension;
    if let Some(notation) = signed(&document.text) {
        return Some(sure(notation));
    }
    if document.declared.has_stand_ins() {
        return Some(sure(Compact));
    }
    let outline = Outline::of(&document.text);
    let clues = |family, enough| Clues::gather(&outline.bodies, &outline.heads, family, enough);
    let opening = outline.opening();
    let has_arrows = matches!(opening, Some(Opening::Arrow | Opening::Defines));
    Some(match opening {
        _ if outline.has_sections || (outline.has_tokens && !has_arrows) => sure(Yacc),
        Some(Opening::Colon) => sure(if outline.has_yacc_marks { Yacc } else { Compact }),
        _ if outline.has_native_directive || outline.has_tokens => sure(Cfg),
        Some(Opening::Angled) => sure(Bnf),
        Some(Opening::Arrow) => after_arrow(&clues(Family::Postfix, 0)),
        Some(Opening::Defines) => {
            after_defines(&clues(Family::Postfix, SAMPLE), &outline, extension)
        }
        Some(Opening::Equals) => {
            after_equals(&clues(Family::Bracketed, usize::MAX), &outline, extension)
        }
        None => return None,
    })
}

fn sure(notation: Notation) -> Guess {
    Guess { notation, rival: None, kin: &[], is_firm: true }
}

fn after_arrow(clues: &Clues) -> Guess {
    match clues.has_terminals() {
        true if clues.strings > 0 => sure(Cfg),
        // Brackets may be classes or terminals.
        true => {
            Guess { rival: (clues.classes == 0).then_some(Compact), kin: &[Compact], ..sure(Cfg) }
        }
        false => sure(Compact),
    }
}

fn after_defines(clues: &Clues, outline: &Outline, extension: &str) -> Guess {
    let has_root = outline.heads.contains("root");
    let is_bare = !clues.has_terminals() && clues.empty_strings == 0;
    let is_hinted = matches!(extension, "gbnf" | "ebnf" | "w3c-ebnf");
    let (notation, rival) = if clues.codes > 0 {
        (W3cEbnf, None)
    } else if has_root && (extension == "gbnf" || clues.w3c_marks == 0) {
        (Gbnf, (clues.gbnf_marks == 0).then_some(W3cEbnf))
    } else if is_bare && (clues.bare > 0 || !is_hinted) {
        return sure(Compact);
    } else if clues.wirth_marks > 0 && clues.classes == 0 {
        (IsoEbnf, None)
    } else if clues.w3c_marks == 0 && (clues.gbnf_marks > 0 || extension == "gbnf") {
        (Gbnf, Some(W3cEbnf))
    } else {
        (W3cEbnf, (clues.w3c_marks == 0).then_some(Gbnf))
    };
    Guess { notation, rival, kin: &[W3cEbnf, Gbnf, IsoEbnf, Cfg], is_firm: has_root }
}

fn after_equals(clues: &Clues, outline: &Outline, extension: &str) -> Guess {
    let Clues { abnf_marks, wirth_marks, bars, ends, .. } = *clues;
    let is_bare = clues.strings + clues.empty_strings == 0;
    let is_abnf = |body: &&str| {
        body.contains(['%', '<']) || body.split(|c: char| !c.is_alphabetic()).any(is_core_rule)
    };
    let is_course = || outline.has_only_capitals() && !outline.bodies.iter().any(is_abnf);
    let all_end = ends >= outline.votes(Opening::Equals);
    let is_hinted = extension.ends_with("ebnf");
    let (notation, rival) = if is_bare && ((abnf_marks + ends == 0 && bars > 0) || is_course()) {
        // ABNF gives each name one rule.
        let may_be_abnf = bars == 0 && outline.heads.len() == outline.votes(Opening::Equals);
        return Guess { rival: may_be_abnf.then_some(Abnf), ..sure(Compact) };
    } else if wirth_marks + bars > abnf_marks
        || (all_end && (ends >= abnf_marks || is_hinted))
        || (abnf_marks == 0 && is_hinted)
    {
        (IsoEbnf, (wirth_marks + bars == 0 && !is_hinted).then_some(Abnf))
    } else {
        (Abnf, all_end.then_some(IsoEbnf))
    };
    Guess { notation, rival, kin: &[Abnf, IsoEbnf], is_firm: false }
}

//! A line of names, terminals and signs, which each markup sets in its own way.

use std::borrow::Cow;

use unicode_width::UnicodeWidthStr;

/// A part of a line.
#[derive(Clone, Copy)]
pub(crate) enum Piece<'a> {
    /// The program's own prose, with the spaces around it. It is not escaped.
    Words(&'a str),
    Name(&'a str),
    Terminal(&'a str),
    /// A set as it is after a round, such as N1.
    Round(char, usize),
    /// The weight of a rule.
    Weight(f64),
    /// A sign, as text and as LaTeX mathematics.
    Sign(&'a str, &'static str),
}

pub(crate) type Line<'a> = Vec<Piece<'a>>;

impl<'a> Piece<'a> {
    pub(crate) fn text(self) -> Cow<'a, str> {
        match self {
            Self::Words(text) | Self::Name(text) | Self::Terminal(text) | Self::Sign(text, _) => {
                text.into()
            }
            Self::Round(letter, round) => format!("{letter}{round}").into(),
            Self::Weight(weight) => format!(" [{weight:?}]").into(),
        }
    }

    /// The text in parts, each with its subscript. `X_a` and `if_stmt_1` have one, and `if_stmt`
    /// has none. Primes come after it.
    pub(crate) fn subscripted(self) -> Vec<(Cow<'a, str>, Option<Cow<'a, str>>)> {
        let name = match self {
            Self::Name(name) => name,
            Self::Round(letter, round) => {
                return vec![(letter.to_string().into(), Some(round.to_string().into()))];
            }
            _ => return vec![(self.text(), None)],
        };
        let bare = name.trim_end_matches('\'');
        let after_letter = bare.split_once('_').filter(|(stem, _)| stem.chars().count() == 1);
        let number =
            || bare.rsplit_once('_').filter(|(_, end)| end.bytes().all(|b| b.is_ascii_digit()));
        match after_letter.or_else(number).filter(|(stem, end)| !stem.is_empty() && !end.is_empty())
        {
            Some((stem, index)) => {
                vec![(stem.into(), Some(index.into())), (name[bare.len()..].into(), None)]
            }
            None => vec![(name.into(), None)],
        }
    }
}

pub(crate) fn plain(line: &[Piece]) -> String {
    line.iter().map(|piece| piece.text()).collect()
}

/// The columns that the plain text takes.
pub(crate) fn width_of(line: &[Piece]) -> usize {
    line.iter().map(|piece| piece.text().width()).sum()
}

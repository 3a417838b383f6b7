//! Weights in square brackets, and how they are told from classes such as `[01]`.

use crate::Diagnostic;
use crate::cite::cite;

/// The value of `[0.4]`, `[1]`, `[1e-5]` or `[1/3]`, or its fault, which has no place yet.
pub(super) fn parse(bracketed: &str) -> Result<f64, Diagnostic> {
    let written = inside(bracketed);
    let fault = |cause: &str| Diagnostic::error(format!("the weight {} {cause}", cite(written)));
    let digits = written.split(['e', 'E', '/']).next().unwrap_or_default();
    match number(written) {
        None => Err(fault("is not a number").help("write it like `[0.25]` or `[1e-5]`")),
        Some(weight) if !weight.is_finite() => Err(fault("is not finite")),
        Some(weight) if weight < 0.0 => {
            Err(fault("is negative").help("a weight is a probability or a count, not a logarithm"))
        }
        Some(0.0) if digits.contains(|c| matches!(c, '1'..='9')) => Err(fault("is too small")),
        Some(weight) => Ok(weight.abs()),
    }
}

/// Whether the brackets hold what is meant as a number, if maybe a bad one.
pub(super) fn is_numeric(bracketed: &str) -> bool {
    let written = inside(bracketed);
    let is_digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
    let is_misspelt =
        written.contains(|c: char| c.is_ascii_digit()) && written.split(['.', ',']).all(is_digits);
    is_misspelt || number(written).is_some()
}

/// Whether nobody would write this as a class: it is a number with a fraction.
pub(super) fn is_fraction(bracketed: &str) -> bool {
    let written = inside(bracketed).replace(',', ".");
    let is_decimal = written.split_once('.').is_some_and(|(whole, fraction)| {
        // `[0,1]` and `[1,2]` are lists.
        !fraction.is_empty() && (!bracketed.contains(',') || whole == "0" && fraction != "1")
    });
    let is_ratio = written.contains('/') || written.contains("e-") || written.contains("E-");
    (is_decimal || is_ratio) && number(&written).is_some()
}

/// What the numbers in brackets of a whole file are.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Numbers {
    Classes,
    /// Classes, which could also be whole weights.
    LikelyClasses,
    /// Whole weights, which could also be classes.
    LikelyWeights,
    Weights,
}

/// Gathers what tells [`Numbers`].
#[derive(Default)]
pub(super) struct Evidence {
    pub(super) has_strings: bool,
    /// Whether an alternative lacks a final number.
    pub(super) has_gaps: bool,
    /// Whether a number stands where only a class can.
    pub(super) has_inner_number: bool,
    /// Whether some alternatives may go without a weight, as the rules of tokens do.
    pub(super) allows_gaps: bool,
    has_fraction: bool,
    has_leading_zero: bool,
    /// Whether a number would be a class of one character, or one that lists a digit twice.
    has_odd_class: bool,
    has_other_than_one: bool,
    count: usize,
}

impl Evidence {
    /// Notes a number that ends an alternative.
    pub(super) fn note(&mut self, bracketed: &str) {
        let written = inside(bracketed).as_bytes();
        let is_doubled = |digit| written.iter().filter(|&&byte| byte == digit).count() > 1;
        self.has_fraction |= is_fraction(bracketed);
        self.has_leading_zero |= matches!(written, [b'0', b'0'..=b'9', ..]);
        self.has_odd_class |= written.len() == 1 || (b'0'..=b'9').any(is_doubled);
        self.has_other_than_one |= written != b"1";
        self.count += 1;
    }

    /// `is_announced` if the file's name says that it has weights.
    pub(super) fn verdict(&self, is_announced: bool) -> Numbers {
        if self.count == 0 || self.has_gaps && !(self.allows_gaps && self.has_fraction) {
            Numbers::Classes
        } else if is_announced || self.has_fraction || !self.has_other_than_one {
            Numbers::Weights
        } else if self.has_inner_number || self.has_leading_zero || !self.has_strings {
            Numbers::Classes
        } else if self.has_odd_class {
            Numbers::LikelyWeights
        } else {
            Numbers::LikelyClasses
        }
    }
}

fn inside(bracketed: &str) -> &str {
    bracketed.trim_matches(['[', ']']).trim()
}

fn number(written: &str) -> Option<f64> {
    let decimal = |text: &str| text.trim().replace('−', "-").parse::<f64>().ok();
    match written.split_once('/') {
        Some((numerator, denominator)) => Some(decimal(numerator)? / decimal(denominator)?),
        None => decimal(written),
    }
}

//! What the targets of the weighted layouts share.

#[path = "../../../crates/kasami-recognize/tests/engines/weighted/twin.rs"]
mod twin;

use kasami_grammar::{Grammar, RuleId};
use kasami_recognize::weighted::Options;
use kasami_testkit::assert_property;

/// A length, a bit for each letter, a byte for each weight in turn, and a grammar.
pub(crate) type Case = (u8, u8, [u8; 16], Grammar);

/// Weights are eighths from 0 to 9/8, so cycles fall below 1, on it and above it.
pub(crate) fn check(
    (length, letters, eighths, mut grammar): Case,
    longest: u8,
    options: &[Options],
) {
    let letter = |place| if letters >> place & 1 == 0 { 'a' } else { 'b' };
    let text: String = (0..length % (longest + 1)).map(letter).collect();
    for (rule, eighths) in (0..grammar.rules().len()).zip(eighths.into_iter().cycle()) {
        grammar.set_weight(RuleId::from_index(rule), f64::from(eighths % 10) / 8.0);
    }
    assert_property(&grammar, |grammar| twin::check(grammar, &text, options));
}

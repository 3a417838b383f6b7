//! What the results of all searches share.

use kasami::explore::{Doubt, Extent, Sentence};
use serde_json::Value;

use crate::phrases;

/// Adds to a JSON object what ended the search early, if anything did.
pub(crate) fn add_stop(object: &mut Value, extent: &Extent) {
    let doubt = || extent.doubt().map(Doubt::to_string);
    if let Some(stop) = extent.stopped().map(ToString::to_string).or_else(doubt) {
        object["stopped"] = stop.into();
    }
}

/// Whether a search that found nothing may owe that to rules that the unit made dead.
pub(crate) fn is_undecided(extent: &Extent) -> bool {
    matches!(extent.doubt(), Some(Doubt::DeadRules(..)))
}

/// A witness in quotes, with its length and what is known of shorter ones.
pub(crate) fn describe(witness: &Sentence, is_shortest: bool, extent: &Extent) -> String {
    let shorter = match extent.length().filter(|_| !is_shortest) {
        Some(length) => format!("there is none up to length {length}"),
        None => "none is shorter".to_owned(),
    };
    format!("{} (length {}; {shorter})", phrases::quote(&witness.text()), witness.len())
}

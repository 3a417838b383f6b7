//! What `compare` and `ambiguity` share: how far they search, and how they end early.

use std::time::Duration;

use kasami::explore::{Doubt, Explorer, Extent};
use kasami::{Cancel, Grammar, Limit, Limits, Unit};

use crate::console;
use crate::options::parse_seconds;
use crate::status::{self, Status};

const SEARCH_TIME: Duration = Duration::from_secs(3);
/// The status that a shell gives a process that Ctrl-C ends.
const INTERRUPTED: i32 = 130;

/// `--max-length` and `--search-time`.
#[derive(clap::Args)]
pub(super) struct SearchArgs {
    /// Look at every sentence of up to N characters, words, bytes or tokens, however long that takes
    #[arg(long, value_name = "N")]
    max_length: Option<usize>,

    /// Without --max-length, go as far as this much time allows [default: 3]
    #[arg(long, value_name = "SECONDS", value_parser = parse_seconds)]
    search_time: Option<Duration>,
}

impl SearchArgs {
    /// An explorer for each of some `searches`, which share `--timeout`.
    pub(super) fn explorer(&self, limits: Limits, searches: usize) -> Explorer {
        // Unless more is asked for, a search ends by itself before the time limit.
        let share = Duration::from_millis(limits.get(Limit::Time) / 2 / searches as u64);
        let time = self.search_time.unwrap_or(SEARCH_TIME.min(share));
        let explorer = Explorer::new().limits(limits).search_time(time);
        match self.max_length {
            Some(length) => explorer.max_length(length),
            None => explorer,
        }
    }
}

/// Makes the first Ctrl-C stop a search so that it can report, and the second end the process.
pub(super) fn interruptible(limits: Limits) -> Limits {
    let cancel = Cancel::new();
    let limits = limits.with_cancel(cancel.clone());
    // Without a handler, Ctrl-C still ends the process.
    let _ = ctrlc::set_handler(move || match cancel.is_cancelled() {
        true => std::process::exit(INTERRUPTED),
        false => cancel.cancel(),
    });
    limits
}

/// Warns of a language without sentences, about which most answers are true and of no use.
pub(super) fn warn_if_empty(name: &str, grammar: &Grammar, unit: Unit) {
    if let Some(cause) = Explorer::new().unit(unit).why_empty(grammar) {
        console::warning(format_args!("the language of {name} is empty: {cause}"));
    }
}

/// The status of a search, whose early end is reported unless it has a witness all the same.
pub(super) fn conclude(has_witness: bool, extent: &Extent) -> Status {
    match extent.stopped() {
        _ if has_witness => Status::No,
        Some(stop) => {
            status::report(&anyhow::Error::new(stop.clone()).context("the search stopped early"));
            Status::NoAnswer
        }
        None => extent.doubt().map_or(Status::Yes, |doubt| {
            console::error(format_args!("no answer: {doubt}"));
            if matches!(doubt, Doubt::DeadRules(..)) {
                console::help("with --chars, a terminal may hold any character");
            }
            Status::NoAnswer
        }),
    }
}

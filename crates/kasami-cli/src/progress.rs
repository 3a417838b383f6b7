//! The progress bar, which appears on a terminal once a run has passed a second.

use std::io::{self, IsTerminal};
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

const DELAY: Duration = Duration::from_secs(1);

static ON_TERMINAL: LazyLock<bool> = LazyLock::new(|| io::stderr().is_terminal());
static STATE: Mutex<State> = Mutex::new(State { quiet_since: None, overall: None, bar: None });

struct State {
    quiet_since: Option<Instant>,
    overall: Option<(u64, u64)>,
    bar: Option<ProgressBar>,
}

/// Notes how far the work has come, from any thread. A `total` of 0 means unknown.
pub(crate) fn report(done: u64, total: u64) {
    if !*ON_TERMINAL {
        return;
    }
    let mut state = state();
    let waited = state.quiet_since.get_or_insert_with(Instant::now).elapsed();
    if waited < DELAY {
        return;
    }
    let (done, total) = state.overall.unwrap_or((done, total));
    let total = (total > 0).then_some(total);
    let bar = match state.bar.take() {
        Some(bar) if bar.length().is_some() == total.is_some() => bar,
        other => {
            other.inspect(ProgressBar::finish_and_clear);
            new_bar(total).with_elapsed(waited)
        }
    };
    bar.update(|shown| {
        total.inspect(|&total| shown.set_len(total));
        shown.set_pos(done);
    });
    state.bar = Some(bar);
}

/// As [`report`], for work that is made of many calls. From now on, theirs only keep the bar alive.
pub(crate) fn report_overall(done: u64, total: u64) {
    if *ON_TERMINAL {
        state().overall = Some((done, total));
        report(done, total);
    }
}

/// Takes the bar off the screen, so that text can be printed. It returns after a quiet second.
pub(crate) fn clear() {
    if *ON_TERMINAL {
        let mut state = state();
        state.quiet_since = Some(Instant::now());
        state.bar.take().inspect(ProgressBar::finish_and_clear);
    }
}

fn state() -> MutexGuard<'static, State> {
    STATE.lock().unwrap_or_else(PoisonError::into_inner)
}

fn new_bar(total: Option<u64>) -> ProgressBar {
    let (bar, template) = match total {
        Some(total) => (ProgressBar::new(total), "{elapsed:>4} {wide_bar} {percent:>3}%"),
        None => (ProgressBar::no_length(), "{elapsed:>4} {spinner} {human_pos}"),
    };
    bar.with_style(ProgressStyle::with_template(template).expect("the template is valid"))
}

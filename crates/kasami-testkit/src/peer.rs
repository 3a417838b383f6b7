//! Outside programs that tests compare Kasami with.

use std::io::Write;
use std::process::Command;

/// Whether `probe`, such as `bison --version`, succeeds. If not, it says that the test is skipped.
///
/// # Panics
/// If the program is missing and `KASAMI_REQUIRE_PEERS` is 1.
#[track_caller]
pub fn has_peer(probe: &mut Command) -> bool {
    if probe.output().is_ok_and(|output| output.status.success()) {
        return true;
    }
    let is_required = std::env::var_os("KASAMI_REQUIRE_PEERS").is_some_and(|value| value == "1");
    assert!(!is_required, "{probe:?} fails, and KASAMI_REQUIRE_PEERS is set");
    // The test harness hides what `eprintln!` says in a test that passes.
    writeln!(std::io::stderr(), "skipped: {probe:?} fails").expect("standard error is open");
    false
}

//! The chores of the workspace.

mod fuzz;
mod shell;

use std::process::ExitCode;

use clap::Parser;

/// The chores of the Kasami workspace.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    Fuzz(fuzz::Args),
}

fn main() -> ExitCode {
    let outcome = match Task::parse() {
        Task::Fuzz(args) => fuzz::run(&args),
    };
    outcome.unwrap_or_else(|error| {
        eprintln!("error: {error:#}");
        ExitCode::from(2)
    })
}

/// Prints the closing line of a run of checks, and gives its exit status.
fn summary(passed: usize, failed: usize) -> ExitCode {
    println!("{passed} passed, {failed} failed");
    ExitCode::from(u8::from(failed > 0))
}

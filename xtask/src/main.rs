//! The chores of the workspace.

mod ambiguity;
mod command_line;
mod conformance;
mod fuzz;
mod install;
mod platforms;
mod playground;
mod shell;
mod toolchain;

use std::process::ExitCode;

use clap::Parser;

/// The chores of the Kasami workspace.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Write a recognizer as Rust source, as `kasami generate` does
    Generate(command_line::Args),
    Ambiguity(ambiguity::Args),
    /// Measure every speed target beside the peers, and rewrite docs/performance.md
    Bench(command_line::Args),
    Conformance(conformance::Args),
    Fuzz(fuzz::Args),
    Install(install::Args),
    Platforms(platforms::Args),
    Playground(playground::Args),
    /// Be the `kasami` command, so that a task can start it without another build
    #[command(hide = true)]
    Kasami(command_line::Args),
}

fn main() -> ExitCode {
    let outcome = match Task::parse() {
        Task::Generate(args) => Ok(command_line::run(&["kasami", "generate"], args)),
        Task::Ambiguity(args) => ambiguity::run(&args),
        Task::Bench(args) => command_line::bench(args),
        Task::Conformance(args) => conformance::run(&args),
        Task::Fuzz(args) => fuzz::run(&args),
        Task::Install(args) => install::run(&args),
        Task::Platforms(args) => platforms::run(&args),
        Task::Playground(args) => playground::run(&args),
        Task::Kasami(args) => Ok(command_line::run(&["kasami"], args)),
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

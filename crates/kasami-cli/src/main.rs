//! The `kasami` command.

fn main() -> std::process::ExitCode {
    kasami_cli::run(std::env::args_os())
}

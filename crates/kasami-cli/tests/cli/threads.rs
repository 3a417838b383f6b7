//! The command where the system starts no thread for it.

use std::os::unix::fs::PermissionsExt;
use std::os::unix::process::CommandExt;

use crate::harness::{Run, Sandbox, command_in};

/// The user `nobody`, for a test that runs as root, whom the limit does not bind.
const UNPRIVILEGED: u32 = 65_534;

fn run_alone(sandbox: &Sandbox, arguments: &str) -> Run {
    // Another user may not be able to reach the build folder.
    let program = sandbox.path("kasami");
    std::fs::set_permissions(sandbox.path(""), PermissionsExt::from_mode(0o755)).unwrap();
    let copied = command_in(&sandbox.path(""), "cp")
        .arg(env!("CARGO_BIN_EXE_kasami"))
        .arg(&program)
        .status();
    assert!(copied.unwrap().success());
    let mut command = command_in(&sandbox.path(""), "prlimit");
    command.arg("--nproc=1").arg(program).args(arguments.split(' '));
    if rustix::process::geteuid().is_root() {
        command.uid(UNPRIVILEGED);
    }
    Run::of(command, b"")
}

#[test]
fn work_carries_on_with_one_thread() {
    let dense = "aabbba".repeat(1000);
    let sandbox = Sandbox::with_grammar("S -> SS | aSb | bSa | ab | ba")
        .file("long", &dense)
        .file("lines", format!("{}\n", &dense[..600]).repeat(200));
    run_alone(&sandbox, "recognize g.cfg long --engine cyk").status(0);
    run_alone(&sandbox, "recognize g.cfg --lines lines").status(0);
    run_alone(&sandbox, "recognize g.cfg long --engine cyk --threads 2")
        .status(0)
        .stderr_has("cannot start 2 threads");
}

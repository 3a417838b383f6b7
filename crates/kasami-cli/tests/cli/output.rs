//! `-o FILE` with links, modes and open descriptors.
#![cfg(unix)]

use std::fs;
use std::os::unix::fs::{MetadataExt, PermissionsExt, chown, symlink};

use crate::harness::{Run, Sandbox, command_in};

const SAMPLE: &str = "sample g.cfg --all -o";

#[test]
fn a_dangling_link_gets_its_target() {
    let sandbox = Sandbox::with_grammar("S -> a");
    fs::create_dir(sandbox.path("folder")).unwrap();
    for (link, target) in
        [("first", "folder/second"), ("folder/second", "real"), ("loop", "loop"), ("lost", "no/x")]
    {
        symlink(target, sandbox.path(link)).unwrap();
    }
    sandbox.run(&format!("{SAMPLE} first")).status(0);
    assert!(sandbox.path("first").is_symlink() && sandbox.path("folder/second").is_symlink());
    assert_eq!(fs::read_to_string(sandbox.path("folder/real")).unwrap(), "a\n");

    sandbox.run(&format!("{SAMPLE} loop")).status(2).stderr_has("form a loop");
    sandbox.run(&format!("{SAMPLE} lost")).status(2).stderr_has("folder does not exist");
    assert!(sandbox.path("loop").is_symlink() && sandbox.path("lost").is_symlink());
}

#[test]
fn the_owner_stays_and_set_user_id_goes() {
    let sandbox = Sandbox::with_grammar("S -> a").file("out", "old");
    let path = sandbox.path("out");
    // Only root can do this. For other users the owner is the same anyway.
    chown(&path, Some(1234), Some(1234)).ok();
    fs::set_permissions(&path, fs::Permissions::from_mode(0o6750)).unwrap();
    let old = fs::metadata(&path).unwrap();
    sandbox.run(&format!("{SAMPLE} out")).status(0);
    let new = fs::metadata(&path).unwrap();
    assert_eq!((new.uid(), new.gid(), new.mode() & 0o7777), (old.uid(), old.gid(), 0o750));
}

#[test]
fn an_open_descriptor_keeps_what_is_around_the_output() {
    let sandbox = Sandbox::with_grammar("S -> a");
    symlink("/dev/stdout", sandbox.path("link")).unwrap();
    for (path, number) in
        [("/dev/stdout", 1), ("/dev/stderr", 2), ("/dev/fd/1", 1), ("link", 1), ("/dev/fd/5", 5)]
    {
        let script = format!(
            r#"{{ echo before >&{number}; "$0" {SAMPLE} {path}; echo after >&{number}; }} {number}>out"#
        );
        let mut shell = command_in(&sandbox.path(""), "sh");
        shell.args(["-c", &script, env!("CARGO_BIN_EXE_kasami")]);
        Run::of(shell, b"").status(0);
        assert_eq!(
            fs::read_to_string(sandbox.path("out")).unwrap(),
            "before\na\nafter\n",
            "{path}"
        );
    }
}

//! Help, completions, colour, hostile text and closed pipes.

use std::io::Write;

use crate::harness::{Run, Sandbox};

fn commands(sandbox: &Sandbox) -> Vec<String> {
    let help = sandbox.run("--help").status(0).stdout;
    let listed = help.lines().skip_while(|&line| line != "Commands:").skip(1);
    let names = listed.map_while(|line| line.split_whitespace().next());
    names.filter(|&name| name != "help").map(str::to_owned).collect()
}

#[test]
fn every_command_has_an_example_and_completes() {
    let sandbox = Sandbox::new();
    let commands = commands(&sandbox);
    assert!(commands.contains(&"recognize".to_owned()));
    let script = sandbox.run("completions bash").status(0).stdout;
    for command in commands {
        let help = sandbox.run(&format!("{command} --help")).status(0);
        help.stdout_has("Example").stdout_has(&format!("\n  kasami {command} "));
        assert!(script.contains(&command), "{command}");
    }
}

#[test]
fn a_bad_call_has_no_answer() {
    let sandbox = Sandbox::with_grammar("S -> a");
    for call in
        ["", "frob", "recognize", "recognize g.cfg --words --bytes", "recognize g.cfg --threads 0"]
    {
        sandbox.run(call).status(2).prints("");
    }
}

#[test]
fn colour_is_off_in_a_pipe_unless_asked_for() {
    let sandbox = Sandbox::with_grammar(r#"S -> "a" | Missing"#);
    let has_colour = |flag: &str, variables: &[&str]| {
        let mut command = sandbox.command(&format!("recognize g.cfg --text b {flag}"));
        command.envs(variables.iter().map(|name| (name, "1")));
        let run = Run::of(command, b"");
        [run.stdout, run.stderr].map(|text| text.contains('\x1b'))
    };
    assert_eq!(has_colour("", &[]), [false; 2]);
    assert_eq!(has_colour("", &["CLICOLOR_FORCE"]), [true; 2]);
    assert_eq!(has_colour("", &["CLICOLOR_FORCE", "NO_COLOR"]), [false; 2]);
    assert_eq!(has_colour("--color always", &["NO_COLOR"]), [true; 2]);
    assert_eq!(has_colour("--color always --json", &[]), [false, true]);
}

#[cfg(unix)]
#[test]
fn hostile_names_and_input_stay_text() {
    let grammar = "<s\x1b[2J> ::= \"\x1b]0;x\x07\" | <u\u{202e}\u{9b}> <s\x1b[2J>\n";
    let sandbox = Sandbox::new().file("g\x1b.bnf", grammar).file("in\x1b", "\x1b[31m\u{9b}");
    for call in
        ["check g\x1b.bnf", "recognize g\x1b.bnf in\x1b no\x1b -v", "check g\x1b.bnf --start \x1b"]
    {
        let run = sandbox.run(call);
        let shown = run.stdout + &run.stderr;
        assert!(shown.contains("\\u{1b}"), "{shown}");
        assert!(!shown.contains(['\x1b', '\x07', '\u{9b}', '\u{202e}']), "{shown:?}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_redirected_stream_is_not_replaced() {
    let sandbox = Sandbox::with_grammar("S -> a").file("log", "before\n");
    let log = std::fs::File::options().append(true).open(sandbox.path("log")).unwrap();
    let mut command = sandbox.command("convert g.cfg --to cfg -o /dev/stdout");
    assert!(command.stdout(log).status().unwrap().success());
    let log = std::fs::read_to_string(sandbox.path("log")).unwrap();
    assert!(log.starts_with("before\n") && log.contains("S -> \"a\""), "{log}");
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let sandbox = Sandbox::with_grammar("S -> a");
    for (call, stdin, status) in [
        ("recognize g.cfg --lines", "a\na\n", 0),
        ("recognize g.cfg --json", "b", 1),
        ("check -", "S -> a", 0),
        ("sample - --all --max-length 40", "S -> aS | bS | a", 0),
        ("compare - g.cfg", "S -> b", 1),
        ("normalize - --to cnf --steps", "S -> aSb | ab", 0),
    ] {
        let mut child = sandbox.command(call).spawn().unwrap();
        drop(child.stdout.take());
        child.stdin.take().unwrap().write_all(stdin.as_bytes()).unwrap();
        let ended = child.wait_with_output().unwrap();
        assert_eq!((ended.status.code(), &ended.stderr[..]), (Some(status), &b""[..]), "{call}");
    }
}

//! Limits and hostile grammars: a quick answer or a refusal that names the flag.

use crate::harness::{Run, Sandbox};

#[track_caller]
fn refused(run: Run, flag: &str) {
    run.status(2).stderr_has("limit").stderr_has(&format!("raise the limit with {flag}"));
}

#[test]
fn each_limit_has_a_flag_that_its_message_names() {
    let sandbox = Sandbox::with_grammar(r#"S -> ((("a" | "b" S)? "c"){1,50})*"#);
    for (command, flag) in [
        ("check g.cfg", "--max-grammar-bytes"),
        ("check g.cfg", "--max-grammar-size"),
        ("check g.cfg", "--max-nesting"),
        ("check g.cfg", "--max-repeat"),
        ("normalize g.cfg --to cnf", "--max-form-size"),
        ("recognize g.cfg --text cc --engine cyk", "--max-memory"),
    ] {
        refused(sandbox.run(&format!("{command} {flag} 2")), flag);
        sandbox.run(&format!("{command} {flag} 100000000")).status(0);
    }
    sandbox.run("recognize g.cfg --text bbaccc --engine earley --max-cache 1").status(0);
    sandbox.run("check g.cfg --max-memory lots").status(2).stderr_has("such as");
}

#[test]
fn an_input_that_outgrows_its_share_of_memory_gets_all_of_it() {
    let sandbox = Sandbox::with_grammar("S -> SS | a")
        .file("in", format!("{}\n", "a".repeat(2000)).repeat(12));
    let call = "recognize g.cfg in --lines --engine cyk --max-memory";
    let fits = |kib: &u64| sandbox.run(&format!("{call} {kib}K --threads 1")).code == Some(0);
    let least = (4..20).map(|power| 1 << power).find(fits).unwrap();
    let run = sandbox.run(&format!("{call} {}K --threads 8", 2 * least)).status(0);
    assert_eq!(run.stdout.matches("accepted").count(), 12);
}

#[test]
fn a_timeout_ends_the_work_and_a_silent_pipe() {
    let sandbox = Sandbox::with_grammar("S -> [^x]*");
    if cfg!(unix) {
        refused(sandbox.run("recognize g.cfg /dev/zero --timeout 0.05"), "--timeout");
    }
    let mut child = sandbox.command("recognize g.cfg --timeout 0.05").spawn().unwrap();
    let _still_open = child.stdin.take();
    assert_eq!(child.wait().unwrap().code(), Some(2));
}

#[test]
fn deep_nesting_and_huge_counts_are_refused() {
    let nested = format!("S -> {}\"a\"{}", "(".repeat(200_000), ")".repeat(200_000));
    refused(Sandbox::with_grammar(&nested).run("check g.cfg"), "--max-nesting");
    refused(Sandbox::with_grammar("s = 4000000000\"a\"\n").run("check g.cfg"), "--max-repeat");
}

#[test]
fn a_long_chain_of_rules_is_answered() {
    let rules: String = (0..50_000).map(|n| format!("R{n} -> R{}\n", n + 1)).collect();
    let sandbox = Sandbox::with_grammar(&format!("{rules}R50000 -> \"a\""));
    sandbox.run("check g.cfg").status(0).stdout_has("shortest        \"a\"");
    sandbox.run("recognize g.cfg --text a").status(0);
}

#[test]
fn an_exponential_shortest_sentence_is_not_spelled_out() {
    let rules: String = (0..70).map(|n| format!("R{n} -> R{0} R{0}\n", n + 1)).collect();
    let sandbox = Sandbox::with_grammar(&format!("{rules}R70 -> \"a\""));
    sandbox.run("check g.cfg").status(0).stdout_has("at least 18446744073709551615 characters");
    let object = sandbox.run("check g.cfg --json --start R40").json();
    assert!(object["shortest"].is_null() && object["shortest_length"] == 1 << 30, "{object}");
    sandbox.run("recognize g.cfg --text aaaa").status(1);
    sandbox.run("sample g.cfg --length 5").status(2).stderr_has("no sentence has length 5");
}

#[test]
fn a_long_terminal_or_name_is_paid_for_at_each_use() {
    let long = "ab".repeat(50_000);
    let sandbox = Sandbox::new()
        .file("terminal", format!("S -> '{long}'{{999}}"))
        .file("name", format!("S -> {long}{{999}}\n{long} -> 'a'"))
        .file(
            "words",
            format!(
                "S -> W{{999}}\nW -> 'w'{}",
                String::from_iter((0..2000).map(|n| format!(" | 'w{n}'")))
            ),
        );
    for call in [
        "convert terminal --to cfg",
        "convert terminal --to jflap",
        "convert name --to w3c-ebnf",
        "normalize name --to reduced",
        "normalize name --to reduced --steps",
        "normalize terminal --to reduced --steps --json",
        "recognize terminal --text a --max-memory 1M",
        "sample terminal --words --cover",
        "sample terminal --words --all",
        "sample terminal --words --length 999",
        "sample words --words --all --count 1",
    ] {
        let limit = if call.contains("--max-memory") { "" } else { "--max-memory 32M" };
        refused(sandbox.run(&format!("{call} {limit}")).prints(""), "--max-memory");
    }
    sandbox.run("check terminal --words").status(0).stdout_has("999 words, too long to show");
    for caseless in ["", "%i"] {
        let sandbox = Sandbox::with_grammar(&format!("S -> {caseless}'{long}'{{100000}} - 'x'"));
        refused(sandbox.run("check g.cfg"), "--max-grammar-size");
    }
}

#[test]
fn sets_that_cut_each_other_count_towards_the_size() {
    let sets = |count| {
        Vec::from_iter((0..count).map(|n| format!("[^\\u{{{:X}}}]", 0x10000 + 2 * n))).join(" | ")
    };
    let sandbox = Sandbox::new()
        .file("few", format!("S -> {}", sets(100)))
        .file("many", format!("S -> {}", sets(3000)))
        .file("subtracted", format!("S -> 'a' - ({})", sets(3000)));
    sandbox.run("recognize few --text a").status(0);
    for call in ["recognize many --text a", "generate many", "ambiguity many", "check subtracted"] {
        refused(sandbox.run(call), "--max-grammar-size");
    }
}

#[test]
fn what_is_no_grammar_is_named() {
    let sandbox =
        Sandbox::new().file("binary", b"\x7fELF\x02\x01\x01\0\0\0\xff\xfe").file("empty", "");
    for (name, cause) in [
        ("binary", "binary"),
        ("empty", "is empty"),
        (".", "is a folder"),
        ("missing", "cannot read"),
    ] {
        sandbox.run(&format!("check {name}")).status(2).prints("").stderr_has(cause);
    }
}

#[test]
fn a_long_input_streams_in_little_memory() {
    let sandbox = Sandbox::with_grammar(r#"S -> ("(" S ")" | "é" | "\n")*"#);
    let input = format!("{}(é]é\n", "(é(é))\n".repeat(500_000));
    let sandbox = sandbox.file("in", &input);
    for name in ["-", "in"] {
        let run = sandbox.pipe(&format!("recognize g.cfg {name} --max-memory 4M"), &input);
        run.status(1).stdout_has(":500001:3: rejected: unexpected \"]\"\n  | (é]");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn the_memory_limit_follows_ulimit() {
    let sandbox = Sandbox::with_grammar("S -> SS | a");
    let mut shell = crate::harness::command_in(&sandbox.path(""), "sh");
    let script = r#"ulimit -v 200000; "$0" recognize g.cfg --lines /dev/zero"#;
    shell.args(["-c", script, env!("CARGO_BIN_EXE_kasami")]);
    refused(Run::of(shell, b""), "--max-memory");
}

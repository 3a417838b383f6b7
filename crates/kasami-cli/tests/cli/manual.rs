//! Runs every `console` block of the README and the docs.
//!
//! A line that starts with `$ ` is a shell command, which a final `\` continues. The lines after
//! it are exactly what it prints, on both streams.
#![cfg(unix)]

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use crate::harness::{Run, Sandbox, command_in};

#[derive(Debug, PartialEq)]
struct Example {
    line: usize,
    command: String,
    output: String,
}

fn examples(page: &str) -> Vec<Example> {
    let mut found: Vec<Example> = Vec::new();
    let mut is_inside = false;
    for (line, text) in (1..).zip(page.lines()) {
        if text == "```" || text == "```console" {
            is_inside = text == "```console";
        } else if !is_inside {
            assert!(text.trim() != "```console", "line {line}: an indented block is not run");
        } else if let Some(command) = text.strip_prefix("$ ") {
            found.push(Example { line, command: command.to_owned(), output: String::new() });
        } else {
            let last = found.last_mut().expect("a block starts with a command");
            if last.command.ends_with('\\') {
                last.command += &format!("\n{text}");
            } else {
                last.output += &format!("{text}\n");
            }
        }
    }
    found
}

fn entries(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path())
}

/// The examples of one page that print something else.
fn failures(root: &Path, page: &Path) -> Vec<String> {
    // A stand-in for the root, so that a file that an example writes stays out of the checkout.
    let sandbox = Sandbox::new();
    for folder in entries(root).filter(|path| path.is_dir()) {
        let name = folder.file_name().unwrap().to_string_lossy();
        std::os::unix::fs::symlink(&folder, sandbox.path(&name)).unwrap();
    }
    let binaries = Path::new(env!("CARGO_BIN_EXE_kasami")).parent().unwrap();
    let path = format!("{}:{}", binaries.display(), std::env::var("PATH").unwrap());

    let mut last_status = 0;
    let run = |Example { line, command, output }| {
        let mut shell = command_in(&sandbox.path(""), "sh");
        shell.env("PATH", &path).arg("-c");
        shell.arg(format!("exec 2>&1; (exit {last_status}); {command}"));
        let Run { code, stdout, .. } = Run::of(shell, b"");
        last_status = code.expect("no signal ends an example");
        (stdout.trim_end_matches('\n') != output.trim_end_matches('\n')).then(|| {
            format!("{}:{line}: $ {command}\n{output}--- but it prints:\n{stdout}", page.display())
        })
    };
    examples(&fs::read_to_string(page).unwrap()).into_iter().filter_map(run).collect()
}

#[test]
fn the_examples_print_what_the_manual_shows() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2).unwrap();
    let docs = entries(&root.join("docs")).filter(|path| path.extension() == Some("md".as_ref()));
    let pages = docs.chain([root.join("README.md")]);
    let failures: Vec<String> = pages.flat_map(|page| failures(root, &page)).collect();
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn the_manual_shows_the_fuzz_target_that_is_built() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2).unwrap();
    let read = |path| fs::read_to_string(root.join(path)).unwrap();
    assert!(read("docs/fuzzing.md").contains(&read("fuzz/fuzz_targets/example.rs")));
}

#[test]
fn the_manual_names_each_flag_and_no_other() {
    let docs = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../docs");
    let flags = |text: &str| -> BTreeSet<String> {
        let words = text.split(|c: char| !c.is_ascii_lowercase() && c != '-');
        words
            .filter(|word| word.starts_with("--") && !word.ends_with('-'))
            .map(Into::into)
            .collect()
    };
    let sandbox = Sandbox::new();
    let overview = sandbox.run("--help").stdout;
    let commands = overview.lines().skip_while(|line| *line != "Commands:").skip(1);
    let commands = commands.map_while(|line| line.split_whitespace().next());
    let helps = commands.map(|command| sandbox.run(&format!("help {command}")).status(0).stdout);
    let real = flags(&helps.collect::<String>());
    assert!(real.contains("--max-memory"), "{real:?}");

    let pages: String = entries(&docs).flat_map(fs::read_to_string).collect();
    let missing = &real - &flags(&pages);
    assert!(missing.is_empty(), "no page has {missing:?}");
    let unknown = &flags(&fs::read_to_string(docs.join("command-line.md")).unwrap()) - &real;
    assert!(unknown.is_empty(), "no command has {unknown:?}");
}

#[test]
fn a_wrong_example_is_caught() {
    let page = "```sh\n$ unrun\n```\n```console\n$ echo a \\\n  b; false\na b\n$ echo $?\n0\n```\n";
    let sandbox = Sandbox::new().file("page.md", page);
    let [failure] = failures(&sandbox.path(""), &sandbox.path("page.md")).try_into().unwrap();
    assert!(failure.ends_with("page.md:8: $ echo $?\n0\n--- but it prints:\n1\n"), "{failure}");
}

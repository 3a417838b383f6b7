//! The small grammars of `tests/cases`, each of which stands for a kind of misreading.
//!
//! A line is an object with these fields. Its patterns are regular expressions.
//!
//! | Field | Meaning |
//! |---|---|
//! | `file`, `grammar`, `encoding`, `with`, `flags` | The grammar's name and text, further files, and the flags of every call. |
//! | `accept`, `reject` | Inputs and their verdicts. |
//! | `trees` | An input and its first tree, with brackets around each node that has several children. |
//! | `calls` | Other commands: the allowed `status`, and patterns that it `prints` or `never` prints. |
//! | `quiet`, `says`, `refused` | Loading gives no warning; gives a message with this pattern; fails with one. |
//! | `or_says` | The file has two plausible readings, so a message that names the other passes too. |

use regex::Regex;
use serde_json::Value;

use crate::declared::brackets;
use crate::harness::{Run, Sandbox};

#[test]
fn a_file_is_read_as_its_author_meant_it() {
    check_all(include_str!("../cases/readings.jsonl"));
}

#[test]
fn tokens_and_precedence_hold_in_every_command() {
    check_all(include_str!("../cases/tokens.jsonl"));
}

fn check_all(lines: &str) {
    let cases = lines.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
    let fault =
        |case: Value| Case::new(&case).check().err().map(|why| format!("{}: {why}", case["name"]));
    let faults: Vec<String> = cases.filter_map(fault).collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

struct Case<'c> {
    fields: &'c Value,
    sandbox: Sandbox,
    /// What follows the command's name in every call.
    arguments: Vec<&'c str>,
}

impl<'c> Case<'c> {
    fn new(fields: &'c Value) -> Self {
        let (file, grammar) = (text(&fields["file"]), text(&fields["grammar"]));
        let bytes = match fields["encoding"].as_str() {
            Some("utf-16-le") => grammar.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            Some(other) => panic!("no case has been in {other}"),
            None => grammar.as_bytes().to_vec(),
        };
        let mut sandbox = Sandbox::new().file(file, bytes);
        let mut arguments: Vec<&str> = [file].into_iter().chain(texts(&fields["flags"])).collect();
        for (name, content) in fields["with"].as_object().into_iter().flatten() {
            sandbox = sandbox.file(name, text(content));
            arguments.extend(["--with", name]);
        }
        Self { fields, sandbox, arguments }
    }

    fn call(&self, name: &str, more: &[&str]) -> Run {
        let mut command = self.sandbox.command(name);
        command.args(&self.arguments).args(more);
        Run::of(command, b"")
    }

    fn check(&self) -> Result<(), String> {
        let checked = self.call("check", &[]);
        let starts = ["warning", "error", "note", "= "];
        let lines = checked.stderr.lines().map(str::trim_start);
        let said: Vec<_> =
            lines.filter(|line| starts.iter().any(|it| line.starts_with(it))).collect();
        let says = |field: &str| {
            let pattern = Regex::new(&format!("(?i){}", self.fields[field].as_str()?)).unwrap();
            Some(said.iter().any(|line| pattern.is_match(line)))
        };
        if says("or_says") == Some(true) {
            return Ok(());
        }
        let warns = said.iter().any(|line| line.starts_with("warning"));
        let is_right = (checked.code == Some(2)) == says("refused").is_some()
            && says("refused").or(says("says")) != Some(false)
            && !(self.fields["quiet"] == true && warns);
        ensure(is_right, || format!("loading says {said:?}"))?;
        self.check_inputs()?;
        self.fields["calls"].as_array().into_iter().flatten().try_for_each(|it| self.check_call(it))
    }

    fn check_inputs(&self) -> Result<(), String> {
        for (field, status) in [("accept", 0), ("reject", 1)] {
            for input in texts(&self.fields[field]) {
                let run = self.call("recognize", &[&format!("--text={input}")]);
                ensure(run.code == Some(status), || format!("it should {field} {input:?}"))?;
            }
        }
        for (input, expected) in self.fields["trees"].as_object().into_iter().flatten() {
            let found = brackets(
                &self.call("parse", &["--json", &format!("--text={input}")]).json()["tree"],
            );
            ensure(found == *expected, || format!("the tree of {input:?} is {found}"))?;
        }
        Ok(())
    }

    fn check_call(&self, call: &Value) -> Result<(), String> {
        let arguments: Vec<&str> = texts(&call["args"]).collect();
        let Run { code, stdout, stderr } = self.call(arguments[0], &arguments[1..]);
        let printed = stdout + &stderr;
        let prints =
            |field: &str| Some(Regex::new(call[field].as_str()?).unwrap().is_match(&printed));
        let is_allowed =
            call["status"].as_array().map_or(code == Some(0), |all| all.contains(&code.into()));
        let is_right =
            is_allowed && prints("prints") != Some(false) && prints("never") != Some(true);
        ensure(is_right, || format!("{call} ends with {code:?}:\n{printed}"))
    }
}

fn ensure(holds: bool, why: impl FnOnce() -> String) -> Result<(), String> {
    if holds { Ok(()) } else { Err(why()) }
}

fn text(value: &Value) -> &str {
    value.as_str().expect("it is a string")
}

fn texts(list: &Value) -> impl Iterator<Item = &str> {
    list.as_array().into_iter().flatten().map(text)
}

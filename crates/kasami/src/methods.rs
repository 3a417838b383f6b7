//! What a build script calls in place of each flag of the command.

use crate::notation::Notation;

/// The `Generator` method that does what `--flag value` does, as a message cites it.
pub(crate) fn of_flag(flag: &str, value: Option<&str>) -> Option<String> {
    let (method, argument) = match flag {
        "start" | "with" | "epsilon" | "skip" => (flag, value.map(|value| format!("{value:?}"))),
        "notation" => {
            let notation = value.and_then(|name| name.parse::<Notation>().ok());
            (flag, notation.map(|notation| format!("Notation::{notation:?}")))
        }
        "chars" => ("unit", Some("Unit::Text".to_owned())),
        "words" => ("unit", Some("Unit::Words".to_owned())),
        "bytes" => ("unit", Some("Unit::Bytes".to_owned())),
        "ignore-case" => ("ignore_case", Some("true".to_owned())),
        "no-precedence" => ("precedence", Some("false".to_owned())),
        _ if flag == "timeout" || flag.starts_with("max-") => ("limits", None),
        _ => return None,
    };
    Some(match argument {
        Some(argument) => format!("`Generator::{method}({argument})`"),
        None => format!("`Generator::{method}`"),
    })
}

#[cfg(test)]
mod tests {
    use std::fs;
    use std::path::Path;

    use super::*;

    /// A message that names a new flag needs a line in `of_flag`, and `Generator` needs its method.
    #[test]
    fn each_flag_that_a_reader_names_has_a_method() {
        let crates = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
        let (mut pending, mut count) = (vec![crates.join("kasami-notation/src")], 0);
        // A build script writes no grammar.
        let is_unused = |path: &Path| path.ends_with("write");
        while let Some(path) = pending.pop() {
            if path.is_dir() {
                let entries = fs::read_dir(path).unwrap().map(|entry| entry.unwrap().path());
                pending.extend(entries.filter(|path| !is_unused(path)));
                continue;
            }
            let source = fs::read_to_string(&path).unwrap_or_default();
            for line in source.lines().filter(|line| !line.trim_start().starts_with("//")) {
                for (at, _) in line.match_indices("--") {
                    let mut words =
                        line[at + 2..].split(|c: char| !c.is_ascii_lowercase() && c != '-');
                    let flag = words.next().unwrap_or_default();
                    if !flag.starts_with(char::is_alphabetic) || line[..at].ends_with('-') {
                        continue;
                    }
                    assert!(line[..at].ends_with('`'), "{path:?}: --{flag} needs backticks");
                    let call = of_flag(flag, None).unwrap_or_else(|| panic!("{path:?}: --{flag}"));
                    let method = call["`Generator::".len()..].split(['(', '`']).next().unwrap();
                    let declaration = format!("pub fn {method}(");
                    assert!(include_str!("generator.rs").contains(&declaration), "no {call}");
                    count += 1;
                }
            }
        }
        assert!(count > 0);
    }
}

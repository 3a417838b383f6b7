//! Asks ANTLR itself.

use std::fmt::Write;
use std::fs::{self, File};
use std::process::Command;

use crate::Files;

/// ANTLR's answer to each text of each grammar, from the rule `s`, if ANTLR is installed.
pub(crate) fn answers(questions: &[(Files, Vec<String>)]) -> Option<Vec<String>> {
    if !kasami_testkit::has_peer(&mut Command::new("antlr4")) {
        return None;
    }
    let folders = std::env::var_os("PATH").unwrap_or_default();
    let mut jars = std::env::split_paths(&folders).map(|bin| bin.join("../lib/antlr4.jar"));
    let jar = jars.find(|jar| jar.exists()).expect("ANTLR is installed from conda-forge");

    let (scratch, mut input) = (tempfile::tempdir().unwrap(), String::new());
    for (number, (files, texts)) in questions.iter().enumerate() {
        let folder = scratch.path().join(number.to_string());
        fs::create_dir(&folder).unwrap();
        files.named().for_each(|(name, text)| fs::write(folder.join(name), text).unwrap());
        let grammar = folder.join(files.named().next().unwrap().0);
        for text in texts {
            let hex: String = text.bytes().map(|byte| format!("{byte:02x}")).collect();
            writeln!(input, "{}\ts\t{hex}", grammar.display()).unwrap();
        }
    }
    fs::write(scratch.path().join("input"), &input).unwrap();

    let mut java = Command::new("java");
    java.args(["-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-cp"]).arg(jar);
    java.arg(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/antlr/Oracle.java"));
    let output = java.stdin(File::open(scratch.path().join("input")).unwrap()).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let answers: Vec<_> =
        String::from_utf8(output.stdout).unwrap().lines().map(Into::into).collect();
    assert_eq!(answers.len(), input.lines().count());
    Some(answers)
}

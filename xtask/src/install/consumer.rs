//! A user's crate, with one recognizer from `build.rs` and one from `kasami generate`.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Result, ensure};

use super::cargo;
use crate::shell::{output, root};

const GRAMMAR: &str = "list.abnf";

const BUILD: &str = r#"
fn main() -> Result<(), Box<dyn std::error::Error>> {
    kasami::Generator::new("list.abnf").start("list").write_to_out_dir()?;
    Ok(())
}"#;

const MAIN: &str = r#"
#![deny(warnings)]
mod committed;
mod built {
    include!(concat!(env!("OUT_DIR"), "/list.rs"));
}
fn main() {
    assert_eq!(include_str!("committed.rs"), include_str!(concat!(env!("OUT_DIR"), "/list.rs")));
    let Err(built::Error::Rejected(rejection)) = built::recognize("(a(b))c") else { panic!() };
    print!("{} {} {}", built::is_match("(a(b))"), committed::is_match("(a"), rejection.offset());
}"#;

pub(super) struct Consumer(PathBuf);

impl Consumer {
    /// Writes the crate into `folder`. It takes Kasami from `source`, a field of a dependency.
    pub(super) fn create(folder: &Path, source: &str, binary: &Path) -> Result<Self> {
        let folder = folder.join("consumer");
        let manifest = format!(
            "[package]\nname = \"consumer\"\nedition = \"2021\"\n\
             [dependencies]\nkasami-recognize = {{ {source} }}\n\
             [build-dependencies]\nkasami = {{ {source} }}\n[workspace]\n"
        );
        fs::create_dir_all(folder.join("src"))?;
        fs::write(folder.join("Cargo.toml"), manifest)?;
        fs::write(folder.join("build.rs"), BUILD)?;
        fs::write(folder.join("src/main.rs"), MAIN)?;
        fs::write(folder.join(GRAMMAR), "list = \"(\" *(ALPHA / list) \")\"\n")?;
        // The same third-party versions as the binary has, so that they are built once.
        fs::copy(root().join("Cargo.lock"), folder.join("Cargo.lock"))?;
        let consumer = Self(folder);
        output(consumer.generate(binary).args(["-o", "src/committed.rs"]))?;
        Ok(consumer)
    }

    pub(super) fn check_resolution(&self) -> Result<()> {
        output(cargo(&self.0).arg("tree")).map(drop)
    }

    pub(super) fn check_answers(&self) -> Result<()> {
        let printed = output(cargo(&self.0).args(["run", "--quiet"]))?;
        ensure!(printed == "true false 6", "the consumer printed {printed:?}");
        let locked = fs::read_to_string(self.0.join("Cargo.lock"))?;
        // An unused patch is listed too, but not as a package.
        let has_renderers = locked.contains("[[package]]\nname = \"kasami-render\"");
        ensure!(!has_renderers, "a build script compiles the renderers");
        Ok(())
    }

    /// Breaks the crate, first by tables of another format and then by a bad grammar.
    pub(super) fn check_failures(&self, binary: &Path) -> Result<()> {
        let committed = self.0.join("src/committed.rs");
        let source = fs::read_to_string(&committed)?;
        fs::write(committed, source.replace("require_table_format!(", "require_table_format!(9"))?;
        self.fails_with("this recognizer has tables of format 9")?;

        fs::write(self.0.join(GRAMMAR), "list = \"(\" *(ALPHA / list \")\"\n")?;
        let diagnostic = String::from_utf8(self.generate(binary).output()?.stderr)?;
        ensure!(diagnostic.contains("list.abnf:1:"), "the command printed {diagnostic:?}");
        // Where the command names a flag, the build script names a method.
        let shared: Vec<_> = diagnostic.lines().filter(|line| !line.contains("`--")).collect();
        self.fails_with(&shared.join("\n"))
    }

    fn fails_with(&self, message: &str) -> Result<()> {
        let build = cargo(&self.0).args(["build", "--color=never"]).output()?;
        let printed = String::from_utf8_lossy(&build.stderr);
        let says_it = message.lines().all(|line| printed.contains(line.trim()));
        ensure!(!build.status.success() && says_it, "expected:\n{message}\nfound:\n{printed}");
        Ok(())
    }

    fn generate(&self, binary: &Path) -> Command {
        let mut command = Command::new(binary);
        command.current_dir(&self.0).args(["generate", GRAMMAR, "--color=never"]);
        command
    }
}

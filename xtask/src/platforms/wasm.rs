//! Builds a user's program for WebAssembly without an operating system, and runs it under node.

use std::fs;
use std::process::Command;

use anyhow::Result;

use crate::shell::{output, root};
use crate::toolchain::{Toolchain, work_folder};

const TARGET: &str = "wasm32-unknown-unknown";

/// A panic is a trap there, which node reports as a failure.
const MAIN: &str = r#"
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use kasami::{Compiler, Engine, Error, Limit, Limits, notation};

mod anbn;

fn main() {
    let input = "a".repeat(500_000) + &"b".repeat(500_000);
    assert!(anbn::is_match(&input));
    let error = anbn::recognize(&input[1..]).unwrap_err();
    assert_eq!(error.rejection().unwrap().offset(), 999_998);
    assert!(anbn::parse(&input[490_000..510_000]).is_ok());

    // Long enough for CYK to ask for threads.
    let grammar = notation::read("S -> SS | aSb | bSa | ab | ba").unwrap();
    let cyk = Compiler::new().compile(&grammar).unwrap().with_engine(Engine::Cyk);
    let dense = "aabbba".repeat(600);
    assert_eq!(cyk.recognize(&dense), Ok(()));

    let seconds = AtomicU64::new(0);
    let clock = move || Duration::from_secs(seconds.fetch_add(1, Ordering::Relaxed));
    let limits = Limits::new().with_clock(clock).with(Limit::Time, 1);
    assert!(matches!(cyk.with_limits(limits).recognize(&dense), Err(Error::Limit(_))));
}
"#;

const RUN_MAIN: &str = "process.exitCode = new WebAssembly.Instance(\
    new WebAssembly.Module(fs.readFileSync(process.argv[1]))).exports.main(0, 0)";

pub(super) fn test(toolchain: &Toolchain) -> Result<()> {
    let (folder, crates) = (work_folder().join("consumer"), root().join("crates"));
    let manifest = format!(
        "[package]\nname = \"consumer\"\nedition = \"2024\"\n[dependencies]\n\
         kasami.path = {:?}\nkasami-recognize.path = {:?}\n[profile.dev]\ndebug = false\n[workspace]\n",
        crates.join("kasami"),
        crates.join("kasami-recognize"),
    );
    fs::create_dir_all(folder.join("src"))?;
    fs::write(folder.join("Cargo.toml"), manifest)?;
    fs::copy(root().join("Cargo.lock"), folder.join("Cargo.lock"))?;
    fs::write(folder.join("src/main.rs"), MAIN)?;
    let mut generate = Command::new(std::env::current_exe()?);
    generate.args(["generate", "--parse"]).arg(crates.join("kasami-examples/grammars/anbn.txt"));
    fs::write(folder.join("src/anbn.rs"), output(&mut generate)?)?;

    output(toolchain.cargo().current_dir(&folder).args(["build", "--target", TARGET]))?;
    let module = work_folder().join(TARGET).join("debug/consumer.wasm");
    output(Command::new("node").args(["--eval", RUN_MAIN]).arg(module)).map(drop)
}

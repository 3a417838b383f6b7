//! Tests the runtime on other platforms than this machine's.

mod qemu;
mod wasm;

use std::path::PathBuf;
use std::process::{Command, ExitCode};

use anyhow::Result;

use crate::shell::{self, root};

/// Test the runtime on WebAssembly under node, and on ARM under qemu
#[derive(clap::Args)]
pub(crate) struct Args {
    /// The platforms [default: all]
    platforms: Vec<Platform>,
    /// A Rust installation with bin/cargo, in place of the current one
    #[arg(long, value_name = "DIR")]
    toolchain: Option<PathBuf>,
}

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum Platform {
    Wasm32,
    Aarch64,
    Armv7,
}

pub(crate) fn run(args: &Args) -> Result<ExitCode> {
    let all: &[Platform] = clap::ValueEnum::value_variants();
    let platforms = if args.platforms.is_empty() { all } else { &args.platforms };
    let toolchain = Toolchain(args.toolchain.as_ref().map(std::path::absolute).transpose()?);
    let mut failed = 0;
    for platform in platforms {
        let outcome = match platform {
            Platform::Wasm32 => wasm::test(&toolchain),
            Platform::Aarch64 => qemu::AARCH64.test(&toolchain),
            Platform::Armv7 => qemu::ARMV7.test(&toolchain),
        };
        if let Err(error) = outcome {
            println!("{platform:?}: {error:#}");
            failed += 1;
        }
    }
    Ok(crate::summary(platforms.len() - failed, failed))
}

/// The folder of a Rust installation, or `None` for the current one.
struct Toolchain(Option<PathBuf>);

impl Toolchain {
    fn cargo(&self) -> Command {
        let mut cargo = match &self.0 {
            Some(folder) => Command::new(folder.join("bin/cargo")),
            None => shell::cargo(),
        };
        cargo.current_dir(root()).env("RUSTC", self.rustc()).env("CARGO_TARGET_DIR", work_folder());
        cargo
    }

    fn rustc(&self) -> PathBuf {
        self.0.as_ref().map_or_else(|| "rustc".into(), |folder| folder.join("bin/rustc"))
    }
}

/// Apart from the usual builds, which another compiler would replace.
fn work_folder() -> PathBuf {
    root().join(std::env::var_os("CARGO_TARGET_DIR").unwrap_or("target".into())).join("platforms")
}

//! Tests the runtime on other platforms than this machine's.

mod qemu;
mod wasm;

use std::process::ExitCode;

use anyhow::Result;

use crate::toolchain::Toolchain;

/// Test the runtime on WebAssembly under node, and on ARM under qemu
#[derive(clap::Args)]
pub(crate) struct Args {
    /// The platforms [default: all]
    platforms: Vec<Platform>,
    #[command(flatten)]
    toolchain: Toolchain,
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
    let mut failed = 0;
    for platform in platforms {
        let outcome = match platform {
            Platform::Wasm32 => wasm::test(&args.toolchain),
            Platform::Aarch64 => qemu::AARCH64.test(&args.toolchain),
            Platform::Armv7 => qemu::ARMV7.test(&args.toolchain),
        };
        if let Err(error) = outcome {
            println!("{platform:?}: {error:#}");
            failed += 1;
        }
    }
    Ok(crate::summary(platforms.len() - failed, failed))
}

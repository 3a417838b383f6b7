//! Runs the runtime's tests on an emulated processor.

use std::path::Path;
use std::process::Command;

use anyhow::{Result, ensure};

use crate::shell::output;
use crate::toolchain::Toolchain;

pub(super) struct Target {
    rust: &'static str,
    /// The prefix of Debian's cross compiler, and the folder of its libraries under `/usr`.
    gnu: &'static str,
    emulator: &'static str,
}

pub(super) const AARCH64: Target = Target {
    rust: "aarch64-unknown-linux-gnu",
    gnu: "aarch64-linux-gnu",
    emulator: "qemu-aarch64",
};
pub(super) const ARMV7: Target = Target {
    rust: "armv7-unknown-linux-gnueabihf",
    gnu: "arm-linux-gnueabihf",
    emulator: "qemu-arm",
};

impl Target {
    pub(super) fn test(&self, toolchain: &Toolchain) -> Result<()> {
        let Self { rust, gnu, emulator } = self;
        let setting =
            |name| format!("CARGO_TARGET_{}_{name}", rust.to_uppercase().replace('-', "_"));
        let mut cargo = toolchain.cargo();
        cargo.args(["test", "--package=kasami-recognize", "--lib", "--tests", "--target", rust]);
        cargo.args(["--profile=emulated", "--no-fail-fast"]);
        cargo.env(setting("LINKER"), format!("{gnu}-gcc"));
        cargo.env(setting("RUNNER"), format!("{emulator} -L /usr/{gnu}"));
        if !self.has_standard_library(toolchain)? {
            // It is built from the component `rust-src`, which stable Cargo does only this way.
            cargo.arg("-Zbuild-std").env("RUSTC_BOOTSTRAP", "1");
        }
        ensure!(
            cargo.status()?.success(),
            "the tests failed, or {gnu}-gcc or {emulator} is missing"
        );
        Ok(())
    }

    fn has_standard_library(&self, toolchain: &Toolchain) -> Result<bool> {
        let question = ["--print=target-libdir", "--target", self.rust];
        Ok(Path::new(output(Command::new(toolchain.rustc()).args(question))?.trim()).is_dir())
    }
}

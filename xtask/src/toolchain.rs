//! The Rust that builds for another platform.

use std::path::PathBuf;
use std::process::Command;

use crate::shell::{self, root};

#[derive(clap::Args)]
pub(crate) struct Toolchain {
    /// A Rust installation with bin/cargo, in place of the current one
    #[arg(long = "toolchain", value_name = "DIR")]
    #[arg(value_parser = |text: &str| std::path::absolute(text))]
    folder: Option<PathBuf>,
}

impl Toolchain {
    pub(crate) fn cargo(&self) -> Command {
        let mut cargo = match &self.folder {
            Some(folder) => Command::new(folder.join("bin/cargo")),
            None => shell::cargo(),
        };
        cargo.current_dir(root()).env("RUSTC", self.rustc()).env("CARGO_TARGET_DIR", work_folder());
        cargo
    }

    pub(crate) fn rustc(&self) -> PathBuf {
        self.folder.as_ref().map_or_else(|| "rustc".into(), |folder| folder.join("bin/rustc"))
    }
}

/// Apart from the usual builds, which another compiler would replace.
pub(crate) fn work_folder() -> PathBuf {
    root().join(std::env::var_os("CARGO_TARGET_DIR").unwrap_or("target".into())).join("platforms")
}

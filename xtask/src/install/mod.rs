//! `cargo xtask install`: installs Kasami as a stranger would, outside the checkout.

mod consumer;

use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

use anyhow::{Context, Result, ensure};
use serde_json::Value;

use self::consumer::Consumer;
use crate::shell::{self, output, outside_cargo as cargo, outside_target as target, root};

const VERSION: &str = env!("CARGO_PKG_VERSION");

/// Check that the binary installs and a build.rs consumer runs, from packages and from git
#[derive(clap::Args)]
pub(crate) struct Args {
    /// From git, only resolve the crates: the packages have the same sources, and are built
    #[arg(long)]
    quick: bool,
}

pub(crate) fn run(args: &Args) -> Result<ExitCode> {
    // Each run has new paths, so the builds of earlier runs would only pile up.
    if target().exists() {
        fs::remove_dir_all(target())?;
    }
    let scratch = tempfile::tempdir()?;
    let binary = from_packages(&scratch.path().join("packages"))?;
    from_git(&scratch.path().join("git"), args.quick.then_some(&binary))?;
    Ok(ExitCode::SUCCESS)
}

/// Packages the crates, and lets the contents of the published ones stand in for the registry.
/// Returns the path of the command.
fn from_packages(folder: &Path) -> Result<PathBuf> {
    let names = published()?;
    // The builds below verify the packages.
    output(cargo(root()).args(["package", "--workspace", "--no-verify", "--allow-dirty"]))?;

    fs::create_dir_all(folder.join(".cargo"))?;
    let mut patches = String::from("[patch.crates-io]\n");
    for name in &names {
        let archive = target().join(format!("package/{name}-{VERSION}.crate"));
        output(Command::new("tar").arg("-xzf").arg(archive).current_dir(folder))?;
        for file in ["README.md", "LICENSE-APACHE", "LICENSE-MIT"] {
            let packaged = fs::read(folder.join(format!("{name}-{VERSION}/{file}"))).ok();
            ensure!(packaged == Some(fs::read(root().join(file))?), "{name} lacks {file}");
        }
        writeln!(patches, "{name} = {{ path = \"{name}-{VERSION}\" }}")?;
    }
    fs::write(folder.join(".cargo/config.toml"), patches)?;
    println!("ok: {} crates are packaged", names.len());

    let cli = folder.join(format!("kasami-cli-{VERSION}"));
    // Points the package's lock file at the patches, and keeps its other versions.
    output(cargo(&cli).args(["metadata", "--format-version=1"]))?;
    let binary = install(folder, &["--path", &cli.to_string_lossy()])?;
    let consumer = Consumer::create(folder, &format!("version = \"{VERSION}\""), &binary)?;
    consumer.check_answers()?;
    consumer.check_failures(&binary)?;
    println!("ok: from the packages, the binary installs and a consumer runs");
    Ok(binary)
}

/// Commits the working tree to a new repository, and installs from its URL. Given the command
/// as it is `built` already, it builds nothing.
fn from_git(folder: &Path, built: Option<&Path>) -> Result<()> {
    let repository = folder.join("kasami.git");
    output(Command::new("git").args(["init", "--bare"]).arg(&repository))?;
    for args in [&["add", "--all"][..], &["commit", "--no-verify", "--no-gpg-sign", "-m", "All"]] {
        let mut git = Command::new("git");
        git.current_dir(root()).arg("--git-dir").arg(&repository).arg("--work-tree=.");
        output(git.args(["-c", "user.name=xtask", "-c", "user.email=xtask@localhost"]).args(args))?;
    }
    let path = repository.to_string_lossy().replace('\\', "/");
    let url = format!("file:///{}", path.trim_start_matches('/'));
    let consumer = |binary| Consumer::create(folder, &format!("git = {url:?}"), binary);
    if let Some(binary) = built {
        consumer(binary)?.check_resolution()?;
        println!("ok: from git, a consumer finds the crates");
        return Ok(());
    }
    let binary = install(folder, &["--git", &url, "kasami-cli"])?;
    consumer(&binary)?.check_answers()?;
    println!("ok: from git, the binary installs and a consumer runs");
    Ok(())
}

/// Installs the command into `folder`, and returns its path.
fn install(folder: &Path, source: &[&str]) -> Result<PathBuf> {
    let mut install = cargo(folder);
    output(install.args(["install", "--debug", "--locked", "--root"]).arg(folder).args(source))?;
    Ok(folder.join("bin/kasami"))
}

fn published() -> Result<Vec<String>> {
    let metadata = output(shell::cargo().args(["metadata", "--no-deps", "--format-version=1"]))?;
    let metadata: Value = serde_json::from_str(&metadata)?;
    let packages = metadata["packages"].as_array().context("Cargo lists no packages")?;
    let published = packages.iter().filter(|package| package["publish"].is_null());
    Ok(published.filter_map(|package| package["name"].as_str()).map(str::to_owned).collect())
}

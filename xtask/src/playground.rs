//! `cargo xtask playground`: builds the page, and serves it on loopback.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode, Stdio};

use anyhow::{Context, Result, ensure};

use crate::shell::{output, root};
use crate::toolchain::{Toolchain, work_folder};

const TARGET: &str = "wasm32-unknown-unknown";
/// On Windows it is a script, which is not found without its extension.
const NPM: &str = if cfg!(windows) { "npm.cmd" } else { "npm" };

/// Build the playground, and serve it on loopback
#[derive(clap::Args)]
pub(crate) struct Args {
    /// Write the files into DIR, for any static host, and do not serve them
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,

    /// The port to serve on; 0 takes any that is free
    #[arg(long, default_value_t = 8000, conflicts_with = "out")]
    port: u16,

    /// Build the module quickly and large, to work on it
    #[arg(long)]
    debug: bool,

    #[command(flatten)]
    toolchain: Toolchain,
}

pub(crate) fn run(args: &Args) -> Result<ExitCode> {
    ensure_tools(&args.toolchain)?;
    let site = std::path::absolute(args.out.clone().unwrap_or_else(|| work_folder().join("site")))?;
    fs::create_dir_all(&site).with_context(|| format!("cannot make {}", site.display()))?;
    fs::copy(build_module(args)?, site.join("kasami.wasm"))?;
    build_page(&site)?;
    if args.out.is_some() {
        println!("the playground is in {}", site.display());
    } else {
        // esbuild prints the address. It also stops when its standard input ends, unless told not to.
        let mut serve = npm(&["exec", "--no", "--", "esbuild", "--watch=forever"]);
        serve.arg(format!("--serve=127.0.0.1:{}", args.port));
        succeed(serve.arg(format!("--servedir={}", site.display())).stdin(Stdio::null()))?;
    }
    Ok(ExitCode::SUCCESS)
}

fn ensure_tools(toolchain: &Toolchain) -> Result<()> {
    let version = output(Command::new("node").arg("--version")).unwrap_or_default();
    let major = version.trim_start_matches('v').split('.').next().and_then(|n| n.parse().ok());
    ensure!(
        major >= Some(20u32) && output(&mut npm(&["--version"])).is_ok(),
        "the playground needs Node.js 20 or later, with npm: install it from https://nodejs.org"
    );
    let mut rustc = Command::new(toolchain.rustc());
    let libraries = output(rustc.args(["--print", "target-libdir", "--target", TARGET]))?;
    ensure!(
        Path::new(libraries.trim()).is_dir(),
        "the playground needs Rust's WebAssembly target: run `rustup target add {TARGET}`"
    );
    Ok(())
}

/// Builds the WebAssembly module, and returns its path.
fn build_module(args: &Args) -> Result<PathBuf> {
    let (profile, folder) =
        if args.debug { ("dev", "debug") } else { ("playground", "playground") };
    let mut cargo = args.toolchain.cargo();
    cargo.args(["rustc", "--package=kasami-playground", "--crate-type=cdylib", "--locked"]);
    cargo.args(["--target", TARGET, "--profile", profile]);
    if !args.debug {
        // The linker otherwise pads each address and function number to five bytes.
        cargo.args(["--", "-Clink-arg=--compress-relocations"]);
    }
    succeed(&mut cargo)?;
    Ok(work_folder().join(TARGET).join(folder).join("kasami_playground.wasm"))
}

fn build_page(site: &Path) -> Result<()> {
    let modified = |path: &str| fs::metadata(page().join(path)).and_then(|it| it.modified()).ok();
    if modified("node_modules/.package-lock.json") < modified("package-lock.json") {
        succeed(&mut npm(&["ci", "--no-audit", "--no-fund", "--ignore-scripts"]))?;
    }
    succeed(npm(&["run", "--silent", "bundle", "--"]).arg(format!("--outdir={}", site.display())))?;
    fs::copy(page().join("static/index.html"), site.join("index.html"))?;

    // The licences of what is bundled ask that they go with it.
    let mut licences = fs::read_to_string(root().join("LICENSE-MIT"))?;
    let packages = output(&mut npm(&["ls", "--omit=dev", "--all", "--parseable"]))?;
    for folder in packages.lines().skip(1) {
        let name = folder.rsplit("node_modules").next().unwrap_or(folder);
        let text = fs::read_to_string(Path::new(folder).join("LICENSE"));
        let text = text.with_context(|| format!("cannot read the licence in {folder}"))?;
        licences += &format!("\n\n== {} ==\n\n{text}", name.trim_start_matches(['/', '\\']));
    }
    Ok(fs::write(site.join("licences.txt"), licences)?)
}

fn npm(arguments: &[&str]) -> Command {
    let mut npm = Command::new(NPM);
    npm.current_dir(page()).args(arguments);
    npm
}

/// Runs a command that must succeed, and shows its output as it comes.
fn succeed(command: &mut Command) -> Result<()> {
    let status = command.status().with_context(|| format!("cannot start {command:?}"))?;
    ensure!(status.success(), "{command:?} failed");
    Ok(())
}

fn page() -> PathBuf {
    root().join("playground")
}

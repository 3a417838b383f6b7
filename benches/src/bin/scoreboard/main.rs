//! `cargo xtask bench`: measures Kasami beside its peers and rewrites `docs/performance.md`.

mod antlr;
mod figure;
mod glr;
mod job;
mod lab;
mod page;
mod peers;
mod report;
mod sections;
mod workspace;

use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Instant;

use anyhow::Result;
use clap::Parser;
use clap::builder::PossibleValuesParser;

use self::lab::Lab;
use self::page::Page;
use self::report::{Report, Verdict};
use self::sections::{CHECKS, SECTIONS};

/// Measures every speed target, and writes the tables and plots of docs/performance.md.
///
/// Run it on an idle machine. The status is 1 if a target is missed or an answer is wrong.
#[derive(Parser)]
#[command(bin_name = "cargo xtask bench")]
struct Args {
    /// Runs only these sections, and leaves the others' tables as they are.
    #[arg(long, value_name = "SECTION", value_delimiter = ',')]
    #[arg(value_parser = PossibleValuesParser::new(SECTIONS.iter().chain(CHECKS).map(|it| it.0)))]
    only: Vec<String>,
    /// The seed of all inputs. The engines are tuned on 1 to 3.
    #[arg(long, default_value_t = 41)]
    seed: u64,
    /// A folder of third-party grammars. The rows that need one are skipped without it.
    #[arg(long, value_name = "DIR")]
    corpus: Option<PathBuf>,
    /// Tries the harness on small inputs. Judges no target, and writes under target/, not docs/.
    #[arg(long)]
    quick: bool,
    /// Builds Kasami and the peers, and stops.
    #[arg(long)]
    build_only: bool,
}

fn main() -> Result<ExitCode> {
    let args = &Args::parse();
    let lab = Lab::build(args)?;
    if args.build_only {
        return Ok(ExitCode::SUCCESS);
    }
    let page = Page::open(&lab, args.only.is_empty())?;
    let (mut met, mut faults) = (0, Vec::new());
    for &(name, measure) in SECTIONS.iter().chain(CHECKS) {
        if !args.only.is_empty() && !args.only.iter().any(|wanted| wanted == name) {
            continue;
        }
        println!("## {name}\n");
        let (mut report, start) = (Report::default(), Instant::now());
        if let Err(error) = measure(&lab, &mut report) {
            eprintln!("error: {error:#}\n");
            faults.push(format!("FAILED  {name}: {error:#}"));
            continue;
        }
        println!("{}\n", report.markdown());
        report.targets().iter().for_each(|target| println!("{target}"));
        println!("({:.0} s)\n", start.elapsed().as_secs_f64());
        if SECTIONS.iter().any(|section| section.0 == name) {
            page.write(name, &report)?;
        }
        for target in report.targets().iter().filter(|_| !args.quick) {
            match target.verdict() {
                Verdict::Met => met += 1,
                Verdict::Missed => faults.push(format!("{target}, in {name}")),
                Verdict::Skipped => {}
            }
        }
        met += usize::from(args.quick);
    }
    faults.iter().for_each(|fault| println!("{fault}"));
    println!("{met} met, {} missed or failed", faults.len());
    Ok(ExitCode::from(u8::from(!faults.is_empty())))
}

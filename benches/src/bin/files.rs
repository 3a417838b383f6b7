//! Times the trees of some files, for `cargo xtask bench`: `files GRAMMAR FILE…`.
//!
//! It prints `ready`, and then `accepted`, the seconds of the fastest round, and as `cold` those of
//! the first, in which the caches are empty.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use kasami::notation::{Reader, Source};

const WARM_UP: Duration = Duration::from_millis(500);

fn main() -> Result<()> {
    let mut paths = std::env::args_os().skip(1).map(PathBuf::from);
    let grammar = paths.next().context("usage: files GRAMMAR FILE…")?;
    let texts: Vec<Vec<u8>> = paths.map(std::fs::read).collect::<Result<_, _>>()?;
    let beside = |name: &str| Ok(Source::new(name, std::fs::read(grammar.with_file_name(name))?));
    let source = Source::new(grammar.display().to_string(), std::fs::read(&grammar)?);
    let loaded = Reader::new().read_and_find(&[source], beside)?;
    let recognizer = kasami::Compiler::new().compile(loaded.grammar())?;

    println!("ready");
    let (mut rounds, begun) = (Vec::new(), Instant::now());
    while rounds.len() < 3 || begun.elapsed() < WARM_UP {
        let start = Instant::now();
        for text in &texts {
            std::hint::black_box(recognizer.parse(text)?.tree()?);
        }
        rounds.push(start.elapsed().as_secs_f64());
    }
    println!("accepted {} cold={}", rounds.iter().copied().fold(f64::MAX, f64::min), rounds[0]);
    Ok(())
}

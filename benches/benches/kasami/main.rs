//! The criterion benchmarks: `cargo bench -p kasami-benches -- FILTER`.
//!
//! Each checks its answer on every iteration. `KASAMI_CORPUS=DIR` adds third-party grammars.

mod cyk;
mod earley;
mod grammars;

use std::path::PathBuf;
use std::time::Duration;

use criterion::Criterion;
use kasami::{Engine, Error, Recognizer};
use kasami_benches::Workload;

const SEED: u64 = 1;

fn main() {
    let mut criterion = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(300))
        .measurement_time(Duration::from_secs(2))
        .configure_from_args();
    cyk::benchmarks(&mut criterion);
    earley::benchmarks(&mut criterion);
    grammars::benchmarks(&mut criterion);
    criterion.final_summary();
}

/// Those of the named workloads whose grammar is there.
fn workloads<'a>(names: impl IntoIterator<Item = &'a str>) -> impl Iterator<Item = Workload> {
    let corpus = std::env::var_os("KASAMI_CORPUS").map(PathBuf::from);
    let load = move |name| Workload::load(name, SEED, corpus.as_deref()).expect("it loads");
    names.into_iter().filter_map(load)
}

fn recognizer(workload: &Workload, engine: Engine) -> Recognizer {
    workload.recognizer().expect("it compiles").with_engine(engine)
}

fn accept(recognizer: &Recognizer, input: &str) {
    assert_eq!(recognizer.recognize(input), Ok(()));
}

fn reject(recognizer: &Recognizer, input: &str) {
    assert!(matches!(recognizer.recognize(input), Err(Error::Rejected(_))));
}

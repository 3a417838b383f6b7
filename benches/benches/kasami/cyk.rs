//! CYK by workload and length, on rejected input, by kernel and by threads.

use criterion::{BenchmarkGroup, BenchmarkId, Criterion, measurement::WallTime};
use kasami::{Compiler, Engine, Limits};
use kasami_benches::{AMBIGUOUS, Workload};
use kasami_limits::Budget;
use kasami_recognize::cyk::{Kernel, Options, Program, Scratch};

use crate::{accept, recognizer, reject, workloads};

type Group<'a> = BenchmarkGroup<'a, WallTime>;

pub(crate) fn benchmarks(criterion: &mut Criterion) {
    let classic = AMBIGUOUS.map(|name| (name, 32_768));
    let group = &mut criterion.benchmark_group("cyk");
    for (name, longest) in classic.into_iter().chain(kasami_benches::HARD) {
        for workload in workloads([name]) {
            by_length(group, &workload, longest);
            by_kernel(group, &workload, longest / 2);
            by_threads(group, &workload, longest);
        }
    }
}

fn by_length(group: &mut Group<'_>, workload: &Workload, longest: usize) {
    let recognizer = recognizer(workload, Engine::Cyk);
    for length in [longest / 64, longest / 8, longest] {
        let sentence = workload.sentence(length);
        group.bench_function(id("length", workload, length), |bencher| {
            bencher.iter(|| accept(&recognizer, &sentence));
        });
        if let Some(text) = workload.near_miss(length) {
            group.bench_function(id("rejected", workload, length), |bencher| {
                bencher.iter(|| reject(&recognizer, &text));
            });
        }
    }
}

fn by_kernel(group: &mut Group<'_>, workload: &Workload, length: usize) {
    let (limits, mut scratch) = (Limits::new(), Scratch::default());
    let tables = Compiler::new().tables(workload.grammar()).expect("it compiles");
    let program = Program::new(&tables.rules, &limits).expect("it compiles");
    let input = tables.alphabet.classify(workload.sentence(length).as_bytes());
    for kernel in Kernel::available() {
        let (start, options) = (tables.rules.starts[0], Options::default().with_kernel(kernel));
        group.bench_function(id("kernel", workload, kernel.name()), |bencher| {
            bencher.iter(|| {
                let budget = Budget::new(&limits);
                assert_eq!(
                    program.recognize(&mut scratch, start, &input, &options, &budget),
                    Ok(true)
                );
            });
        });
    }
}

fn by_threads(group: &mut Group<'_>, workload: &Workload, length: usize) {
    let (recognizer, sentence) = (recognizer(workload, Engine::Cyk), workload.sentence(length));
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    for threads in (0..).map(|power| 1 << power).take_while(|&threads| threads <= cores) {
        group.bench_function(id("threads", workload, threads), |bencher| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
            let pool = pool.expect("the threads start");
            bencher.iter(|| pool.install(|| accept(&recognizer, &sentence)));
        });
    }
}

fn id(axis: &str, workload: &Workload, value: impl std::fmt::Display) -> BenchmarkId {
    BenchmarkId::new(format!("{axis}/{}", workload.name()), value)
}

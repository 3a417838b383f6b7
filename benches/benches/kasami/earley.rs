//! Earley on a megabyte, with a cache that is cold and one that is warm.

use criterion::{BatchSize, BenchmarkId, Criterion, Throughput};
use kasami::Engine;

use crate::{accept, recognizer, workloads};

const WORKLOADS: [&str; 9] = [
    "json",
    "rfc-json",
    "toml",
    "go",
    "layered-expr",
    "right-list",
    "late-choice",
    "mutual-right",
    "nested",
];

pub(crate) fn benchmarks(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("earley");
    for workload in workloads(WORKLOADS) {
        let input = workload.sentence(1_000_000);
        let fresh = || recognizer(&workload, Engine::Earley);
        group.throughput(Throughput::Bytes(input.len() as u64));
        group.bench_function(BenchmarkId::new("cold", workload.name()), |bencher| {
            bencher.iter_batched_ref(fresh, |cold| accept(cold, &input), BatchSize::PerIteration);
        });
        let warm = fresh();
        group.bench_function(BenchmarkId::new("warm", workload.name()), |bencher| {
            bencher.iter(|| accept(&warm, &input));
        });
    }
    group.finish();
}

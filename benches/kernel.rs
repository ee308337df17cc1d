//! The kernel's inner loops on generated instances.

use criterion::{BenchmarkId, Criterion, criterion_group, criterion_main};
use hedgerow::internals::{Ordinary, Thin};

fn parts(criterion: &mut Criterion) {
    for nodes in [1_000, 10_000] {
        let (mut ordinary, thin) = (Ordinary::new(nodes), Thin::new(false, nodes));
        let mut group = criterion.benchmark_group("kernel");
        group.bench_function(BenchmarkId::new("reductions", nodes), |bencher| bencher.iter(|| ordinary.reduce()));
        group.bench_function(BenchmarkId::new("dual ascent", nodes), |bencher| bencher.iter(|| ordinary.dual_ascent()));
        group.bench_function(BenchmarkId::new("max flow", nodes), |bencher| bencher.iter(|| ordinary.max_flow()));
        group.bench_function(BenchmarkId::new("dynamic program", nodes), |bencher| bencher.iter(thin.passes::<1>()));
    }
}

criterion_group!(benches, parts);
criterion_main!(benches);

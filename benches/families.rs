//! The library on the generated families: `cargo bench --bench families`.

use std::convert::Infallible;
use std::hint::black_box;
use std::time::Duration;

use criterion::{BenchmarkId, Criterion, Throughput, criterion_group, criterion_main};
use sandeq::batch::{Batch, Key};
use sandeq::families::{Family, Pair};
use sandeq::{Checker, Tree};

const CHECKED: &[(&str, &[usize])] = &[
    ("shuffled", &[1000, 100_000]),
    ("refactored", &[100, 1000, 100_000]),
    ("near-miss", &[100, 1000, 100_000]),
    ("dense", &[100, 1000]),
    ("expanded-and", &[8, 14]),
    ("expanded-sand", &[8, 14]),
    ("first-last", &[16, 64]),
    ("binomial", &[16, 256]),
    ("tautology", &[14]),
    ("nested-and", &[100_000]),
    ("alternating", &[100_000]),
    ("alternating-miss", &[100_000]),
    ("wide-or-miss", &[100_000]),
    ("repeated", &[100_000]),
];
const CORPUS_PAIRS: u64 = 2000;

fn pair(family: &str, size: usize, seed: u64) -> Pair {
    family.parse::<Family>().unwrap().pair(size, seed).unwrap()
}

fn check(criterion: &mut Criterion) {
    let checker = Checker::new();
    let mut group = criterion.benchmark_group("check");
    for &(family, sizes) in CHECKED {
        for &size in sizes {
            // Generated on first use, so that a filtered run starts at once.
            let pair = std::cell::LazyCell::new(|| pair(family, size, 1));
            group.bench_function(BenchmarkId::new(family, size), |bencher| {
                let Pair {
                    left,
                    right,
                    equivalent,
                    ..
                } = &*pair;
                bencher
                    .iter(|| assert_eq!(checker.check(left, right).is_equivalent(), *equivalent));
            });
        }
    }
}

fn other_questions(criterion: &mut Criterion) {
    let checker = Checker::new();
    let Pair { left, right, .. } = pair("near-miss", 1000, 1);
    let (term, factored) = (left.to_string(), pair("expanded-sand", 12, 1).left);
    criterion
        .bench_function("parse/near-miss/1000", |b| {
            b.iter(|| term.parse::<Tree>().unwrap())
        })
        .bench_function("key/near-miss/1000", |b| {
            b.iter(|| Key::of(black_box(&left)))
        })
        .bench_function("count/near-miss/1000", |b| {
            b.iter(|| checker.count(&left).unwrap())
        })
        .bench_function("diff/near-miss/1000", |b| {
            b.iter(|| checker.diff(&left, &right, 3).unwrap());
        })
        .bench_function("canonical/expanded-sand/12", |b| {
            b.iter(|| checker.canonical(&factored).unwrap());
        });
}

fn corpora(criterion: &mut Criterion) {
    let batch = Batch::new(Checker::new());
    let corpus = |family, size| Vec::from_iter((0..CORPUS_PAIRS).map(|i| pair(family, size, i)));
    let (small, duplicates) = (corpus("small", 14), corpus("shuffled", 18));
    let mut group = criterion.benchmark_group("batch");

    group.throughput(Throughput::Elements(CORPUS_PAIRS));
    group.bench_function("pairs", |bencher| {
        let load = |pair: &Pair| Ok(((), pair.left.clone(), pair.right.clone()));
        bencher.iter(|| batch.pairs(&small, load, consume));
    });

    group.throughput(Throughput::Elements(2 * CORPUS_PAIRS));
    group.bench_function("classes", |bencher| {
        let trees = || duplicates.iter().flat_map(|pair| [&pair.left, &pair.right]);
        bencher.iter(|| batch.classes(trees(), |tree| Ok(((), tree.clone())), consume));
    });
}

fn consume<T>(result: Result<T, Infallible>) -> Result<(), Infallible> {
    result.map(black_box).map(drop)
}

criterion_group! {
    name = benches;
    config = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(500))
        .measurement_time(Duration::from_secs(2));
    targets = check, other_questions, corpora
}
criterion_main!(benches);

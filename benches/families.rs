//! Criterion benchmarks on the families.

fn main() {}

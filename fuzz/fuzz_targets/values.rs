//! Values files, in every built-in domain: a value or a message, never a panic.

#![no_main]

use sandeq::attribute::{Analysis, Builtin, Value, ValuesFile};
use sandeq::format::Document;
use sandeq::{Limits, Tree};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let tree: Tree = "OR(SAND(a, b), AND(a, OPP(c)))".parse().unwrap();
    let document = Document::from(&tree);
    // One domain an input keeps the runs short, and the length reaches them all.
    let mut analysis = Analysis::new(Builtin::ALL[bytes.len() % Builtin::ALL.len()]);
    analysis.values = Some(ValuesFile::new("values", bytes));
    analysis.limits = Limits::default().with_max_work(10_000);
    match analysis.run(&document).map(|report| report.value) {
        Ok(Value::Number(number)) => assert!(number >= 0.0, "{number}"),
        Ok(value) => assert!(!value.to_string().contains("NaN"), "{value}"),
        Err(error) => assert!(!error.to_string().is_empty()),
    }
});

//! Rule files: what is read prints, reads back and unrolls.

#![no_main]

use sandeq::rules::{Arity, RuleSet};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let Ok(rules) = text.parse::<RuleSet>() else {
        return;
    };
    let printed = rules.to_string();
    let again: RuleSet = printed.parse().expect(&printed);
    assert_eq!(again.to_string(), printed);
    let arity = Arity::new(2).unwrap();
    for (first, second) in rules.schemes().iter().zip(again.schemes()) {
        assert_eq!(first.instances(arity), second.instances(arity));
    }
});

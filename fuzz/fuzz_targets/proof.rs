//! Proof files: nothing false is accepted. An input is two terms, one a line,
//! and then a proof about them.

#![no_main]

use sandeq::Tree;
use sandeq::proof::Proof;
use sandeq::semantics::AttackSet;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let mut parts = text.splitn(3, '\n');
    let mut part = || parts.next().unwrap_or_default();
    let (left, right) = (part().parse::<Tree>(), part().parse::<Tree>());
    let Ok(proof) = part().parse::<Proof>() else {
        return;
    };
    assert_eq!(proof.to_string().parse().as_ref(), Ok(&proof));
    if let (Ok(left), Ok(right)) = (left, right)
        && proof.verify(&left, &right).is_ok()
        && let (Ok(left), Ok(right)) = (AttackSet::of(&left), AttackSet::of(&right))
    {
        let overlap = left.overlap(&right);
        assert_eq!((overlap.only_left, overlap.only_right), (0, 0));
    }
});

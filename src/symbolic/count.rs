//! Counting the attacks of a state.

use num_bigint::BigUint;

use super::catalog::{Catalog, Letter, Run, StateId};
use crate::limits::{LimitExceeded, Meter};

pub(super) fn count(
    catalog: &Catalog,
    goal: StateId,
    meter: &Meter,
) -> Result<BigUint, LimitExceeded> {
    let support = catalog.support(goal, meter)?;
    let mut lease = meter.lease();
    lease.grow(goal.index() * (size_of::<BigUint>() + size_of::<StateId>()))?;

    // A long chain has long numbers, so each is dropped after its last use.
    let mut last_user = vec![goal; goal.index() + 1];
    for &state in &support {
        for source in catalog.edges(state).flat_map(|(_, edge)| edge.sources()) {
            last_user[source.index()] = state;
        }
    }
    let (mut live_words, mut leased_words) = (1, 0);

    let mut counts = vec![BigUint::ZERO; goal.index() + 1];
    counts[StateId::START.index()] = BigUint::from(1_u8);
    for &state in &support {
        let mut total = BigUint::ZERO;
        for (_, edge) in catalog.edges(state) {
            let before = &counts[edge.from.index()];
            if let Some(Run {
                letter: Letter::Block(_, end),
                copies,
            }) = edge.run
            {
                let ways = multisets(&counts[end.index()], copies, meter)?;
                meter.spend(product_work(before, &ways))?;
                total += before * ways;
            } else {
                meter.spend(1 + words(before) / 8)?;
                total += before;
            }
        }
        live_words += words(&total);
        if live_words > leased_words {
            lease.grow((live_words - leased_words) * size_of::<u64>())?;
            leased_words = live_words;
        }
        counts[state.index()] = total;
        for source in catalog.edges(state).flat_map(|(_, edge)| edge.sources()) {
            if last_user[source.index()] == state {
                live_words -= words(&std::mem::take(&mut counts[source.index()]));
            }
        }
    }
    Ok(counts.swap_remove(goal.index()))
}

/// The multisets of `copies` things of `kinds` kinds: C(kinds + copies - 1, copies).
fn multisets(kinds: &BigUint, copies: u32, meter: &Meter) -> Result<BigUint, LimitExceeded> {
    // C(n, k) = C(n, n - k), and the shorter product is taken.
    let (base, factors) = match u32::try_from(kinds) {
        Ok(kinds) if kinds <= copies => (BigUint::from(copies), kinds - 1),
        _ => (kinds - 1_u8, copies),
    };
    let mut ways = BigUint::from(1_u8);
    for factor in 1..=factors {
        meter.spend(product_work(&ways, &base))?;
        ways = ways * (&base + factor) / factor;
    }
    Ok(ways)
}

fn words(number: &BigUint) -> usize {
    number.iter_u64_digits().len()
}

fn product_work(a: &BigUint, b: &BigUint) -> usize {
    4 + words(a).saturating_mul(words(b)) / 8
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Limits;

    #[test]
    fn multisets_follow_the_binomial() {
        let meter = Meter::new(Limits::default());
        for (kinds, copies, expected) in [
            (1_u32, 9, 1_u32),
            (2, 256, 257),
            (7, 1, 7),
            (4, 3, 20),
            (3, 3, 10),
        ] {
            assert_eq!(
                multisets(&kinds.into(), copies, &meter),
                Ok(expected.into())
            );
        }
    }
}

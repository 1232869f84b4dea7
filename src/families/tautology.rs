//! Pairs that are equivalent exactly when a random 3-DNF is a tautology.

use super::Pair;
use super::draft::Draft;
use super::exponential::two_letters;
use super::rng::Rng;
use crate::tree::Gate;

/// Near the threshold, where both answers occur and neither is easy.
const CUBES_PER_VARIABLE: usize = 5;
/// Beyond this, finding the answer may take longer than a generator should.
const MOST_SOLVED: usize = 64;

/// Three variables, and the value that each must have.
type Cube = [(usize, bool); 3];

/// All words of length `variables` over `t` and `f`, against those that a cube covers.
pub(super) fn tautology(variables: usize, rng: &mut Rng) -> Pair {
    let cubes: Vec<Cube> = Vec::from_iter((0..variables * CUBES_PER_VARIABLE).map(|_| {
        let chosen = rng.distinct(3, variables);
        [0, 1, 2].map(|i| (chosen[i], rng.one_in(2)))
    }));

    let mut draft = Draft::default();
    let [t, f, either] = two_letters(&mut draft, 't', 'f');
    let left = draft.gate(Gate::Sand, vec![either; variables]);
    let words = Vec::from_iter(cubes.iter().map(|cube| {
        let mut word = vec![either; variables];
        for &(variable, value) in cube {
            word[variable] = if value { t } else { f };
        }
        draft.gate(Gate::Sand, word)
    }));
    let right = draft.gate(Gate::Or, words);
    let answer = (variables <= MOST_SOLVED).then(|| covers_everything(&cubes));
    draft.pair(left, right, answer)
}

/// Searches exhaustively for an assignment that no cube covers. It always
/// splits on the cube that is closest to covering, as DPLL does.
fn covers_everything(cubes: &[Cube]) -> bool {
    let mut pending = vec![[None; MOST_SOLVED]];
    while let Some(assigned) = pending.pop() {
        let open = |cube: &Cube| cube.map(|(i, _)| assigned[i].is_none().then_some(i));
        let may_cover = |cube: &&Cube| cube.iter().all(|&(i, value)| assigned[i] != Some(!value));
        let candidates = cubes.iter().filter(may_cover).map(open);
        let Some(closest) = candidates.min_by_key(|open| open.iter().flatten().count()) else {
            return false;
        };
        if let Some(&variable) = closest.iter().flatten().next() {
            for value in [false, true] {
                let mut extended = assigned;
                extended[variable] = Some(value);
                pending.push(extended);
            }
        }
    }
    true
}

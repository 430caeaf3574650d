//! The best of two matchings, stretch by stretch.

use ged_core::{Matching, Problem, euclidean};

/// Between each two pairs that the matchings share, takes the cheaper way. In O(pairs), the result
/// costs no more than either.
pub(in crate::certified) fn merge(problem: &Problem<'_>, matchings: [&Matching; 2]) -> Matching {
    let saving =
        |(i, j)| 2.0 * problem.gap().get() - euclidean(problem.a().point(i), problem.b().point(j));
    let mut chosen = Vec::new();
    // For each matching: its first pair since the last shared one, its next pair, and what the
    // pairs between those save over leaving their points out.
    let (mut since, mut at, mut savings) = ([0; 2], [0; 2], [0.0; 2]);
    loop {
        let next = [0, 1].map(|side| matchings[side].get(at[side]));
        if next[0] != next[1] {
            let behind = usize::from(next[0].is_none() || (next[1].is_some() && next[1] < next[0]));
            savings[behind] += next[behind].map_or(0.0, saving);
            at[behind] += 1;
            continue;
        }
        let better = usize::from(savings[1] > savings[0]);
        chosen
            .extend((since[better]..=at[better]).filter_map(|index| matchings[better].get(index)));
        if next[0].is_none() {
            return Matching::new(chosen).expect("stretches join at shared pairs");
        }
        at = at.map(|index| index + 1);
        (since, savings) = (at, [0.0; 2]);
    }
}

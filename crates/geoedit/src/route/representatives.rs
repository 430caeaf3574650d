//! Choosing the representatives of groups, when testing a link is dear.
//!
//! The member with the most links becomes a representative and takes all that it links to; the same
//! is then done with the rest. So groups cannot chain. A member's candidates bound its links from
//! above, so only the member with the most candidates needs testing. If they all hold, no other can
//! beat it. A route done n times then takes about n tests, not n².

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use ged_core::Result;

/// Each representative with the others that it took, in the order chosen; the lowest index wins a tie.
///
/// `candidates` has for each member those that it may link to, the least likely first. `test` says
/// which of some candidates a member does link to.
pub(super) fn choose(
    mut candidates: Vec<Vec<usize>>,
    mut test: impl FnMut(usize, &[usize]) -> Result<Vec<bool>>,
    mut report: impl FnMut(usize),
) -> Result<Vec<(usize, Vec<usize>)>> {
    let mut links = vec![Vec::new(); candidates.len()];
    let (mut is_taken, mut taken) = (vec![false; candidates.len()], 0);
    let mut queue: BinaryHeap<_> = candidates
        .iter()
        .map(Vec::len)
        .zip((0..).map(Reverse))
        .collect();
    let mut groups = Vec::new();
    while let Some((most, Reverse(member))) = queue.pop() {
        if is_taken[member] {
            continue;
        }
        let (untested, held) = (&mut candidates[member], &mut links[member]);
        untested.retain(|&other| !is_taken[other]);
        held.retain(|&other: &usize| !is_taken[other]);
        // One failure may be enough to lose the lead, so tests go in batches that start small.
        while untested.len() + held.len() == most && !untested.is_empty() {
            let batch = Vec::from_iter(untested.drain(..untested.len().min(held.len() + 2)));
            let outcomes = test(member, &batch)?;
            held.extend(
                batch
                    .iter()
                    .zip(outcomes)
                    .filter(|(_, holds)| *holds)
                    .map(|(other, _)| other),
            );
        }
        if untested.len() + held.len() < most {
            queue.push((untested.len() + held.len(), Reverse(member)));
            continue;
        }
        held.iter()
            .chain([&member])
            .for_each(|&other| is_taken[other] = true);
        taken += held.len() + 1;
        report(taken);
        groups.push((member, std::mem::take(held)));
    }
    Ok(groups)
}

#[cfg(test)]
mod tests {
    use ged_testkit::random::Random;

    use super::choose;

    #[test]
    fn the_choice_is_that_of_testing_every_link() {
        for seed in 0..200 {
            let (mut random, count) = (Random::new(seed), 1 + seed as usize % 17);
            // 0: no candidate; 1: a candidate that fails; 2: a link.
            let kinds: Vec<_> = (0..count * count).map(|_| random.below(3)).collect();
            let others = |member: usize, least: usize, among: &[usize]| -> Vec<usize> {
                let is_one =
                    |&other: &usize| other != member && kinds[member * count + other] >= least;
                among.iter().copied().filter(is_one).collect()
            };
            let (mut left, mut expected) = (Vec::from_iter(0..count), Vec::new());
            let candidates = left
                .iter()
                .map(|&member| others(member, 1, &left))
                .collect();
            while let Some(&best) = left
                .iter()
                .rev()
                .max_by_key(|&&member| others(member, 2, &left).len())
            {
                let taken = others(best, 2, &left);
                left.retain(|member| *member != best && !taken.contains(member));
                expected.push((best, taken));
            }
            let test = |member: usize, batch: &[usize]| {
                Ok(batch
                    .iter()
                    .map(|other| kinds[member * count + other] == 2)
                    .collect())
            };
            assert_eq!(
                choose(candidates, test, drop).unwrap(),
                expected,
                "seed {seed}"
            );
        }
    }

    #[test]
    fn a_route_done_many_times_takes_one_test_a_run() {
        let candidates = (0..300).map(|member| (0..300).filter(|&other| other != member).collect());
        let mut tests = 0;
        let test = |_, batch: &[usize]| {
            tests += batch.len();
            Ok(vec![true; batch.len()])
        };
        assert_eq!(choose(candidates.collect(), test, drop).unwrap().len(), 1);
        assert_eq!(tests, 299);
    }
}

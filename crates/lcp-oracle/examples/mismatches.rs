//! Finds a pattern in a text, allowing k mismatches, in O(k) time a position.
//!
//! At each position the oracle jumps from one mismatch to the next, however long the pattern is.

use lcp_oracle::{Error, PairOracle};

const TEXT: &[u8] = b"GATTACAGGATTTCAGCTTACAGATCCCA";
const PATTERN: &[u8] = b"GATTACA";

/// Each start at which the pattern fits with at most `k` mismatches, and how many it has.
fn search(text: &[u8], pattern: &[u8], k: usize) -> Result<Vec<(usize, usize)>, Error> {
    let oracle = PairOracle::new(text, pattern)?;
    let mismatches_at = |start: usize| {
        let mut offset = 0;
        for mismatches in 0..=k {
            offset += oracle.lcp(start + offset, offset);
            if offset == pattern.len() {
                return Some((start, mismatches));
            }
            offset += 1;
        }
        None
    };
    Ok((0..(text.len() + 1).saturating_sub(pattern.len()))
        .filter_map(mismatches_at)
        .collect())
}

fn main() -> Result<(), Error> {
    for (start, mismatches) in search(TEXT, PATTERN, 1)? {
        let found = String::from_utf8_lossy(&TEXT[start..start + PATTERN.len()]);
        println!("{found} at {start}, mismatches: {mismatches}");
    }
    Ok(())
}

#[test]
fn finds_what_counting_finds() -> Result<(), Error> {
    for k in 0..=PATTERN.len() {
        let count = |window: &[u8]| window.iter().zip(PATTERN).filter(|(x, y)| x != y).count();
        let counted = TEXT.windows(PATTERN.len()).map(count).enumerate();
        let expected: Vec<_> = counted.filter(|&(_, mismatches)| mismatches <= k).collect();
        assert_eq!(search(TEXT, PATTERN, k)?, expected);
    }
    main()
}

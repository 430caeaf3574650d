//! The suffix array, the LCP array and the oracle against two independent crates.

use bio::data_structures::suffix_array::{lcp, suffix_array, suffix_array_int};
use ged_testkit::random::Random;
use ged_testkit::strings::{Kind, real_pairs};
use lcp_oracle::{LcpOracle, SuffixArray};
use suffix::SuffixTable;

/// Texts of every kind, alone and followed by a near copy, at lengths round the windows and blocks.
fn texts() -> impl Iterator<Item = (String, Vec<u8>)> {
    let lengths = (1..70).chain([127, 128, 129, 1000, 4000]);
    lengths.flat_map(|len| {
        Kind::ALL.into_iter().flat_map(move |kind| {
            let (a, b) = kind.pair(len, len / 100, len as u64);
            let name = format!("{}, {len}", kind.name());
            [(format!("{name}, twice"), [&a[..], &b].concat()), (name, a)]
        })
    })
}

/// Holds all three structures against a peer's suffix array and LCP array.
fn check(name: &str, text: &[u8], positions: &[u32], shared: &[u32]) {
    let suffixes = SuffixArray::new(text).unwrap();
    assert!(suffixes.positions() == positions, "{name}");
    assert!(suffixes.lcp_array() == shared, "{name}");

    let (oracle, mut random) = (LcpOracle::new(text).unwrap(), Random::new(1));
    for low in 0..text.len() - 1 {
        let high = low + 1 + random.below((text.len() - 1 - low).min(200));
        let least = shared[low + 1..=high].iter().min().copied();
        let found = oracle.lcp(positions[high] as usize, positions[low] as usize);
        assert_eq!(Some(found as u32), least, "{name}: ranks {low}, {high}");
    }
}

/// `bio` wants a sentinel, whose suffix comes first.
fn check_with_bio(name: &str, text: &[u8]) {
    let ended = [text, &[0]].concat();
    let sorted = suffix_array(&ended);
    let shared = lcp(&ended, &sorted).decompress();
    let positions: Vec<_> = sorted[1..].iter().map(|&start| start as u32).collect();
    let shared = shared[1..=text.len()].iter().map(|&len| len as u32);
    check(name, text, &positions, &shared.collect::<Vec<_>>());
}

#[test]
fn agrees_with_suffix() {
    for (name, text) in texts() {
        let table = SuffixTable::new(str::from_utf8(&text).unwrap());
        check(&name, &text, table.table(), &table.lcp_lens());
    }
}

#[test]
fn agrees_with_bio() {
    texts().for_each(|(name, text)| check_with_bio(&name, &text));
}

#[test]
#[ignore = "needs the real data"]
fn agrees_with_bio_on_real_genomes() {
    let pairs = ged_testkit::data::required(real_pairs());
    let genomes = pairs.iter().filter(|pair| pair.a.len() < 100_000);
    assert!(genomes.clone().count() > 0);
    genomes.for_each(|pair| check_with_bio(&pair.name, &[&pair.a[..], &pair.b].concat()));
}

#[test]
fn agrees_with_bio_on_integers_however_widely_they_are_spread() {
    let mut random = Random::new(2);
    for alphabet in [2, 255, 256, 257, 3000] {
        // `bio` wants every symbol up to the largest to occur, and a final zero.
        let mut dense: Vec<usize> = (1..=alphabet).collect();
        dense.extend((0..3000).map(|_| 1 + random.below(alphabet)));
        dense.extend_from_within(alphabet / 2..);
        let expected = suffix_array_int(&[&dense[..], &[0]].concat());
        for spread in [1, 3, 1 << 40] {
            let text: Vec<u64> = dense.iter().map(|&symbol| symbol as u64 * spread).collect();
            let suffixes = SuffixArray::new(&text).unwrap();
            let found = suffixes.positions().iter().map(|&start| start as usize);
            assert!(
                found.eq(expected[1..].iter().copied()),
                "{alphabet}, {spread}"
            );
        }
    }
}

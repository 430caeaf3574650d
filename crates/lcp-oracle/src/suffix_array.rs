//! The suffixes of a text in order, and the common prefixes of neighbours in that order.

use libsais::SuffixArrayConstruction;

use crate::packed::Packed;
use crate::{Error, Symbol, Text};

/// The windows that the passes in suffix order compare: one cache line.
const NEAR_WINDOWS: usize = 4;

/// Marks, beside a rank, a suffix that shares all of those with the one before it.
const UNFINISHED: u32 = 1 << 31;

/// The suffixes of a text in lexicographic order, a prefix before what it begins.
///
/// ```
/// let suffixes = lcp_oracle::SuffixArray::new("mississippi")?;
/// let longest_repeat = suffixes.lcp_array().into_iter().max();
/// assert_eq!(longest_repeat, Some(4)); // "issi"
/// # Ok::<(), lcp_oracle::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct SuffixArray {
    text: Packed,
    positions: Vec<u32>,
}

impl SuffixArray {
    /// Sorts the suffixes, in O(n) time as for [`LcpOracle::new`](crate::LcpOracle::new).
    ///
    /// # Errors
    /// If the text has 2³¹ symbols or more, or the sorter runs out of memory.
    pub fn new<T: Symbol>(text: &(impl Text<T> + ?Sized)) -> Result<Self, Error> {
        Self::of_packed(Packed::of_text(text)?)
    }

    pub(crate) fn of_packed(text: Packed) -> Result<Self, Error> {
        let sorted = match text.as_bytes() {
            Some([]) => Ok(Vec::new()),
            Some(bytes) => SuffixArrayConstruction::for_text(bytes)
                .in_owned_buffer32()
                .single_threaded()
                .run()
                .map(|sorted| sorted.into_vec()),
            None => SuffixArrayConstruction::for_text_mut(&mut text.to_integers())
                .in_owned_buffer32()
                .single_threaded()
                .run()
                .map(|sorted| sorted.into_vec()),
        };
        // Packing has ruled out the sorter's only other failure, invalid input.
        let sorted = sorted.map_err(|_| Error::OutOfMemory)?;
        let positions = sorted.into_iter().map(i32::cast_unsigned).collect();
        Ok(Self { text, positions })
    }

    /// Where each suffix starts, the smallest suffix first. The empty suffix is left out. O(1).
    pub fn positions(&self) -> &[u32] {
        &self.positions
    }

    /// Computes the LCP array in O(n): entry `r` is the length of the common prefix of the
    /// suffixes at `positions()[r - 1]` and `positions()[r]`, and entry 0 is 0.
    pub fn lcp_array(&self) -> Vec<u32> {
        self.ranks_and_lcp().1
    }

    pub(crate) fn into_text(self) -> Packed {
        self.text
    }

    /// The inverse of `positions`, and the LCP array.
    ///
    /// Most neighbours differ within a cache line, which passes in suffix order find with loads that
    /// do not wait for each other. Kasai's pass in text order, which is linear but misses the cache
    /// at each step, finishes the rest.
    pub(crate) fn ranks_and_lcp(&self) -> (Vec<u32>, Vec<u32>) {
        let (text, positions) = (&self.text, &self.positions[..]);
        let (len, window) = (positions.len(), text.window_len());
        let near = NEAR_WINDOWS * window;
        let (mut ranks, mut lcp) = (vec![0; len], vec![0; len]);
        for (rank, (pair, shared)) in (1..).zip(positions.windows(2).zip(lcp.iter_mut().skip(1))) {
            let (i, j) = (pair[0] as usize, pair[1] as usize);
            *shared = text.agree_in_window(i, j).min(len - i.max(j)) as u32;
            ranks[j] = rank;
        }
        for (rank, (pair, shared)) in (1..).zip(positions.windows(2).zip(lcp.iter_mut().skip(1))) {
            if *shared as usize == window {
                let (i, j) = (pair[0] as usize, pair[1] as usize);
                *shared = text.extend(i, j, window..near) as u32;
                if *shared as usize == near {
                    ranks[j] = rank | UNFINISHED;
                }
            }
        }

        let mut shared = 0;
        for (position, rank) in ranks.iter_mut().enumerate() {
            if *rank & UNFINISHED == 0 {
                shared = 0;
                continue;
            }
            *rank &= !UNFINISHED;
            let before = positions[*rank as usize - 1] as usize;
            // Dropping a suffix's first symbol loses at most one shared symbol.
            shared = text.extend(position, before, shared.max(near + 1) - 1..len);
            lcp[*rank as usize] = shared as u32;
        }
        (ranks, lcp)
    }
}

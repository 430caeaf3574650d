//! The suffixes of a text in order, and the common prefixes of neighbours in that order.

use libsais::SuffixArrayConstruction;

use crate::lcp_array::ranks_and_lcp;
use crate::packed::Packed;
use crate::{Error, Symbol, Text};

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
        let mut positions: Vec<_> = sorted.into_iter().map(i32::cast_unsigned).collect();
        // The sorter may have asked for working space at the end.
        positions.shrink_to_fit();
        Ok(Self { text, positions })
    }

    /// Where each suffix starts, the smallest suffix first. The empty suffix is left out. O(1).
    pub fn positions(&self) -> &[u32] {
        &self.positions
    }

    /// Computes the LCP array in O(n): entry `r` is the length of the common prefix of the
    /// suffixes at `positions()[r - 1]` and `positions()[r]`, and entry 0 is 0.
    pub fn lcp_array(&self) -> Vec<u32> {
        ranks_and_lcp(&self.text, self.positions.clone()).1
    }

    pub(crate) fn into_parts(self) -> (Packed, Vec<u32>) {
        (self.text, self.positions)
    }
}

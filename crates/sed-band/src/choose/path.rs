//! The choice of method for an alignment, once the distance is known.

use super::Chooser;
use super::cost::Shape;
use crate::compare::common_ends;
use crate::job::{Job, Stopped};
use crate::symbols::{Symbols, Unit};
use crate::wave::{self, StringSlide};
use crate::{Alignment, Edit, Metric};

impl Chooser {
    /// A cheapest alignment within `max_distance`, with `prefix` and `suffix` matches round it. The
    /// distance is found first, so that the path depends on the texts alone, and not on the bound.
    pub(crate) fn align(
        &mut self,
        job: &mut Job<'_>,
        symbols: Symbols<'_>,
        (prefix, suffix): (usize, usize),
        max_distance: usize,
    ) -> Result<Option<Alignment>, Stopped> {
        let Some(distance) = self.distance(job, symbols, max_distance)? else {
            return Ok(None);
        };
        let mut alignment = Alignment::empty();
        alignment.push(Edit::Match, prefix);
        match symbols {
            Symbols::Bytes(a, b) => self.append(job, (a, b), distance, &mut alignment)?,
            Symbols::Wide(a, b) => self.append(job, (a, b), distance, &mut alignment)?,
        }
        alignment.push(Edit::Match, suffix);
        Ok(Some(alignment))
    }

    /// Adds a cheapest path between texts at a known distance. Waves trace it; while they would be
    /// slow, a sweep first cuts the problem into pieces.
    fn append<S: Unit>(
        &mut self,
        job: &mut Job<'_>,
        (a, b): (&[S], &[S]),
        distance: usize,
        alignment: &mut Alignment,
    ) -> Result<(), Stopped> {
        let (prefix, suffix) = common_ends(job.level, a, b);
        let (a, b) = (&a[prefix..a.len() - suffix], &b[prefix..b.len() - suffix]);
        let (m, n) = (a.len(), b.len());
        let shape = Shape::new(job.metric, m, n, distance);
        alignment.push(Edit::Match, prefix);
        if m <= 1 || n == 0 || distance == m + n {
            append_trivial(job.metric, a, b, alignment);
        } else if m.max(n) > wave::MAX_LEN || shape.is_worth_splitting() {
            let path = self.buffers().banded.waypoints(job, (a, b), distance)?;
            for (to, from) in path.iter().zip(&path[1..]).rev() {
                let piece = (&a[from.i..to.i], &b[from.j..to.j]);
                self.append(job, piece, to.edits - from.edits, alignment)?;
            }
        } else {
            let traceback = &mut self.buffers().traceback;
            let found = StringSlide::counted(job, a, b, |job, slide| {
                traceback.append(job, slide, distance, alignment)
            })?;
            assert_eq!(found, Some(distance), "the methods agree");
        }
        alignment.push(Edit::Match, suffix);
        Ok(())
    }
}

/// For texts in which no symbol of `a` but the first can be matched or substituted.
fn append_trivial<S: Unit>(metric: Metric, a: &[S], b: &[S], alignment: &mut Alignment) {
    let (mut i, mut j) = (0, 0);
    if let Some(inserted) = a.first().and_then(|x| b.iter().position(|y| x == y)) {
        alignment.push(Edit::Insert, inserted);
        alignment.push(Edit::Match, 1);
        (i, j) = (1, inserted + 1);
    } else if metric == Metric::Levenshtein && !a.is_empty() && !b.is_empty() {
        alignment.push(Edit::Substitute, 1);
        (i, j) = (1, 1);
    }
    alignment.push(Edit::Delete, a.len() - i);
    alignment.push(Edit::Insert, b.len() - j);
}

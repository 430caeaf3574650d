//! Small trial comparisons that look for the reason why hardly anything matches.
//!
//! Each guess is tried on two samples of bounded size. The *prefix* is the first points as they
//! are, which keeps the fine scale and works on laps and signals. The *outline* is the whole curve,
//! coarsely resampled, which works when the starts or the rates differ.

use ged_core::geometry::Bounds;
use ged_core::text::{round_number, rung_below};
use ged_core::{Control, Gap, MAX_MAGNITUDE, Position, Problem, Result, Sequence, Threads};
use ged_exact::Engine;

use super::{Note, Spacing};
use crate::resample::{Resampling, length};

/// The most points on a side of a sample. A table this size takes about a millisecond.
const SAMPLE: usize = 1000;

/// The fewest points in a prefix or outline that was cut from more: fewer match by chance.
const FEWEST: usize = 16;

/// From this closeness up, much matches.
const GOOD: f64 = 0.5;

/// The similarity as a share of the most that these lengths allow, so that surplus points on one
/// side do not count as a failure to match.
pub(super) fn closeness(similarity: f64, a: &Sequence, b: &Sequence) -> f64 {
    similarity * (a.len() + b.len()) as f64 / (2 * a.len().min(b.len())) as f64
}

/// Trials on two sequences, neither of them empty.
pub(super) struct Trials<'a> {
    a: &'a Sequence,
    b: &'a Sequence,
    gap: Gap,
    engine: Engine,
    prefix: Sample,
    outline: Option<Sample>,
}

struct Sample {
    a: Sequence,
    b: Sequence,
    /// The smallest gap that the sample is fine enough for.
    resolution: f64,
}

/// A way in which the second sequence may have been recorded wrongly.
#[derive(Clone, Copy, PartialEq)]
enum Change {
    None,
    Reverse,
    Swap,
}

impl<'a> Trials<'a> {
    pub(super) fn new(
        a: &'a Sequence,
        b: &'a Sequence,
        gap: Gap,
        control: &Control,
    ) -> Result<Self> {
        Ok(Self {
            a,
            b,
            gap,
            engine: Engine::new()
                .threads(Threads::ONE)
                .control(control.part(0.0..0.0)),
            prefix: prefix(a, b, Change::None)?,
            outline: outline(a, b, Change::None, gap)?,
        })
    }

    /// Whether one sequence is reversed, swapped or somewhere else.
    pub(super) fn misplacement(&self) -> Result<Option<Note>> {
        let mut best = (GOOD, None);
        let plain_prefix = self.closeness(&self.prefix, self.gap.get())?;
        let plain_outline = self.closeness_if_any(self.outline.as_ref())?;
        for (change, note) in [
            (Change::Reverse, Note::Reversed),
            (Change::Swap, Note::AxesSwapped),
        ] {
            if self.a.len().min(self.b.len()) < 2 || change == Change::Swap && !can_swap(self.b) {
                continue;
            }
            let prefix = self.closeness(&prefix(self.a, self.b, change)?, self.gap.get())?;
            let outline =
                self.closeness_if_any(outline(self.a, self.b, change, self.gap)?.as_ref())?;
            for (changed, plain) in [(prefix, plain_prefix), (outline, plain_outline)] {
                if changed > best.0 && changed > 2.0 * plain {
                    best = (changed, Some(note));
                }
            }
        }
        Ok(best.1.or_else(|| {
            let (a, b) = (Bounds::of(self.a.points()), Bounds::of(self.b.points()));
            let distance = a.distance(&b);
            let near = a.diagonal().max(b.diagonal()).max(2.0 * self.gap.get());
            (distance > near).then_some(Note::FarApart { distance })
        }))
    }

    /// Whether resampling or a larger gap would make much match.
    pub(super) fn scale(&self, spacing: &Spacing) -> Result<Option<Note>> {
        let gap = self.gap.get();
        let is_sparse = spacing.a.min(spacing.b) > gap;
        if is_sparse && self.a.dimension() > 1 && spacing.step <= gap {
            let fine = self
                .outline
                .as_ref()
                .filter(|outline| outline.resolution <= gap);
            if self.closeness_if_any(fine)? >= GOOD {
                return Ok(Some(Note::Sparse { step: spacing.step }));
            }
        }
        // Anything matches at a gap as large as the curves, so such advice is given only where the
        // gap is below even the spacing, or is in units that we know nothing about.
        let size = Bounds::of(self.a.points())
            .diagonal()
            .max(Bounds::of(self.b.points()).diagonal());
        let largest = if is_sparse || !self.a.is_geographic() {
            2.0 * size
        } else {
            size / 20.0
        };
        let mut needed = self.gap_needed(&self.prefix, largest)?;
        if let (None, Some(outline)) = (needed, &self.outline) {
            needed = self.gap_needed(outline, largest)?;
        }
        let larger = needed.filter(|&needed| needed >= 2.0 * gap);
        Ok(larger
            .and_then(|gap| Gap::new(gap).ok())
            .map(|gap| Note::GapTooSmall { gap }))
    }

    /// The least round gap at which much of a sample matches. Closeness never falls as the gap grows.
    fn gap_needed(&self, sample: &Sample, largest: f64) -> Result<Option<f64>> {
        let top = rung_below(largest.min(MAX_MAGNITUDE));
        let (mut low, mut high) = (rung_below(self.gap.get().max(sample.resolution)), top + 1);
        while low < high {
            let middle = (low + high).div_euclid(2);
            if self.closeness(sample, round_number(middle))? >= GOOD {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        Ok((low <= top).then(|| round_number(low)))
    }

    fn closeness_if_any(&self, sample: Option<&Sample>) -> Result<f64> {
        sample.map_or(Ok(0.0), |sample| self.closeness(sample, self.gap.get()))
    }

    fn closeness(&self, sample: &Sample, gap: f64) -> Result<f64> {
        let gap = Gap::new(gap.max(sample.resolution).min(MAX_MAGNITUDE))?;
        let problem = Problem::new(&sample.a, &sample.b, gap)?;
        let distance = self.engine.distance(&problem)?.distance;
        Ok(closeness(
            problem.similarity(distance),
            &sample.a,
            &sample.b,
        ))
    }
}

/// The same leading share of both sequences.
fn prefix(a: &Sequence, b: &Sequence, change: Change) -> Result<Sample> {
    let share = sample_size(a) as f64 / a.len().max(b.len()) as f64;
    let leading = |sequence: &Sequence, change| {
        let count = ((sequence.len() as f64 * share) as usize).max(FEWEST);
        pick(sequence, 0..count.min(sequence.len()), change)
    };
    Ok(Sample {
        a: leading(a, Change::None)?,
        b: leading(b, change)?,
        resolution: 0.0,
    })
}

/// Both whole curves at one step; `None` if one of them is only a few steps long.
fn outline(a: &Sequence, b: &Sequence, change: Change, gap: Gap) -> Result<Option<Sample>> {
    let size = sample_size(a);
    let thinned = |sequence: &Sequence, change| {
        let stride = sequence.len().div_ceil(2 * size);
        pick(sequence, (0..sequence.len()).step_by(stride), change)
    };
    let (a, b) = (thinned(a, Change::None)?, thinned(b, change)?);
    let step = (length(&a).max(length(&b)) / size as f64).max(gap.get() / 2.0);
    let resampling = Resampling::step(step)?;
    let (a, b) = (resampling.apply(&a)?, resampling.apply(&b)?);
    Ok((a.len().min(b.len()) >= FEWEST).then_some(Sample {
        a,
        b,
        resolution: step,
    }))
}

/// Smaller in many dimensions, so that a trial costs about the same in all.
fn sample_size(sequence: &Sequence) -> usize {
    SAMPLE / sequence.dimension().isqrt()
}

fn can_swap(sequence: &Sequence) -> bool {
    match sequence.position(0) {
        Some(position) => position.longitude.abs() <= 90.0,
        None => matches!(sequence.dimension(), 2 | 3),
    }
}

/// Some points of the sequence as it would be after a change.
fn pick(
    sequence: &Sequence,
    indices: impl Iterator<Item = usize>,
    change: Change,
) -> Result<Sequence> {
    let mut coordinates = Vec::new();
    for index in indices {
        let index = if change == Change::Reverse {
            sequence.len() - 1 - index
        } else {
            index
        };
        let point = sequence.points().point(index);
        if change != Change::Swap {
            coordinates.extend_from_slice(point);
        } else if let Some(position) = sequence.position(index) {
            let swapped = Position::new(position.longitude, position.latitude);
            coordinates.extend(
                swapped
                    .with_elevation(position.elevation)
                    .to_earth_centred(),
            );
        } else {
            coordinates.extend([point[1], point[0]].iter().chain(&point[2..]));
        }
    }
    sequence.with_coordinates(coordinates)
}

//! How far the points of one sequence lie from the other's course.

use std::ops::Range;

use ged_core::geometry::Curve;
use ged_core::{Control, Gap, Matching, Result, Sequence, Side};

use crate::polyline::Polyline;

/// The *offset* of a point is its distance from the other sequence's polyline, between the matched
/// pairs before and after it. This measures those of one side, fastest in rising order.
#[derive(Debug)]
pub struct Offsets<'a> {
    own: Curve<'a>,
    other: Curve<'a>,
    side: Side,
    matching: &'a Matching,
    gap: Gap,
    polyline: Polyline<'a, 0>,
    /// The points of `other` that `polyline` goes through.
    followed: Range<usize>,
}

impl<'a> Offsets<'a> {
    /// The matching must fit the sequences, and the other side must have a point.
    pub fn new(
        sequences: [&'a Sequence; 2],
        matching: &'a Matching,
        gap: Gap,
        side: Side,
        control: &'a Control,
    ) -> Self {
        let [own, other] = [side, side.other()].map(|side| sequences[side as usize].curve());
        Self {
            own,
            other,
            side,
            matching,
            gap,
            polyline: Polyline::new(other.points.dimension(), control),
            followed: 0..0,
        }
    }

    /// The larger of `floor` and a point's offset. A high floor saves searching.
    pub fn above(&mut self, index: usize, floor: f64) -> Result<f64> {
        let between = self.between_pairs(index);
        if between != self.followed {
            let stretch = self.other.slice(between.clone());
            self.polyline.follow(stretch, 2.0 * self.gap.get());
            self.followed = between;
        }
        self.polyline
            .distance_above(self.own.points.point(index), floor)
    }

    /// The other side's points from the pair before this point to the pair after it.
    fn between_pairs(&self, index: usize) -> Range<usize> {
        let pair = |rank: usize| {
            let (a, b) = self.matching.get(rank)?;
            Some(if self.side == Side::A { (a, b) } else { (b, a) })
        };
        let rank = self.matching.rank(self.side, index);
        let is_matched = pair(rank).is_some_and(|(own, _)| own == index);
        let first = rank.checked_sub(1).and_then(pair).map_or(0, |(_, at)| at);
        let after = pair(rank + usize::from(is_matched));
        first..after.map_or(self.other.points.len(), |(_, at)| at + 1)
    }
}

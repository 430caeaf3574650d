//! Finding a place in the frame for a number or a word, clear of the lines and of each other.

use ged_core::{Side, euclidean};

use super::frame::Frame;

/// How far a number stands from its place.
const REACH: f64 = 26.0;

pub(super) struct Room<'a> {
    frame: &'a Frame,
    /// A sample of both sequences.
    lines: Vec<[f64; 2]>,
    taken: Vec<[f64; 2]>,
}

impl<'a> Room<'a> {
    pub(super) fn new(frame: &'a Frame) -> Self {
        let sample = |side| {
            let points = frame.pixels(side);
            points.iter().step_by(points.len() / 1000 + 1).copied()
        };
        Self {
            frame,
            lines: sample(Side::A).chain(sample(Side::B)).collect(),
            taken: Vec::new(),
        }
    }

    pub(super) fn take(&mut self, spot: [f64; 2]) {
        self.taken.push(spot);
    }

    /// The step from a place to the best spot for its number.
    pub(super) fn for_badge(&self, at: [f64; 2]) -> [f64; 2] {
        let clearance = |[dx, dy]: [f64; 2]| {
            let spot = [at[0] + dx, at[1] + dy];
            1000.0 * f64::from(self.frame.is_inside(spot, 11.0))
                + 10.0 * nearest(&self.taken, spot).min(21.0)
                + nearest(&self.lines, spot)
        };
        clearest([REACH; 2], clearance).0
    }

    /// Takes room for some text beside a place, and gives the step to its middle, unless it would
    /// touch something wherever it stood.
    pub(super) fn for_text(&mut self, at: [f64; 2], text: &str) -> Option<[f64; 2]> {
        // Text is a row of spots, one for each letter.
        let half = 3.0 * (text.len() - 1) as f64;
        let spots = |[dx, dy]: [f64; 2]| {
            (0..text.len()).map(move |letter| [at[0] + dx - half + 6.0 * letter as f64, at[1] + dy])
        };
        let clear = |spot| {
            let free = nearest(&self.lines, spot).min(nearest(&self.taken, spot) - 8.0);
            free * f64::from(self.frame.is_inside(spot, 7.0))
        };
        let clearance = |step| spots(step).map(clear).fold(REACH, f64::min);
        let (step, free) = clearest([half + 16.0, 17.0], clearance);
        (free >= 7.0).then(|| {
            self.taken.extend(spots(step));
            step
        })
    }
}

/// The best of twelve steps round an ellipse, and its clearance.
fn clearest([wide, tall]: [f64; 2], clearance: impl Fn([f64; 2]) -> f64) -> ([f64; 2], f64) {
    let around = (0..12).rev().map(|hour| {
        let (sin, cos) = (f64::from(hour) * 30.0).to_radians().sin_cos();
        let step = [(wide * sin).round(), (-tall * cos).round()];
        (step, clearance(step))
    });
    around
        .max_by(|p, q| p.1.total_cmp(&q.1))
        .unwrap_or_default()
}

fn nearest(others: &[[f64; 2]], spot: [f64; 2]) -> f64 {
    let distances = others.iter().map(|other| euclidean(other, &spot));
    distances.fold(REACH, f64::min)
}

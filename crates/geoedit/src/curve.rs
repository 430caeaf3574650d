//! The curve through a sequence's points: straight in plain coordinates, and the short way over
//! the surface for geographic ones.

use ged_core::{Points, Sequence, euclidean};

/// The half-axes of WGS 84. Dividing by them turns the ellipsoid into the unit sphere.
const HALF_AXES: [f64; 3] = [6_378_137.0, 6_378_137.0, 6_356_752.314_245_179];

/// Up to this many metres, an arc of the Earth is longer than its chord by a billionth at most.
const FLAT: f64 = 1000.0;

/// The length of the curve through the points, in O(n); in metres over the surface when geographic.
///
/// ```
/// let corner = geoedit::Sequence::from_points(&[[0.0, 0.0], [3.0, 4.0], [3.0, 5.0]])?;
/// assert_eq!(geoedit::length(&corner), 6.0);
/// # Ok::<(), geoedit::Error>(())
/// ```
pub fn length(sequence: &Sequence) -> f64 {
    Curve::of(sequence).length()
}

/// Points joined in order. Leg `i` runs from point `i` to point `i + 1`.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Curve<'a> {
    pub(crate) points: Points<'a>,
    pub(crate) geographic: bool,
}

impl<'a> Curve<'a> {
    pub(crate) fn of(sequence: &'a Sequence) -> Self {
        Self {
            points: sequence.points(),
            geographic: sequence.is_geographic(),
        }
    }

    pub(crate) fn slice(self, range: std::ops::Range<usize>) -> Self {
        Self {
            points: self.points.slice(range),
            ..self
        }
    }

    pub(crate) fn legs(self) -> usize {
        self.points.len().saturating_sub(1)
    }

    pub(crate) fn length(self) -> f64 {
        // A constant dimension makes this several times as fast.
        match self.points.dimension() {
            1 => self.length_in(1),
            2 => self.length_in(2),
            3 => self.length_in(3),
            dimension => self.length_in(dimension),
        }
    }

    #[inline(always)]
    fn length_in(self, dimension: usize) -> f64 {
        let points = self.points.coordinates().chunks_exact(dimension);
        let mut sum = 0.0;
        for (from, to) in points.clone().zip(points.skip(1)) {
            sum += self.span(from, to);
        }
        sum
    }

    #[inline]
    pub(crate) fn leg_length(self, leg: usize) -> f64 {
        self.span(self.points.point(leg), self.points.point(leg + 1))
    }

    #[inline(always)]
    fn span(self, from: &[f64], to: &[f64]) -> f64 {
        let chord = euclidean(from, to);
        if self.geographic && chord > FLAT {
            Arc::new(from, to).length(chord)
        } else {
            chord
        }
    }

    /// Appends the point at a share, 0 to 1, of the way along a leg.
    #[inline]
    pub(crate) fn push_between(self, leg: usize, share: f64, coordinates: &mut Vec<f64>) {
        let (from, to) = (self.points.point(leg), self.points.point(leg + 1));
        if self.geographic {
            coordinates.extend(Arc::new(from, to).at(share));
        } else {
            coordinates.extend(from.iter().zip(to).map(|(p, q)| p + share * (q - p)));
        }
    }
}

/// A leg over the Earth, as two unit directions and two radii where the surface is the unit sphere.
struct Arc {
    from: [f64; 3],
    to: [f64; 3],
    radii: [f64; 2],
}

impl Arc {
    fn new(from: &[f64], to: &[f64]) -> Self {
        let on_sphere = |point: &[f64]| split([0, 1, 2].map(|axis| point[axis] / HALF_AXES[axis]));
        let ((from, from_radius), (to, to_radius)) = (on_sphere(from), on_sphere(to));
        Self {
            from,
            to,
            radii: [from_radius, to_radius],
        }
    }

    /// Accurate for tiny angles and for half a turn alike, unlike the arc cosine.
    fn angle(&self) -> f64 {
        2.0 * euclidean(&self.from, &self.to).atan2(euclidean(&self.from, &self.to.map(|x| -x)))
    }

    fn length(&self, chord: f64) -> f64 {
        let half = self.angle() / 2.0;
        if half > 0.0 {
            chord * half / half.sin()
        } else {
            chord
        }
    }

    fn at(&self, share: f64) -> [f64; 3] {
        let Self { from, to, radii } = *self;
        let direction = if euclidean(&from, &to) <= FLAT / HALF_AXES[0] {
            split(blend(1.0 - share, from, share, to)).0
        } else {
            let angle = self.angle();
            let (sin, cos) = (share * angle).sin_cos();
            blend(cos, from, sin, self.heading(angle))
        };
        let radius = radii[0] + share * (radii[1] - radii[0]);
        [0, 1, 2].map(|axis| direction[axis] * radius * HALF_AXES[axis])
    }

    /// The unit direction in which the leg sets off.
    fn heading(&self, angle: f64) -> [f64; 3] {
        let (heading, size) = split(blend(1.0, self.to, -angle.cos(), self.from));
        if size > 1e-9 {
            return heading;
        }
        // Every way to the antipode is as short, so take any.
        let [x, y, z] = self.from;
        split(if z.abs() < 0.5 {
            [-y, x, 0.0]
        } else {
            [0.0, -z, y]
        })
        .0
    }
}

fn blend(p_weight: f64, p: [f64; 3], q_weight: f64, q: [f64; 3]) -> [f64; 3] {
    [0, 1, 2].map(|axis| p_weight * p[axis] + q_weight * q[axis])
}

/// A vector's direction and size.
fn split(vector: [f64; 3]) -> ([f64; 3], f64) {
    let size = euclidean(&vector, &[0.0; 3]);
    (vector.map(|x| x / size.max(f64::MIN_POSITIVE)), size)
}

//! Nearest-leg search in a polyline, through a k-d tree that grows only where queries go.
//!
//! A leg is filed as one point with twice the dimension: its start, then its end. A node's box in
//! that space bounds the distance to its legs in two ways. They lie in the box round all their
//! ends, which is tight for short legs. They also lie near the leg between the centres of the two
//! half-boxes, which is tight for a bundle of long ones. Filing by place rather than by index keeps
//! laps from overlapping in the tree.

use std::ops::Range;

use ged_core::geometry::{larger, smaller, squared_distance_to_segment};

/// Legs in a node that is searched rather than split.
const LEAF: usize = 16;

/// Bounds and distances round differently. Without this slack, a point equally far from many
/// copies of one leg would open them all.
const ROUNDING: f64 = 1e-12;

/// The best leg so far in a search, which stops at a leg within `enough`. Failing that it ends with
/// no leg nearer than `enough + rigour * (distance - enough)`: a rigour of 1 finds the nearest.
pub(super) struct Nearest {
    pub(super) leg: usize,
    pub(super) distance: f64,
    enough: f64,
    rigour: f64,
}

impl Nearest {
    pub(super) fn new(leg: usize, distance: f64, enough: f64, rigour: f64) -> Self {
        Self {
            leg,
            distance,
            enough,
            rigour,
        }
    }

    fn wants(&self, bound: f64) -> bool {
        let horizon = self.enough + self.rigour * (self.distance - self.enough);
        self.distance > self.enough && bound < horizon * (1.0 - ROUNDING)
    }
}

#[derive(Debug)]
struct Node {
    /// Its part of `LegTree::order`.
    legs: Range<u32>,
    /// The first of two neighbouring nodes, or 0 until it is split.
    children: u32,
    /// The longest side of its box, in the doubled space.
    widest: u32,
    /// How far its legs can be from the central one; infinite where that bound is not worth trying.
    radius: f64,
}

/// `D` is the dimension, or 0 for any.
#[derive(Debug)]
pub(super) struct LegTree<const D: usize> {
    dimension: usize,
    order: Vec<u32>,
    nodes: Vec<Node>,
    /// Four points for each node: the low and high corners round all ends, and the central leg.
    shapes: Vec<f64>,
    /// The low and high corners in the doubled space, of the node being made.
    corners: Vec<f64>,
    /// Distances computed and legs filed.
    pub(super) work: u64,
}

impl<const D: usize> LegTree<D> {
    pub(super) fn new(dimension: usize) -> Self {
        Self {
            dimension,
            order: Vec::new(),
            nodes: Vec::new(),
            shapes: Vec::new(),
            corners: vec![0.0; 4 * dimension],
            work: 0,
        }
    }

    #[inline]
    pub(super) fn dimension(&self) -> usize {
        if D == 0 { self.dimension } else { D }
    }

    #[inline]
    pub(super) fn clear(&mut self) {
        self.nodes.clear();
    }

    /// Improves `nearest`. The vertices must be the same until the next [`clear`](Self::clear).
    pub(super) fn search(&mut self, vertices: &[f64], point: &[f64], nearest: &mut Nearest) {
        if self.nodes.is_empty() {
            let legs = (vertices.len() / self.dimension() - 1) as u32;
            self.order.clear();
            self.order.extend(0..legs);
            self.shapes.clear();
            self.push_node(vertices, 0..legs);
        }
        if nearest.wants(self.bound(0, point)) {
            self.descend(0, vertices, point, nearest);
        }
    }

    fn descend(&mut self, node: usize, vertices: &[f64], point: &[f64], nearest: &mut Nearest) {
        let legs = self.nodes[node].legs.clone();
        if legs.len() <= LEAF {
            return self.try_legs(legs, vertices, point, nearest);
        }
        if self.nodes[node].children == 0 {
            self.split(node, vertices);
        }
        let first = self.nodes[node].children as usize;
        let mut children = [first, first + 1].map(|child| (self.bound(child, point), child));
        if children[1].0 < children[0].0 {
            children.swap(0, 1);
        }
        self.work += 2;
        for (bound, child) in children {
            if nearest.wants(bound) {
                self.descend(child, vertices, point, nearest);
            }
        }
    }

    fn try_legs(
        &mut self,
        legs: Range<u32>,
        vertices: &[f64],
        point: &[f64],
        nearest: &mut Nearest,
    ) {
        let dimension = self.dimension();
        let mut best = nearest.distance * nearest.distance;
        self.work += legs.len() as u64;
        for &leg in &self.order[legs.start as usize..legs.end as usize] {
            let (from, to) = ends(vertices, leg, dimension).split_at(dimension);
            let squared = squared_distance_to_segment(point, from, to);
            if squared < best {
                (best, nearest.leg, nearest.distance) = (squared, leg as usize, squared.sqrt());
            }
        }
    }

    /// No leg of the node is nearer than this.
    #[inline]
    fn bound(&self, node: usize, point: &[f64]) -> f64 {
        let dimension = self.dimension();
        let (corners, central) =
            self.shapes[4 * dimension * node..][..4 * dimension].split_at(2 * dimension);
        let (low, high) = corners.split_at(dimension);
        let point = &point[..dimension];
        let mut squared = 0.0;
        for axis in 0..dimension {
            let outside = larger(
                larger(low[axis] - point[axis], point[axis] - high[axis]),
                0.0,
            );
            squared += outside * outside;
        }
        let (to_box, radius) = (squared.sqrt(), self.nodes[node].radius);
        if radius == f64::INFINITY {
            return to_box;
        }
        let (from, to) = central.split_at(dimension);
        larger(
            to_box,
            squared_distance_to_segment(point, from, to).sqrt() - radius,
        )
    }

    /// Halves a node at the median of its widest side, so the depth is logarithmic on any input.
    fn split(&mut self, node: usize, vertices: &[f64]) {
        let dimension = self.dimension();
        let Range { start, end } = self.nodes[node].legs;
        let widest = self.nodes[node].widest as usize;
        let key = |leg: &u32| vertices[*leg as usize * dimension + widest];
        let half = (end - start) / 2;
        self.order[start as usize..end as usize]
            .select_nth_unstable_by(half as usize, |x, y| key(x).total_cmp(&key(y)));
        self.nodes[node].children = self.nodes.len() as u32;
        self.push_node(vertices, start..start + half);
        self.push_node(vertices, start + half..end);
    }

    fn push_node(&mut self, vertices: &[f64], legs: Range<u32>) {
        let dimension = self.dimension();
        let (low, high) = self.corners[..4 * dimension].split_at_mut(2 * dimension);
        low.fill(f64::INFINITY);
        high.fill(f64::NEG_INFINITY);
        for &leg in &self.order[legs.start as usize..legs.end as usize] {
            for (axis, &value) in ends(vertices, leg, dimension).iter().enumerate() {
                (low[axis], high[axis]) = (smaller(low[axis], value), larger(high[axis], value));
            }
        }
        self.work += legs.len() as u64;

        let width = |axis: &usize| high[*axis] - low[*axis];
        let centre = |axis: usize| 0.5 * (low[axis] + high[axis]);
        let (starts, finishes) = (0..dimension, dimension..2 * dimension);
        self.shapes.extend(
            starts
                .clone()
                .map(|axis| smaller(low[axis], low[axis + dimension])),
        );
        self.shapes.extend(
            starts
                .clone()
                .map(|axis| larger(high[axis], high[axis + dimension])),
        );
        self.shapes.extend((0..2 * dimension).map(centre));

        let diagonal =
            |axes: Range<usize>| axes.map(|axis| width(&axis).powi(2)).sum::<f64>().sqrt();
        let radius = 0.5 * larger(diagonal(starts.clone()), diagonal(finishes));
        let span: f64 = starts
            .map(|axis| (centre(axis) - centre(axis + dimension)).powi(2))
            .sum();
        let widest = (0..2 * dimension).max_by(|x, y| width(x).total_cmp(&width(y)));
        self.nodes.push(Node {
            legs,
            children: 0,
            widest: widest.unwrap_or_default() as u32,
            radius: if radius * radius < span {
                radius
            } else {
                f64::INFINITY
            },
        });
    }
}

/// A leg in the doubled space.
#[inline]
fn ends(vertices: &[f64], leg: u32, dimension: usize) -> &[f64] {
    &vertices[leg as usize * dimension..][..2 * dimension]
}

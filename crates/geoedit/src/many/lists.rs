//! Lists from each cell of a grid to the sequences that have points in it.
//!
//! Two points within some reach of each other lie in cells within that reach. So reading the lists
//! of the cells around a query counts, for all sequences at once, the points that might be near it.
//! Only the widest few axes are looked at, which can only make points seem nearer.

use foldhash::HashMap;
use ged_core::geometry::Bounds;
use ged_core::{Control, Points, Result};
use grid_hash::Grid;

/// The most axes of the grid. A query point looks at up to two cells on each.
const AXES: usize = 3;

/// Coordinates are clamped to this many cells from zero, where rounding is far below a cell.
/// Clamping never moves two points apart.
const FARTHEST: f64 = (1_u64 << 40) as f64;

/// The bits of a cell's lower corner.
type Cell = [u64; AXES];

/// One sequence's points in one cell.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Entry {
    pub(crate) member: u32,
    pub(crate) points: u32,
}

#[derive(Debug)]
pub(crate) struct Lists {
    grid: Grid,
    axes: Vec<usize>,
    reach: f64,
    /// The number of each cell that has a list.
    numbers: HashMap<Cell, u32>,
    /// Where each list starts in `entries`, and where the last one ends.
    starts: Vec<usize>,
    /// List after list, each by rising member.
    entries: Vec<Entry>,
}

/// Buffers that calls reuse.
#[derive(Debug, Default)]
pub(crate) struct Buffers {
    coordinates: Vec<f64>,
    corners: [Vec<f64>; 2],
    cells: Vec<(u32, u32)>,
}

impl Lists {
    /// The lists of some members of one dimension, in O(points). `side` must be over twice `reach`,
    /// and there must be fewer than 2³² members.
    pub(crate) fn new(
        members: &[Points<'_>],
        side: f64,
        reach: f64,
        control: &Control,
    ) -> Result<Self> {
        let axes = widest_axes(members);
        let mut lists = Self {
            // A random shift keeps data on a lattice from lying along the borders of cells.
            grid: Grid::random(side, axes.len(), 0)
                .expect("a gap's limits keep the side within a grid's"),
            axes,
            reach,
            numbers: HashMap::default(),
            starts: Vec::new(),
            entries: Vec::new(),
        };
        // Entries are made member by member, and then sorted by cell in one counting pass.
        let (mut buffers, mut unsorted) = (Buffers::default(), Vec::<(u32, Entry)>::new());
        // For each cell, the length of its list and where its latest entry is.
        let mut cells: Vec<(usize, usize)> = Vec::new();
        for (member, &points) in (0..).zip(members) {
            control.check()?;
            let first_entry = unsorted.len();
            lists.snap(points, 0.0, &mut buffers, 0);
            for (corner, points) in
                runs(buffers.corners[0].chunks_exact(lists.axes.len()).map(cell))
            {
                let number = *lists.numbers.entry(corner).or_insert(cells.len() as u32);
                cells.resize(cells.len().max(number as usize + 1), (0, 0));
                let (length, latest) = &mut cells[number as usize];
                if *length > 0 && *latest >= first_entry {
                    unsorted[*latest].1.points += points;
                } else {
                    (*length, *latest) = (*length + 1, unsorted.len());
                    unsorted.push((number, Entry { member, points }));
                }
            }
        }
        lists.starts = vec![0; cells.len() + 1];
        for (number, (length, next)) in cells.iter_mut().enumerate() {
            *next = lists.starts[number];
            lists.starts[number + 1] = *next + *length;
        }
        lists.entries = vec![Entry::default(); unsorted.len()];
        for (number, entry) in unsorted {
            let next = &mut cells[number as usize].1;
            lists.entries[*next] = entry;
            *next += 1;
        }
        Ok(lists)
    }

    /// The list of each cell within reach of some points, once, with how many of them reach it.
    pub(crate) fn near(&self, points: Points<'_>, buffers: &mut Buffers) -> Vec<(&[Entry], u32)> {
        let axes = self.axes.len();
        self.snap(points, -self.reach, buffers, 0);
        self.snap(points, self.reach, buffers, 1);
        let [lows, highs] = buffers
            .corners
            .each_ref()
            .map(|all| all.chunks_exact(axes).map(cell));
        buffers.cells.clear();
        for ((low, high), points) in runs(lows.zip(highs)) {
            // Each bit chooses the higher cell on one axis, where that is another cell.
            let differing = (0..axes).fold(0, |bits, axis| {
                bits | usize::from(low[axis] != high[axis]) << axis
            });
            for choice in (0..=differing).filter(|choice| choice & !differing == 0) {
                let side = |axis: usize| [low[axis], high[axis]][choice >> axis & 1];
                let corner = [side(0), side(1), side(2)];
                (buffers.cells).extend(self.numbers.get(&corner).map(|&number| (number, points)));
            }
        }
        buffers.cells.sort_unstable();
        let lists = buffers.cells.chunk_by(|x, y| x.0 == y.0).map(|visits| {
            let number = visits[0].0 as usize;
            let list = &self.entries[self.starts[number]..self.starts[number + 1]];
            (list, visits.iter().map(|visit| visit.1).sum())
        });
        lists.collect()
    }

    /// The mean number of other members that have a point in the cell of a point.
    pub(crate) fn crowding(&self) -> f64 {
        let (mut others, mut all) = (0.0, 0.0);
        for list in self
            .starts
            .windows(2)
            .map(|ends| &self.entries[ends[0]..ends[1]])
        {
            let points: f64 = list.iter().map(|entry| f64::from(entry.points)).sum();
            others += points * (list.len() - 1) as f64;
            all += points;
        }
        others / f64::max(all, 1.0)
    }

    /// About the memory that the lists take.
    pub(crate) fn bytes(&self) -> usize {
        size_of_val(&self.entries[..])
            + size_of_val(&self.starts[..])
            + self.numbers.capacity() * size_of::<(Cell, u32)>()
    }

    /// Puts in one buffer of corners those of the points, each first moved by `shift` on every axis.
    fn snap(&self, points: Points<'_>, shift: f64, buffers: &mut Buffers, which: usize) {
        let farthest = FARTHEST * self.grid.side();
        let moved = |x: &f64| (x + shift).clamp(-farthest, farthest);
        buffers.coordinates.clear();
        if self.axes.len() == points.dimension() {
            buffers
                .coordinates
                .extend(points.coordinates().iter().map(moved));
        } else {
            let chosen = points
                .iter()
                .flat_map(|point| self.axes.iter().map(|&axis| &point[axis]));
            buffers.coordinates.extend(chosen.map(moved));
        }
        (self
            .grid
            .snap_into(&buffers.coordinates, &mut buffers.corners[which]))
        .expect("whole, finite points");
    }
}

#[inline]
fn cell(corner: &[f64]) -> Cell {
    let bits = |axis: usize| corner.get(axis).map_or(0, |x| x.to_bits());
    [bits(0), bits(1), bits(2)]
}

/// Each run of equal items, and its length. Neighbouring points mostly share a cell.
fn runs<T: PartialEq>(items: impl Iterator<Item = T>) -> impl Iterator<Item = (T, u32)> {
    let mut items = items.peekable();
    std::iter::from_fn(move || {
        let (first, mut length) = (items.next()?, 1);
        while items.next_if_eq(&first).is_some() {
            length += 1;
        }
        Some((first, length))
    })
}

/// The axes on which a sample of the points spreads most, rising.
fn widest_axes(members: &[Points<'_>]) -> Vec<usize> {
    let with_points = || members.iter().filter(|points| !points.is_empty());
    let dimension = with_points().next().map_or(1, |points| points.dimension());
    let sample = with_points().step_by(members.len() / 1000 + 1);
    let bounds = Bounds::around(
        dimension,
        sample.map(|points| points.point(points.len() / 2)),
    );
    let mut axes = Vec::from_iter(0..dimension);
    axes.sort_by(|&x, &y| bounds.width(y).total_cmp(&bounds.width(x)));
    axes.truncate(AXES);
    axes.sort_unstable();
    axes
}

/// For each member, how many of its points some lists hold.
#[derive(Debug, Default)]
pub(crate) struct Counts {
    counts: Vec<u32>,
    /// The members whose count has reached the floor.
    reached: Vec<u32>,
}

impl Counts {
    /// Adds up the points of each of so many members, each list giving at most its number. `read`
    /// gets the counts, and the members with at least `floor`, which must not be zero.
    pub(crate) fn tally<T>(
        &mut self,
        members: usize,
        lists: &[(&[Entry], u32)],
        floor: usize,
        read: impl FnOnce(&[u32], &[u32]) -> T,
    ) -> T {
        self.counts.resize(members, 0);
        let (counts, floor) = (
            &mut self.counts[..],
            u32::try_from(floor).unwrap_or(u32::MAX),
        );
        for &(list, most) in lists {
            for entry in list {
                let (count, more) = (&mut counts[entry.member as usize], entry.points.min(most));
                *count += more;
                // One comparison, which seldom holds: the count has just passed the floor.
                if count.wrapping_sub(floor) < more {
                    self.reached.push(entry.member);
                }
            }
        }
        let answer = read(counts, &self.reached);
        self.reached.clear();
        // Filling is many times as fast for each count, but takes time for every member.
        if members < 16 * lists.iter().map(|(list, _)| list.len()).sum::<usize>() {
            counts.fill(0);
        } else {
            let entries = lists.iter().flat_map(|(list, _)| *list);
            entries.for_each(|entry| counts[entry.member as usize] = 0);
        }
        answer
    }
}

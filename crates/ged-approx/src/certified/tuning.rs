//! Every threshold of `approx`, with its reason. None can make a bound wrong: they trade time for cost.
//!
//! Work is counted in cells of the exact engine, and "a point" is one of the N of the longer sequence.
//! A comment without a figure gives what the value trades; no measurement of it is on record.

// Choosing the method, in `plan`.

/// A table of this many cells is solved exactly at once: that takes a tenth of a millisecond.
pub(super) const TINY_TABLE: u64 = 1 << 18;
/// Exact work of this many cells is always worth it: it takes some tens of milliseconds.
pub(super) const CHEAP_CELLS: u64 = 1 << 25;
/// Exact replaces the starts if it is estimated at no more than this many cells a point. The starts
/// and their refinement take the time of an exact run that is estimated at 7,000 cells a point on
/// `cloud`, and at 20,000 on `laps`, where the estimate errs high. This lies between the two.
pub(super) const EXACT_OVER_STARTS: u64 = 12_000;
/// The same under a time limit. It is lower, as an unfinished exact run leaves nothing to return.
pub(super) const EXACT_UNDER_TIME_LIMIT: u64 = 1500;
/// Exact replaces the corridors up to this many cells a point: about those of two corridors,
/// of radius 256 and 1,024.
pub(super) const EXACT_OVER_CORRIDORS: u64 = 3000;
/// Exact replaces the anchors only up to this many, as they leave little of a near copy to solve.
pub(super) const EXACT_OVER_ANCHORS: u64 = 100;
/// On a track it does so up to this many, which leaves room over the 100 or so that a track takes.
pub(super) const EXACT_ON_TRACK: u64 = 400;
/// A track seldom passes one place twice, so under this share of the pairs around its matching are near.
pub(super) const TRACK_SHARE: f64 = 0.05;
/// Before the starts, the engine tries this cutoff, in gaps. If it fails, it does so in about a
/// tenth of their time, and at 150,000 points has proved four times the bound that AGED has.
pub(super) const CUTOFF_BEFORE_STARTS: f64 = 12_000.0;

// AGED, in `bounds`.

/// The waves of the first run, in multiples of √N. This many are enough for the certificate.
pub(super) const FIRST_WAVES: usize = 2;
/// Those of the second, which finds rougher copies. It takes a tenth of the time of the starts.
pub(super) const SECOND_WAVES: usize = 8;
/// Pairs a point that AGED may look at for each √N waves, which keeps its time linear. Slides that
/// end at once take a quarter of that at 8√N waves.
pub(super) const AGED_CELLS: u64 = 32;

// Near copies, in `anchors`.

/// Pairs at each end of a run that are never anchors, as AGED's slides overshoot an edit.
pub(super) const ANCHOR_MARGIN: usize = 24;
/// Pairs that are compared with the neighbouring diagonals together, so that no one pair decides.
pub(super) const ANCHOR_SAMPLE: usize = 16;
/// How many times dearer both those diagonals must be. Lower finds more anchors, and more false ones.
pub(super) const ANCHOR_CONTRAST: f64 = 4.0;
/// What they must also cost, in gaps. Under a gap so large that a wrong diagonal costs next to
/// nothing, the best matching may well take one: false anchors then added 3% to the cost.
pub(super) const ANCHOR_STAKE: f64 = 0.5;
/// A stretch between anchors of this many cells is solved exactly, on one thread. At about 1,000
/// points a side, it is too small to repay corridors or threads.
pub(super) const SMALL_STRETCH: usize = 1 << 20;

// The beam and coarse-to-fine, in `starts`.

/// Columns each way in the beam. It loses a longer detour, but its time grows with this.
pub(super) const BEAM_RADIUS: usize = 32;
/// Points that become one at each coarser level. More would make fewer levels, and blur more.
pub(super) const THINNING: usize = 4;
/// A level of this many cells is solved exactly: at 2,048 points a side, a radius of 512 covers half.
pub(super) const COARSEST_TABLE: usize = 1 << 22;
/// The radius at the two finest levels, and at all the rest. Coarse rows are few, so width is cheap
/// there; with 64 throughout, `ecg` ends 1.5% above the optimum rather than 0.2%.
pub(super) const LEVEL_RADII: [usize; 3] = [32, 256, 512];

// Probes, in `starts::probes`.

/// Points in a probe. More would tell diagonals apart better, but would more often span an edit.
pub(super) const PROBE: usize = 8;
/// The side of a block at the finest level. The corridor around the chain settles what is finer.
pub(super) const FINEST_SIDE: usize = 8;
/// The ratio of the sides from each level to the next. More would make fewer levels, and rougher ones.
pub(super) const COARSENING: usize = 8;
/// Rows of blocks that share a probe. More would measure less, and miss more of the path's turns.
pub(super) const ROWS_PER_PROBE: usize = 8;
/// Blocks looked at on each side of the coarser path. A level then takes 512 cells a point.
pub(super) const REACH: usize = 256;
/// The radius of the corridor around the finest chain, which has a pair every 8 rows.
pub(super) const PROBED_RADIUS: usize = 64;

// Overlaps, in `starts::shift`.

/// Long probes, spread evenly over `a`. Each is laid on every diagonal, so they must be few.
pub(super) const LONG_PROBES: usize = 12;
/// Probes that make a long one, so that a chance fit of one does not win.
pub(super) const PARTS: usize = 4;
/// Rows from each of those to the next. In a smooth signal, adjacent ones would tell the same.
pub(super) const PART_SPACING: usize = 40;
/// Votes that must agree. More would be surer, but would need the overlap to be longer.
pub(super) const LEAST_VOTES: usize = 4;
/// Votes agree within one diagonal for each this many points of `a`, as edits make a path drift.
pub(super) const SPREAD: usize = 128;
/// Diagonals nearer than this to the main one are left to the other starts, which find them.
pub(super) const LEAST_SHIFT: usize = 1024;
/// The radius of the corridor around the votes. They are few, so it is wider than a chain's.
pub(super) const SHIFTED_RADIUS: usize = 128;

// Corridors, in `refine`.

/// The radius of the first corridor. A narrower one is hardly cheaper, as the engine works in strips.
pub(super) const FIRST_RADIUS: usize = 64;
/// Each corridor is this many times as wide as the last, so the last one takes most of the time.
pub(super) const WIDENING: usize = 4;
/// No corridor is wider than this without a time limit, which keeps the time linear.
pub(super) const LAST_RADIUS: usize = 4096;
/// The share of the cost that a corridor must save to earn a wider one, which takes four times as long.
pub(super) const WORTHWHILE: f64 = 0.01;
/// The same where few pairs are near, as on laps. There a small saving often leads to a larger one.
pub(super) const WORTHWHILE_IF_SPARSE: f64 = 0.002;
/// Under this share of near pairs, the engine skips most of a corridor, which is then sparse.
pub(super) const SPARSE_SHARE: f64 = 0.5;
/// The radius that is affordable when it can skip nothing. A sparse corridor is wider in proportion.
pub(super) const DENSE_RADIUS: f64 = 768.0;
/// Tiles sampled to judge that share. A fixed number keeps the time of judging constant.
pub(super) const NEAR_SAMPLES: usize = 1024;
/// The side of such a tile, in points. The engine skips whole tiles, never single pairs.
pub(super) const NEAR_TILE: usize = 12;

// Rounds, in `time_limit`.

/// The first round's cells a point, in multiples of the radius: those of a corridor twice as wide.
pub(super) const FIRST_ROUND: f64 = 4.0;
/// Exact runs if it takes under this many times a round's cells: that round and the next take three.
pub(super) const EXACT_OVER_ROUNDS: f64 = 4.0;
/// A slide of AGED takes about as long as this many cells of the engine.
pub(super) const CELLS_PER_SLIDE: f64 = 16.0;
/// After a corridor that saves less than this share of the cost, the next round works only on the bound.
pub(super) const WORTHWHILE_IN_ROUNDS: f64 = 1e-4;

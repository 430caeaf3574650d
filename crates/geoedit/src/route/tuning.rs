//! Every threshold of the route questions. Lengths are in tolerances unless they say otherwise.

/// The tolerance of geographic input, in metres. Runs on opposite pavements, each with the error of
/// a watch, stay within it, and the next street does not.
pub(super) const TOLERANCE: f64 = 30.0;

/// The share of each track that must be on course for the two to be the same route.
pub(super) const SAME: f64 = 0.9;

/// The spacing of a course. Its corners are then cut by a sixth of the tolerance at most.
pub(super) const STEP: f64 = 1.0 / 3.0;

/// A course has at most about this many points for each point read, or [`ALWAYS_AFFORDABLE`] if that
/// is more. Beyond it long legs get a wider step, so that a flight costs no more than a run.
pub(super) const POINTS_PER_LEG: usize = 4;
pub(super) const ALWAYS_AFFORDABLE: usize = 20_000;

/// Long courses whose exact alignment needs more cells a point than this, such as hundreds of laps,
/// are aligned by the near-linear method. Short ones are not worth the estimate.
pub(super) const CELLS_PER_POINT: u64 = 4000;
pub(super) const LONG: usize = 50_000;

/// Below this share on course, another direction or start is tried. It is above [`SAME`], so that a
/// loop begun a little way along is not reported as a different start and finish.
pub(super) const POOR: f64 = 0.98;

/// What another direction or start must gain in similarity. An out-and-back fits both ways, and
/// noise must not call it reversed.
pub(super) const GAIN: f64 = 0.01;

/// A track is a loop if its ends are within this length of each other, or this share of its own:
/// people stop the watch before they reach the door.
pub(super) const LOOP_GAP: f64 = 3.0;
pub(super) const LOOP_GAP_SHARE: f64 = 0.05;

/// Off-course stretches nearer to each other than this are one detour, whose ways happen to cross.
pub(super) const MERGED: f64 = 5.0;

/// A detour is listed if it goes this far off, or stays off for this long. The rest is what tall
/// buildings and trees do to a fix.
pub(super) const FAR_OFF: f64 = 2.0;
pub(super) const LONG_OFF: f64 = 10.0;

/// A leg may be a dropout if it lasts this many of the track's usual intervals. Watches that record
/// only when something changes vary their interval by less.
pub(super) const DROPOUT_INTERVALS: f64 = 10.0;

/// A dropout explains only ground that could be covered in its time at this many times the usual speed.
pub(super) const DROPOUT_SPEED: f64 = 2.0;

/// Dropouts excuse at most this share of a track, or two tracks that share only a front door would
/// be the same route.
pub(super) const MOST_EXCUSED: f64 = 0.5;

/// The shortest stop, in seconds.
pub(super) const STOP_SECONDS: f64 = 60.0;

/// The most points in a run of stray fixes.
pub(super) const MOST_STRAYS: usize = 5;

/// A jump out and back is a stray if it is this long, and this many times the usual speed.
pub(super) const STRAY_JUMP: f64 = 3.0;
pub(super) const STRAY_SPEED: f64 = 20.0;

/// Whatever its speed, a jump is a stray if it is this many times the length of all the ordinary
/// legs together; those are the legs up to [`ORDINARY_LEG`] times the usual one.
pub(super) const STRAY_TRACKS: f64 = 10.0;
pub(super) const ORDINARY_LEG: f64 = 100.0;

/// The share of a segment that an effort must have on course. The effort's own share must be
/// [`SAME`], so one that covers the segment but wanders off it is not listed either.
pub(super) const COVERED: f64 = 0.95;

/// The cells of the grid that proposes tracks for a group. Wider ones would hold the next street too.
pub(super) const CANDIDATE_CELL: f64 = 3.0;

/// The share of each track's points that must lie in cells near the other, for the two to be judged.
/// It is below [`SAME`], since under a wide step points do not weigh the same.
pub(super) const CANDIDATE_SHARE: f64 = 0.85;

/// The similarity that links plain sequences unless another is set: half of what could match does.
pub(super) const PLAIN_SIMILARITY: f64 = 0.5;

/// The share of a route that a track may save and still hold its best time. Two watches differ by
/// about as much on the length of one run.
pub(super) const SHORT_CUT: f64 = 0.01;

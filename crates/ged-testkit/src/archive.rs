//! The workload `archive`: one runner's years of runs, whose routes and times are known.

use std::f64::consts::TAU;

use ged_core::{Position, Sequence, euclidean};

use crate::random::Random;

/// Metres east and north of the middle of the town.
pub type Place = [f64; 2];

const BLOCK: f64 = 200.0;
const HOMES: [[i32; 2]; 3] = [[0, 0], [6, 3], [-4, 7]];
/// The error of a fix is drawn afresh every so many metres, mostly keeping its last value.
const DRIFT_STEP: f64 = 50.0;

/// Places as a geographic sequence.
pub fn on_earth(places: &[Place]) -> Sequence {
    // The plane that touches the Earth there, from steps of about a metre.
    let at = |north: f64, east: f64| Position::new(47.0 + north, 8.0 + east).to_earth_centred();
    let unit =
        |p: [f64; 3], q: [f64; 3]| [0, 1, 2].map(|axis| (q[axis] - p[axis]) / euclidean(&p, &q));
    let origin = at(0.0, 0.0);
    let (east, north) = (unit(origin, at(0.0, 1e-5)), unit(origin, at(1e-5, 0.0)));
    let position = |[x, y]: &Place| {
        let point = [0, 1, 2].map(|axis| origin[axis] + x * east[axis] + y * north[axis]);
        Position::from_earth_centred(point).with_elevation(0.0)
    };
    Sequence::from_positions(places.iter().map(position)).expect("places on the Earth")
}

/// How a run differs from its route.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Variation {
    /// Not at all.
    None,
    /// It stops for some minutes, with the watch running or not.
    Paused,
    /// It goes the other way round.
    Reversed,
    /// It begins elsewhere on the loop.
    Shifted,
    /// It ends after 40% to 80% of the route.
    CutShort,
}

/// One recorded run, and the truth behind it.
#[derive(Debug, Clone)]
pub struct Run {
    /// What the watch recorded.
    pub sequence: Sequence,
    /// The time of each point, in Unix seconds.
    pub times: Vec<f64>,
    /// The index of its route.
    pub route: usize,
    /// How it differs from that route.
    pub variation: Variation,
    way: Way,
}

/// A pass over a segment.
#[derive(Debug, Clone, Copy)]
pub struct Pass {
    /// When the runner was at the segment's start.
    pub start_time: f64,
    /// The runner's time from there to its end.
    pub seconds: f64,
    /// The same for the drifting fix, followed continuously: the best that its samples can tell.
    pub seconds_by_fix: f64,
}

/// Where the runner went and when, and the error of the fix, by distance along.
#[derive(Debug, Clone)]
struct Way {
    corners: Vec<Place>,
    along: Vec<f64>,
    drift: Vec<Place>,
    start_time: f64,
    speed: f64,
    /// How far along the pause is, and its seconds.
    pause: (f64, f64),
}

impl Way {
    fn fix(&self, along: f64) -> Place {
        let blend = |p: Place, q: Place, share: f64| [0, 1].map(|k| p[k] + share * (q[k] - p[k]));
        let to = (self.along.partition_point(|&at| at <= along)).clamp(1, self.along.len() - 1);
        let share = (along - self.along[to - 1]) / (self.along[to] - self.along[to - 1]);
        let place = blend(self.corners[to - 1], self.corners[to], share);
        let knot = along / DRIFT_STEP;
        let error = blend(
            self.drift[knot as usize],
            self.drift[knot as usize + 1],
            knot.fract(),
        );
        [place[0] + error[0], place[1] + error[1]]
    }

    fn time(&self, along: f64) -> f64 {
        let paused = if along > self.pause.0 {
            self.pause.1
        } else {
            0.0
        };
        self.start_time + along / self.speed + 10.0 * (along / 300.0).sin() + paused
    }

    fn length(&self) -> f64 {
        self.along[self.along.len() - 1]
    }
}

impl Run {
    /// Every pass over some consecutive corners of a route, in order.
    pub fn passes(&self, segment: &[Place]) -> Vec<Pass> {
        let way = &self.way;
        let by_fix = |corner: usize| {
            let near = (-160..=160).map(|step| way.along[corner] + 0.25 * f64::from(step));
            let off = |along: &f64| euclidean(&way.fix(*along), &way.corners[corner]);
            let within = near.filter(|along| (0.0..=way.length()).contains(along));
            way.time(
                within
                    .min_by(|x, y| off(x).total_cmp(&off(y)))
                    .expect("the corner itself"),
            )
        };
        let pass = |(first, _)| {
            let last = first + segment.len() - 1;
            let start_time = way.time(way.along[first]);
            Pass {
                start_time,
                seconds: way.time(way.along[last]) - start_time,
                seconds_by_fix: by_fix(last) - by_fix(first),
            }
        };
        let windows = way.corners.windows(segment.len()).enumerate();
        windows
            .filter(|(_, corners)| *corners == segment)
            .map(pass)
            .collect()
    }
}

/// How lists of efforts compare with the truth.
#[derive(Debug, Clone, Copy, Default)]
pub struct Tally {
    /// The passes that there are.
    pub passes: usize,
    /// Those that were listed.
    pub found: usize,
    /// Listed efforts that are no pass, or one that is listed already.
    pub false_efforts: usize,
    /// Those found whose time is within 2 s of [`Pass::seconds_by_fix`].
    pub timed_as_fix: usize,
    /// Those found whose time is within 2 s of [`Pass::seconds`].
    pub timed_as_runner: usize,
}

impl Tally {
    /// Adds the efforts on one segment, each as its run's index, its start time and its seconds.
    pub fn add(
        &mut self,
        archive: &Archive,
        segment: &[Place],
        efforts: impl Iterator<Item = (usize, f64, f64)>,
    ) {
        let mut left: Vec<_> = archive.runs.iter().map(|run| run.passes(segment)).collect();
        self.passes += left.iter().map(Vec::len).sum::<usize>();
        for (run, start_time, seconds) in efforts {
            let is_it = |pass: &Pass| {
                (0.0..pass.seconds).contains(&(start_time + seconds / 2.0 - pass.start_time))
            };
            let Some(at) = left[run].iter().position(is_it) else {
                self.false_efforts += 1;
                continue;
            };
            let pass = left[run].remove(at);
            self.found += 1;
            self.timed_as_fix += usize::from((seconds - pass.seconds_by_fix).abs() <= 2.0);
            self.timed_as_runner += usize::from((seconds - pass.seconds).abs() <= 2.0);
        }
    }
}

/// Routes that share streets, and runs on them.
#[derive(Debug, Clone)]
pub struct Archive {
    /// The corners of each route. All are loops, and every twentieth laps a 400 m track.
    pub routes: Vec<Vec<Place>>,
    /// The runs, a day apart.
    pub runs: Vec<Run>,
}

impl Archive {
    /// So many runs, on 60 routes for every 750. Some routes are run far more often than others.
    pub fn new(runs: usize, seed: u64) -> Self {
        let mut random = Random::new(seed);
        let routes: Vec<_> = (0..(runs * 60).div_ceil(750))
            .map(|index| route(index, &mut random))
            .collect();
        let run = |day| {
            let route = (random.uniform().powf(1.5) * routes.len() as f64) as usize;
            record(&routes[route], route, day, &mut random)
        };
        let runs = (0..runs).map(run).collect();
        Self { routes, runs }
    }

    /// Each whole run with the next whole one that is, or is not, a repeat of its route.
    pub fn pairs(&self, repeats: bool) -> Vec<[&Run; 2]> {
        let whole = Vec::from_iter(
            self.runs
                .iter()
                .filter(|run| run.variation != Variation::CutShort),
        );
        let pair = |at: usize| {
            let mut later = whole[at + 1..].iter();
            Some([
                whole[at],
                later.find(|run| (run.route == whole[at].route) == repeats)?,
            ])
        };
        (0..whole.len()).filter_map(pair).collect()
    }

    /// Of the pairs of whole runs of one route in one direction, how many are in one of these
    /// groups, and how many there are; then the pairs of two routes that share a group.
    pub fn together(&self, groups: &[Vec<usize>]) -> [usize; 3] {
        let mut group_of = vec![0; self.runs.len()];
        for (group, members) in groups.iter().enumerate() {
            members.iter().for_each(|&member| group_of[member] = group);
        }
        let kind = |run: &Run| {
            (run.variation != Variation::CutShort)
                .then_some((run.route, run.variation == Variation::Reversed))
        };
        let mut counts = [0; 3];
        for (index, a) in self.runs.iter().enumerate() {
            for (other, b) in self.runs[..index].iter().enumerate() {
                let (is_repeat, is_together) = (
                    kind(a).is_some() && kind(a) == kind(b),
                    group_of[index] == group_of[other],
                );
                let facts = [
                    is_repeat && is_together,
                    is_repeat,
                    is_together && a.route != b.route,
                ];
                (0..3).for_each(|at| counts[at] += usize::from(facts[at]));
            }
        }
        counts
    }

    /// Stretches of 0.6 to 1.5 km from the first few routes, and then one lap of the track.
    pub fn segments(&self, count: usize) -> Vec<Vec<Place>> {
        let stretch = |index: usize| {
            let route = &self.routes[1 + index % (self.routes.len() - 1)];
            route[3 + index % 5..][..7 + 3 * (index % 4)].to_vec()
        };
        (0..count - 1).map(stretch).chain([lap()]).collect()
    }
}

/// Where two streets cross or, at a half, where one bends. The same numbers give the same place.
fn corner([x, y]: [f64; 2]) -> Place {
    let mut random = Random::new(((2.0 * x + 1e3) * 1e4 + 2.0 * y + 1e3) as u64);
    [x, y].map(|blocks| BLOCK * (blocks + 0.2 * (random.uniform() - 0.5)))
}

/// From the gate of the track, once round it.
fn lap() -> Vec<Place> {
    let [x, y] = corner([3.0, -3.0]);
    let point = |step: i32| {
        let (sin, cos) = (TAU * f64::from(step % 24) / 24.0).sin_cos();
        [x + 80.0 * sin, y - 45.0 * (1.0 - cos)]
    };
    (0..=24).map(point).collect()
}

/// A loop of 3 to 20 km from one of the homes.
fn route(index: usize, random: &mut Random) -> Vec<Place> {
    let home = HOMES[index % 3];
    loop {
        let (reach, heading) = (2.0 + 20.0 * random.uniform(), TAU * random.uniform());
        let far = |turn: f64| {
            let (sin, cos) = (heading + turn).sin_cos();
            [
                home[0] + (reach * sin) as i32,
                home[1] + (reach * cos) as i32,
            ]
        };
        let is_laps = index.is_multiple_of(20);
        let goals = if is_laps {
            vec![[3, -3], home]
        } else {
            vec![far(0.0), far(1.2), home]
        };
        let (mut at, mut corners) = (home, vec![corner(home.map(f64::from))]);
        for goal in goals {
            while at != goal {
                let left = [0, 1].map(|k| at[k].abs_diff(goal[k]) as usize);
                let axis = usize::from(random.below(left[0] + left[1]) >= left[0]);
                let before = at;
                at[axis] += (goal[axis] - at[axis]).signum();
                corners.push(corner([0, 1].map(|k| f64::from(before[k] + at[k]) / 2.0)));
                corners.push(corner(at.map(f64::from)));
            }
            if is_laps && at != home {
                corners.extend(lap()[1..].repeat(5 + random.below(10)));
            }
        }
        let length: f64 = corners
            .windows(2)
            .map(|leg| euclidean(&leg[0], &leg[1]))
            .sum();
        if (3000.0..20_000.0).contains(&length) {
            return corners;
        }
    }
}

fn record(corners: &[Place], route: usize, day: usize, random: &mut Random) -> Run {
    let mut between = |low: f64, high: f64| low + (high - low) * random.uniform();
    let (spacing, error, speed) = (between(3.0, 30.0), between(3.0, 13.0), between(2.6, 4.2));
    let (share, pause, is_watch_running) = (
        between(0.4, 0.8),
        between(60.0, 600.0),
        between(0.0, 1.0) < 0.5,
    );
    let (mut corners, part) = (corners.to_vec(), (share * corners.len() as f64) as usize);
    // An end within the tolerance of the gate would leave it open whether the lap was whole.
    let lap = lap();
    let part = (part..corners.len() - 2)
        .find(|&at| !lap[1..24].contains(&corners[at]))
        .unwrap_or(part);
    let variation = match random.below(20) {
        0 | 1 => Variation::Reversed,
        2 => Variation::Shifted,
        3 => Variation::CutShort,
        4..=6 => Variation::Paused,
        _ => Variation::None,
    };
    match variation {
        Variation::Reversed => corners.reverse(),
        Variation::Shifted => corners = [&corners[part..], &corners[1..=part]].concat(),
        Variation::CutShort => corners.truncate(part + 1),
        Variation::None | Variation::Paused => {}
    }
    let mut along = vec![0.0];
    for leg in corners.windows(2) {
        along.push(along[along.len() - 1] + euclidean(&leg[0], &leg[1]));
    }
    let length = along[along.len() - 1];
    // The root mean square of the error is `error`, and it has mostly changed after 500 m.
    let (deviation, kept) = (error / 2f64.sqrt(), 0.9f64);
    let mut drift = [(); 2].map(|()| random.normal(deviation));
    let next_drift = |_| {
        drift = drift.map(|x| kept * x + random.normal(deviation * (1.0 - kept * kept).sqrt()));
        drift
    };
    let way = Way {
        drift: (0..(length / DRIFT_STEP) as usize + 2)
            .map(next_drift)
            .collect(),
        corners,
        along,
        start_time: 1.7e9 + 86_400.0 * day as f64,
        speed,
        pause: (
            share * length,
            if variation == Variation::Paused {
                pause
            } else {
                0.0
            },
        ),
    };

    let (mut places, mut times) = (Vec::new(), Vec::new());
    let steps = (length / spacing).ceil();
    for along in (0..=steps as usize).map(|step| length * step as f64 / steps) {
        let (at, seconds) = way.pause;
        if along > at && times.last().is_some_and(|&time| time <= way.time(at)) && seconds > 0.0 {
            let fixes = if is_watch_running {
                (seconds * speed / spacing) as usize
            } else {
                1
            };
            for fix in 0..=fixes {
                places.push(way.fix(at).map(|x| x + random.normal(2.0)));
                times.push(way.time(at) + seconds * fix as f64 / fixes as f64);
            }
        }
        places.push(way.fix(along));
        times.push(way.time(along));
    }
    Run {
        sequence: on_earth(&places),
        times,
        route,
        variation,
        way,
    }
}

//! `ged A B`: read, compare, write.

mod advice;
mod files;
mod json;
mod plain;

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Instant;

use clap::ValueHint;
use ged_core::text::Unit;
use geoedit::{Comparer, Divergence, Gap, Matching, Method, Note, Score, Sequence, Side};

use self::files::Files;
use crate::failure::{Failure, Result};
use crate::input::{self, Input};
use crate::length::Length;
use crate::options::{MeasureOptions, MethodOptions, OutputOptions, ReadOptions};
use crate::stats::Stats;
use crate::{output, progress};

/// The exit status when `--max-distance` is exceeded.
const EXCEEDED: u8 = 1;

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// The first sequence: GPX, TCX, FIT, KML, KMZ, GeoJSON, NMEA, PLT, CSV, TSV, spaced text or
    /// NPY, gzipped or not; - is standard input
    #[arg(required = true, value_hint = ValueHint::FilePath)]
    pub(crate) a: Option<PathBuf>,

    /// The second sequence
    #[arg(required = true, value_hint = ValueHint::FilePath)]
    b: Option<PathBuf>,

    #[command(flatten)]
    measure: MeasureOptions,

    #[command(flatten)]
    output: OutputOptions,

    /// Draw the comparison as .svg, .html or .geojson
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    plot: Option<PathBuf>,

    /// Write the matching as CSV: a,b,distance; - is standard output
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pairs: Option<PathBuf>,

    #[command(flatten)]
    method: MethodOptions,

    /// Stop early, with exit status 1, if the distance is more than this
    #[arg(long, value_name = "LENGTH", allow_hyphen_values = true)]
    max_distance: Option<Length>,

    /// Skip the matching and the divergences, which is faster
    #[arg(long, conflicts_with_all = ["pairs", "plot"])]
    distance_only: bool,

    #[command(flatten)]
    read: ReadOptions,
}

/// All that is printed or written.
struct Outcome {
    a: Input,
    b: Input,
    unit: Unit,
    gap: Gap,
    method: Method,
    max_distance: Option<f64>,
    /// `None` when `max_distance` is exceeded.
    score: Option<Score>,
    /// `None` then too, and with `--distance-only`.
    detail: Option<Detail>,
    notes: Vec<Note>,
    stats: Option<Stats>,
}

struct Detail {
    matching: Matching,
    divergences: Vec<Divergence>,
}

impl Outcome {
    fn side(&self, side: Side) -> &Input {
        if side == Side::A { &self.a } else { &self.b }
    }
}

pub(crate) fn run(args: &Args) -> Result<ExitCode> {
    let paths = [&args.a, &args.b].map(|path| path.as_deref().expect("clap requires both"));
    let files = Files::new(args, &paths)?;
    let outcome = compare(args, paths, &files)?;

    files.write(&outcome)?;
    if args.output.json {
        output::print_json(&json::Object::of(&outcome))?;
    } else if !files.takes_standard_output() {
        output::print(|out| plain::write(out, &outcome))?;
    }
    for note in &outcome.notes {
        args.output.note(advice::word(note, outcome.unit));
    }
    Ok(if outcome.score.is_some() {
        ExitCode::SUCCESS
    } else {
        EXCEEDED.into()
    })
}

fn compare(args: &Args, paths: [&Path; 2], files: &Files) -> Result<Outcome> {
    let threads = args.measure.threads()?;
    let started = Instant::now();
    let [a, b] = input::read_both(paths, &args.read.reader(), threads, &args.output)?;
    let read = Instant::now();

    // A mismatch comes first: it would make any complaint about units beside the point.
    let comparer = args.method.comparer().threads(threads);
    comparer
        .check(a.sequence(), b.sequence())
        .map_err(|error| Failure::between(error, &a.name, &b.name))?;
    let (unit, gap) = (
        Unit::new(a.sequence().is_geographic()),
        args.measure.gap(a.sequence())?,
    );
    let max_distance = args
        .max_distance
        .map(|max| max.in_unit(unit, "--max-distance"))
        .transpose()?;
    let resampling = args.measure.resampling(a.sequence())?;
    files.check(a.sequence())?;

    progress::watch("comparing", &args.output, |control| {
        let [a, b] = input::resample_both([a, b], resampling, threads)?;
        let comparer = comparer.gap(gap).control(control.clone());
        let (score, detail) =
            solve(&comparer, a.sequence(), b.sequence(), max_distance, args)?.unzip();
        let mut notes = match &score {
            Some(score) => comparer.notes(a.sequence(), b.sequence(), score)?,
            None => Vec::new(),
        };
        // Whoever resamples has chosen the spacing.
        notes.retain(|note| resampling.is_none() || !matches!(note, Note::SpacingDiffers { .. }));
        let work = score.map(|score| score.work).unwrap_or_default();
        Ok(Outcome {
            a,
            b,
            unit,
            gap,
            method: args.method.method(),
            max_distance,
            score,
            detail: detail.flatten(),
            notes,
            stats: args
                .output
                .stats
                .then(|| Stats::new(started, read, threads, work)),
        })
    })
}

fn solve(
    comparer: &Comparer,
    a: &Sequence,
    b: &Sequence,
    max_distance: Option<f64>,
    args: &Args,
) -> Result<Option<(Score, Option<Detail>)>> {
    if args.distance_only {
        let score = match max_distance {
            Some(max_distance) => comparer.distance_within(a, b, max_distance)?,
            None => Some(comparer.distance(a, b)?),
        };
        return Ok(score.map(|score| (score, None)));
    }
    let comparison = match max_distance {
        Some(max_distance) => comparer.align_within(a, b, max_distance)?,
        None => Some(comparer.align(a, b)?),
    };
    let Some(geoedit::Comparison {
        score, matching, ..
    }) = comparison
    else {
        return Ok(None);
    };
    let divergences = comparer.divergences(a, b, &matching)?;
    Ok(Some((
        score,
        Some(Detail {
            matching,
            divergences,
        }),
    )))
}

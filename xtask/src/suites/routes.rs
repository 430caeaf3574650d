//! The route verdict and efforts: how often they are right, and what they cost.

use std::process::Command;

use anyhow::{Result, ensure};
use ged_harness::{Bench, Cell, Suite, output_of};
use ged_testkit::archive::{Archive, Run, Tally, on_earth};
use ged_testkit::workloads;
use geoedit::route::{self, Track};
use geoedit::{Comparer, Threads};

use crate::measure::files;

pub(crate) const SUITE: Suite = Suite {
    name: "routes",
    title: "Routes and efforts",
    needs_python: false,
    run,
};

fn run(bench: &mut Bench) -> Result<()> {
    let archive = Archive::new(bench.size(750, 26), 3);
    accuracy(bench, &archive)?;
    efforts(bench, &archive)?;
    long_tracks(bench)
}

fn track(run: &Run) -> Result<Track<'_>> {
    Ok(Track::timed(&run.sequence, Some(&run.times))?)
}

fn accuracy(bench: &mut Bench, archive: &Archive) -> Result<()> {
    let comparer = Comparer::new();
    let same = |pairs: Vec<[&Run; 2]>| -> Result<(usize, usize)> {
        let mut same = 0;
        for [a, b] in &pairs {
            same += usize::from(route::compare_routes(&comparer, track(a)?, track(b)?)?.same);
        }
        Ok((same, pairs.len()))
    };
    let tracks = archive.runs.iter().map(track).collect::<Result<Vec<_>>>()?;
    let mut tally = Tally::default();
    for segment in archive.segments(12) {
        let found = route::efforts(&comparer, &on_earth(&segment), &tracks)?;
        let listed = found.iter().map(|e| (e.index, e.start_time, e.seconds));
        tally.add(archive, &segment, listed);
    }
    bench.text(
        "On `archive`, whose truth is known by construction. An effort's time is set against two truths: when the \
         drifting fix passed the segment's ends, which is all that its samples can tell, and when the runner did.",
    );
    for (what, (count, of)) in [
        (
            "Repeats of a route that are `same`",
            same(archive.pairs(true))?,
        ),
        (
            "Runs of two routes that are `same`",
            same(archive.pairs(false))?,
        ),
        ("Passes listed as efforts", (tally.found, tally.passes)),
        (
            "Listed efforts that are false",
            (tally.false_efforts, tally.found + tally.false_efforts),
        ),
        (
            "Efforts within 2 s of the fix's time",
            (tally.timed_as_fix, tally.found),
        ),
        (
            "Efforts within 2 s of the runner's time",
            (tally.timed_as_runner, tally.found),
        ),
    ] {
        bench.row([
            ("Check", what.into()),
            ("Count", Cell::Count(count)),
            ("Of", Cell::Count(of)),
            ("Share", Cell::Share(count as f64 / of as f64)),
        ]);
    }
    Ok(())
}

fn efforts(bench: &mut Bench, archive: &Archive) -> Result<()> {
    let label = format!("`ged efforts` on {} runs as GPX", archive.runs.len());
    if !bench.wants(&label) {
        return Ok(());
    }
    let folder = files::archive(bench, archive)?;
    let segment = &archive.segments(2)[0];
    let path = bench.scratch("segment.gpx")?;
    std::fs::write(&path, files::gpx(&on_earth(segment), &[]))?;
    let passes: usize = archive
        .runs
        .iter()
        .map(|run| run.passes(segment).len())
        .sum();
    let mut command = Command::new(bench.program("ged-cli", "ged")?);
    command.args(["efforts", "--json", "--stats", "--quiet", "-j1"]);
    command.args([path, folder]);
    let mut reading = Vec::new();
    let seconds = bench.time(
        &label,
        || output_of(&mut command),
        |printed| {
            let answer: serde_json::Value = serde_json::from_str(&printed?)?;
            reading.extend(answer["stats"]["read_seconds"].as_f64());
            let found = answer["efforts"].as_array().map_or(0, Vec::len);
            ensure!(
                found.abs_diff(passes) <= passes / 100,
                "{found} efforts for {passes} passes"
            );
            Ok(())
        },
    )?;
    reading.sort_by(f64::total_cmp);
    let reading = reading[reading.len() / 2];
    bench.text("The whole command, on one thread, beside the time that it spends on reading.");
    bench.headline(&label, seconds, "reading them", reading);
    bench.row([
        ("Job", label.into()),
        ("Whole process", Cell::Seconds(seconds)),
        ("Reading", Cell::Seconds(reading)),
        ("Whole over reading", Cell::Times(seconds / reading)),
    ]);
    Ok(())
}

fn long_tracks(bench: &mut Bench) -> Result<()> {
    bench.text("The verdict on two long tracks, on one thread, beside their edit distance with its matching.");
    let cases = [("route", 100_000), ("route", 1_000_000), ("laps", 100_000)];
    for (name, points) in cases.map(|(name, points)| (name, bench.size(points, points / 1000))) {
        let label = format!("The verdict on `{name}`, {}", Cell::Count(points));
        if !bench.wants(&label) {
            continue;
        }
        let workloads::Workload { a, b, gap } = workloads::named(name, points, 1);
        let times = Vec::from_iter((0..points).map(|second| second as f64));
        let [first, second] = [&a, &b].map(|sequence| Track::timed(sequence, Some(&times)));
        let (first, second) = (first?, second?);
        let comparer = Comparer::new()
            .gap(gap)
            .tolerance(30.0)
            .threads(Threads::ONE);
        let seconds = bench.time(
            &label,
            || route::compare_routes(&comparer, first, second),
            |verdict| {
                ensure!(verdict?.same, "two recordings of one way differ");
                Ok(())
            },
        )?;
        let aligned = bench.time_peer(|| comparer.align(&a, &b), |found| Ok(found.map(drop)?))?;
        if points == 1_000_000 {
            bench.headline(&label, seconds, "our own matching", aligned);
        }
        bench.row([
            ("Job", label.into()),
            ("Verdict", Cell::Seconds(seconds)),
            ("Edit distance", Cell::Seconds(aligned)),
        ]);
    }
    Ok(())
}

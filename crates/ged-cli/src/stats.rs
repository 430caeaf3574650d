//! What `--stats` adds.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::time::Instant;

use ged_core::text::{count, grouped};
use geoedit::{Threads, Work};
use serde::Serialize;

use crate::output::{self, Out};

/// The JSON key `stats`.
#[derive(Debug, Serialize)]
pub(crate) struct Stats {
    read_seconds: f64,
    /// Everything between reading and writing.
    compute_seconds: f64,
    /// The part of that which went on the route verdict, perhaps beside the rest.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) route_seconds: Option<f64>,
    threads: usize,
    backend: &'static str,
    #[serde(flatten)]
    counters: BTreeMap<&'static str, u64>,
}

impl Stats {
    /// Call it when the computing ends, with the moments at which reading began and ended.
    pub(crate) fn new(started: Instant, read: Instant, threads: Threads, work: Work) -> Self {
        Self {
            read_seconds: (read - started).as_secs_f64(),
            compute_seconds: read.elapsed().as_secs_f64(),
            route_seconds: None,
            threads: threads.count(),
            backend: ged_exact::Backend::default().name(),
            counters: work.counters().collect(),
        }
    }

    /// Writes them to standard error, for when standard output holds data and nothing else.
    pub(crate) fn tell(&self) {
        let _ = output::send(&mut io::stderr(), |out| self.write(out));
    }

    /// The same as lines of plain text.
    pub(crate) fn write(&self, out: &mut Out<'_>) -> io::Result<()> {
        let route =
            (self.route_seconds).map(|seconds| format!(", {seconds:.4} s of it on the route"));
        let route = route.unwrap_or_default();
        writeln!(
            out,
            "Time           {:.4} s reading, {:.4} s computing{route} ({}, {})",
            self.read_seconds,
            self.compute_seconds,
            self.backend,
            count(self.threads, "thread"),
        )?;
        let used = self.counters.iter().filter(|(_, count)| **count > 0);
        let work: Vec<_> = used
            .map(|(name, count)| format!("{name} {}", grouped(*count)))
            .collect();
        if work.is_empty() {
            Ok(())
        } else {
            writeln!(out, "Work           {}", work.join(", "))
        }
    }
}

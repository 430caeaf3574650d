//! The two sequences of a comparison, from their files.

use std::path::Path;
use std::thread;

use ged_io::{Reader, Recording};
use ged_report::Moment;
use geoedit::{Resampling, Sequence, Threads};

use crate::failure::{Failure, Result};
use crate::options::OutputOptions;

/// One side, as it is compared.
pub(crate) struct Input {
    /// The path as given, or "standard input".
    pub(crate) name: String,
    /// How many points the file has, whatever resampling made of them.
    pub(crate) points_read: usize,
    source: Source,
}

enum Source {
    Recorded(Recording),
    Resampled(Sequence, Option<Vec<f64>>),
}

impl Input {
    pub(crate) fn sequence(&self) -> &Sequence {
        match &self.source {
            Source::Recorded(recording) => recording.sequence(),
            Source::Resampled(sequence, _) => sequence,
        }
    }

    /// Unix seconds for each point.
    pub(crate) fn times(&self) -> Option<&[f64]> {
        match &self.source {
            Source::Recorded(recording) => recording.times(),
            Source::Resampled(_, times) => times.as_deref(),
        }
    }

    pub(crate) fn time(&self, point: usize) -> Option<Moment> {
        Moment::from_unix(self.times()?[point])
    }

    pub(crate) fn is_resampled(&self) -> bool {
        matches!(self.source, Source::Resampled(..))
    }

    fn resampled(self, resampling: Resampling) -> Result<Self> {
        let resampled = match self.times() {
            Some(times) => resampling
                .apply_with_times(self.sequence(), times)
                .map(|(sequence, times)| Source::Resampled(sequence, Some(times))),
            None => resampling
                .apply(self.sequence())
                .map(|sequence| Source::Resampled(sequence, None)),
        };
        let source = resampled.map_err(|error| Failure::new(format!("{}: {error}", self.name)))?;
        Ok(Self { source, ..self })
    }
}

/// Reads both files at once, unless there is to be one thread, and says how they were read.
pub(crate) fn read_both(
    [a, b]: [&Path; 2],
    reader: &Reader,
    threads: Threads,
    output: &OutputOptions,
) -> Result<[Input; 2]> {
    if a == "-" && b == "-" {
        return Err(Failure::new(
            "standard input can be only one of the two sequences",
        ));
    }
    // Not a scoped thread: an error in the first file must not wait for the second to end.
    let helper = (threads != Threads::ONE).then(|| {
        let (reader, b) = (reader.clone(), b.to_owned());
        thread::Builder::new().spawn(move || reader.read(b))
    });
    let first = reader.read(a)?;
    let second = match helper {
        Some(Ok(helper)) => helper
            .join()
            .unwrap_or_else(|panic| std::panic::resume_unwind(panic))?,
        _ => reader.read(b)?,
    };
    reader.check_column_order(&first, &second)?;
    Ok([(a, first), (b, second)].map(|(path, recording)| {
        output.tell_how_read(recording.note(), recording.warnings());
        Input {
            name: if path == "-" {
                "standard input".into()
            } else {
                path.display().to_string()
            },
            points_read: recording.sequence().len(),
            source: Source::Recorded(recording),
        }
    }))
}

pub(crate) fn resample_both(
    inputs: [Input; 2],
    resampling: Option<Resampling>,
    threads: Threads,
) -> Result<[Input; 2]> {
    let Some(resampling) = resampling else {
        return Ok(inputs);
    };
    let mut both = threads
        .map(inputs.into(), |input| input.resampled(resampling))
        .into_iter();
    let mut next = || both.next().expect("one result for each input");
    Ok([next()?, next()?])
}

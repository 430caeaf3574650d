//! The benchmark suites, one in each module.

mod accuracy;
mod alpha;
mod approx;
mod command;
mod dask;
mod dimensions;
mod exact;
mod grid;
mod kernel;
mod many;
mod methods;
mod peers;
mod reading;
mod tracks;

use ged_harness::Suite;

/// The suites of this program, in the order of the page.
const HERE: &[Suite] = &[
    tracks::SUITE,
    exact::SUITE,
    command::SUITE,
    reading::SUITE,
    kernel::SUITE,
    dimensions::SUITE,
    peers::SUITE,
    many::SUITE,
    accuracy::SUITE,
    dask::SUITE,
    approx::SUITE,
    methods::SUITE,
    alpha::SUITE,
    grid::SUITE,
];

/// The suites of `ged-rivals`, whose peers are slow to compile, and whether each needs Python.
const IN_RIVALS: [(&str, bool); 3] = [
    ("oracle", false),
    ("strings", false),
    ("string-peers", true),
];

/// What is said when the folder of real data is absent.
pub(crate) const STAND_INS: &str =
    "The folder of real data was not found: generated stand-ins take the place of the recordings.";

/// A suite, wherever it is compiled.
pub(crate) enum Entry {
    Here(&'static Suite),
    Rival {
        name: &'static str,
        needs_python: bool,
    },
}

impl Entry {
    pub(crate) fn name(&self) -> &'static str {
        match self {
            Self::Here(suite) => suite.name,
            Self::Rival { name, .. } => name,
        }
    }
}

/// Every suite, in the order of the page.
pub(crate) fn all() -> impl Iterator<Item = Entry> {
    let rivals = IN_RIVALS.map(|(name, needs_python)| Entry::Rival { name, needs_python });
    HERE.iter().map(Entry::Here).chain(rivals)
}

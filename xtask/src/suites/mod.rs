//! The benchmark suites, one in each module.

use ged_harness::Suite;

/// The suites of this program, in the order of the page.
pub(crate) const HERE: &[Suite] = &[
    // One line each.
];

/// The suites of `ged-rivals`, whose peers are slow to compile, and whether each needs Python.
pub(crate) const IN_RIVALS: &[(&str, bool)] = &[
    ("oracle", false),
    ("strings", false),
    ("string-peers", true),
];

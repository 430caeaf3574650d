//! The certified approximation, `approx`. Read `plan` first: it chooses among the other steps.

mod anchors;
mod bounds;
mod plan;
mod refine;
mod starts;
mod state;
#[cfg(test)]
mod tests;
mod time_limit;
mod tuning;

pub(crate) use bounds::lower_bound;
pub(crate) use plan::run;

//! A figure that the project holds itself to.

use serde::{Deserialize, Serialize};

use crate::{Cell, Table};

/// The side of a number on which a measurement should fall, the number itself included.
#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Goal {
    /// This or more.
    AtLeast(f64),
    /// This or less.
    AtMost(f64),
}

/// A measurement beside its goal.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Target {
    pub(crate) what: String,
    pub(crate) measured: Cell,
    pub(crate) goal: Goal,
}

impl Target {
    /// Whether the goal was reached. What was not measured has not reached it.
    pub fn is_met(&self) -> bool {
        self.measured.number().is_some_and(|x| match self.goal {
            Goal::AtLeast(floor) => x >= floor,
            Goal::AtMost(ceiling) => x <= ceiling,
        })
    }

    /// One row for each target.
    pub fn table<'a>(targets: impl IntoIterator<Item = &'a Self>) -> Table {
        let mut table = Table::new(["Target", "Goal", "Measured", "Result"]);
        for target in targets {
            let (sign, goal) = match target.goal {
                Goal::AtLeast(floor) => ('≥', floor),
                Goal::AtMost(ceiling) => ('≤', ceiling),
            };
            table.row([
                target.what.as_str().into(),
                format!("{sign} {}", target.measured.in_same_unit(goal)).into(),
                target.measured.clone(),
                if target.is_met() { "met" } else { "**missed**" }.into(),
            ]);
        }
        table
    }
}

#[cfg(test)]
mod tests {
    use super::{Cell, Goal, Target};

    #[test]
    fn a_target_is_judged_before_rounding_and_missed_when_unmeasured() {
        for (measured, goal, met) in [
            (Cell::Times(5.0), Goal::AtLeast(5.0), true),
            (Cell::Times(4.9999), Goal::AtLeast(5.0), false),
            (Cell::Bytes(251e6), Goal::AtMost(250e6), false),
            (Cell::Factor(1.02), Goal::AtMost(1.02), true),
            (Cell::Missing, Goal::AtMost(1.0), false),
        ] {
            let what = String::new();
            let target = Target {
                what,
                measured,
                goal,
            };
            assert_eq!(target.is_met(), met, "{target:?}");
        }
    }
}

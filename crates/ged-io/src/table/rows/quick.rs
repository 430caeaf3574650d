//! The quick way through a table: a row that is like the others has its numbers parsed in place.
//!
//! Any other row is declined and takes the careful way, so this changes the speed but not the result.

use ged_core::MAX_MAGNITUDE;

use super::cell::{starts_comment, starts_total};
use super::coordinate::Coordinate;
use super::plan::Plan;
use super::split::{self, Cell};
use crate::Delimiter;
use crate::track::Track;
use crate::values::number;

#[derive(Clone, Copy, PartialEq)]
enum Step {
    /// The coordinate at this place in the point, and its decimal mark.
    Number(usize, u8),
    Cell,
    Empty,
}

pub(super) struct Quick {
    /// One for each column; none if the table has no ordinary rows.
    steps: Vec<Step>,
    delimiter: Delimiter,
    /// The decimal mark, if a row is a plain point and nothing else.
    bare_mark: Option<u8>,
}

impl Quick {
    pub(super) fn new(plan: &Plan) -> Self {
        let mut steps: Vec<_> = (0..plan.usual_width)
            .map(|column| {
                if column < plan.width {
                    Step::Cell
                } else {
                    Step::Empty
                }
            })
            .collect();
        for &(column, _) in plan
            .empty_so_far
            .iter()
            .filter(|(column, _)| *column < plan.usual_width)
        {
            steps[column] = Step::Empty;
        }
        // Spaces cannot mark an empty cell.
        let mut is_possible = plan.delimiter != Delimiter::SPACE
            || (plan.usual_width == plan.width && !steps.contains(&Step::Empty));
        for (place, coordinate) in plan.coordinates.iter().enumerate() {
            let column = coordinate.column;
            is_possible &= coordinate.is_bare_number()
                && plan.id != Some(column)
                && !plan.clock.is_some_and(|clock| clock.uses(column));
            let mark = Some(coordinate.mark())
                .filter(|&mark| mark != plan.delimiter.0)
                .unwrap_or(number::NO_MARK);
            match steps.get_mut(column) {
                Some(step) => *step = Step::Number(place, mark),
                None => is_possible = false,
            }
        }
        // A header such as `name,0,1` would pass for a row where it is repeated.
        let has_number_for_name = |coordinate: &Coordinate| {
            let name = plan.header.get(coordinate.column);
            name.is_some_and(|name| number::quick(name, coordinate.mark()).is_some())
        };
        is_possible &= plan.header.first().is_none_or(Vec::is_empty)
            || !plan.coordinates.iter().all(has_number_for_name);
        steps.retain(|_| is_possible);
        let bare_mark = match steps[..] {
            [Step::Number(0, mark), ..]
                if !plan.is_geographic && plan.id.is_none() && plan.clock.is_none() =>
            {
                (0..)
                    .zip(&steps)
                    .all(|(place, &step)| step == Step::Number(place, mark))
                    .then_some(mark)
            }
            _ => None,
        };
        Self {
            bare_mark,
            steps,
            delimiter: plan.delimiter,
        }
    }

    pub(super) fn width(&self) -> usize {
        self.steps.len()
    }

    /// Adds the rows that start `bytes` and hold only a point, and returns the bytes that they took.
    /// It stops before a point that the track refuses, so that it is reported with its line.
    #[inline(never)]
    pub(super) fn bare_rows(&self, bytes: &[u8], point: &mut [f64], track: &mut Track) -> usize {
        let Some(mark) = self.bare_mark else { return 0 };
        let mut rest = bytes;
        while let Some(next) = bare_row(rest, mark, self.delimiter.0, point)
            && track.push(point, None).is_ok()
        {
            rest = next;
        }
        bytes.len() - rest.len()
    }

    pub(super) fn has_bare_rows(&self) -> bool {
        self.bare_mark.is_some()
    }

    /// Fills `point` with the coordinates of the row at `at`, and `cells` with its other cells.
    /// Returns where the next row starts.
    #[inline]
    pub(super) fn row<'a>(
        &self,
        bytes: &'a [u8],
        mut at: usize,
        point: &mut [f64],
        cells: &mut [Cell<'a>],
    ) -> Option<usize> {
        let last = self.steps.len().checked_sub(1)?;
        for (column, (&step, cell)) in self.steps.iter().zip(cells).enumerate() {
            while *bytes.get(at)? == b' ' {
                at += 1;
            }
            match step {
                Step::Number(place, mark) => {
                    let (value, length) = number::prefix(&bytes[at..], mark)
                        .filter(|(value, _)| value.abs() <= MAX_MAGNITUDE)?;
                    point[place] = value;
                    at += length;
                }
                Step::Cell => {
                    (*cell, at) = split::cell(bytes, at, false, self.delimiter)?;
                    let is_special =
                        column == 0 && (starts_comment(cell.text) || starts_total(cell.text));
                    if is_special
                        || (cell.text.is_empty()
                            && (column == 0 || self.delimiter == Delimiter::SPACE))
                    {
                        return None;
                    }
                }
                Step::Empty if column == 0 => return None,
                Step::Empty => {}
            }
            if column < last {
                (*bytes.get(at)? == self.delimiter.0).then_some(())?;
                at += 1;
            }
        }
        match bytes.get(at..)? {
            [b'\n', ..] => Some(at + 1),
            [b'\r', b'\n', ..] => Some(at + 2),
            _ => None,
        }
    }
}

#[inline(always)]
fn bare_row<'a>(
    mut rest: &'a [u8],
    mark: u8,
    delimiter: u8,
    point: &mut [f64],
) -> Option<&'a [u8]> {
    for (place, coordinate) in point.iter_mut().enumerate() {
        if place > 0 {
            rest = rest.strip_prefix(&[delimiter])?;
        }
        while let [b' ', after @ ..] = rest {
            rest = after;
        }
        let (value, length) =
            number::prefix(rest, mark).filter(|(value, _)| value.abs() <= MAX_MAGNITUDE)?;
        (*coordinate, rest) = (value, &rest[length..]);
    }
    rest.strip_prefix(b"\n")
        .or_else(|| rest.strip_prefix(b"\r\n"))
}

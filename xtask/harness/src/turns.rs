//! Two builds of one suite, in two processes that take turns at each case.
//!
//! Each side runs the suite by itself until it comes to a timing. There it names the case on
//! standard output, and waits. Every `turn` on its input makes it time the case again, and `next`
//! lets it go on. A turn is given only while the other side waits, so they never compete.

use std::collections::BTreeMap;
use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};

use anyhow::{Context, Result, bail, ensure};
use ged_testkit::textbook::close;
use serde::{Deserialize, Serialize};

use crate::table::{Cell, Table};
use crate::timing::{median, quantile};

/// A turn repeats a quick call for this many seconds, which warms the caches that the other side used.
pub(crate) const TURN_SECONDS: f64 = 0.005;
/// The rounds of a case add up to about this many seconds, within the limits below.
const CASE_SECONDS: f64 = 1.0;
const MOST_ROUNDS: usize = 15;
const FEWEST_ROUNDS: usize = 5;
/// A round of over [`SLOW_ROUND_SECONDS`] is repeated less, to keep the whole run short.
const FEWEST_SLOW_ROUNDS: usize = 3;
const SLOW_ROUND_SECONDS: f64 = 2.0;
/// How closely the answers of the two sides must agree, relatively.
const TOLERANCE: f64 = 1e-9;

/// What a side says, as a line of JSON.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) enum Message {
    /// It waits at the case with this label.
    Ready(String),
    /// The seconds of a call in its turn.
    Took(f64),
    /// A named answer, which the other side must have too.
    Answer(String, f64),
    /// Its suite has ended well.
    Done,
}

impl Message {
    pub(crate) fn send(&self, mut output: impl Write) -> Result<()> {
        writeln!(output, "{}", serde_json::to_string(self)?)?;
        Ok(output.flush()?)
    }
}

/// A side's part in one case. Gives the seconds of its last turn.
pub(crate) fn serve(
    input: impl BufRead,
    mut output: impl Write,
    case: &str,
    mut turn: impl FnMut() -> Result<f64>,
) -> Result<f64> {
    Message::Ready(case.to_owned()).send(&mut output)?;
    let mut seconds = f64::NAN;
    for order in input.lines() {
        if order? == "next" {
            return Ok(seconds);
        }
        seconds = turn()?;
        Message::Took(seconds).send(&mut output)?;
    }
    bail!("the comparison was broken off")
}

/// Runs a suite as each of two named commands, the older first, and gives a row for each case.
///
/// The older side may leave cases out. With `once`, each case gets one round.
pub fn take_turns(sides: [(&str, Command); 2], once: bool) -> Result<Table> {
    let start = |(name, mut command): (&str, Command)| -> Result<(Side, Child)> {
        command.stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut child = (command.spawn()).with_context(|| format!("cannot start {command:?}"))?;
        let (input, output) = (child.stdin.take().zip(child.stdout.take())).context("no pipes")?;
        Ok((Side::new(name, input, output), child))
    };
    let [old, new] = sides.map(start);
    let ((old, mut old_process), (new, mut new_process)) = (old?, new?);
    let table = compare(old, new, once);
    // Their pipes are closed by now, which ends a side that is still waiting.
    old_process.wait()?;
    new_process.wait()?;
    table
}

/// The pipes to one side, and the answers that it has given.
struct Side {
    name: String,
    input: Box<dyn Write>,
    output: Box<dyn BufRead>,
    answers: BTreeMap<String, f64>,
}

impl Side {
    fn new(name: &str, input: impl Write + 'static, output: impl std::io::Read + 'static) -> Self {
        Self {
            name: name.to_owned(),
            input: Box::new(input),
            output: Box::new(BufReader::new(output)),
            answers: BTreeMap::new(),
        }
    }

    /// Its next message, answers aside.
    fn receive(&mut self) -> Result<Message> {
        loop {
            let mut line = String::new();
            let has_ended = self.output.read_line(&mut line)? == 0;
            ensure!(!has_ended, "the suite failed on {}", self.name);
            match serde_json::from_str(&line).with_context(|| format!("a side printed {line:?}"))? {
                Message::Answer(name, value) => self.answers.insert(name, value),
                other => return Ok(other),
            };
        }
    }

    /// Waits until it has come to a case, or to the end of its suite.
    fn case(&mut self) -> Result<Option<String>> {
        match self.receive()? {
            Message::Ready(case) => Ok(Some(case)),
            Message::Done => Ok(None),
            other => bail!("{} said {other:?} out of turn", self.name),
        }
    }

    fn turn(&mut self) -> Result<f64> {
        writeln!(self.input, "turn")?;
        match self.receive()? {
            Message::Took(seconds) => Ok(seconds),
            other => bail!("{} said {other:?} in its turn", self.name),
        }
    }
}

fn compare(mut old: Side, mut new: Side, once: bool) -> Result<Table> {
    let mut table = Table::default();
    let mut old_case = old.case()?;
    while let Some(case) = new.case()? {
        let is_shared = old_case.as_ref() == Some(&case);
        let rounds = match is_shared {
            true => rounds(&mut old, &mut new, once),
            false => new.turn().map(|now| vec![(f64::NAN, now)]),
        };
        table.row(summary(
            &case,
            [&old.name, &new.name],
            &rounds.context(case.clone())?,
        ));
        writeln!(new.input, "next")?;
        if is_shared {
            writeln!(old.input, "next")?;
            old_case = old.case()?;
        }
    }
    if let Some(case) = old_case {
        bail!("only {} has the case {case}", old.name);
    }
    for (name, &before) in &old.answers {
        if let Some(&now) = new.answers.get(name) {
            let agree = close(before, now, TOLERANCE);
            ensure!(agree, "{name} is {now}, but {before} on {}", old.name);
        }
    }
    Ok(table)
}

/// The old and new seconds of each round. Who goes first alternates, so that a drift favours neither.
fn rounds(old: &mut Side, new: &mut Side, once: bool) -> Result<Vec<(f64, f64)>> {
    let first = (old.turn()?, new.turn()?);
    let seconds = first.0 + first.1;
    let count = if once {
        1
    } else if seconds > SLOW_ROUND_SECONDS {
        FEWEST_SLOW_ROUNDS
    } else {
        // An odd count makes each median a figure that was seen.
        ((CASE_SECONDS / seconds) as usize).clamp(FEWEST_ROUNDS, MOST_ROUNDS) | 1
    };
    let round = |index: usize| match index {
        0 => Ok(first),
        _ if index.is_multiple_of(2) => Ok((old.turn()?, new.turn()?)),
        _ => new.turn().and_then(|now| Ok((old.turn()?, now))),
    };
    (0..count).map(round).collect()
}

/// The ratio is taken within each round, where both sides met much the same machine.
fn summary<'a>(case: &str, names: [&'a str; 2], rounds: &[(f64, f64)]) -> [(&'a str, Cell); 6] {
    let (before, now) = rounds.iter().copied().unzip();
    let ratios: Vec<_> = rounds.iter().map(|(before, now)| before / now).collect();
    let [low, high] = [0.25, 0.75].map(|share| Cell::Number(quantile(ratios.clone(), share)));
    let noise = (rounds.len() > 1).then(|| format!("{low} to {high}").into());
    [
        ("Case", case.into()),
        (names[0], Cell::Seconds(median(before))),
        (names[1], Cell::Seconds(median(now))),
        ("Times as fast", Cell::Times(median(ratios))),
        ("Middle half of the rounds", noise.unwrap_or(Cell::Missing)),
        ("Rounds", Cell::Count(rounds.len())),
    ]
}

#[cfg(test)]
mod tests {
    use std::io::{BufReader, pipe};
    use std::sync::mpsc::{Sender, channel};

    use anyhow::{Result, ensure};

    use super::{Message, Side, compare, serve};

    /// A side whose cases claim these seconds, or fail their check at zero. It logs its turns.
    fn side(name: char, cases: &'static [(&str, f64)], answer: f64, log: Sender<char>) -> Side {
        let ((orders, input), (output, replies)) = (pipe().unwrap(), pipe().unwrap());
        std::thread::spawn(move || -> Result<()> {
            let mut orders = BufReader::new(orders);
            Message::Answer("the distance".into(), answer).send(&replies)?;
            for &(case, seconds) in cases {
                serve(&mut orders, &replies, case, || {
                    ensure!(seconds > 0.0, "a wrong answer");
                    Ok(log.send(name).map(|()| seconds)?)
                })?;
            }
            Message::Done.send(&replies)
        });
        Side::new(&name.to_string(), input, output)
    }

    #[test]
    fn the_sides_alternate_and_the_older_may_lack_a_case() {
        let (log, turns) = channel();
        let old = side('o', &[("shared", 3.0)], 1.0, log.clone());
        let new = side('n', &[("added", 0.5), ("shared", 1.5)], 1.0, log);
        let table = compare(old, new, false).unwrap().markdown();
        let rows: Vec<_> = table.lines().map(|row| row.replace(' ', "")).collect();
        assert_eq!(rows[2], "|added|–|500ms|–|–|1|");
        assert_eq!(rows[3], "|shared|3.00s|1.50s|2.00×|2.00to2.00|3|");
        assert_eq!(String::from_iter(turns), "nonnoon");
    }

    #[test]
    fn a_failed_check_a_lost_case_and_a_disagreement_are_errors() {
        for (cases, answer, message) in [
            (&[("a", 0.0)][..], 1.0, "a: the suite failed on o"),
            (&[("a", 1.0), ("b", 1.0)], 1.0, "only o has the case b"),
            (&[("a", 1.0)], 1.5, "the distance is 1, but 1.5 on o"),
        ] {
            let (log, _turns) = channel();
            let old = side('o', cases, answer, log.clone());
            let error = compare(old, side('n', &[("a", 1.0)], 1.0, log), true).unwrap_err();
            assert_eq!(format!("{error:#}"), message);
        }
    }
}

//! The flags of `cargo xtask bench`.

use std::path::PathBuf;

use anyhow::{Context, Result, bail};

/// How large the inputs are, and whether the results are kept.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub enum Mode {
    /// Full sizes; the results replace those under `docs/`.
    #[default]
    Record,
    /// Full sizes; the results are only printed.
    Print,
    /// Tiny sizes, to show that the suites work; the results are only printed.
    Smoke,
}

/// What to run.
#[derive(Debug, Clone, Default)]
pub struct Options {
    /// Sizes, and what becomes of the results.
    pub mode: Mode,
    /// The suites asked for by name; empty for all.
    pub only: Vec<String>,
    /// Whether to include the suites that install Python packages.
    pub peers: bool,
    /// Only cases whose label holds this text.
    pub case: Option<String>,
    /// The revision to compare with.
    pub against: Option<String>,
    /// Whether this process is one side of such a comparison.
    pub takes_turns: bool,
    /// On the older side, the folder of the revision whose crates it was built on.
    pub built_on: Option<PathBuf>,
}

impl Options {
    /// Reads the flags that follow `bench`.
    pub fn parse(arguments: &[String]) -> Result<Self> {
        let mut options = Self::default();
        let (mut smoke, mut print) = (false, false);
        let mut arguments = arguments.iter();
        while let Some(flag) = arguments.next() {
            let mut value = || {
                arguments
                    .next()
                    .with_context(|| format!("{flag} needs a value"))
            };
            match flag.as_str() {
                "--only" => options.only.extend(value()?.split(',').map(str::to_owned)),
                "--case" => options.case = Some(value()?.clone()),
                "--against" => options.against = Some(value()?.clone()),
                "--take-turns" => options.takes_turns = true,
                "--built-on" => options.built_on = Some(value()?.into()),
                "--peers" => options.peers = true,
                "--print" => print = true,
                "--smoke" => smoke = true,
                _ => bail!("unknown flag {flag}; see `cargo xtask help`"),
            }
        }
        if smoke {
            options.mode = Mode::Smoke;
        } else if print || options.case.is_some() || options.against.is_some() {
            // Part of a suite must not replace the record of the whole.
            options.mode = Mode::Print;
        }
        Ok(options)
    }

    /// The flags that make another program run one suite as these options ask.
    pub fn flags_for<'a>(&'a self, suite: &'a str) -> Vec<&'a str> {
        let mut flags = vec!["--only", suite];
        flags.extend(match self.mode {
            Mode::Record => None,
            Mode::Print => Some("--print"),
            Mode::Smoke => Some("--smoke"),
        });
        flags.extend(self.case.iter().flat_map(|case| ["--case", case]));
        flags
    }

    /// Whether a suite is to run. Those that need Python run only when asked for.
    pub fn selects(&self, name: &str, needs_python: bool) -> bool {
        if self.only.is_empty() {
            self.peers || !needs_python
        } else {
            self.only.iter().any(|only| only == name)
        }
    }
}

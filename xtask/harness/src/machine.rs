//! Where, when and from what a record was made.

use std::fmt;
use std::process::Command;

use serde::{Deserialize, Serialize};

use crate::root;

/// The conditions of a run. What cannot be found out is "unknown".
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Machine {
    processor: String,
    cores: usize,
    system: String,
    compiler: String,
    version: String,
    date: String,
    real_data: bool,
}

impl Machine {
    pub(crate) fn describe() -> Self {
        Self {
            processor: processor().unwrap_or_else(|| std::env::consts::ARCH.to_owned()),
            cores: std::thread::available_parallelism().map_or(1, usize::from),
            system: format!("{} {}", std::env::consts::OS, std::env::consts::ARCH),
            compiler: answer_of("rustc", &["--version"]),
            version: env!("CARGO_PKG_VERSION").to_owned(),
            date: answer_of("date", &["-u", "+%Y-%m-%d"]),
            real_data: ged_testkit::data::folder().is_some(),
        }
    }
}

impl fmt::Display for Machine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{}, {} cores, {}; {}; geoedit {}; {}",
            self.processor, self.cores, self.system, self.compiler, self.version, self.date
        )?;
        if !self.real_data {
            f.write_str("; **with generated stand-ins, as the real data was not found**")?;
        }
        Ok(())
    }
}

fn processor() -> Option<String> {
    let text = std::fs::read_to_string("/proc/cpuinfo").ok()?;
    let field = |name: &str| {
        let mut fields = text.lines().filter_map(|line| line.split_once(':'));
        Some(fields.find(|(key, _)| key.trim() == name)?.1.trim())
    };
    // A virtual machine's model name is often vague; the numbers identify the design.
    let (name, family, model) = (field("model name")?, field("cpu family")?, field("model")?);
    Some(format!("{name} (family {family}, model {model})"))
}

fn answer_of(program: &str, arguments: &[&str]) -> String {
    match Command::new(program).args(arguments).output() {
        Ok(output) if output.status.success() => {
            String::from_utf8_lossy(&output.stdout).trim().to_owned()
        }
        _ => "unknown".to_owned(),
    }
}

/// The version of a crate in the workspace's lock file.
pub(crate) fn locked_version(name: &str) -> Option<String> {
    let lock = std::fs::read_to_string(root().join("Cargo.lock")).ok()?;
    let entry = format!("name = \"{name}\"");
    let version = lock.lines().skip_while(|line| *line != entry).nth(1)?;
    Some(version.split('"').nth(1)?.to_owned())
}

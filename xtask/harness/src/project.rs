//! The checkout's folders and pages, and running other programs.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};

/// The top of the checkout.
pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .ancestors()
        .nth(2)
        .expect("this crate lies two folders deep")
}

/// Where Cargo builds.
pub fn target_folder() -> PathBuf {
    root().join(std::env::var_os("CARGO_TARGET_DIR").unwrap_or_else(|| "target".into()))
}

/// The Cargo that started us, set to run at the top of the checkout.
pub fn cargo() -> Command {
    let mut command = Command::new(std::env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
    command.current_dir(root());
    // `cargo run` describes our own package in these. Build scripts watch some of them, and
    // would run again each time a build moves between a shell and this program.
    for (name, _) in std::env::vars_os() {
        let text = name.to_string_lossy();
        if text.starts_with("CARGO_PKG_") || text.starts_with("CARGO_MANIFEST_") {
            command.env_remove(&name);
        }
    }
    command
}

/// Builds one binary with the release profile and these features, and gives its path.
///
/// If `XTASK_BINARIES` names a folder, the binary is taken from there and nothing is built.
pub fn release_binary(package: &str, binary: &str, features: &[&str]) -> Result<PathBuf> {
    let file = format!("{binary}{}", std::env::consts::EXE_SUFFIX);
    if let Some(folder) = std::env::var_os("XTASK_BINARIES") {
        return Ok(root().join(folder).join(file));
    }
    run(cargo()
        .args(["build", "--release", "--package", package, "--bin", binary])
        .args(["--features", &features.join(",")]))?;
    Ok(target_folder().join("release").join(file))
}

/// Runs a command, which must succeed.
pub fn run(command: &mut Command) -> Result<()> {
    let status = command
        .status()
        .with_context(|| format!("cannot start {command:?}"))?;
    ensure!(status.success(), "{command:?} ended with {status}");
    Ok(())
}

/// What a command, which must succeed, writes to standard output.
pub fn output_of(command: &mut Command) -> Result<String> {
    let output = command
        .stderr(Stdio::inherit())
        .output()
        .with_context(|| format!("cannot start {command:?}"))?;
    let status = output.status;
    ensure!(status.success(), "{command:?} ended with {status}");
    Ok(String::from_utf8(output.stdout)?)
}

/// The fragment that links to a Markdown heading, by GitHub's rule.
pub fn anchor(heading: &str) -> String {
    let kept = |c: &char| c.is_alphanumeric() || matches!(c, ' ' | '-' | '_');
    let text: String = heading.trim().chars().filter(kept).collect();
    text.to_lowercase().replace(' ', "-")
}

//! `cargo xtask compat`: whether programs written against the release still work.
//!
//! The release is taken from git and built, so there are no recorded answers to fall out of date.
//! The checks of the command and of Python are in `xtask/tests/compat`.

use std::env::consts::{DLL_PREFIX, DLL_SUFFIX};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, bail};
use ged_harness::{Revision, output_of, release_binary, root, target_folder};

/// The commit whose users must not be broken.
const RELEASE: &str = "529e3dc";

/// Cargo's flags for a profile without optimisation: the inputs are small, so compiling is the cost.
const QUICK: [&str; 3] = [
    "--profile=quick",
    "--config=profile.quick.inherits='release'",
    "--config=profile.quick.opt-level=0",
];

/// The project that runs the released tests. A `cfg` that it does not know would drop a test unseen.
const MANIFEST: &str = "
workspace = {}
package = { name = 'released-tests', edition = '2024' }
test = [{ name = 'public_api', path = 'main.rs' }]
features = { default = ['threads'], threads = ['ged-core/threads'] }
lints.rust.unexpected_cfgs = 'deny'

[dependencies]
tempfile = '3'
";

/// The one helper that a released `public_api` test takes from the file above it.
const HELPER: &str = "
fn line(values: &[f64]) -> geoedit::Sequence {
    geoedit::Sequence::new(values.to_vec(), 1).unwrap()
}
";

pub(crate) fn run() -> Result<()> {
    let release = Revision::unpack(RELEASE)?;
    // Both run, so that one fault does not hide another.
    let faults: Vec<_> = [
        libraries(&release).context("the Rust libraries"),
        command_and_python(&release).context("the command and the Python package"),
    ]
    .into_iter()
    .filter_map(|outcome| outcome.err().map(|fault| format!("{fault:#}")))
    .collect();
    if !faults.is_empty() {
        bail!("not compatible with {RELEASE}:\n{}", faults.join("\n"));
    }
    println!("Compatible with the release, {RELEASE}");
    Ok(())
}

/// Runs the release's `public_api` tests in a project of their own, which depends on today's crates.
fn libraries(release: &Revision) -> Result<()> {
    let mut manifest = String::from(MANIFEST);
    let mut main = String::from(HELPER);
    let files = output_of(Command::new("git").current_dir(root()).args([
        "ls-tree",
        "-r",
        "--name-only",
        RELEASE,
        "crates",
    ]))?;
    // The command's test is a snapshot of its help, which every new flag changes.
    let is_test = |file: &&str| file.ends_with("/public_api.rs") && !file.contains("/ged-cli/");
    let mut names = Vec::new();
    for file in files.lines().filter(is_test) {
        let module = file.trim_end_matches(".rs").replace(['/', '-'], "_");
        main += &format!("#[path = {:?}]\nmod {module};\n", release.tree().join(file));
        names.extend(file.split('/').nth(1));
    }
    names.dedup();
    for name in names {
        let folder = root().join("crates").join(name);
        manifest += &format!("{name} = {{ path = {folder:?} }}\n");
    }

    let project = release.folder().join("released-tests");
    fs::create_dir_all(&project)?;
    fs::write(project.join("Cargo.toml"), manifest)?;
    fs::write(project.join("main.rs"), main)?;
    fs::copy(root().join("Cargo.lock"), project.join("Cargo.lock"))?;
    let mut cargo = release.cargo();
    ged_harness::run(cargo.current_dir(project).args(["test", "-q"]).args(QUICK))
}

/// Builds the command and the Python package of both revisions, and has pytest compare them.
fn command_and_python(release: &Revision) -> Result<()> {
    let build = ["build", "-q", "--locked", "-p", "ged-cli", "-p", "ged-py"];
    ged_harness::run(release.cargo().args(build).args(QUICK))?;
    let built = release.target_folder().join("quick");
    let install = [".ci/python", "install", "dev"];
    ged_harness::run(Command::new("bash").current_dir(root()).args(install))?;
    ged_harness::run(
        Command::new(target_folder().join("python/bin/pytest"))
            .current_dir(root())
            .args([
                "-q",
                "--tb=short",
                "-pno:cacheprovider",
                "xtask/tests/compat",
            ])
            .env("GED", release_binary("ged-cli", "ged", &[])?)
            .env("RELEASED_GED", built.join("ged"))
            .env("RELEASED_PYTHON", python_package(release, &built)?)
            .env("RELEASED_EXAMPLES", release.tree().join("examples")),
    )
}

/// A folder from which the release's package can be imported: its sources and its native module.
fn python_package(release: &Revision, built: &Path) -> Result<PathBuf> {
    let folder = release.folder().join("python");
    let package = folder.join("geoedit");
    fs::create_dir_all(&package)?;
    for source in fs::read_dir(release.tree().join("crates/ged-py/python/geoedit"))? {
        let source = source?;
        fs::copy(source.path(), package.join(source.file_name()))?;
    }
    let native = built.join(format!("{DLL_PREFIX}geoedit_native{DLL_SUFFIX}"));
    fs::copy(native, package.join("_native.so"))?;
    Ok(folder)
}

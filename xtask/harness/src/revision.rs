//! Another revision of the project, unpacked and built under the target folder.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, bail};

use crate::project::{cargo, output_of, root, run, target_folder};

/// The files of one commit, kept in `target/revisions/COMMIT/` from one run to the next.
#[derive(Debug, Clone)]
pub struct Revision {
    folder: PathBuf,
}

impl Revision {
    /// Unpacks the commit that `name` (a hash, tag or branch) stands for, unless it is there already.
    pub fn unpack(name: &str) -> Result<Self> {
        Self::unpack_from(root(), name, &target_folder().join("revisions"))
    }

    /// The revision that is unpacked in this [`folder`](Self::folder).
    pub(crate) fn at(folder: &Path) -> Self {
        let folder = folder.to_owned();
        Self { folder }
    }

    fn unpack_from(repository: &Path, name: &str, cache: &Path) -> Result<Self> {
        let commit = resolve(repository, name)?;
        let revision = Self::at(&cache.join(&commit[..12]));
        if !revision.tree().exists() {
            // The tree takes its name last, so that an interrupted run leaves no half of one.
            let partial = revision.folder.join("partial");
            let archive = revision.folder.join("tree.tar");
            std::fs::create_dir_all(&partial)?;
            run(git(repository)
                .args(["archive", &commit, "--output"])
                .arg(&archive))?;
            run(Command::new("tar")
                .arg("-xf")
                .arg(&archive)
                .current_dir(&partial))?;
            std::fs::remove_file(archive)?;
            std::fs::rename(partial, revision.tree())?;
        }
        Ok(revision)
    }

    /// The revision's own folder, with room beside the tree for whatever is made from it.
    pub fn folder(&self) -> &Path {
        &self.folder
    }

    /// The top of its files. Later runs use them again, so leave them as they are.
    pub fn tree(&self) -> PathBuf {
        self.folder.join("tree")
    }

    /// Where it is built: apart from the checkout, whose programs have the same names.
    pub fn target_folder(&self) -> PathBuf {
        self.folder.join("target")
    }

    /// Cargo, set to run at the top of the tree.
    pub fn cargo(&self) -> Command {
        let mut command = cargo();
        command.current_dir(self.tree());
        command.env("CARGO_TARGET_DIR", self.target_folder());
        command
    }

    /// Builds one of its binaries, with its own lock file and the release profile, and gives the path.
    pub fn release_binary(&self, package: &str, binary: &str) -> Result<PathBuf> {
        run(self.cargo().args(["build", "--release", "--locked"]).args([
            "--package",
            package,
            "--bin",
            binary,
        ]))?;
        let file = format!("{binary}{}", std::env::consts::EXE_SUFFIX);
        Ok(self.target_folder().join("release").join(file))
    }
}

fn git(repository: &Path) -> Command {
    let mut command = Command::new("git");
    command.current_dir(repository);
    command
}

/// The full hash of the commit that `name` stands for.
fn resolve(repository: &Path, name: &str) -> Result<String> {
    let shallow = output_of(git(repository).args(["rev-parse", "--is-shallow-repository"]))
        .with_context(|| format!("the revision {name} can only be had from a git checkout"))?;
    let found = git(repository)
        .args(["rev-parse", "--quiet", "--verify", "--end-of-options"])
        .arg(format!("{name}^{{commit}}"))
        .output()?;
    if found.status.success() {
        Ok(String::from_utf8(found.stdout)?.trim().to_owned())
    } else if shallow.trim() == "true" {
        bail!("this shallow clone lacks the revision {name}; run `git fetch --unshallow`")
    } else {
        bail!("git knows no revision {name}")
    }
}

#[cfg(test)]
mod tests {
    use super::{Revision, git, run};

    #[test]
    fn an_earlier_commit_is_unpacked_and_a_missing_one_is_explained() {
        let scratch = tempfile::tempdir().unwrap();
        let [full, shallow, cache] = ["full", "shallow", "cache"].map(|x| scratch.path().join(x));
        run(git(scratch.path()).args(["init", "--quiet", "full"])).unwrap();
        for text in ["old", "new"] {
            std::fs::write(full.join("file"), text).unwrap();
            run(git(&full).args(["add", "file"])).unwrap();
            run(git(&full)
                .args(["-c", "user.name=test", "-c", "user.email=test@example.com"])
                .args(["commit", "--quiet", "--no-gpg-sign", "--message", text]))
            .unwrap();
        }
        let clone = "clone --quiet --no-local --depth 1 full shallow";
        run(git(scratch.path()).args(clone.split(' '))).unwrap();

        // The second time finds the first one's tree.
        for _ in 0..2 {
            let tree = Revision::unpack_from(&full, "HEAD~", &cache)
                .unwrap()
                .tree();
            assert_eq!(std::fs::read_to_string(tree.join("file")).unwrap(), "old");
        }
        let error = |from, name| Revision::unpack_from(from, name, &cache).unwrap_err();
        assert_eq!(error(&full, "v9").to_string(), "git knows no revision v9");
        assert!(error(&shallow, "HEAD~").to_string().contains("--unshallow"));
    }
}

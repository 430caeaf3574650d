//! Runs every `console` block of the manual.
//!
//! Each `$ ` line goes to `sh`, in a folder that has `examples/` and lasts for the page. The lines
//! under it are its output and errors, where `[..]` stands for any text and `...` for any lines. A
//! command that fails must be followed by `$ echo $?`.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use snapbox::Assert;

use crate::scratch::{GED, Run, Scratch, repository};

#[derive(Debug, PartialEq)]
struct Example {
    line: usize,
    command: String,
    output: String,
}

fn examples(page: &str) -> Vec<Example> {
    let mut examples: Vec<Example> = Vec::new();
    let (mut fence, mut continues) = (None, false);
    for (index, line) in page.lines().enumerate() {
        let Some((indent, first)) = fence else {
            fence = line
                .find("```console")
                .filter(|_| line.trim() == "```console")
                .map(|indent| (indent, examples.len()));
            continue;
        };
        let line = line.get(indent..).unwrap_or_default();
        if line == "```" {
            fence = None;
        } else if let Some(command) = line.strip_prefix("$ ") {
            examples.push(Example {
                line: index + 1,
                command: command.into(),
                output: String::new(),
            });
            continues = line.ends_with('\\');
        } else {
            let example = examples[first..]
                .last_mut()
                .expect("a console block starts with `$ `");
            if continues {
                example.command += &format!("\n{line}");
                continues = line.ends_with('\\');
            } else {
                example.output += &format!("{line}\n");
            }
        }
    }
    examples
}

/// What is wrong with a page.
fn faults(page: &str) -> Vec<String> {
    let scratch = Scratch::with_examples();
    let inherited = env::var_os("PATH").unwrap_or_default();
    let built = Path::new(GED).parent().unwrap().to_owned();
    let path = env::join_paths([built].into_iter().chain(env::split_paths(&inherited))).unwrap();

    let examples = examples(page);
    let (mut faults, mut status) = (Vec::new(), 0);
    for (
        index,
        Example {
            line,
            command,
            output,
        },
    ) in examples.iter().enumerate()
    {
        let mut shell = Command::new("sh");
        shell.args(["-c", &format!("exec 2>&1; (exit {status}); {command}")]);
        let run = Run::from(
            shell
                .env("PATH", &path)
                .current_dir(scratch.path(""))
                .output()
                .unwrap(),
        );
        status = run.status.expect("no signal");
        let shows_status = examples
            .get(index + 1)
            .is_some_and(|next| next.command == "echo $?");
        if status != 0 && !shows_status {
            faults.push(format!(
                "{line}: `{command}` exits with {status}\n{}",
                run.stdout
            ));
        } else if let Err(difference) = Assert::new().try_eq(None, run.stdout.into(), output.into())
        {
            faults.push(format!("{line}: `{command}`{difference}"));
        }
    }
    faults
}

fn pages() -> Vec<PathBuf> {
    let entries = |folder| {
        fs::read_dir(repository().join(folder))
            .unwrap()
            .map(|entry| entry.unwrap().path())
    };
    let readmes = entries("crates").map(|folder| folder.join("README.md"));
    let candidates = entries(".")
        .chain(entries("docs"))
        .chain(entries("examples"))
        .chain(readmes);
    candidates
        .filter(|path| path.extension().is_some_and(|extension| extension == "md") && path.exists())
        .collect()
}

#[test]
fn every_command_prints_what_the_manual_shows() {
    let (mut all_faults, mut commands) = (String::new(), 0);
    for path in pages() {
        let page = fs::read_to_string(&path).unwrap();
        commands += examples(&page).len();
        for fault in faults(&page) {
            all_faults += &format!("{}:{fault}\n", path.display());
        }
    }
    assert!(all_faults.is_empty(), "{all_faults}");
    assert!(commands > 10, "only {commands} commands were found");
}

#[test]
fn a_wrong_page_is_caught() {
    let block =
        |body: &str| faults(&format!("Text\n```console\n{body}\n```\n$ not a command\n")).len();
    assert_eq!(
        block("$ echo one \\\n  two\none [..]\n$ false\n$ echo $?\n1"),
        0
    );
    assert_eq!(block("$ echo one\ntwo"), 1);
    assert_eq!(block("$ echo one"), 1);
    assert_eq!(block("$ false"), 1);
}

#[test]
fn the_command_page_has_every_flag_and_key() {
    let page = fs::read_to_string(repository().join("docs/command.md")).unwrap();
    let scratch = Scratch::with_examples();
    let help = scratch.succeed("--help").stdout;
    let words = help.split(|letter: char| !letter.is_alphanumeric() && letter != '-');
    for flag in words.filter(|word| word.starts_with("--")) {
        assert!(
            page.contains(&format!("`{flag}`")) || page.contains(&format!("`{flag} ")),
            "{flag}"
        );
    }
    let compared = scratch.json("examples/monday.gpx examples/thursday.gpx --stats");
    let info = scratch.json("info examples/monday.gpx");
    for object in [
        &compared,
        &compared["a"],
        &compared["divergences"][0],
        &compared["stats"],
        &info,
    ] {
        for key in object.as_object().unwrap().keys() {
            assert!(page.contains(&format!("`{key}`")), "{key}");
        }
    }
}

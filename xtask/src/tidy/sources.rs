//! Rules for single files.

use super::{File, crates};

/// Files aim at 400 lines or fewer; past this one must be split.
const MOST_LINES: usize = 500;
/// Top-level folders whose contents differ from one machine to the next.
const MACHINE_FOLDERS: [&str; 5] = ["home", "root", "tmp", "Users", "work"];
const INPUT_AND_OUTPUT: [&str; 5] = ["std::fs", "std::io", "std::net", "print!(", "println!("];
/// It reads the system's memory limits, which only Linux's files give.
const MAY_READ: &str = "crates/geoedit/src/many/memory.rs";

pub(super) fn faults(file: &File) -> Vec<String> {
    let File { path, text } = file;
    let mut faults = Vec::new();
    let is_python = path.ends_with(".py");
    if is_python || path.ends_with(".rs") {
        let first = text.lines().find(|line| !line.starts_with("#!/"));
        let opens_with = |mark| first.is_some_and(|line| line.starts_with(mark));
        if !["//!", "#![doc", "\"\"\"", "r\"\"\""]
            .into_iter()
            .any(opens_with)
        {
            faults.push(format!("{path}: does not open with a doc line"));
        }
        let lines = text.lines().count();
        if lines > MOST_LINES {
            faults.push(format!("{path}: {lines} lines, over {MOST_LINES}"));
        }
    }
    for (number, line) in (1..).zip(text.lines()) {
        if has_machine_path(line) {
            faults.push(format!("{path}:{number}: a path of one machine"));
        }
    }
    let computes = crates::computing().any(|name| path.starts_with(&format!("crates/{name}/src/")));
    if computes && !path.contains("/tests") && path != MAY_READ {
        let code = text
            .lines()
            .take_while(|line| !line.starts_with("mod tests {"));
        for (number, line) in (1..).zip(code) {
            let is_comment = line.trim_start().starts_with("//");
            if !is_comment && INPUT_AND_OUTPUT.iter().any(|mark| line.contains(mark)) {
                faults.push(format!(
                    "{path}:{number}: input or output in a crate that computes"
                ));
            }
        }
    }
    faults
}

fn has_machine_path(line: &str) -> bool {
    let in_path = |c: char| c.is_alphanumeric() || "/._-~}".contains(c);
    line.split(|c| !in_path(c))
        .filter_map(|word| word.strip_prefix('/')?.split_once('/'))
        .any(|(top, _)| MACHINE_FOLDERS.contains(&top))
}

#[cfg(test)]
mod tests {
    use super::super::tests::file;
    use super::faults;

    #[test]
    fn each_rule_can_fail() {
        let long = "//! Long.\n".repeat(501);
        let absolute = format!("see `/{}/me/a.gpx`", "home");
        let printing = "//! Prints.\nfn f() { eprintln!(); }";
        for (path, text, count) in [
            ("a.rs", "//! Fine.\nfn f() {}", 0),
            ("a.rs", "fn f() {}", 1),
            ("a.py", "import os", 1),
            ("a.rs", &long, 1),
            ("a.md", &absolute, 1),
            ("a.md", "target/tmp/a.gpx", 0),
            ("crates/aged/src/a.rs", printing, 1),
            ("crates/ged-cli/src/a.rs", printing, 0),
        ] {
            assert_eq!(faults(&file(path, text)).len(), count, "{path}: {text}");
        }
    }
}

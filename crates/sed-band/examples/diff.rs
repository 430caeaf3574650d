//! Compares two texts line by line, with the fewest lines added and removed.

use sed_band::{Edit, Metric, align};

const OLD: &str = "flour\nsugar\nbutter\neggs\nsalt";
const NEW: &str = "flour\nhoney\nbutter\neggs\nmilk\nsalt";

fn diff(old: &str, new: &str) -> Vec<String> {
    let (old, new): (Vec<_>, Vec<_>) = (old.lines().collect(), new.lines().collect());
    let mut report = Vec::new();
    for run in align(&old, &new, Metric::Indel).runs() {
        let (mark, lines) = match run.edit {
            Edit::Insert => ('+', &new[run.b.clone()]),
            Edit::Delete => ('-', &old[run.a.clone()]),
            _ => (' ', &old[run.a.clone()]),
        };
        report.extend(lines.iter().map(|line| format!("{mark} {line}")));
    }
    report
}

fn main() {
    println!("{}", diff(OLD, NEW).join("\n"));
}

#[test]
fn marks_the_changed_lines() {
    main();
    let mut changed = diff(OLD, NEW);
    changed.retain(|line| !line.starts_with(' '));
    changed.sort();
    assert_eq!(changed, ["+ honey", "+ milk", "- sugar"]);
}

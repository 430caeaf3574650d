//! Generates `docs/benchmarks.md` and its plots from the suites' records.

mod scale;
mod svg;

use std::fmt::Write;
use std::path::PathBuf;

use anyhow::Result;
use ged_harness::{Block, Cell, Record, Table, Target, records_folder, root};

use crate::suites;

/// Writes the page and its plots.
pub(crate) fn write() -> Result<()> {
    for (path, text) in files()? {
        std::fs::write(path, text)?;
    }
    println!("Wrote docs/benchmarks.md");
    Ok(())
}

fn files() -> Result<Vec<(PathBuf, String)>> {
    let mut records = Vec::new();
    for entry in suites::all() {
        records.extend(Record::load(entry.name())?);
    }
    let mut files = vec![(root().join("docs/benchmarks.md"), page(&records)?)];
    for block in records.iter().flat_map(|record| &record.blocks) {
        if let Block::Plot(plot) = block {
            let path = records_folder().join(format!("{}.svg", plot.name));
            files.push((path, svg::draw(plot)?));
        }
    }
    Ok(files)
}

fn page(records: &[Record]) -> Result<String> {
    let mut page = include_str!("opening.md").to_owned();
    writeln!(page, "\n{}", contents(records).markdown())?;
    machines(&mut page, records)?;

    let targets = || records.iter().flat_map(|record| &record.targets);
    let missed: Vec<_> = targets().filter(|target| !target.is_met()).collect();
    let (all, met) = (targets().count(), targets().count() - missed.len());
    writeln!(page, "## Targets\n\n{met} of {all} are met.\n")?;
    writeln!(page, "{}", Target::table(targets()).markdown())?;

    writeln!(page, "## Where we lose\n")?;
    if !missed.is_empty() {
        writeln!(page, "{}", Target::table(missed).markdown())?;
    }
    for record in records {
        for loss in &record.losses {
            writeln!(page, "- {loss} See {}.", link(record))?;
        }
    }
    writeln!(page, "{}", include_str!("losses.md"))?;

    for record in records {
        section(&mut page, record)?;
    }
    Ok(page + include_str!("closing.md"))
}

fn contents(records: &[Record]) -> Table {
    let mut table = Table::new(["Section", "Suite", "Takes", "Targets met"]);
    for record in records {
        let met = record.targets.iter().filter(|target| target.is_met());
        table.row([
            link(record).into(),
            format!("`{}`", record.name).into(),
            Cell::Seconds(record.seconds),
            match record.targets.len() {
                0 => Cell::Missing,
                all => format!("{} of {all}", met.count()).into(),
            },
        ]);
    }
    table
}

/// Names each machine once, as suites may have been recorded apart.
fn machines(page: &mut String, records: &[Record]) -> Result<()> {
    let mut groups: Vec<(String, Vec<String>)> = Vec::new();
    for record in records {
        let (machine, name) = (record.machine.to_string(), format!("`{}`", record.name));
        match groups.iter_mut().find(|group| group.0 == machine) {
            Some(group) => group.1.push(name),
            None => groups.push((machine, vec![name])),
        }
    }
    for (machine, names) in &groups {
        let which = match groups.len() {
            1 => String::new(),
            _ => format!(" of {}", names.join(", ")),
        };
        writeln!(page, "Machine{which}: {machine}.\n")?;
    }
    Ok(())
}

fn section(page: &mut String, record: &Record) -> Result<()> {
    writeln!(page, "## {}\n", record.title)?;
    if !record.machine.real_data {
        writeln!(page, "**{}**\n", suites::STAND_INS)?;
    }
    for block in &record.blocks {
        writeln!(page, "{}", block.markdown())?;
    }
    if !record.versions.is_empty() {
        writeln!(page, "Versions: {}.\n", record.versions.join(", "))?;
    }
    Ok(())
}

fn link(record: &Record) -> String {
    format!(
        "[{}](#{})",
        record.title,
        ged_harness::anchor(&record.title)
    )
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_page_and_its_plots_are_what_the_records_give() {
        for (path, text) in super::files().unwrap() {
            let kept = std::fs::read_to_string(&path).unwrap_or_default();
            assert!(kept == text, "{path:?} is stale: run `cargo xtask page`");
        }
    }
}

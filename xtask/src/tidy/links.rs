//! Links between Markdown pages lead somewhere, and the README leads to every page.

use ged_harness::anchor;

use super::File;

pub(super) fn faults(files: &[File], exists: impl Fn(&str) -> bool) -> Vec<String> {
    let pages = || files.iter().filter(|file| file.path.ends_with(".md"));
    let mut faults = Vec::new();
    let mut from_readme = Vec::new();
    for page in pages() {
        for link in links(&page.text) {
            let (relative, fragment) = link.split_once('#').unwrap_or((&link, ""));
            let path = resolve(&page.path, relative);
            let linked = pages().find(|linked| linked.path == path);
            let has_heading = |linked: &File| anchors(&linked.text).any(|id| id == fragment);
            if !exists(&path) || (!fragment.is_empty() && !linked.is_none_or(has_heading)) {
                faults.push(format!("{}: the link {link} leads nowhere", page.path));
            }
            if page.path == "README.md" {
                from_readme.push(path);
            }
        }
    }
    // The pieces of the benchmarks page are checked once they are put together.
    faults.retain(|fault| !fault.starts_with("xtask/src/page/"));
    for page in pages().filter(|page| page.path.starts_with("docs/")) {
        // The suites' own pages are reached from the benchmarks page.
        if !from_readme.contains(&page.path) && !page.path.starts_with("docs/benchmarks/") {
            faults.push(format!("README.md: no link to {}", page.path));
        }
    }
    faults
}

/// The lines outside fenced code.
fn prose(text: &str) -> impl Iterator<Item = &str> {
    let mut fenced = false;
    text.lines().filter(move |line| {
        let is_fence = line.trim_start().starts_with("```");
        fenced ^= is_fence;
        !fenced && !is_fence
    })
}

/// The destinations within the project of inline links and images.
fn links(text: &str) -> Vec<String> {
    let mut links = Vec::new();
    for line in prose(text) {
        let without_code: String = line.split('`').step_by(2).collect();
        for (opening, closing) in [("](", ')'), ("src=\"", '"')] {
            let starts = without_code.split(opening).skip(1);
            let found = starts.filter_map(|rest| rest.split([closing, ' ']).next());
            links.extend(found.filter(|link| !link.contains(':')).map(str::to_owned));
        }
    }
    links
}

fn anchors(text: &str) -> impl Iterator<Item = String> {
    let headings = prose(text).filter(|line| line.starts_with('#'));
    headings.map(|line| anchor(line.trim_start_matches('#')))
}

fn resolve(page: &str, relative: &str) -> String {
    let mut parts: Vec<&str> = page.split('/').collect();
    if !relative.is_empty() {
        parts.pop();
    }
    for part in relative.split('/') {
        match part {
            "" | "." => {}
            ".." if !parts.is_empty() => drop(parts.pop()),
            _ => parts.push(part),
        }
    }
    parts.join("/")
}

#[cfg(test)]
mod tests {
    use super::super::tests::file;
    use super::faults;

    #[test]
    fn missing_files_headings_and_links_are_found() {
        let files = [
            file(
                "README.md",
                "[a](docs/a.md#the-gap-flag) `[no](link)` ![b](b.svg)",
            ),
            file(
                "docs/a.md",
                "# The `gap` flag\n[up](../README.md) [self](#gone)",
            ),
            file(
                "docs/c.md",
                "```\n[no](link)\n```\n[web](https://example.com)",
            ),
        ];
        let found = faults(&files, |path| files.iter().any(|file| file.path == path));
        let expected = [
            "README.md: the link b.svg leads nowhere",
            "docs/a.md: the link #gone leads nowhere",
            "README.md: no link to docs/c.md",
        ];
        assert_eq!(found, expected);
    }
}

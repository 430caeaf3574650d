//! The rule that imports run one way: no two modules need each other, a parent and its children aside.
//!
//! An import counts between the two sibling modules that hold its ends, so folders are held to the
//! rule as files are. Tests are exempt.

use std::collections::{BTreeSet, HashMap};

use super::File;

/// The crate's folder, then the names of the modules that lead to this one.
type Module<'a> = Vec<&'a str>;

pub(super) fn faults(files: &[File]) -> Vec<String> {
    let modules: HashMap<_, _> = (files.iter())
        .filter_map(|file| Some((module_of(&file.path)?, paths_in(&file.text))))
        .collect();
    let mut imports = BTreeSet::new();
    for (from, paths) in &modules {
        for to in paths.iter().map(|path| resolve(from, path, &modules)) {
            if let Some(fork) = from.iter().zip(&to).position(|(a, b)| a != b) {
                imports.insert((from[..=fork].join("::"), to[..=fork].join("::")));
            }
        }
    }
    (imports.iter())
        .filter(|(from, to)| reaches(to, from, &imports))
        .map(|(from, to)| format!("{from}: imports {to}, which leads back to it"))
        .collect()
}

fn module_of(path: &str) -> Option<Module<'_>> {
    let (folder, inside) = path.strip_suffix(".rs")?.split_once("/src/")?;
    let mut module: Module = [folder].into_iter().chain(inside.split('/')).collect();
    module.pop_if(|last| ["lib", "main", "mod"].contains(last));
    (!module.contains(&"tests")).then_some(module)
}

/// Every path in a `use`, with its groups spelt out, and every other that starts at `crate` or `super`.
fn paths_in(text: &str) -> Vec<Vec<&str>> {
    let is_mark = |c: char| !c.is_alphanumeric() && c != '_';
    let tokens = (text.lines())
        .take_while(|line| !line.starts_with("mod tests {"))
        .flat_map(|line| line.split("//").next())
        .flat_map(|code| code.split_inclusive(is_mark))
        .flat_map(|piece| <[_; 2]>::from(piece.split_at(piece.trim_end_matches(is_mark).len())))
        .filter(|token| !token.is_empty());
    let (mut paths, mut path, mut groups) = (Vec::new(), Vec::new(), Vec::new());
    let (mut in_use, mut previous) = (false, "");
    for token in tokens {
        match token {
            "use" | ";" => in_use = token == "use",
            "{" if in_use => groups.push(path.clone()),
            "}" => drop(groups.pop()),
            word if !word.starts_with(is_mark) => {
                if previous != ":" {
                    path = groups.last().cloned().unwrap_or_default();
                }
                path.push(word);
                if in_use || ["crate", "super"].contains(&path[0]) {
                    paths.push(path.clone());
                }
            }
            _ => {}
        }
        previous = token;
    }
    paths
}

/// The module that defines what `path` names, following a parent's re-exports from its children.
fn resolve<'a>(
    from: &Module<'a>,
    path: &[&'a str],
    modules: &HashMap<Module<'a>, Vec<Vec<&'a str>>>,
) -> Module<'a> {
    let child = |parent: &Module<'a>, name| {
        Some([parent, &[name][..]].concat()).filter(|child| modules.contains_key(child))
    };
    let mut module = from.clone();
    for &word in path {
        match (word, child(&module, word)) {
            ("crate", _) => module.truncate(1),
            ("super", _) => module.truncate(module.len().max(2) - 1),
            (_, Some(inner)) => module = inner,
            (_, None) => {
                let uses = modules.get(&module).into_iter().flatten();
                let mut exports = uses.filter(|path| path.len() > 1 && path.ends_with(&[word]));
                return match exports.find(|path| child(&module, path[0]).is_some()) {
                    Some(export) => resolve(&module, export, modules),
                    None => module,
                };
            }
        }
    }
    module
}

fn reaches(start: &str, goal: &str, imports: &BTreeSet<(String, String)>) -> bool {
    let (mut seen, mut waiting) = (BTreeSet::new(), vec![start]);
    while let Some(module) = waiting.pop() {
        let onward = imports.iter().filter(|(from, _)| from == module);
        waiting.extend(
            onward
                .map(|(_, to)| to.as_str())
                .filter(|&to| seen.insert(to)),
        );
    }
    seen.contains(goal)
}

#[cfg(test)]
mod tests {
    use super::super::tests::file;
    use super::faults;

    #[test]
    fn a_cycle_is_found_however_it_is_spelt() {
        for (inner, count) in [
            ("use crate::a::A;", 2),
            ("use super::super::a;", 2),
            ("use crate::{\n    b::{B, C},\n    a::A,\n};", 2),
            ("fn f(a: crate::a::A) {}", 2),
            ("use crate::Exported;", 2),
            ("use crate::c::C;", 3),
            ("use crate::OfTheRoot;", 0),
            ("use super::B;", 0),
            ("use other::a::A;", 0),
            ("/// See [`crate::a`].", 0),
            ("mod tests {\n    use crate::a::A;\n}", 0),
        ] {
            let files = [
                file("x/src/lib.rs", "pub use a::{A, Exported};"),
                file("x/src/a.rs", "use crate::b::B;"),
                file("x/src/b/mod.rs", "use inner::Inner;"),
                file("x/src/b/inner.rs", inner),
                file("x/src/c.rs", "use crate::a::A;"),
            ];
            assert_eq!(faults(&files).len(), count, "{inner}");
        }
    }
}

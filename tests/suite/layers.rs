//! Cargo keeps the crates in layers. This does the same for the modules within each crate.

use crate::support::project;
use itertools::Itertools;
use petgraph::graphmap::DiGraphMap;
use std::path::Path;

type Module = Vec<String>;

/// Each module under `path` with each path that it names by `crate` or `super`. Tests are exempt.
fn imports(path: &Path, parent: &[String]) -> Vec<(Module, Module)> {
    let name = path.file_stem().unwrap().to_string_lossy().into_owned();
    let is_own = !["src", "lib", "mod"].contains(&name.as_str());
    let module = parent.iter().cloned().chain(is_own.then(|| name.clone())).collect_vec();
    if name == "tests" {
        return Vec::new();
    } else if path.is_dir() {
        return path
            .read_dir()
            .unwrap()
            .flat_map(|e| imports(&e.unwrap().path(), &module))
            .collect();
    }
    let text = std::fs::read_to_string(path).unwrap();
    // Cargo builds no unit tests for the inner crates, so one there would never run.
    assert!(!path.starts_with(project("crates")) || !text.contains("#[test]"), "{path:?}");
    let code = text.split("mod tests {").next().unwrap().lines();
    let code = code.map(|line| line.split("//").next().unwrap()).join(" ");
    // A word that ends in `::` opens a group, and goes before the other words of its statement.
    let words = code.split(';').flat_map(|statement| {
        let words = statement.split(|c: char| !c.is_alphanumeric() && !"_:".contains(c));
        let group = words.clone().find(|word| statement.contains("use ") && word.ends_with("::"));
        words.map(move |word| format!("{}{word}", group.unwrap_or_default()))
    });
    let target = |word: String| {
        let path = word.split("::").map(String::from).collect_vec();
        let ups = path.iter().take_while(|segment| *segment == "super").count();
        let base = if path[0] == "crate" { 0 } else { module.len().checked_sub(ups)? };
        (path[0] == "crate" || ups > 0).then(|| [&module[..base], &path[ups.max(1)..]].concat())
    };
    words.filter_map(target).map(|target| (module.clone(), target)).collect()
}

/// The sets of files or folders that import each other.
fn cycles(imports: &[(Module, Module)]) -> Vec<Vec<&[String]>> {
    let siblings = imports.iter().filter_map(|(from, to)| {
        let fork = from.iter().zip(to).position(|(a, b)| a != b)?;
        Some((&from[..=fork], &to[..=fork]))
    });
    let sets = petgraph::algo::tarjan_scc(&DiGraphMap::<_, ()>::from_edges(siblings));
    sets.into_iter().filter(|set| set.len() > 1).collect()
}

#[test]
fn no_modules_import_each_other() {
    for folder in [
        ".",
        "oracle",
        "crates/game",
        "crates/bdd",
        "crates/language",
        "crates/verify",
        "crates/python",
    ] {
        let mut found = imports(&project(folder).join("src"), &[]);
        assert!(cycles(&found).is_empty(), "{folder}: {:?}", cycles(&found));
        found.extend(found.clone().into_iter().map(|(from, to)| (to, from)));
        assert!(!cycles(&found).is_empty(), "no import of {folder} is seen");
    }
}

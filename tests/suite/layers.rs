//! The source's modules use each other in one direction only.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use crate::common::root;

/// The files at or under a module's path, tests aside.
fn files_of(module: &Path) -> Vec<PathBuf> {
    let Ok(entries) = std::fs::read_dir(module) else {
        return Some(module.with_extension("rs"))
            .into_iter()
            .filter(|file| file.exists())
            .collect();
    };
    let modules: BTreeSet<_> =
        entries.map(|entry| entry.unwrap().path().with_extension("")).collect();
    modules.iter().filter(|path| !path.ends_with("tests")).flat_map(|path| files_of(path)).collect()
}

/// Whether a module's code names another, by a path that starts with `prefix`.
fn uses(module: &Path, prefix: &str, other: &str) -> bool {
    let is_part = |character: char| character.is_alphanumeric() || character == '_';
    files_of(module).iter().any(|file| {
        let text = std::fs::read_to_string(file).unwrap();
        let code: String =
            text.lines().filter(|line| !line.trim_start().starts_with("//")).collect();
        code.split(prefix).skip(1).any(|rest| match rest.strip_prefix('{') {
            Some(list) => {
                list.split(';').next().unwrap().split(|c| !is_part(c)).any(|word| word == other)
            }
            None => rest.split(|c| !is_part(c)).next() == Some(other),
        })
    })
}

#[test]
fn a_module_uses_only_those_before_it() {
    let source = root().join("src");
    let library = std::fs::read_to_string(source.join("lib.rs")).unwrap();
    let order: Vec<_> = library
        .lines()
        .filter_map(|line| line.trim_start_matches("pub ").strip_prefix("mod ")?.strip_suffix(';'))
        .collect();
    assert!(order.len() > 10 && uses(&source.join("optimize"), "crate::", "ir"));
    for (index, module) in order.iter().enumerate() {
        for later in &order[index + 1..] {
            assert!(!uses(&source.join(module), "crate::", later), "{module} uses {later}");
        }
    }
}

#[test]
fn no_two_files_of_a_folder_use_each_other() {
    let modules: Vec<_> =
        files_of(&root().join("src")).iter().map(|file| file.with_extension("")).collect();
    let name = |module: &Path| module.file_name().unwrap().to_str().unwrap().to_owned();
    for one in &modules {
        for other in modules.iter().filter(|other| one < *other && one.parent() == other.parent()) {
            let is_circle =
                uses(one, "super::", &name(other)) && uses(other, "super::", &name(one));
            assert!(!is_circle, "{} and {}", one.display(), other.display());
        }
    }
}

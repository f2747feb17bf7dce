//! The commands in the README and the docs, run as they are written.
//!
//! In a `console` block, a line that begins with `$ ` is a command, and the lines up to the next
//! are all that it prints. A block whose first line is `# NAME.kasm` is a file to save.

use pretty_assertions::assert_eq;

use crate::common::shell::Folder;
use crate::common::*;

/// Returns how many commands ran.
fn follow(page: &str) -> usize {
    let folder = Folder::new();
    folder.sh(&format!("cp -R '{}' samples", root().join("samples").display())).ok();
    let mut commands = 0;
    for block in page.split("```").skip(1).step_by(2) {
        let (language, content) = block.split_once('\n').unwrap();
        if let Some(name) = content
            .lines()
            .next()
            .and_then(|first| first.strip_prefix("# "))
            .filter(|name| name.ends_with(".kasm"))
        {
            folder.write(name, content);
        }
        for step in format!("\n{content}").split("\n$ ").skip(1).filter(|_| language == "console") {
            let (command, expected) = step.split_once('\n').unwrap_or((step, ""));
            let finished = folder.sh(&format!("{{ {command}; }} 2>&1"));
            assert_eq!(
                String::from_utf8_lossy(&finished.stdout).trim_end(),
                expected.trim_end(),
                "$ {command}"
            );
            assert_eq!(finished.code != Some(0), expected.contains("error"), "$ {command}");
            commands += 1;
        }
    }
    commands
}

#[test]
fn the_commands_shown_print_what_the_pages_say() {
    for page in
        files_in(&root().join("docs"), &["md"]).into_iter().chain([root().join("README.md")])
    {
        let commands = follow(&std::fs::read_to_string(&page).unwrap());
        assert!(commands >= 3 || !(page.ends_with("README.md") || page.ends_with("tutorial.md")));
    }
}

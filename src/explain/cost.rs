//! What a program costs in commands, and needs in cells.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::fmt::Write;

use crate::ast::{self, Command, Program};
use crate::base::error::Result;
use crate::compile::backend::Build;
use crate::ir::words::Found;
use crate::tape::Dialect;
use crate::tape::computer::{self, Written};

struct Row {
    name: String,
    /// In KaoLang and in Brainfuck.
    commands: [usize; 2],
}

/// Without the stops, which a file cannot spell.
fn length(commands: &[Command]) -> usize {
    commands.iter().filter(|&&command| command != Command::Fail).count()
}

fn rows(build: &Build, dialects: &[Written; 2]) -> Vec<Row> {
    let row = |name: &str, count: &dyn Fn(&Written) -> usize| Row {
        name: name.to_owned(),
        commands: dialects.each_ref().map(count),
    };
    let mut by_author: BTreeMap<String, [usize; 2]> = BTreeMap::new();
    for case in 0..build.image.cases.len() {
        let counts = by_author.entry(build.author_of(case)).or_default();
        for (commands, written) in counts.iter_mut().zip(dialects) {
            let range = &written.ranges[case];
            *commands += length(&written.commands[range.start as usize..range.end as usize]);
        }
    }
    let mut rows: Vec<Row> =
        by_author.into_iter().map(|(name, commands)| Row { name, commands }).collect();
    rows.sort_by_key(|row| Reverse(row.commands));
    rows.push(row("the first values", &|written| length(&written.commands[..written.start])));
    let all = row("in all", &|written| length(&written.commands));
    let rest = [0, 1].map(|dialect| {
        all.commands[dialect] - rows.iter().map(|row| row.commands[dialect]).sum::<usize>()
    });
    rows.push(Row { name: "the choices and the shared routines".to_owned(), commands: rest });
    rows.retain(|row| row.commands != [0, 0]);
    rows.push(all);
    rows
}

pub(super) fn of_build(build: &Build) -> Result<String> {
    let dialects = [
        computer::write(&build.image, Dialect::Bitwise)?,
        computer::write(&build.image, Dialect::Counting)?,
    ];
    let mut text = format!("{:>10} {:>10}  commands for\n", "KaoLang", "Brainfuck");
    for Row { name, commands: [kaolang, brainfuck] } in rows(build, &dialects) {
        _ = writeln!(text, "{kaolang:>10} {brainfuck:>10}  {name}");
    }
    if !build.image.has_computer() {
        return Ok(text);
    }
    let globals = build.globals_size();
    _ = match build.sites.stack_need {
        Some(stack) => writeln!(
            text,
            "\nWithout a heap it reaches at most {} cells: the globals take {globals} bytes, and the stack {stack}.",
            build.cells_for(globals.max(stack))
        ),
        None => writeln!(
            text,
            "\nWithout a heap it reaches {} cells, while its stack is within the {globals} bytes of its globals.\n\
             The stack's depth is known only as it runs, and each further byte takes three cells.",
            build.cells_for(globals)
        ),
    };
    Ok(text)
}

pub(super) fn of_commands(program: &Program, found: Option<&Found>) -> String {
    let commands = &program.commands;
    let loops = commands.iter().filter(|&&command| command == Command::Open).count();
    let mut text = format!("commands: {}\nloops: {loops}\n", length(commands));
    if let Some(found) = found {
        _ = writeln!(text, "cases: {}", found.code.cases.len());
    }
    _ = if !ast::roams(commands) {
        let (first, last) = span(commands);
        writeln!(text, "cells: from {first} to {last}, at most")
    } else {
        writeln!(text, "cells: known only as it runs, since a loop moves the pointer")
    };
    text
}

/// The first and the last cell, if no loop moves the pointer.
fn span(commands: &[Command]) -> (isize, isize) {
    let (mut pointer, mut first, mut last) = (0, 0, 0);
    for &command in commands {
        pointer += isize::from(command == Command::Right) - isize::from(command == Command::Left);
        first = first.min(pointer);
        last = last.max(pointer);
    }
    (first, last)
}

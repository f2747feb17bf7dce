//! Turns each word into commands.

use std::collections::BTreeMap;
use std::ops::Range;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::command;
use super::frames::{FIRST_FILE, Frames};
use super::lexer::{Kind, Token};
use super::meaning::{Block, Checked, KEYWORDS, Keyword, Macro, Meaning, problem};
use super::pointer::{Drift, Place, Pointer};
use crate::ast::Command;
use crate::base::diagnostic::Finding;
use crate::base::error::Result;
use crate::base::limits;
use crate::parse::{Collector, Headers};
use crate::tape::constants::Routes;

/// From one named cell to the next. No standard word borrows more than the cells between.
const CELL_SPACING: i64 = 5;

const UNKNOWN_PLACE: &str = "the way to this cell is not known here";

pub(super) struct Expander<'c, 'a> {
    collector: &'c mut Collector<'a>,
    headers: Option<&'c Headers>,
    frames: Frames,
    pointer: Pointer,
    routes: Routes,
    /// The named cells, and the place of the next.
    cells: BTreeMap<i64, String>,
    next_cell: i64,
    /// The word of the first file that commands count for now.
    site: Range<usize>,
    warned: FxHashSet<usize>,
    /// Set if reading cannot go on.
    is_over: bool,
}

impl<'c, 'a> Expander<'c, 'a> {
    pub(super) fn new(
        collector: &'c mut Collector<'a>,
        headers: Option<&'c Headers>,
    ) -> Result<Self> {
        let mut frames = Frames::new(collector.source)?;
        frames.in_standard_file(|frames| {
            while let Some(word) = frames.take_if(|_, _| true) {
                assert!(frames.define_macro(&word.span, "").is_ok(), "it has only sound macros");
            }
        });
        let (cells, site, warned) = Default::default();
        let (pointer, routes) = (Pointer::new(), Routes::new());
        Ok(Self {
            collector,
            headers,
            frames,
            pointer,
            routes,
            cells,
            next_cell: 0,
            site,
            warned,
            is_over: false,
        })
    }

    pub(super) fn run(mut self) {
        while !self.is_over && !self.collector.findings.is_flooded() {
            let outcome = match self.frames.next() {
                Ok(Some(token)) => self.word(&token),
                Ok(None) => break,
                Err(problem) => Err(problem),
            };
            if let Err(problem) = outcome {
                self.collector.findings.report(self.frames.finding(problem));
                if self.frames.is_outermost() {
                    self.frames.pass_operands();
                } else {
                    // The rest of the macro is missing, and with it perhaps a definition or a move.
                    self.is_over = true;
                }
            }
        }
        self.collector
            .name_cells(self.cells.into_iter().map(|(index, name)| (name, index as isize)));
    }

    fn word(&mut self, token: &Token) -> Checked<()> {
        let word = &token.span;
        if let Some(command) = command(self.frames.bytes(word)) {
            let times = self.frames.count(self.pointer.here())?;
            self.begin(word.start..self.frames.offset(), false);
            return self.emit(word, command, times);
        }
        self.collector.expect_other_words();
        match self.frames.look_up(&self.frames.spelled(word)).cloned() {
            Some(Meaning::Keyword(keyword)) => self.keyword(word, keyword),
            Some(Meaning::Macro(called)) => self.call(word, &called),
            Some(Meaning::Block(block)) => {
                let times = self.frames.count(self.pointer.here())?;
                self.expand(word, block, times)
            }
            _ => self.frames.no_word(token),
        }
    }

    /// The commands that follow are this word's, unless it is within a macro.
    fn begin(&mut self, word: Range<usize>, is_compound: bool) {
        match self.frames.site() {
            Some(site) if *site == self.site => return,
            Some(site) => self.site = site.clone(),
            None => self.site = word,
        }
        self.collector.begin_word(self.site.clone(), is_compound && self.frames.site().is_none());
    }

    fn emit(&mut self, word: &Range<usize>, command: Command, times: usize) -> Checked<()> {
        if self.collector.commands.len() + times > limits::REPEATED_COMMANDS {
            self.is_over = true;
            let message = format!(
                "the repeat counts add up to more than the limit of {} commands",
                limits::REPEATED_COMMANDS
            );
            return problem(&(word.start..self.frames.offset()), message, "use a loop");
        } else if self.collector.commands.try_reserve(times).is_err() {
            self.is_over = true;
            return problem(word, "there is no memory for so many commands", "");
        }
        // Each bracket has to find its partner.
        let (runs, length) =
            if matches!(command, Command::Open | Command::Close) { (times, 1) } else { (1, times) };
        for _ in 0..runs {
            self.collector.push_run(command, length, &self.site);
            if let Some(Drift { used_at, loop_at }) = self.pointer.pass(command, length, &self.site)
            {
                self.collector.findings.report(Finding::error(
                    used_at,
                    UNKNOWN_PLACE,
                    self.help_on_loop(&loop_at),
                ));
            }
        }
        Ok(())
    }

    fn help_on_loop(&self, span: &Range<usize>) -> String {
        let at = self.frames.position(FIRST_FILE, span.start);
        format!(
            "the loop at {at} does not end on the cell where it begins\ngo back before its `end`, or say where the pointer is with `at NAME`"
        )
    }

    fn emit_move(&mut self, word: &Range<usize>, distance: i64) -> Checked<()> {
        self.emit(
            word,
            if distance < 0 { Command::Left } else { Command::Right },
            distance.unsigned_abs() as usize,
        )
    }

    fn emit_route(&mut self, word: &Range<usize>, from: Option<u8>, to: u8) -> Checked<()> {
        let route = self.routes.between(from, to).to_vec();
        route.into_iter().try_for_each(|command| self.emit(word, command, 1))
    }

    fn expand(&mut self, word: &Range<usize>, block: Block, times: usize) -> Checked<()> {
        self.frames.enter(word, block, times, FxHashMap::default())
    }

    /// Takes an `else`, if a macro has `_else` after this name and one more parameter.
    fn macro_for_else(&mut self, name: &str, operands: usize) -> Option<(Rc<Macro>, Range<usize>)> {
        self.frames
            .peek()
            .filter(|next| self.frames.bytes(&next.span).eq_ignore_ascii_case(b"else"))?;
        let other = match self.frames.look_up(&format!("{name}_else"))? {
            Meaning::Macro(other) if other.parameters.len() == operands + 1 => other.clone(),
            _ => return None,
        };
        Some((other, self.frames.take_if(|_, _| true)?.span))
    }

    fn call(&mut self, word: &Range<usize>, called: &Macro) -> Checked<()> {
        let (name, here) = (self.frames.spelled(word), self.pointer.here());
        let usage = || format!("{name} {}", called.parameters.join(" ").to_uppercase());
        let (mut values, mut end) = (Vec::new(), word.end);
        for _ in &called.parameters {
            let (value, span) = self.frames.operand(word, &usage, here)?;
            if self.frames.bytes(&span) != b"{"
                && values.iter().all(|it| !matches!(it, Meaning::Block(_)))
            {
                end = span.end;
            }
            values.push(value);
        }
        let other = self.macro_for_else(&name, values.len());
        if let Some((_, word)) = &other {
            values.push(self.frames.operand(word, &|| "else { write }".to_owned(), here)?.0);
        }
        let called = other.as_ref().map_or(called, |(other, _)| other);
        let times = if values.is_empty() { self.frames.count(here)? } else { 1 };
        self.begin(word.start..if values.is_empty() { self.frames.offset() } else { end }, true);
        let body = Block { site: Some(self.site.clone()), ..called.body.clone() };
        self.frames.enter(
            word,
            body,
            times,
            called.parameters.iter().cloned().zip(values).collect(),
        )
    }

    fn keyword(&mut self, word: &Range<usize>, keyword: Keyword) -> Checked<()> {
        let (_, name, example, _) = KEYWORDS[keyword as usize];
        let (usage, here) = (|| example.to_owned(), self.pointer.here());
        match keyword {
            Keyword::Macro | Keyword::Const | Keyword::Cell => {
                return self.definition(word, keyword);
            }
            Keyword::Debug => {
                self.begin(word.clone(), false);
                self.collector.mark();
                return Ok(());
            }
            _ => {}
        }
        let (operand, span) = self.frames.operand(word, &usage, here)?;
        self.begin(
            word.start..span.end,
            !matches!(keyword, Keyword::At | Keyword::Borrows | Keyword::Include),
        );
        match (keyword, operand) {
            (Keyword::Go, Meaning::Cell(place)) => {
                let distance = self.distance_to(&span, place)?;
                self.emit_move(word, distance)
            }
            (Keyword::At, Meaning::Cell(place)) => self.pointer.assume(place).or_else(|distance| {
                let side = if distance < 0 { "left" } else { "right" };
                problem(
                    &span,
                    format!("the pointer is {} to the {side} of this cell", distance.abs()),
                    "to move there, use `go`",
                )
            }),
            (Keyword::Set, Meaning::Number(number)) => {
                self.borrow(word, 0)?;
                self.emit_route(word, None, byte(number, &span)?)
            }
            (Keyword::Set, Meaning::Cell(place)) => self.copy_from(word, &span, place),
            (Keyword::Print, Meaning::Text(text)) => self.print(word, &text),
            (Keyword::Print, Meaning::Number(number)) => self.print(word, &[byte(number, &span)?]),
            (Keyword::Print, Meaning::Cell(_)) => problem(
                &span,
                "`print` cannot take a cell",
                "go there, and use `decimal` for its number or `write` for its byte",
            ),
            (Keyword::Borrows, Meaning::Number(count @ 0..)) => self.borrow(word, count),
            (Keyword::Include, Meaning::Text(file)) => {
                self.include(word, &span, &String::from_utf8_lossy(&file))
            }
            (Keyword::Repeat, Meaning::Number(times @ 0..)) => match self
                .frames
                .operand(word, &usage, here)?
            {
                (Meaning::Block(block), _) => self.expand(word, block, times as usize),
                (_, span) => {
                    problem(&span, "this is not a block", format!("it is used as in `{example}`"))
                }
            },
            (_, Meaning::Number(..0)) => {
                problem(&span, format!("`{name}` cannot take a negative number"), "")
            }
            (_, other) => problem(
                &span,
                format!("`{name}` cannot take {}", other.kind()),
                format!("it is used as in `{example}`"),
            ),
        }
    }

    fn definition(&mut self, word: &Range<usize>, keyword: Keyword) -> Checked<()> {
        let ((_, _, example, _), here) = (KEYWORDS[keyword as usize], self.pointer.here());
        match keyword {
            Keyword::Macro => self.frames.define_macro(word, example)?,
            Keyword::Const => {
                let (name, span) = self.frames.needed_name(word, example)?;
                self.frames.take_if(|frames, token| {
                    token.kind == Kind::Word && frames.bytes(&token.span) == b"="
                });
                let (value, _) = self.frames.operand(word, &|| example.to_owned(), here)?;
                self.frames.define(&span, name, value)?;
            }
            _ => {
                let mut next = Some(self.frames.needed_name(word, example)?);
                while let Some((name, span)) = next {
                    self.define_cell(name, &span)?;
                    next =
                        if self.frames.is_before_word() { None } else { self.frames.new_name()? };
                }
            }
        }
        if self.frames.site().is_none() {
            self.collector.pass_over(word.start..self.frames.offset());
        }
        Ok(())
    }

    fn define_cell(&mut self, name: String, span: &Range<usize>) -> Checked<()> {
        let given = self.frames.optional_number(self.pointer.here())?;
        let index = given.as_ref().map_or(self.next_cell, |&(index, _)| index);
        if let Some(other) = self.cells.insert(index, name.clone()) {
            let help = format!(
                "a number after a name is the cell's place, and not its value; for a second name, use `const {name} {other}`"
            );
            return problem(
                given.as_ref().map_or(span, |(_, span)| span),
                format!("cell {index} is `{other}` already"),
                help,
            );
        }
        self.next_cell = self.next_cell.max(index + CELL_SPACING);
        self.frames.define(span, name, Meaning::Cell(Place::on_tape(index)))
    }

    fn distance_to(&mut self, span: &Range<usize>, place: Place) -> Checked<i64> {
        match self.pointer.distance_to(place, &self.site) {
            Some(distance) => Ok(distance),
            None => problem(span, UNKNOWN_PLACE, self.help_on_loop(&self.pointer.lost_at)),
        }
    }

    fn copy_from(&mut self, word: &Range<usize>, span: &Range<usize>, place: Place) -> Checked<()> {
        self.borrow(word, 0)?;
        let distance = self.distance_to(span, place)?;
        for distance in [distance, -distance].into_iter().filter(|&distance| distance != 0) {
            self.emit_move(word, distance)?;
            self.emit(word, Command::Copy, 1)?;
        }
        Ok(())
    }

    fn print(&mut self, word: &Range<usize>, text: &[u8]) -> Checked<()> {
        self.borrow(word, 1)?;
        self.emit_move(word, 1)?;
        let mut held = None;
        for &byte in text {
            self.emit_route(word, held.replace(byte), byte)?;
            self.emit(word, Command::Write, 1)?;
        }
        self.emit_move(word, -1)
    }

    fn borrow(&mut self, word: &Range<usize>, count: i64) -> Checked<()> {
        if self.pointer.is_register_full == Some(true) {
            return problem(
                word,
                "this word needs an empty register, and a `copy` has filled it",
                "use the value first, with `copy` or `nand`",
            );
        }
        let named = self
            .pointer
            .index()
            .and_then(|index| self.cells.range(index + 1..index + 1 + count).next());
        if let Some((_, name)) = named.filter(|_| self.warned.insert(self.site.start)) {
            let message = format!("this word overwrites the cell `{name}`");
            let help = format!(
                "it borrows the cells to its right; `cell` without a number keeps {} free",
                CELL_SPACING - 1
            );
            self.collector.findings.report(Finding::warning(self.site.clone(), message, help));
        }
        Ok(())
    }

    fn include(&mut self, word: &Range<usize>, span: &Range<usize>, name: &str) -> Checked<()> {
        let found = self.headers.map(|headers| headers.find(name, Some(self.frames.file().name())));
        self.is_over = !matches!(found, Some(Ok(Some(_))));
        match found {
            Some(Ok(Some(source))) => self.frames.include(word, self.site.clone(), source),
            Some(Ok(None)) => problem(
                span,
                "cannot find this file",
                "it is looked for beside the file that names it, and in each folder of `-I`",
            ),
            Some(Err(error)) => problem(span, format!("cannot read this file: {error}"), ""),
            None => problem(span, "no other file can be read here", "put its text in this one"),
        }
    }
}

fn byte(number: i64, span: &Range<usize>) -> Checked<u8> {
    match number {
        -128..=255 => Ok(number as u8),
        _ => problem(
            span,
            format!("{number} does not fit a cell"),
            "a cell holds 0 to 255, and -1 stands for 255",
        ),
    }
}

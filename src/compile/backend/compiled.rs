//! A compiled program: its image, and what tells a place on the tape from a place in the source.

use std::any::Any;
use std::ops::Range;
use std::sync::Arc;

use indoc::formatdoc;
use rustc_hash::FxHashMap;

use super::authors::Authors;
use super::codegen::FIRST_OWN_CASE;
use super::codegen::sites::{Role, Site, Sites};
use super::ir::{HEAP, START};
use super::span::Span;
use super::stages::Stages;
use crate::ast::language::Language;
use crate::ast::{Annotations, Command, Compiled, Program};
use crate::base::diagnostic::{Diagnostic, Finding};
use crate::base::error::{Error, Result};
use crate::source::Source;
use crate::tape::computer::{self, Image, Operation, Selector, TODAY, Word, memory};
use crate::tape::{Cell, Dialect};

#[derive(Debug)]
pub(crate) struct Build {
    pub image: Image,
    pub sites: Sites,
    pub authors: Authors,
    pub stages: Option<Stages>,
    /// For each stop in the KaoLang, an operation that leads there.
    pub stopped_by: Vec<Operation>,
    /// The program's own files, by number.
    pub sources: Vec<Source>,
}

/// A call in progress.
pub(crate) struct Call<'a> {
    pub site: &'a Site,
    pub frame: u32,
}

/// The computer's state, read from the cells of a tape that runs the KaoLang.
#[derive(Clone, Copy)]
pub(crate) struct State<'a> {
    pub build: &'a Build,
    pub cell: &'a dyn Fn(isize) -> u8,
}

impl<'a> State<'a> {
    pub(crate) fn tape_cell(self, cell: Cell) -> isize {
        cell.0 - self.build.image.leftmost(&TODAY.plan).0
    }

    pub(crate) fn word(self, word: Word) -> u32 {
        let byte = |byte: usize| (self.cell)(self.tape_cell(TODAY.plan.cell(word, byte)));
        u32::from_le_bytes(std::array::from_fn(byte))
    }

    pub(crate) fn byte_at(self, address: u32) -> Option<u8> {
        memory::MAP
            .is_valid(address)
            .then(|| (self.cell)(self.tape_cell(memory::MAP.cell_of(address))))
    }

    pub(crate) fn word_at(self, address: u32) -> Option<u32> {
        (0..4).rev().try_fold(0, |value, byte| {
            Some(value << 8 | u32::from(self.byte_at(address.wrapping_add(byte))?))
        })
    }

    pub(crate) fn case_of(self, code: u32) -> Option<usize> {
        let numbering = TODAY.plan.numbering(Selector::Counter, Dialect::Bitwise);
        let numbering = numbering.holding(self.build.image.cases.len());
        numbering.index(code).filter(|&index| numbering.code(index) == code)
    }

    /// The call that returns to a code.
    fn caller(self, way_back: u32) -> Option<&'a Site> {
        self.build.sites.leading_to(self.case_of(way_back)?).filter(|site| site.role == Role::Call)
    }

    /// From the innermost outwards, for as far as they can be followed.
    pub(crate) fn calls(self, innermost: &'a Site) -> impl Iterator<Item = Call<'a>> {
        let sites = &self.build.sites;
        let [mut stack, mut frame_register] =
            [sites.stack, sites.frame].map(|word| word.map_or(0, |word| self.word(word)));
        let mut next = Some(innermost);
        std::iter::from_fn(move || {
            let site = next?;
            let layout = &sites.frames[site.function as usize];
            let frame = if layout.moves_stack { frame_register } else { stack };
            let in_frame = || self.word_at(frame.wrapping_add(layout.way_back?));
            let way_back = site.way_back.map(|word| self.word(word)).or_else(in_frame);
            next = way_back.filter(|_| site.function != START).and_then(|code| self.caller(code));
            stack = frame.wrapping_add(layout.size);
            if layout.moves_stack {
                frame_register = self.word_at(frame).unwrap_or(0);
            }
            Some(Call { site, frame })
        })
    }

    /// What has stopped the program, and where.
    pub(crate) fn fault(self, stop: usize) -> (&'a str, Option<&'a Site>) {
        let operation = self.build.stopped_by[stop];
        let sites = &self.build.sites;
        let case = self.case_of(self.word(Word::COUNTER));
        let cause = operation.fault().unwrap_or_default();
        // The case that has stopped it leads to the one that the counter names.
        let alarm = case.and_then(|case| sites.of_cases.get(case.checked_sub(1)?));
        let is_alarm = operation == Operation::Alarm;
        // After a call that has led nowhere, its way back is still in A.
        let caller = || self.caller(self.word(Word::A));
        match (alarm, &sites.of_cases[0].role) {
            (Some(site @ Site { role: Role::Fault(message), .. }), _) if is_alarm => {
                (&**message, Some(site))
            }
            (_, Role::Fault(null_call)) if is_alarm => (&**null_call, caller()),
            _ if operation == Operation::Fault => (cause, caller()),
            _ => (cause, case.and_then(|case| sites.leading_to(case))),
        }
    }

    /// The place in the program's own files that has led to a site.
    fn own_place(self, site: &'a Site) -> Option<Span> {
        /// No chain of calls within the library is longer.
        const DEEPEST: usize = 64;
        self.calls(site).map(|call| call.site.at).take(DEEPEST).find(|at| !at.is_in_library())
    }

    /// The text that the register of that name leads to.
    fn place(self) -> Option<String> {
        let first = self.word(self.build.sites.place?);
        let bytes = (first..).map_while(|address| self.byte_at(address).filter(|&byte| byte != 0));
        String::from_utf8(bytes.collect()).ok().filter(|text| !text.is_empty())
    }
}

/// A build as a program in KaoLang's commands.
pub(crate) struct Written {
    pub program: Program,
    pub build: Arc<Build>,
    /// For each case, the indices of its commands.
    pub ranges: Vec<Range<u32>>,
}

impl Build {
    pub(crate) fn write(mut self, language: Language, annotate: bool) -> Result<Written> {
        let computer::Written { commands, stops, stopped_by, ranges, .. } =
            computer::write(&self.image, Dialect::Bitwise)?;
        self.stopped_by = stopped_by;
        let mut program = Program { stops, ..Program::new(language, commands) };
        if annotate {
            program.annotations = super::map::annotations(&self.sites, &self.sources, &ranges);
        }
        let build = Arc::new(self);
        program.compiled = Some(build.clone());
        Ok(Written { program, build, ranges })
    }

    pub(crate) fn of(program: &Program) -> Option<&Self> {
        let compiled: &dyn Any = program.compiled.as_deref()?;
        compiled.downcast_ref()
    }

    /// The function of the source that a case comes from, for a report.
    pub(crate) fn author_of(&self, case: usize) -> String {
        let Some(&Site { at, .. }) = self.sites.of_cases.get(case) else {
            return "floating point".to_owned();
        };
        match self.authors.of(at) {
            _ if case < FIRST_OWN_CASE => "what is said after a fault".to_owned(),
            name if at.is_in_library() => format!("{name} (library)"),
            name => name.to_owned(),
        }
    }

    /// A line of the program's own files, with its place.
    pub(crate) fn line_at(&self, at: Span) -> String {
        let source = &self.sources[at.file as usize];
        let before = &source.text()[..at.start as usize];
        let start = memchr::memrchr2(b'\n', b'\r', before).map_or(0, |end| end + 1);
        format!("{}:{}  {}", source.name(), at.line, super::map::line_from(source, start))
    }

    pub(crate) fn globals_size(&self) -> u32 {
        self.sites.globals[HEAP as usize].map_or(0, |heap| heap - memory::HEAP_START)
    }

    /// How much tape it takes if the longer of its two tracks has so many bytes in use.
    pub(crate) fn cells_for(&self, bytes: u32) -> isize {
        let last = memory::MAP.cell_of(memory::HEAP_START + bytes + memory::MAP.frame_elements);
        last.0 - self.image.leftmost(&TODAY.plan).0 + 1
    }

    /// What an interpreter of Brainfuck has to offer.
    fn needs(&self) -> String {
        let cells = self.cells_for(self.globals_size());
        formatdoc! {"
            needs cells of 8 bits that wrap
            needs 0 or no change at the end of input
            needs {cells} cells to the right and three more for each byte of heap or stack"}
    }

    fn located(&self, at: Span, cause: &str) -> Diagnostic {
        let (source, finding) = (
            &self.sources[at.file as usize],
            Finding::error(at.start as usize..at.end as usize, cause, ""),
        );
        Diagnostic::locate_all(source.name(), source.text(), vec![finding], false).remove(0)
    }

    /// The first file goes without its name, which the caller knows.
    fn headline(&self, at: Span, found: &Diagnostic) -> String {
        if at.file == 0 {
            format!("{}:{}: {}", found.line(), found.column(), found.message())
        } else {
            found.to_string()
        }
    }
}

impl Compiled for Build {
    fn counting_commands(&self, annotate: bool) -> Result<(Vec<Command>, Annotations)> {
        let written = computer::write(&self.image, Dialect::Counting)?;
        let mut annotations = Annotations::default();
        if annotate {
            annotations = super::map::annotations(&self.sites, &self.sources, &written.ranges);
            if self.image.has_computer() {
                let (_, first) = &mut annotations.captions[0];
                *first = format!("{}\n{first}", self.needs()).into();
            }
        }
        Ok((written.commands, annotations))
    }

    fn fault_at(&self, stop: usize, cell: &dyn Fn(isize) -> u8) -> Error {
        let (state, operation) = (State { build: self, cell }, self.stopped_by[stop]);
        let (cause, site) = state.fault(stop);
        if let Some(epilogue) = self.sites.epilogue {
            let cause = operation.trap().map_or(cause, epilogue.cause_of);
            let place = state.place().map_or_else(String::new, |place| format!(" in {place}"));
            return Error::Failed(format!("{cause}{place}"));
        }
        let Some(at) = site.and_then(|site| state.own_place(site)) else {
            return Error::Failed(cause.to_owned());
        };
        let found = self.located(at, cause);
        Error::Failed(format!("{}\n{}", self.headline(at, &found), found.marked_line()))
    }

    fn faults(&self) -> Option<FxHashMap<usize, String>> {
        if self.sites.epilogue.is_some() {
            return None;
        }
        let mut faults = FxHashMap::default();
        for (case, site) in self.sites.of_cases.iter().enumerate() {
            match &site.role {
                Role::Fault(cause) if case == 0 || site.at.is_in_library() => {
                    faults.insert(case, cause.to_string())
                }
                Role::Fault(cause) => {
                    faults.insert(case, self.headline(site.at, &self.located(site.at, cause)))
                }
                _ => None,
            };
        }
        Some(faults)
    }
}

//! A run of cases as one function. Each stretch of steps stands behind the end of a block, so that a
//! jump forwards is a branch.

use std::ops::Range;

use rustc_hash::FxHashMap;
use wasm_encoder::BlockType::Empty;
use wasm_encoder::{Function, ValType};

use super::arithmetic::{FIRST_FREE_LOCAL, LOCALS};
use super::floats::Registers;
use super::places::{self, Places, Simple};
use super::shape::{self, Shape};
use super::steps::{Numbers, OFFSET, Steps};
use super::{
    DEEPEST, DEPTH, DONE, EXPECTED_CODE, NEXT, Sink, call_part, driver_index, function_index,
    leave_undone, sweep,
};
use crate::emit::marks::Mark;
use crate::emit::wasm::functions::Part;
use crate::emit::wasm::layout::{Global, Layout, at};
use crate::ir::steps::{Step, Stretch};
use crate::ir::words::WholeWordCode;
use crate::optimize::words::flow;
use crate::tape::computer::Word;

/// It holds its global.
const FUEL: u32 = OFFSET + 1;
const A: u32 = FUEL + 1;
const FIRST_COPY: u32 = A + 1;
const FIRST_VALUE: u32 = FIRST_COPY + MOST_PINNED as u32;

/// A loop has copies of so many words. More would not fit in a processor's registers.
const MOST_PINNED: usize = 6;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Label {
    /// The loop that begins by going to the case in [`NEXT`].
    Table,
    /// Behind it is the way out for a case that the table lacks.
    Unlisted,
    Before(u32),
    Loop(u32),
    If,
}

struct Writer<'a> {
    layout: &'a Layout,
    shape: &'a Shape,
    cases: Range<u32>,
    steps: Steps<'a>,
    /// Whether it has no call, jump table or loop, and so needs no fuel and no depth.
    is_brief: bool,
    /// The blocks that are open, from the outermost, and where each is among them.
    open: Vec<Label>,
    levels: FxHashMap<Label, usize>,
    marks: Vec<Mark>,
}

fn is_brief(stretch: &Stretch, shape: &Shape) -> bool {
    let last = stretch.last_case;
    let is_backwards = |step: &Step| match *step {
        Step::Jump { target, .. } | Step::Branch { target, .. } => target <= last,
        _ => false,
    };
    shape.ways_back[last as usize].is_none() && !stretch.steps.iter().any(is_backwards)
}

/// The stretches in groups, each of which is one loop or else one stretch.
fn groups<'a>(mut stretches: &'a [&'a Stretch], shape: &Shape) -> Vec<&'a [&'a Stretch]> {
    let mut groups = Vec::new();
    while let Some(top) = stretches.first().map(|first| first.first_case) {
        let end = shape.loop_ends[top as usize].unwrap_or(top);
        let (group, rest) =
            stretches.split_at(stretches.partition_point(|it| it.first_case <= end));
        groups.push(group);
        stretches = rest;
    }
    groups
}

pub(super) fn write(
    whole: &WholeWordCode,
    layout: &Layout,
    cases: Range<u32>,
    stretches: &[Stretch],
) -> Part {
    let is_idle = |stretch: &&Stretch| matches!(stretch.steps[..], [Step::Leave { .. }]);
    let stretches: Vec<&Stretch> = stretches.iter().filter(|it| !is_idle(it)).collect();
    let numbers: Vec<Numbers> = stretches.iter().map(|stretch| Numbers::of(stretch)).collect();
    let first_float = FIRST_VALUE + numbers.iter().map(|it| it.words).max().unwrap_or(0);
    let floats = Registers::new(first_float, numbers.iter().map(|it| it.floats).max().unwrap_or(0));
    let own = [(first_float - FIRST_FREE_LOCAL, ValType::I32)];
    let locals = [&LOCALS[..], &own, &floats.declarations()].concat();
    let mut function =
        Function::new(locals.into_iter().filter(|&(count, _)| count > 0).collect::<Vec<_>>());
    let places = Places { local_of_a: Some(A), ..Places::in_memory(layout) };
    let mut writer = Writer {
        layout,
        shape: &layout.shape,
        is_brief: !cases
            .clone()
            .any(|case| layout.shape.is_named[case as usize] && case != cases.start)
            && stretches.iter().all(|stretch| is_brief(stretch, &layout.shape)),
        cases,
        steps: Steps {
            whole,
            places,
            floats,
            first_value: FIRST_VALUE,
            numbers: Numbers::default(),
            checked: None,
        },
        open: Vec::new(),
        levels: FxHashMap::default(),
        marks: Vec::new(),
    };
    let mut numbers = numbers.into_iter();
    let groups = groups(&stretches, writer.shape);
    writer.begin(&mut function.instructions(), groups.iter().map(|group| group[0].first_case));
    let mut followers = stretches.iter().skip(1).map(|stretch| stretch.first_case);
    for group in groups {
        let is_loop = writer.begin_group(&mut function.instructions(), group);
        for (number, stretch) in group.iter().enumerate() {
            if number > 0 {
                writer.close(&mut function.instructions());
            }
            writer.steps.numbers = numbers.next().expect("each stretch has its own");
            writer.stretch(&mut function, stretch, followers.next());
        }
        if is_loop {
            writer.close(&mut function.instructions());
        }
    }
    if !writer.is_brief {
        function.instructions().end();
    }
    function.instructions().unreachable().end();
    (function, writer.marks)
}

/// Pushes whether any is left. A browser uses its better code for a function only from the next call.
fn spend_fuel<'s, 'b>(sink: &'s mut Sink<'b>) -> &'s mut Sink<'b> {
    sink.local_get(FUEL).i32_const(1).i32_sub().local_tee(FUEL).i32_const(0).i32_ge_s()
}

impl Writer<'_> {
    fn open(&mut self, sink: &mut Sink<'_>, label: Label) {
        match label {
            Label::Table | Label::Loop(_) => sink.loop_(Empty),
            Label::If => sink.if_(Empty),
            _ => sink.block(Empty),
        };
        self.levels.insert(label, self.open.len());
        self.open.push(label);
    }

    fn close(&mut self, sink: &mut Sink<'_>) {
        self.open.pop().inspect(|label| _ = self.levels.remove(label));
        sink.end();
    }

    fn depth(&self, label: Label) -> Option<u32> {
        self.levels.get(&label).map(|level| (self.open.len() - 1 - level) as u32)
    }

    /// For whichever function runs next.
    fn hand_over<'s, 'b>(&self, sink: &'s mut Sink<'b>) -> &'s mut Sink<'b> {
        self.steps.places.store(sink, Word::A, |sink| _ = sink.local_get(A));
        if self.is_brief { sink } else { sink.local_get(FUEL).global_set(Global::Fuel as u32) }
    }

    fn take_over(&self, sink: &mut Sink<'_>) {
        sink.i32_const(0).i32_load(self.steps.places.stored(Word::A)).local_set(A);
        if !self.is_brief {
            sink.global_get(Global::Fuel as u32).local_set(FUEL);
        }
    }

    /// Opens a block for each group, and goes to the one of the case in [`NEXT`].
    fn begin(&mut self, sink: &mut Sink<'_>, tops: impl DoubleEndedIterator<Item = u32>) {
        self.take_over(sink);
        if !self.is_brief {
            sink.local_get(DEPTH).i32_const(DEEPEST).i32_gt_u().if_(Empty);
            sink.i32_const(1).global_set(Global::IsTooDeep as u32).local_get(NEXT).return_().end();
            self.open(sink, Label::Table);
            self.hand_over(spend_fuel(sink).i32_eqz().if_(Empty)).local_get(NEXT).return_().end();
        }
        for label in tops.rev().map(Label::Before).chain([Label::Unlisted]) {
            self.open(sink, label);
        }
        if let Some(depth) = self.depth(Label::Before(self.cases.start)) {
            sink.local_get(NEXT).i32_const(self.cases.start.cast_signed()).i32_eq().br_if(depth);
        }
        let listed = self.cases.clone().filter(|&case| self.shape.is_listed[case as usize]);
        let depths = listed.map(|case| self.depth(Label::Before(case)).unwrap_or(0));
        sink.local_get(NEXT).i32_const(2).i32_shl().i32_load16_u(at(self.layout.arms + shape::ARM));
        sink.br_table([0].into_iter().chain(depths).collect::<Vec<u32>>(), 0);
        self.close(sink);
        leave_undone(self.hand_over(sink).local_get(NEXT)).return_();
    }

    /// Says whether it is a loop.
    fn begin_group(&mut self, sink: &mut Sink<'_>, group: &[&Stretch]) -> bool {
        let top = group[0].first_case;
        let end = self.shape.loop_ends[top as usize];
        self.close(sink);
        let whole = self.steps.whole;
        if let Some(sweep) =
            whole.code.cases[top as usize].as_ref().and_then(|case| case.sweep.as_ref())
        {
            // No word has a copy here, so their locals are free.
            self.steps.places.copies.clear();
            sweep::write(sink, sweep, &self.steps.places, whole.reach.memory, FIRST_COPY);
        }
        // A call would leave the copies stale.
        let has_calls =
            group.iter().any(|it| self.shape.ways_back[it.last_case as usize].is_some());
        let mut pinned = end.filter(|_| !has_calls).map_or_else(Vec::new, |end| {
            flow::busiest_words(
                &self.steps.whole.code,
                top as usize..end as usize + 1,
                &self.shape.depths,
            )
        });
        pinned.truncate(MOST_PINNED);
        self.steps.places.pin(sink, &pinned, FIRST_COPY);
        if end.is_some() {
            self.open(sink, Label::Loop(top));
        }
        group[1..].iter().rev().for_each(|it| self.open(sink, Label::Before(it.first_case)));
        end.is_some()
    }

    fn stretch(&mut self, function: &mut Function, stretch: &Stretch, follower: Option<u32>) {
        let way_back = self.shape.ways_back[stretch.last_case as usize];
        let mut case = None;
        self.steps.checked = None;
        for (value, &step) in stretch.steps.iter().enumerate() {
            let start = function.byte_len();
            let sink = &mut function.instructions();
            match (step, way_back) {
                (Step::Pass(next), _) => case = Some(next as usize),
                (Step::Jump { .. } | Step::JumpByCode(_), Some(way_back)) => {
                    self.call(sink, step, way_back);
                    self.jump(sink, way_back, follower);
                }
                (Step::Jump { target, .. }, None) => self.jump(sink, target, follower),
                (Step::JumpByCode(code), None) => self.jump_by_code(sink, self.steps.simple(code)),
                (Step::Leave { exit }, _) => _ = self.steps.leave(sink, stretch, exit),
                (Step::Branch { condition, target, .. }, _) => {
                    self.steps.test(sink, condition);
                    self.branch(sink, target);
                }
                _ => self.steps.write(sink, stretch, value),
            }
            let bytes = start..function.byte_len();
            self.marks.extend(case.filter(|_| !bytes.is_empty()).map(|case| (case, bytes)));
        }
    }

    fn branch(&mut self, sink: &mut Sink<'_>, target: u32) {
        if let Some(depth) = self.depth(Label::Before(target)) {
            sink.br_if(depth);
            return;
        }
        self.open(sink, Label::If);
        self.jump(sink, target, None);
        self.close(sink);
    }

    fn jump(&self, sink: &mut Sink<'_>, target: u32, follower: Option<u32>) {
        if Some(target) == follower {
            return;
        } else if let Some(depth) = self.depth(Label::Before(target)) {
            sink.br(depth);
            return;
        } else if let Some(depth) = self.depth(Label::Loop(target)) {
            spend_fuel(sink).br_if(depth);
        } else if let Some(depth) =
            self.depth(Label::Table).filter(|_| self.cases.contains(&target))
        {
            sink.i32_const(target.cast_signed()).local_set(NEXT).br(depth);
            return;
        }
        self.hand_over(sink).i32_const(target.cast_signed()).return_();
    }

    fn by_counter<'s, 'b>(&self, sink: &'s mut Sink<'b>, code: Simple) -> &'s mut Sink<'b> {
        places::by_counter(sink, self.layout, |sink| _ = code.push(sink))
    }

    fn jump_by_code(&self, sink: &mut Sink<'_>, code: Simple) {
        code.push(sink).local_get(EXPECTED_CODE).i32_eq().if_(Empty);
        self.hand_over(sink).i32_const(DONE).return_().end();
        self.by_counter(sink, code).local_set(NEXT);
        if let Some(depth) = self.depth(Label::Table) {
            sink.local_get(NEXT).i32_const(self.cases.start.cast_signed()).i32_sub();
            sink.i32_const(self.cases.len() as i32).i32_lt_u().br_if(depth);
        }
        self.hand_over(sink).local_get(NEXT).return_();
    }

    fn call(&self, sink: &mut Sink<'_>, jump: Step, way_back: u32) {
        let expected = self.steps.whole.code.numbering.code(way_back as usize).cast_signed();
        let arguments = |sink: &mut Sink<'_>| {
            sink.local_get(NEXT).i32_const(expected).local_get(DEPTH).i32_const(1).i32_add();
        };
        self.hand_over(sink).block(Empty);
        match jump {
            Step::Jump { target: callee, .. } => {
                arguments(sink.i32_const(callee.cast_signed()).local_set(NEXT));
                sink.call(function_index(self.shape.part_of(callee))).local_set(NEXT);
            }
            Step::JumpByCode(code) => {
                self.by_counter(sink, self.steps.simple(code)).local_set(NEXT);
                call_part(sink, self.layout, arguments).end();
            }
            _ => unreachable!("a call is a jump"),
        }
        arguments(sink.local_get(NEXT).i32_const(DONE).i32_eq().br_if(0));
        sink.call(driver_index(self.layout)).local_tee(NEXT).i32_const(DONE).i32_eq().br_if(0);
        self.take_over(sink.local_get(NEXT).return_().end());
    }
}

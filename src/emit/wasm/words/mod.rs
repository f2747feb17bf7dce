//! [Word code](crate::ir::words) as functions, which share the work as the JIT and its interpreter do.
//!
//! Each [`part`] has a run of cases as [steps](crate::ir::steps), usually one function of the source.
//! Whatever those leave undone, the [`interpreter`] does from a [`table`] of all cases. Both take a
//! number and return the next: the index of a case, or one that is [`undone`]. The *driver* passes
//! each on.
//!
//! What looks like a call becomes one. The callee is told the code that it is expected to return to,
//! and says [`DONE`] if it does. Anything else goes to a driver, which runs until that case comes.
//! The words are in memory at all these points, so a wrong guess costs only time.

mod arithmetic;
mod floats;
mod interpreter;
pub(super) mod memory;
mod part;
mod places;
pub(super) mod shape;
mod steps;
mod sweep;
pub(super) mod table;

use wasm_encoder::BlockType::Empty;
use wasm_encoder::{Function, InstructionSink, ValType};

use super::functions::Part;
use super::layout::{Call, Global, Layout, at};
use crate::ir::steps::Stretch;
use crate::ir::words::WholeWordCode;
use crate::optimize::words::steps::Wishes;
use crate::tape::computer::Word;
use places::Places;

/// The parameters of each function here.
const NEXT: u32 = 0;
const EXPECTED_CODE: u32 = 1;
/// How many calls are in progress.
const DEPTH: u32 = 2;
/// The call of the runtime that has the same type.
pub(super) const TYPE: Call = Call::Send;

const DONE: i32 = i32::MIN;

/// Deeper calls would risk the runtime's stack. All then return, and the outermost driver goes on.
const DEEPEST: i32 = 200;

type Sink<'a> = InstructionSink<'a>;

/// The number for a case that the interpreter is to do, perhaps with its moves already made.
fn undone(case: u32, has_moved: bool) -> i32 {
    !(2 * case + u32::from(has_moved)).cast_signed()
}

/// Makes that number of the case on the stack.
fn leave_undone<'s, 'b>(sink: &'s mut Sink<'b>) -> &'s mut Sink<'b> {
    sink.i32_const(1).i32_shl().i32_const(-1).i32_xor()
}

/// The parts are followed by the interpreter, the driver and the function that starts it.
pub(super) fn function_index(part: usize) -> u32 {
    (Call::ALL.len() + part) as u32
}

fn driver_index(layout: &Layout) -> u32 {
    function_index(layout.shape.parts.len() + 1)
}

pub(super) fn functions(whole: &WholeWordCode, layout: &Layout, wants_marks: bool) -> Vec<Part> {
    let wishes = Wishes {
        reach: memory::least_reach(whole),
        arena: None,
        entries: &layout.shape.entries,
        // A loop of WebAssembly has only one way in.
        repeats_tests: false,
        longest_printed: usize::MAX,
        passes: wants_marks,
    };
    let (mut functions, mut stretches) = (Vec::new(), Vec::<Stretch>::new());
    crate::optimize::words::steps::write(&whole.code, &wishes, |stretch| {
        stretches.push(stretch.clone());
        let cases = layout.shape.parts[functions.len()].clone();
        if stretch.last_case + 1 == cases.end {
            functions.push(part::write(whole, layout, cases, &std::mem::take(&mut stretches)));
        }
    });
    let others = [interpreter::write(whole, layout), driver(whole, layout), start(layout)];
    functions.extend(others.map(|function| (function, Vec::new())));
    functions
}

/// Opens a block that runs if the next number is a case, and there calls its part.
fn call_part<'s, 'b>(
    sink: &'s mut Sink<'b>,
    layout: &Layout,
    push_arguments: impl Fn(&mut Sink<'_>),
) -> &'s mut Sink<'b> {
    let cases = layout.shape.entries.len() as i32;
    push_arguments(sink.local_get(NEXT).i32_const(cases).i32_lt_u().if_(Empty));
    sink.local_get(NEXT).i32_const(2).i32_shl().i32_load16_u(at(layout.arms + shape::PART));
    sink.call_indirect(0, TYPE as u32).local_set(NEXT)
}

fn driver(whole: &WholeWordCode, layout: &Layout) -> Function {
    let (cases, expected) = (whole.code.cases.len() as u32, DEPTH + 1);
    let mut function = Function::new([(1, ValType::I32)]);
    let sink = &mut function.instructions();
    places::by_counter(sink, layout, |sink| _ = sink.local_get(EXPECTED_CODE)).local_set(expected);
    Layout::spend_fuel(sink.loop_(Empty));
    Layout::refuel(sink);
    sink.local_get(NEXT)
        .local_get(expected)
        .i32_eq()
        .local_get(NEXT)
        .i32_const(DONE)
        .i32_eq()
        .i32_or();
    sink.if_(Empty).i32_const(DONE).return_().end();
    sink.global_get(Global::IsTooDeep as u32).if_(Empty).local_get(NEXT).return_().end();

    let arguments =
        |sink: &mut Sink<'_>| _ = sink.local_get(NEXT).local_get(EXPECTED_CODE).local_get(DEPTH);
    call_part(sink, layout, arguments).br(1).end();

    sink.local_get(NEXT)
        .i32_const(undone(cases, false))
        .local_get(NEXT)
        .i32_const(0)
        .i32_lt_s()
        .select();
    sink.i32_const(0).i32_const(0).call(driver_index(layout) - 1).local_set(NEXT);
    sink.br(0).end().unreachable().end();
    function
}

/// The interpreter begins, since it looks whether the words are as the steps need them.
fn start(layout: &Layout) -> Function {
    let cases = layout.shape.entries.len() as i32;
    let mut function = Function::new([]);
    let sink = &mut function.instructions();
    let counter =
        |sink: &mut Sink<'_>| _ = Places::in_memory(layout).get(sink, Word::COUNTER.into());
    places::by_counter(sink, layout, counter).local_tee(NEXT);
    sink.i32_const(cases).local_get(NEXT).i32_const(cases).i32_lt_u().select();
    leave_undone(sink).local_set(NEXT);
    sink.global_get(Global::Underway as u32).if_(Empty);
    sink.global_get(Global::Underway as u32).local_set(NEXT).end();
    // The code 0 is that of case 0.
    sink.loop_(Empty).i32_const(0).global_set(Global::IsTooDeep as u32);
    sink.local_get(NEXT).i32_const(0).i32_const(0).call(driver_index(layout)).local_tee(NEXT);
    sink.i32_const(undone(0, false))
        .local_get(NEXT)
        .i32_const(DONE)
        .i32_ne()
        .select()
        .local_set(NEXT);
    sink.br(0).end().unreachable().end();
    function
}

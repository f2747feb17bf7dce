//! The cases as data, for the interpreter: a record for each, and then their moves.

use crate::emit::wasm::layout::{self, Layout};
use crate::ir::words::{Content, Ending, WholeWordCode};
use crate::tape::computer::{Effect, Operation, Word};

/// The fields of a record. A case's moves end where the next one's begin.
pub(super) const MOVES: i32 = 0;
/// -1 if the counter says it.
pub(super) const NEXT_CASE: i32 = 4;
/// A branch's target, a displacement, or the address of a fault's message.
pub(super) const ARGUMENT: i32 = 8;
pub(super) const TEXT: i32 = 12;
pub(super) const TEXT_LENGTH: i32 = 16;
/// One byte, with the index in [`Operation::all`]. The other three have the message's length.
pub(super) const OPERATION: i32 = 20;
pub(super) const RECORD_BYTES: i32 = 24;

/// A move has two bytes for each word's offset, and a constant that is added to what it reads.
pub(super) const TO: i32 = 0;
pub(super) const FROM: i32 = 2;
pub(super) const ADDED: i32 = 4;
pub(super) const MOVE_BYTES: i32 = 8;

/// Word code has no use for the marks, so here they are zero, and a constant is added to them.
pub(in crate::emit::wasm) const ZERO: Word = Word::MARKS;

/// The record after the last case's stands for all that do not exist.
pub(in crate::emit::wasm) fn bytes(whole: &WholeWordCode, layout: &Layout) -> Vec<u8> {
    let cases = &whole.code.cases;
    let operations: Vec<Operation> = Operation::all().collect();
    let first_move = layout.table as usize + RECORD_BYTES as usize * (cases.len() + 2);
    let (mut records, mut moves) = (Vec::<u32>::new(), Vec::<u32>::new());
    for (index, case) in cases.iter().chain(&[None, None]).enumerate() {
        let case = case.as_ref();
        let operation = case.map_or(Operation::Fault, |case| case.operation);
        let text = case.map_or(&[][..], |case| &case.text);
        let (argument, message_length) = match (operation.effect(), case) {
            (Effect::Stop, _) => match whole.ending(case.map(|_| index), operation) {
                Ending::Fault(cause) => {
                    let message = layout::message(cause);
                    (layout.address(&message).cast_unsigned(), message.len() as u32)
                }
                _ => (0, 0),
            },
            (_, Some(case)) => (case.target + u32::from(case.displacement), 0),
            (_, None) => unreachable!("a fault stops"),
        };
        records.extend([
            (first_move + 4 * moves.len()) as u32,
            case.and_then(|case| case.next).unwrap_or(u32::MAX),
            argument,
            if text.is_empty() { 0 } else { layout.address(text).cast_unsigned() },
            text.len() as u32,
            operations.partition_point(|&other| other < operation) as u32 | message_length << 8,
        ]);
        for &(to, from) in case.iter().flat_map(|case| &case.moves) {
            let (from, added) = match from {
                Content::Const(value) => (ZERO, value),
                Content::Word(word) => (word, 0),
            };
            moves.extend([4 * (u32::from(to.0) | u32::from(from.0) << 16), added]);
        }
    }
    records.extend(moves);
    layout::bytes_of(&records)
}

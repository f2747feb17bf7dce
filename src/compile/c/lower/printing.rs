//! Calls that only print a constant format with bare conversions, taken apart at compile time.
//!
//! The text then needs no memory, and `printf` is not linked. Any flag, width or size is left to
//! the library, which has the one parser for those.

use super::lowering::Lowering;
use crate::compile::backend::ir::{Op, Value};
use crate::compile::c::files::Checked;
use crate::compile::c::tree::{Expr, Shape};
use crate::host::wire;

enum Piece {
    Text(Vec<u8>),
    /// With the routine that prints its argument, which a character does not need.
    Conversion(Option<&'static str>),
}

/// `printf` shows a null string as `(null)`, where `puts` faults.
const FORMATTED_STRING: &str = "__print_string";
const PLAIN_STRING: &str = "__print_text";

fn pieces(mut format: &[u8], string: &'static str) -> Option<Vec<Piece>> {
    let mut pieces = Vec::new();
    while let Some(percent) = memchr::memchr(b'%', format) {
        pieces.push(Piece::Text(format[..percent].to_vec()));
        pieces.push(match format.get(percent + 1)? {
            b'%' => Piece::Text(b"%".to_vec()),
            b'c' => Piece::Conversion(None),
            b's' => Piece::Conversion(Some(string)),
            b'd' | b'i' => Piece::Conversion(Some("__print_signed")),
            b'u' => Piece::Conversion(Some("__print_unsigned")),
            _ => return None,
        });
        format = &format[percent + 2..];
    }
    pieces.push(Piece::Text(format.to_vec()));
    Some(pieces)
}

impl Lowering<'_, '_, '_> {
    /// For a call whose value is not used. Says whether it was one of these.
    pub(super) fn print_directly(&mut self, callee: &Expr, arguments: &[Expr]) -> Checked<bool> {
        let Some(id) =
            self.named_function(callee)?.filter(|_| !self.symbols.linker.unit.may_redirect)
        else {
            return Ok(false);
        };
        let (format, rest, string) =
            match (self.symbols.linker.unit.functions[id].traits.prints_as.as_deref(), arguments) {
                (Some([]), [format, rest @ ..]) => (self.literal(format), rest, FORMATTED_STRING),
                (format, _) => (format.map(<[u8]>::to_vec), arguments, PLAIN_STRING),
            };
        let Some(mut pieces) = format.and_then(|format| pieces(&format, string)) else {
            return Ok(false);
        };
        let mut conversions: Vec<&mut Piece> =
            pieces.iter_mut().filter(|piece| matches!(piece, Piece::Conversion(_))).collect();
        if conversions.len() != rest.len()
            || !rest.iter().all(|argument| matches!(argument.shape, Shape::Int { bytes: 4, .. }))
        {
            return Ok(false);
        }
        let mut values: Vec<Value> = Vec::new();
        for (conversion, argument) in conversions.iter_mut().zip(rest).rev() {
            match self.literal(argument) {
                Some(text) if matches!(conversion, Piece::Conversion(Some(routine)) if *routine == string) => {
                    **conversion = Piece::Text(text)
                }
                _ => values.push(self.word(argument)?),
            }
        }
        self.code.at = callee.at;
        let is_hosted = self.symbols.linker.unit.is_hosted;
        if is_hosted {
            self.routine("__select_standard_output", &[], 0)?;
        }
        for piece in pieces {
            match piece {
                Piece::Text(text) if text.is_empty() => {}
                Piece::Text(text) if is_hosted => self.code.emit(Op::Print(wire::output(&text))),
                Piece::Text(text) => self.code.emit(Op::Print(text)),
                Piece::Conversion(routine) => {
                    let value = values.pop().expect("each conversion has its argument");
                    match routine.or(is_hosted.then_some("__print_byte")) {
                        Some(routine) => _ = self.routine(routine, &[value], 0)?,
                        None => self.code.emit(Op::Put(value)),
                    }
                }
            }
        }
        Ok(true)
    }
}

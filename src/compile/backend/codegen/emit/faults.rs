//! The cases that say why a program has failed, where no engine has stopped it first.

use super::{Emitter, code};
use crate::compile::backend::codegen::cases::{A, COUNTER, Constant, Supply};
use crate::compile::backend::codegen::sites::Role;
use crate::tape::computer::{Case, Operation, Trap, Word};

const NULL_CALL: &str = "a null function pointer was called";
const ANY_BAD_JUMP: &str = "a null or invalid function pointer was called";

/// The case that prints each trap's cause. Cases 0 and 3 only lead on to theirs.
const REPORTS: [(Trap, usize); 4] =
    [(Trap::Division, 1), (Trap::Pointer, 2), (Trap::Overflow, 4), (Trap::Jump, 5)];

/// The program's own cases follow those.
pub(crate) const FIRST_OWN_CASE: usize = 6;

/// Whether the next case is one that a word or a mere number names, and so may not exist.
fn may_go_astray(case: &Case<Constant>) -> bool {
    let is_number =
        |constant: &(Word, Constant)| matches!(constant, (Word::COUNTER, Constant::Number(_)));
    case.moves.iter().any(|&(to, _)| to == Word::COUNTER)
        || (case.operation != Operation::Exit && case.constants.iter().any(is_number))
}

impl Emitter<'_> {
    pub(super) fn trap_cases(&mut self) {
        let [after_overflow, after_jump] = [4, 5].map(|case| [(COUNTER, code(self.label(case)))]);
        self.case(Operation::Alarm, 0, &after_jump, Role::Fault(NULL_CALL.into()));
        self.exit_with_failure();
        self.exit_with_failure();
        self.case(Operation::Nothing, 0, &after_overflow, Role::Plain);
        self.exit_with_failure();
        self.exit_with_failure();
    }

    /// A program has only the texts of the traps that it can meet.
    pub(super) fn add_reports(&mut self) {
        for (trap, report) in REPORTS {
            let can_happen = self.cases.written.iter().any(|case| match trap {
                Trap::Jump => may_go_astray(case),
                _ => case.operation.trap() == Some(trap),
            });
            if can_happen {
                let cause = match self.sites.epilogue {
                    Some(epilogue) => (epilogue.cause_of)(trap),
                    None if trap == Trap::Jump => ANY_BAD_JUMP,
                    None => trap.cause(),
                };
                self.cases.written[report].text = self.report_of(cause);
            }
        }
    }

    pub(super) fn fault(&mut self, message: &str) {
        self.case(Operation::Alarm, 0, &[], Role::Fault(message.into()));
        self.cases.text = match self.at.is_in_library() || self.sites.epilogue.is_some() {
            true => self.report_of(message),
            false => self.report_of(&format!("line {}: {message}", self.at.line)),
        };
        self.exit_with_failure();
    }

    fn report_of(&self, cause: &str) -> Vec<u8> {
        let mut text = (self.report)(cause);
        text.pop_if(|_| self.sites.epilogue.is_some());
        text
    }

    fn exit_with_failure(&mut self) {
        if let Some(epilogue) = self.sites.epilogue {
            let onwards = [(COUNTER, self.source(epilogue.function))];
            return self.case(Operation::Nothing, 0, &onwards, Role::Plain);
        }
        let [zero, one] = [0, 1].map(|number| Supply::Known(Constant::Number(number)));
        self.case(Operation::Exit, 0, &[(A, one), (COUNTER, zero)], Role::Plain);
    }
}

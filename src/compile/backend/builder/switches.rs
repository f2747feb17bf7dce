//! A jump by a number: a table where the cases lie close together, and else comparisons that halve them.

use super::{Builder, Label, Operator, constant};
use crate::compile::backend::ir::{End, Global, Value};
use crate::compile::backend::runtime::Runtime;
use crate::tape::computer::{Operation, Width};

/// Fewer cases than this are tested one by one.
const FEWEST_IN_TABLE: usize = 6;
/// An entry takes about a fifth of the commands that a test does.
const ENTRIES_A_CASE: u64 = 5;

/// The first and the last number that lead to a label. A list of these is in order.
type Case = (u64, u64, Label);

impl Builder {
    pub(crate) fn switch(
        &mut self,
        runtime: &mut impl Runtime,
        value: &[Value],
        is_signed: bool,
        cases: &[Case],
        default: Label,
    ) {
        let jump_if = |this: &mut Self, operator: Operator, bound: u64, target: Label| {
            let truth = this.comparison(operator, value, &constant(bound, value.len()), is_signed);
            let next = this.label();
            this.branch_on(truth, [target, next]);
            this.place_label(next);
        };
        if cases.len() >= FEWEST_IN_TABLE {
            let span = cases[cases.len() - 1].1.wrapping_sub(cases[0].0);
            if let ([value], true) = (value, span < ENTRIES_A_CASE * cases.len() as u64) {
                return self.table(runtime, *value, cases, span as u32 + 1, default);
            }
            let ((low, high), upper) = (cases.split_at(cases.len() / 2), self.label());
            jump_if(self, Operator::GreaterOrEqual, high[0].0, upper);
            self.switch(runtime, value, is_signed, low, default);
            self.place_label(upper);
            return self.switch(runtime, value, is_signed, high, default);
        }
        for &(first, last, target) in cases {
            if first == last {
                jump_if(self, Operator::Equal, first, target);
            } else {
                jump_if(self, Operator::Less, first, default);
                jump_if(self, Operator::LessOrEqual, last, target);
            }
        }
        self.end(End::Jump(default));
    }

    fn table(
        &mut self,
        runtime: &mut impl Runtime,
        value: Value,
        cases: &[Case],
        entries: u32,
        default: Label,
    ) {
        let (least, mut targets) = (cases[0].0, vec![default; entries as usize]);
        for &(first, last, target) in cases {
            targets[first.wrapping_sub(least) as usize..=last.wrapping_sub(least) as usize]
                .fill(target);
        }
        let (index, within) =
            (self.with_constant(Operation::Subtract, value, least as u32), self.label());
        let is_within = self.with_constant(Operation::Less, index, entries);
        self.end(End::Branch(is_within, [within, default]));
        self.place_label(within);
        let table = runtime.new_global(Global {
            size: 4 * entries,
            alignment: 4,
            is_table: true,
            ..Global::default()
        });
        let offset = self.with_constant(Operation::ShiftLeft, index, 2);
        let entry = self.compute(Operation::Add, offset, Value::Global(table, 0));
        let code = self.load_piece(entry, (0, Width::Whole));
        self.end(End::Table { code, table, targets });
    }
}

//! Numbers of several bytes, lowest first, in cells that need not be neighbours.

use super::alu::{Alu, CARRY, Digit, Value};
use super::code::Cell;

impl Alu {
    /// Assignments that happen at once, whichever cells they share.
    pub(crate) fn assign_all(&mut self, mut moves: Vec<(Cell, Value)>) {
        moves.retain(|&(to, from)| from.cell() != Some(to));
        while !moves.is_empty() {
            let is_free =
                |&(to, _): &(Cell, Value)| moves.iter().all(|(_, from)| from.cell() != Some(to));
            if let Some(free) = moves.iter().position(is_free) {
                let (to, from) = moves.remove(free);
                let is_read_again = moves.iter().any(|(_, other)| other.cell() == from.cell());
                self.assign(to, if is_read_again { from.kept() } else { from });
            } else {
                // Only cycles are left, in which each cell has one reader.
                let (cell, aside) = (moves[0].0, self.scratch(0));
                self.assign(aside, Value::Take(cell));
                moves
                    .iter_mut()
                    .filter(|(_, from)| from.cell() == Some(cell))
                    .for_each(|(_, from)| *from = Value::Take(aside));
            }
        }
    }

    /// A sum or a difference. A byte of the result may share a cell with operand bytes of its own
    /// place or a lower one, and is dropped where it has no cell.
    pub(crate) fn add(
        &mut self,
        to: &[Option<Cell>],
        left: &[Value],
        right: &[Value],
        subtracts: bool,
    ) {
        let mut carries_in = false;
        for (place, &to_cell) in to.iter().enumerate() {
            if let (false, Value::Const(0)) = (carries_in, right[place]) {
                to_cell.into_iter().for_each(|cell| self.assign(cell, left[place]));
            } else {
                let digit = Digit { subtracts, carries_in, carries_out: place + 1 < to.len() };
                self.ops.add(self, to_cell, left[place], right[place], digit);
                carries_in = true;
            }
        }
    }

    pub(crate) fn decrease(&mut self, cell: Cell, amount: u8) {
        self.add(&[Some(cell)], &[Value::Take(cell)], &[Value::Const(amount)], true);
    }

    /// For scratch cells that have to be zero again at once.
    pub(crate) fn decrease_tidily(&mut self, cell: Cell, amount: u8) {
        if !self.ops.copies() {
            return self.code.add(cell, -isize::from(amount));
        }
        self.decrease(cell, amount);
        (0..3).for_each(|number| self.clear(self.scratch(number)));
    }

    fn difference(&mut self, to: Cell, left: Value, right: Value) {
        match (left, right) {
            (value, Value::Const(0)) | (Value::Const(0), value) => self.assign(to, value),
            _ => self.ops.difference(self, to, left, right),
        }
    }

    /// Some value that is zero only if the numbers are equal.
    pub(crate) fn differ(&mut self, to: Cell, left: &[Value], right: &[Value]) {
        if let ([left], [right]) = (left, right) {
            return self.difference(to, *left, *right);
        }
        let (any, one) = (self.scratch(CARRY + 1), self.scratch(CARRY));
        self.difference(any, left[0], right[0]);
        for (&left, &right) in left.iter().zip(right).skip(1) {
            self.difference(one, left, right);
            self.when(one, |alu| alu.raise(any));
        }
        self.assign(to, Value::Take(any));
    }

    /// 1 if `left < right`, else 0. The highest bytes that differ decide, so only one pair has to
    /// be counted down.
    pub(crate) fn less(&mut self, to: Cell, left: &[Value], right: &[Value]) {
        let [carry, first, second, held_left, held_right] =
            [0, 1, 2, 3, 4].map(|n| self.scratch(CARRY + n));
        let mut deciding = (left[0], right[0]);
        if left.len() > 1 {
            self.assign(first, left[0]);
            self.assign(second, right[0]);
            deciding = (Value::Take(first), Value::Take(second));
        }
        for (&left, &right) in left.iter().zip(right).skip(1) {
            let pair = [(held_left, left), (held_right, right)].map(|(cell, value)| {
                value.cell().map_or(value, |_| {
                    self.assign(cell, value);
                    Value::Take(cell)
                })
            });
            self.difference(carry, pair[0].kept(), pair[1].kept());
            self.when(carry, |alu| {
                alu.assign(first, pair[0]);
                alu.assign(second, pair[1]);
            });
            pair.into_iter().filter_map(Value::cell).for_each(|cell| self.ops.release(self, cell));
        }
        let digit = Digit { subtracts: true, carries_in: false, carries_out: true };
        self.ops.add(self, None, deciding.0, deciding.1, digit);
        self.assign(to, Value::Take(carry));
    }

    /// One of two constants, by whether `test` is zero.
    pub(crate) fn choose(&mut self, to: Cell, test: Value, nonzero: u8, zero: u8) {
        let result = if test.cell() == Some(to) { self.scratch(CARRY) } else { to };
        self.assign(result, Value::Const(zero));
        self.if_nonzero(test, |alu| alu.assign(result, Value::Const(nonzero)));
        self.assign(to, Value::Take(result));
    }
}

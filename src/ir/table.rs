//! Evaluating 8-bit expressions for 256 inputs at once.

use super::{Expr, Exprs, Node, Place, Table};

fn combine(left: &Table, right: &Table, operation: impl Fn(u8, u8) -> u8) -> Table {
    std::array::from_fn(|lane| operation(left[lane], right[lane]))
}

impl Exprs {
    /// The values of `roots`, where `inputs` gives the 256 values of each place.
    pub(crate) fn tabulate<const N: usize>(
        &self,
        roots: [Expr; N],
        inputs: impl Fn(Place) -> Table,
    ) -> [Table; N] {
        let order = self.reachable(roots);
        let index_of = |expr: Expr| order.partition_point(|&earlier| earlier < expr);
        let mut values: Vec<Table> = Vec::with_capacity(order.len());
        for &expr in &order {
            let of = |operand: Expr| &values[index_of(operand)];
            let value = match *self.node(expr) {
                Node::Const(value) => [value as u8; 256],
                Node::Load(place) => inputs(place),
                Node::Sum(ref sum) => {
                    sum.terms.iter().fold([sum.constant as u8; 256], |total, &(term, factor)| {
                        combine(&total, of(term), |total, term| {
                            total.wrapping_add(term.wrapping_mul(factor as u8))
                        })
                    })
                }
                Node::Product(left, right) => combine(of(left), of(right), u8::wrapping_mul),
                Node::Not(operand) => of(operand).map(|value| !value),
                Node::Bits(op, left, right) => combine(of(left), of(right), |left, right| {
                    op.apply(left.into(), right.into()) as u8
                }),
                Node::Unsigned(op, left, right) => combine(of(left), of(right), |left, right| {
                    op.apply(left.into(), right.into()) as u8
                }),
                Node::ShiftRight(operand, bits) => of(operand).map(|value| value >> bits),
                Node::Select { test, nonzero, zero } => {
                    let (test, nonzero, zero) = (of(test), of(nonzero), of(zero));
                    std::array::from_fn(
                        |lane| if test[lane] != 0 { nonzero[lane] } else { zero[lane] },
                    )
                }
                Node::Lookup(table, index) => {
                    let table = &self.tables[table];
                    of(index).map(|index| table[usize::from(index)])
                }
            };
            values.push(value);
        }
        roots.map(|root| values[index_of(root)])
    }
}

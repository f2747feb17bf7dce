//! Loops that add with bit operations, recognized by what they compute.
//!
//! A loop that works on its tested cell and one other is run on all 65,536 pairs of bytes. If it
//! always ends soon and leaves a linear function of the two, that function replaces it. So any
//! adder or subtracter is found, whatever its gates and layout. One whose scratch cells are read
//! later writes more than two cells, and stays a loop.

use rustc_hash::FxHashMap;

use super::counted::is_invariant;
use super::pending::value_in;
use crate::ir::{Expr, Exprs, Node, Place, Stores, Table};

/// A carry crosses a byte in eight passes; this leaves room for slower schemes.
const MOST_PASSES: usize = 32;

/// The names under which loops are compared.
const TOTAL: Place = Place::Temp(0);
const ADDEND: Place = Place::Temp(1);

/// `total = factors[0] * total + factors[1] * addend + constant`
#[derive(Clone, Copy)]
struct Linear {
    factors: [u8; 2],
    constant: u8,
}

/// The verdicts so far, since a program repeats the same adder many times.
#[derive(Default)]
pub(super) struct Adders(FxHashMap<[Expr; 2], Option<Linear>>);

impl Adders {
    /// What a loop does in all, given one pass and that it is entered.
    pub(super) fn close(
        &mut self,
        test: Place,
        pass: &Stores,
        exprs: &mut Exprs,
    ) -> Option<Stores> {
        let (mut whole, changing): (Stores, Stores) =
            pass.iter().partition(|&&(_, value)| is_invariant(value, pass, exprs));
        let [(first, _), (second, _)] = changing[..] else { return None };
        let total = if first == test { second } else { first };
        let mut values = [value_in(&changing, total)?, value_in(&changing, test)?];
        let reads_others = values
            .iter()
            .any(|&value| exprs.reads(value).iter().any(|&read| read != total && read != test));
        if reads_others
            || !exprs
                .reachable(values)
                .iter()
                .any(|&expr| matches!(exprs.node(expr), Node::Bits(..)))
            || exprs.width.bits() != 8
        {
            return None;
        }
        exprs.substitute_all(&mut values, |exprs, place| {
            Some(exprs.load(if place == test { ADDEND } else { TOTAL }))
        });
        let Linear { factors, constant } =
            (*self.0.entry(values).or_insert_with(|| linear_result(values, exprs)))?;
        let terms = [(exprs.load(total), factors[0].into()), (exprs.load(test), factors[1].into())];
        whole.extend([(total, exprs.sum(&terms, constant.into())), (test, exprs.constant(0))]);
        Some(whole)
    }
}

fn linear_result(pass: [Expr; 2], exprs: &Exprs) -> Option<Linear> {
    let every_total: Table = std::array::from_fn(|total| total as u8);
    let by_addend: Vec<[Table; 2]> = (0..=u8::MAX)
        .map(|addend| {
            exprs.tabulate(pass, |place| if place == TOTAL { every_total } else { [addend; 256] })
        })
        .collect();
    let result = |mut total: u8, mut addend: u8| {
        (0..MOST_PASSES).find_map(|_| {
            [total, addend] =
                by_addend[usize::from(addend)].each_ref().map(|table| table[usize::from(total)]);
            (addend == 0).then_some(total)
        })
    };
    let first = result(0, 1)?;
    let factors = [result(1, 1)?.wrapping_sub(first), result(0, 2)?.wrapping_sub(first)];
    let constant = first.wrapping_sub(factors[1]);
    let predicted = |total: u8, addend: u8| {
        total
            .wrapping_mul(factors[0])
            .wrapping_add(addend.wrapping_mul(factors[1]))
            .wrapping_add(constant)
    };
    let holds = (1..=u8::MAX).all(|addend| {
        (0..=u8::MAX).all(|total| result(total, addend) == Some(predicted(total, addend)))
    });
    holds.then_some(Linear { factors, constant })
}

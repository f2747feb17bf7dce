//! Each step of the code generator on a small function.

use super::cases::{A, Cases, Home, Supply};
use super::{frames, slots, spills};
use crate::compile::backend::ir::{End, Op, Value};
use crate::compile::backend::passes::Passes;
use crate::compile::backend::tests::{Bench, WORD, get, local};
use crate::tape::computer::Operation::{self, Add, Subtract};
use crate::tape::computer::{Origin, Word};

/// The second function adds up the numbers to its argument, by calling itself.
fn recursion() -> Bench {
    let mut bench = Bench::new();
    bench.function("start", [], |code, _, []| {
        let byte = get(code);
        End::Exit(code.call_words(Value::Function(1), vec![byte], 1)[0])
    });
    bench.function("total", ["n"], |code, _, [n]| {
        let [more, none] = [(); 2].map(|()| code.label());
        code.end(End::Branch(n, [more, none]));
        code.place_label(none);
        code.end(End::Return(vec![n]));
        code.place_label(more);
        let less = code.with_constant(Subtract, n, 1);
        let rest = code.call_words(Value::Function(1), vec![less], 1)[0];
        End::Return(vec![code.compute(Add, rest, n)])
    });
    bench
}

fn is_call(op: &Op) -> bool {
    matches!(op, Op::Call { .. })
}

#[test]
fn one_return_serves_all() {
    recursion().assert_change("returns", |module| frames::share_returns(&mut module.functions[1]));
}

#[test]
fn what_outlasts_a_call_waits_in_the_frame() {
    recursion().assert_change("spills", |module| {
        _ = spills::insert(&mut module.functions[1], false, spills::Saving::FEWEST_LOADS, is_call)
    });
    assert_eq!(recursion().run(Passes::NONE, &[20]), Ok(210));
}

fn with_locals() -> Bench {
    let mut bench = Bench::new();
    bench.function("f", [], |code, _, []| {
        let row = local(code, "row", 300);
        let small = local(code, "small", 1);
        code.store_piece(row, (280, WORD.1), small);
        End::Return(Vec::new())
    });
    bench
}

#[test]
fn locals_get_their_places_on_the_stack() {
    with_locals()
        .assert_change("frames", |module| _ = frames::build(&mut module.functions[0], None));
}

#[test]
fn the_stack_that_is_needed_is_known_without_recursion() {
    assert_eq!(with_locals().build(Passes::NONE).sites.stack_need, Some(304));
    assert_eq!(recursion().build(Passes::NONE).sites.stack_need, None);
}

#[test]
fn variables_share_a_slot_unless_both_are_live() {
    let mut bench = Bench::new();
    let mut vars = Vec::new();
    bench.function("f", [], |code, _, []| {
        for _ in 0..2 {
            let [first, second, passing] = [(); 3].map(|()| get(code));
            [passing, second, first].into_iter().for_each(|byte| code.emit(Op::Put(byte)));
            vars.extend([first, second, passing].map(|byte| byte.var().unwrap() as usize));
        }
        End::Exit(Value::Const(0))
    });
    let slots = slots::assign(&bench.0.functions[0], |_| Some(0));
    let found: Vec<_> = vars.iter().map(|&var| slots.of_vars[var]).collect();
    assert_eq!(found, [Some(1), Some(0), None, Some(1), Some(0), None]);
}

#[test]
fn a_case_moves_words_as_if_at_once() {
    let mut cases = Cases::default();
    let [first, second] = [0, 1].map(Home::Slot);
    cases.assign(first, Supply::In(second));
    cases.assign(second, Supply::In(first));
    cases.finish(Operation::Put, 0, &[(A, Supply::In(first))]);
    let [first, second] = [first, second].map(|home| usize::from(cases.word(home).0));
    let mut words = [0; 16];
    (words[first], words[second]) = (1, 2);
    for &(to, origin @ (Origin::Keep(from) | Origin::Take(from))) in &cases.written[0].moves {
        words[usize::from(to.0)] = words[usize::from(from.0)];
        if origin == Origin::Take(from) {
            words[usize::from(from.0)] = 0;
        }
    }
    assert_eq!([words[first], words[second], words[usize::from(Word::A.0)]], [2, 1, 1]);
}

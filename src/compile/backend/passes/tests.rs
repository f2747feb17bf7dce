//! What each pass makes of a small function. The results are in `snapshots/backend_*`.

use super::{dead_code, endings, flow, globals, inline, promote, reach, tidy, values, webs};
use crate::compile::backend::builder::Builder;
use crate::compile::backend::ir::{End, Function, Op, Unused, Value, ZERO};
use crate::compile::backend::tests::{Bench, WORD, get, local};
use crate::tape::computer::Operation::{Add, Divide, Equal, Multiply, Subtract};

fn assert_change<const N: usize>(
    name: &str,
    pass: fn(&mut Function),
    parameters: [&str; N],
    body: impl FnOnce(&mut Builder, [Value; N]) -> End,
) {
    let mut bench = Bench::new();
    bench.function("f", parameters, |code, _, parameters| body(code, parameters));
    bench.assert_change(name, |module| pass(&mut module.functions[0]));
}

#[test]
fn locals_without_an_address_become_variables() {
    assert_change("promote", promote::locals, ["p"], |code, [p]| {
        let pair = local(code, "pair", 8);
        let shared = local(code, "shared", 4);
        code.store_piece(pair, WORD, Value::Const(1));
        code.store_piece(pair, (4, WORD.1), p);
        code.store_piece(p, WORD, shared);
        End::Return(vec![code.load_piece(pair, (4, WORD.1)), code.load_piece(shared, WORD)])
    });
}

#[test]
fn constants_fold_and_a_load_is_reused_until_a_store() {
    assert_change("values", values::propagate, ["p", "q"], |code, [p, q]| {
        let eight = code.copy_of(Value::Const(8));
        let address = code.compute(Add, p, eight);
        let [first, second] = [(); 2].map(|()| code.load_piece(address, WORD));
        let product = code.compute(Multiply, second, eight);
        code.store_piece(q, WORD, product);
        End::Return(vec![first, code.load_piece(address, WORD)])
    });
}

#[test]
fn jumps_to_jumps_and_unreached_blocks_go() {
    assert_change("flow", flow::simplify, ["n"], |code, [n]| {
        let [yes, no, end] = [(); 3].map(|()| code.label());
        code.end(End::Branch(n, [yes, no]));
        code.place_label(yes);
        code.end(End::Jump(end));
        code.place_label(no);
        code.emit(Op::Put(n));
        code.place_label(end);
        End::Return(Vec::new())
    });
}

#[test]
fn what_nothing_reads_goes() {
    assert_change("dead_code", dead_code::remove, ["p"], |code, [p]| {
        code.wide(Divide, Value::Const(1), p, ZERO);
        code.if_unused = Unused::Goes;
        let loaded = code.load_piece(p, WORD);
        code.wide(Divide, loaded, p, ZERO);
        get(code);
        End::Return(Vec::new())
    });
}

#[test]
fn a_result_goes_straight_to_its_variable() {
    assert_change("copies", dead_code::drop_copies, ["n"], |code, [n]| {
        let from = code.with_constant(Subtract, n, 1);
        code.emit(Op::Copy { to: n.var().unwrap(), from });
        End::Return(vec![n])
    });
}

fn calling_twice() -> Bench {
    let mut bench = Bench::new();
    bench.function("start", [], |code, _, []| {
        let byte = get(code);
        let once = code.call_words(Value::Function(1), vec![byte], 1);
        End::Exit(code.call_words(Value::Function(1), once.to_vec(), 1)[0])
    });
    bench
        .function("is_zero", ["n"], |code, _, [n]| End::Return(vec![code.compute(Equal, n, ZERO)]));
    bench.function("unused", [], |_, _, []| End::Return(Vec::new()));
    bench
}

#[test]
fn a_short_function_takes_the_place_of_its_calls() {
    calling_twice().assert_change("inline", |module| inline::calls(module, tidy));
}

#[test]
fn a_function_that_nothing_names_goes() {
    calling_twice().assert_change("reach", reach::drop_unreached);
}

fn with_globals() -> Bench {
    let mut bench = Bench::new();
    let [level, last, count] =
        [("level", 2), ("last", 0), ("count", 0)].map(|(name, first)| bench.global(name, first));
    bench.function("start", [], |code, _, []| {
        code.store_piece(level, WORD, Value::Const(2));
        let [step, old] = [level, count].map(|global| code.load_piece(global, WORD));
        let new = code.compute(Add, old, step);
        [last, count].into_iter().for_each(|global| code.store_piece(global, WORD, new));
        End::Exit(new)
    });
    bench
}

#[test]
fn a_global_that_never_changes_or_is_never_read_goes() {
    with_globals().assert_change("fold_globals", |module| _ = globals::fold(module));
}

#[test]
fn busy_globals_get_registers() {
    with_globals().assert_change("registers", |module| _ = globals::give_registers(module));
}

#[test]
fn a_variable_is_split_where_no_value_passes() {
    assert_change("webs", webs::split, ["n"], |code, [n]| {
        let (top, out, to) = (code.label(), code.label(), n.var().unwrap());
        code.place_label(top);
        code.emit(Op::Compute { operation: Subtract, to, a: n, b: Value::Const(1) });
        code.end(End::Branch(n, [top, out]));
        code.place_label(out);
        code.emit(Op::Get { to });
        End::Return(vec![n])
    });
}

#[test]
fn a_call_that_never_returns_becomes_a_jump_unless_it_recurses() {
    let mut bench = Bench::new();
    for (name, callee) in [("start", 1), ("ping", 2), ("pong", 1)] {
        bench.function(name, ["n"], |code, _, [n]| {
            End::Exit(code.call_words(Value::Function(callee), vec![n], 1)[0])
        });
    }
    bench.assert_change("endings", |module| endings::cut(module, tidy));
}

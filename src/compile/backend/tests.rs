//! The back end without a front end, and the bench that the tests of its parts share.

use super::builder::{Builder, Operator};
use super::ir::{End, Function, Global, HEAP, Local, Module, Op, Unused, Value, ZERO, text};
use super::passes::Passes;
use super::runtime::{Routine, Runtime};
use super::{Build, Pipeline, Saving, Settings, ir};
use crate::tape::computer::{Operation, Width};
use crate::{Error, Language};

pub(super) const WORD: (u32, Width) = (0, Width::Whole);

/// A module that needs no routines. Its first function is the start.
pub(super) struct Bench(pub Module);

impl Runtime for Bench {
    type Error = Routine;

    fn routine(&mut self, routine: Routine) -> Result<Value, Routine> {
        Err(routine)
    }

    fn new_global(&mut self, global: Global) -> u32 {
        self.0.globals.push(global);
        self.0.globals.len() as u32 - 1
    }
}

impl Bench {
    pub(super) fn new() -> Self {
        let mut this = Self(Module::default());
        assert_eq!(this.new_global(Global::default()), HEAP);
        this
    }

    pub(super) fn global(&mut self, name: &str, first: u8) -> Value {
        let global =
            Global { name: Some(name.into()), size: 4, bytes: vec![first], ..Global::default() };
        Value::Global(self.new_global(global), 0)
    }

    pub(super) fn function<const N: usize>(
        &mut self,
        name: &str,
        parameters: [&str; N],
        body: impl FnOnce(&mut Builder, &mut Self, [Value; N]) -> End,
    ) {
        let function = Function { name: name.into(), vars: ir::FIRST_FREE, ..Function::default() };
        let mut code = Builder::new(function, 0);
        let parameters = parameters.map(|name| code.parameter(1, Some(&name.into()))[0]);
        let end = body(&mut code, self, parameters);
        code.end(end);
        self.0.functions.push(code.finish().unwrap());
    }

    pub(super) fn text(&self) -> String {
        let reached = self.0.functions.iter().filter(|function| !function.blocks.is_empty());
        reached.map(|function| text::of_function(function, &self.0)).collect()
    }

    pub(super) fn assert_change(mut self, name: &str, change: impl FnOnce(&mut Module)) {
        let before = self.text();
        change(&mut self.0);
        let text = format!("before:\n{before}\nafter:\n{}", self.text());
        insta::with_settings!({ snapshot_path => "../../../snapshots", prepend_module_to_snapshot => false, omit_expression => true }, {
            insta::assert_snapshot!(format!("backend_{name}"), text);
        });
    }

    pub(super) fn build(self, passes: Passes) -> Build {
        let mut module = self.0;
        let settings = Settings {
            saving: Saving::FEWEST_LOADS,
            memory: None,
            stack: 4096,
            report: |cause| cause.into(),
            explains: false,
        };
        let mut pipeline = Pipeline::new(passes, settings);
        module.functions.iter_mut().for_each(|function| pipeline.tidy(function));
        pipeline.finish(module).unwrap()
    }

    /// The exit status, or the fault.
    pub(super) fn run(self, passes: Passes, input: &[u8]) -> Result<u8, String> {
        let mut build = self.build(passes);
        build.sources.push(crate::Source::new("none", "").unwrap());
        let program = build.write(Language::C, false).unwrap().program;
        match crate::run(&program, &Default::default(), input, Vec::new()) {
            Ok(()) => Ok(0),
            Err(Error::Exited(status)) => Ok(status),
            Err(error) => Err(error.to_string()),
        }
    }
}

pub(super) fn local(code: &mut Builder, name: &str, size: u32) -> Value {
    code.function.locals.push(Local { name: Some(name.into()), size, is_pinned: false });
    Value::Local(code.function.locals.len() as u32 - 1, 0)
}

pub(super) fn get(code: &mut Builder) -> Value {
    let to = code.function.fresh();
    code.emit(Op::Get { to });
    Value::Var(to)
}

#[test]
fn an_unused_operation_faults_only_if_it_is_to_stay() {
    let ending = |if_unused: Unused, loads: bool| {
        let mut bench = Bench::new();
        bench.function("start", [], |code, _, []| {
            code.if_unused = if_unused;
            let zero = get(code);
            if loads {
                code.load_piece(zero, WORD);
            } else {
                code.wide(Operation::Divide, Value::Const(1), zero, ZERO);
            }
            End::Exit(Value::Const(7))
        });
        bench.run(Passes::ALL, b"")
    };
    assert_eq!([ending(Unused::Goes, true), ending(Unused::Goes, false)], [Ok(7), Ok(7)]);
    assert!(ending(Unused::Stays, true).unwrap_err().contains("invalid pointer"));
    assert!(ending(Unused::Stays, false).unwrap_err().contains("division by zero"));
}

#[test]
fn a_switch_finds_its_case_by_table_and_by_halving() {
    for (step, byte) in [1u8, 30]
        .into_iter()
        .flat_map(|step| (0..10).map(move |n| (step, (n * u32::from(step) / 2) as u8)))
    {
        let mut bench = Bench::new();
        bench.function("start", [], |code, bench, []| {
            let cases: Vec<_> =
                (0..8).map(|n| (n * u64::from(step), n * u64::from(step), code.label())).collect();
            let default = code.label();
            let value = get(code);
            code.switch(bench, &[value], false, &cases, default);
            for (number, &(_, _, label)) in (1..).zip(&cases) {
                code.place_label(label);
                code.end(End::Exit(Value::Const(number)));
            }
            code.place_label(default);
            End::Exit(Value::Const(99))
        });
        let expected = if byte % step == 0 { byte / step + 1 } else { 99 };
        assert_eq!(bench.run(Passes::ALL, &[byte]), Ok(expected), "{byte} in steps of {step}");
    }
}

#[test]
fn only_what_is_long_asks_the_runtime() {
    Bench::new().function("f", ["a", "b"], |code, bench, [a, b]| {
        let long = [a, b];
        assert!(code.arithmetic(bench, Operator::Multiply, &long, &long, true).is_ok());
        let quotient = code.arithmetic(bench, Operator::Divide, &long, &long, true);
        assert_eq!(quotient, Err(Routine::DivideSignedLong));
        End::Return(Vec::new())
    });
}

#[test]
fn an_access_to_the_arena_never_wraps_round() {
    let ending = |offset: u32, distance: u32| {
        let mut bench = Bench::new();
        bench.0.globals[HEAP as usize].bytes = (0..=250).cycle().take(2000).collect();
        bench.0.arena = Some([Value::Global(HEAP, 10), Value::Const(1000)]);
        bench.function("start", [], |code, _, []| {
            let zero = get(code);
            let offset = code.with_constant(Operation::Add, zero, offset);
            let access = code.in_arena(offset, distance, Width::Byte);
            End::Exit(code.load(access))
        });
        bench.run(Passes::ALL, b"").ok()
    };
    assert_eq!([ending(1, 2), ending(300, 699), ending(0, 300)], [Some(13), Some(5), Some(59)]);
    let minus = u32::wrapping_neg;
    for (offset, distance) in [(300, 700), (minus(1), 2), (minus(1), 300), (300, minus(256))] {
        assert_eq!(ending(offset, distance), None, "{offset} and {distance}");
    }
}

#[test]
fn a_recursion_that_never_returns_overflows_the_stack() {
    let mut bench = Bench::new();
    for (name, callee) in [("start", 1), ("ping", 2), ("pong", 1)] {
        bench.function(name, [], |code, _, []| {
            code.call_words(Value::Function(callee), Vec::new(), 0);
            End::Exit(ZERO)
        });
    }
    assert!(bench.run(Passes::AFTER_A_COMPILER, b"").unwrap_err().contains("stack overflow"));
}

//! The scripts of the specification's own tests, from the folder in `KAOTRANS_WAST`.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Mutex;

use kaotrans::Engine;
use wast::core::{AbstractHeapType, HeapType, NanPattern, WastArgCore, WastRetCore};
use wast::{QuoteWat, WastArg, WastDirective, WastExecute, WastInvoke, WastRet};

use super::script::{Action, Constants, Step, Value, command};
use super::{compile, is_trap, trap_of};
use crate::common::files_in;

const LINKED: &str = "left out: it needs several modules";

struct Instance {
    id: Option<String>,
    registered_as: Vec<String>,
    bytes: Vec<u8>,
    steps: Vec<Step>,
    /// Whether it imports from another module, or another from it.
    is_linked: bool,
}

#[derive(Default)]
struct Runner {
    instances: Vec<Instance>,
    counts: BTreeMap<&'static str, usize>,
    failures: Vec<String>,
    place: String,
    constants: Constants,
}

fn argument(argument: &WastArg) -> Value {
    let WastArg::Core(argument) = argument else { panic!("{argument:?}") };
    match *argument {
        WastArgCore::I32(number) => Value::I32(number),
        WastArgCore::I64(number) => Value::I64(number),
        WastArgCore::F32(number) => Value::F32 { bits: number.bits, mask: !0 },
        WastArgCore::F64(number) => Value::F64 { bits: number.bits, mask: !0 },
        WastArgCore::RefNull(HeapType::Abstract { ty, .. }) => {
            Value::Null { is_extern: ty == AbstractHeapType::Extern }
        }
        WastArgCore::RefExtern(number) => Value::Extern(number),
        _ => panic!("{argument:?}"),
    }
}

fn result(result: &WastRet) -> Value {
    const QUIET: (u32, u64) = (0x7FC << 20, 0x7FF8 << 48);
    let WastRet::Core(result) = result else { panic!("{result:?}") };
    match *result {
        WastRetCore::I32(number) => Value::I32(number),
        WastRetCore::I64(number) => Value::I64(number),
        WastRetCore::F32(NanPattern::Value(number)) => Value::F32 { bits: number.bits, mask: !0 },
        WastRetCore::F32(NanPattern::CanonicalNan) => Value::F32 { bits: QUIET.0, mask: !0 >> 1 },
        WastRetCore::F32(NanPattern::ArithmeticNan) => Value::F32 { bits: QUIET.0, mask: QUIET.0 },
        WastRetCore::F64(NanPattern::Value(number)) => Value::F64 { bits: number.bits, mask: !0 },
        WastRetCore::F64(NanPattern::CanonicalNan) => Value::F64 { bits: QUIET.1, mask: !0 >> 1 },
        WastRetCore::F64(NanPattern::ArithmeticNan) => Value::F64 { bits: QUIET.1, mask: QUIET.1 },
        WastRetCore::RefNull(_) => Value::Null { is_extern: false },
        WastRetCore::RefExtern(Some(number)) => Value::Extern(number),
        WastRetCore::RefFunc(None) => Value::NotNull,
        _ => panic!("{result:?}"),
    }
}

/// Those of a module that has no imports, and only functions that are constants.
fn constants_of(module: &[u8]) -> Constants {
    use wasmparser::{Operator, Payload};
    let (mut exports, mut results) = (Vec::new(), Vec::new());
    for payload in wasmparser::Parser::new(0).parse_all(module).flatten() {
        match payload {
            Payload::ExportSection(section) => exports.extend(section.into_iter().flatten()),
            Payload::CodeSectionEntry(body) => {
                let code: Vec<_> =
                    body.get_operators_reader().unwrap().into_iter().flatten().collect();
                let [Operator::I32Const { value }, Operator::End] = code[..] else {
                    return Constants::new();
                };
                results.push(value);
            }
            Payload::ImportSection(_) => return Constants::new(),
            _ => {}
        }
    }
    exports.retain(|it| it.kind == wasmparser::ExternalKind::Func);
    exports.iter().map(|it| (it.name.to_owned(), results[it.index as usize])).collect()
}

impl Runner {
    fn count(&mut self, what: &'static str) {
        *self.counts.entry(what).or_default() += 1;
    }

    /// Runs the steps in both dialects, with both kinds of call.
    fn expect(&mut self, module: &[u8], steps: &[Step], trap: Option<&str>) {
        for (through_table, as_brainfuck, engine) in [
            (false, false, Engine::Interpreter),
            (true, false, Engine::Auto),
            (true, true, Engine::Auto),
        ] {
            let found = trap_of(
                &command(module, &self.constants, steps, through_table),
                as_brainfuck,
                engine,
            );
            if !trap.map_or(found.is_none(), |cause| is_trap(found.as_deref(), cause)) {
                self.failures.push(format!("{}: {found:?} in place of {trap:?}", self.place));
            }
        }
    }

    /// Whether it imports more than constants from any module but `spectest`.
    fn link(&mut self, module: &[u8]) -> bool {
        let mut is_linked = false;
        for payload in wasmparser::Parser::new(0).parse_all(module) {
            let Ok(wasmparser::Payload::ImportSection(section)) = payload else { continue };
            for import in section.into_imports().flatten().filter(|it| it.module != "spectest") {
                if self.constants.contains_key(import.name) {
                    continue;
                }
                is_linked = true;
                let is_it =
                    |it: &&mut Instance| it.registered_as.iter().any(|name| name == import.module);
                self.instances.iter_mut().filter(is_it).for_each(|it| it.is_linked = true);
            }
        }
        is_linked
    }

    fn instance(&mut self, id: Option<wast::token::Id>) -> &mut Instance {
        let is_it = |it: &&mut Instance| id.is_none_or(|id| it.id.as_deref() == Some(id.name()));
        self.instances.iter_mut().rev().find(is_it).unwrap()
    }

    fn define(&mut self, mut module: QuoteWat) {
        let (id, bytes) = (module.name().map(|id| id.name().to_owned()), module.encode().unwrap());
        self.judge(&bytes, true);
        let is_linked = self.link(&bytes);
        self.instances.push(Instance {
            id,
            registered_as: Vec::new(),
            bytes,
            steps: Vec::new(),
            is_linked,
        });
    }

    /// As it is, a valid module is refused only for not being a WASI command.
    fn judge(&mut self, module: &[u8], is_valid: bool) {
        let refusal = compile(module).err().map(|error| error.to_string()).unwrap_or_default();
        let signs = ["no valid module", "no support for", "no WebAssembly module", "a component"];
        if signs.iter().any(|sign| refusal.contains(sign)) == is_valid {
            self.failures.push(format!("{}: {refusal}", self.place));
        }
    }

    /// Returns what the assertion counts as, if not as one that was checked.
    fn execute(
        &mut self,
        what: WastExecute,
        expected: Vec<Value>,
        trap: Option<&str>,
    ) -> Option<&'static str> {
        let (id, action) = match what {
            WastExecute::Invoke(WastInvoke { module, name, args, .. }) => {
                (module, Action::Call(name.to_owned(), args.iter().map(argument).collect()))
            }
            WastExecute::Get { module, global, .. } => (module, Action::Get(global.to_owned())),
            WastExecute::Wat(mut module) => {
                let module = module.encode().unwrap();
                if self.link(&module) {
                    return Some(LINKED);
                }
                self.expect(&module, &[], trap);
                return None;
            }
        };
        let step = Step { name: format!("step at {}", self.place), action, expected };
        let instance = self.instance(id);
        if instance.is_linked {
            return Some(LINKED);
        } else if trap.is_none() {
            instance.steps.push(step);
        } else {
            let (module, steps) = (instance.bytes.clone(), [&instance.steps[..], &[step]].concat());
            self.expect(&module, &steps, trap);
        }
        None
    }

    fn follow(&mut self, directive: WastDirective) {
        let counts_as = match directive {
            WastDirective::Module(module) => return self.define(module),
            WastDirective::Register { name, module, .. } => {
                let mut constants = constants_of(&self.instance(module).bytes);
                self.constants.append(&mut constants);
                return self.instance(module).registered_as.push(name.to_owned());
            }
            WastDirective::Invoke(call) => {
                self.execute(WastExecute::Invoke(call), Vec::new(), None);
                return;
            }
            WastDirective::AssertReturn { exec, results, .. } => {
                self.execute(exec, results.iter().map(result).collect(), None).unwrap_or("results")
            }
            WastDirective::AssertTrap { exec, message, .. } => {
                let cause = message.trim_end_matches(|it: char| it.is_ascii_digit() || it == ' ');
                self.execute(exec, Vec::new(), Some(cause)).unwrap_or("traps")
            }
            WastDirective::AssertExhaustion { call, message, .. } => self
                .execute(WastExecute::Invoke(call), Vec::new(), Some(message))
                .unwrap_or("traps"),
            WastDirective::AssertMalformed { module: QuoteWat::QuoteModule(..), .. } => {
                "left out: it is about the text format"
            }
            WastDirective::AssertMalformed { mut module, .. }
            | WastDirective::AssertInvalid { mut module, .. } => {
                self.judge(&module.encode().unwrap(), false);
                "refusals"
            }
            WastDirective::AssertUnlinkable { .. } => LINKED,
            other => panic!("{other:?}"),
        };
        self.count(counts_as);
    }

    fn run(&mut self, path: &Path) {
        let (text, name) =
            (std::fs::read_to_string(path).unwrap(), path.file_name().unwrap().display());
        let mut lexer = wast::lexer::Lexer::new(&text);
        lexer.allow_confusing_unicode(true);
        let buffer = wast::parser::ParseBuffer::new_with_lexer(lexer).unwrap();
        self.constants.clear();
        for directive in wast::parser::parse::<wast::Wast>(&buffer).unwrap().directives {
            self.place = format!("{name}:{}", directive.span().linecol_in(&text).0 + 1);
            self.follow(directive);
        }
        for instance in std::mem::take(&mut self.instances) {
            if !instance.is_linked || !instance.steps.is_empty() {
                self.expect(&instance.bytes, &instance.steps, None);
            }
        }
    }
}

#[test]
#[ignore = "needs KAOTRANS_WAST"]
fn every_assertion_on_a_single_module_holds() {
    let files = files_in(Path::new(&std::env::var_os("KAOTRANS_WAST").unwrap()), &["wast"]);
    let (queue, all) = (Mutex::new(files.iter()), Mutex::new(Runner::default()));
    let work = || {
        let mut runner = Runner::default();
        std::iter::from_fn(|| queue.lock().unwrap().next()).for_each(|path| runner.run(path));
        let mut all = all.lock().unwrap();
        all.failures.append(&mut runner.failures);
        for (what, count) in runner.counts {
            *all.counts.entry(what).or_default() += count;
        }
    };
    let threads = std::thread::available_parallelism().unwrap().get();
    std::thread::scope(|scope| (0..threads).for_each(|_| _ = scope.spawn(work)));
    let Runner { counts, failures, .. } = all.into_inner().unwrap();
    println!("{counts:#?}");
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

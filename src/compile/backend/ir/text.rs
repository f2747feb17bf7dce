//! The IR as text, for `explain` and for the tests of the passes.
//!
//! ```text
//! t1 = add sum, 1           a variable has the source's name, or else a number
//! t2 = load_word &table+8   `&table` is an address
//! if t1 then 2 else 3       the numbers are those of blocks
//! ```

use std::fmt::Write;

use rustc_hash::FxHashMap;

use super::{
    ARENA_SIZE, ARENA_START, Access, End, FIRST_GLOBAL_REGISTER, FRAME, Function, HEAP, Module,
    Name, Op, PLACE, STACK, STACK_LIMIT, Unused, Value, Var, WAY_BACK,
};
use crate::tape::computer::{Operation, Word};

/// A longer constant text is cut where it stands for its address.
const LONGEST_QUOTED: usize = 24;

/// What the source, or the back end itself, calls a variable.
pub(crate) fn name_of(var: Var, function: &Function, module: &Module) -> Option<Name> {
    let register = || module.register_names.get(var.checked_sub(FIRST_GLOBAL_REGISTER)? as usize);
    match var {
        STACK => Some("stack".into()),
        FRAME => Some("frame".into()),
        STACK_LIMIT => Some("stack_limit".into()),
        ARENA_START => Some("arena_start".into()),
        ARENA_SIZE => Some("arena_size".into()),
        PLACE => Some("place".into()),
        WAY_BACK => Some("way_back".into()),
        _ => register().and_then(Option::as_ref).or(function.var_names.get(&var)).cloned(),
    }
}

pub(crate) fn of_function(function: &Function, module: &Module) -> String {
    let mut printer =
        Printer { function, module, names: FxHashMap::default(), uses: FxHashMap::default() };
    let parameters = printer.list(function.parameters.iter().map(|&var| Value::Var(var)));
    let mut text = format!("{}({parameters})\n", function.name);
    for (id, block) in function.blocks.iter().enumerate() {
        let mut lines: Vec<String> = block.insts.iter().map(|inst| printer.op(&inst.op)).collect();
        lines.push(printer.end(&block.end));
        _ = writeln!(text, "{id:>3}: {}", lines.join("\n     "));
    }
    text
}

struct Printer<'a> {
    function: &'a Function,
    module: &'a Module,
    /// For the variables and the locals, each from its first appearance.
    names: FxHashMap<Value, String>,
    /// How many have been given each name, or none.
    uses: FxHashMap<Option<String>, usize>,
}

fn displaced(base: String, offset: u32) -> String {
    if offset == 0 { base } else { format!("{base}{:+}", offset.cast_signed()) }
}

impl Printer<'_> {
    /// Several things of one name are `n`, `n#2` and so on.
    fn distinct(&mut self, thing: Value, mark: &str, name: Option<Name>) -> String {
        let new_name = || {
            let name = name.map(|name| format!("{mark}{name}"));
            let uses = self.uses.entry(name.clone()).and_modify(|uses| *uses += 1).or_insert(1);
            match name {
                Some(name) if *uses == 1 => name,
                Some(name) => format!("{name}#{uses}"),
                None => format!("{mark}t{uses}"),
            }
        };
        self.names.entry(thing).or_insert_with(new_name).clone()
    }

    fn global(&self, id: u32) -> String {
        let global = &self.module.globals[id as usize];
        match (&global.name, global.bytes.strip_suffix(&[0])) {
            (Some(name), _) => format!("&{name}"),
            _ if id == HEAP => "&heap".to_owned(),
            (None, Some(text)) if text.len() <= LONGEST_QUOTED => {
                format!("\"{}\"", text.escape_ascii())
            }
            (None, Some(text)) => format!("\"{}...\"", text[..LONGEST_QUOTED].escape_ascii()),
            (None, None) => format!("&data{id}"),
        }
    }

    fn value(&mut self, value: Value) -> String {
        match value {
            Value::Const(number) => number.cast_signed().to_string(),
            Value::Var(var) => self.distinct(value, "", name_of(var, self.function, self.module)),
            Value::Global(id, offset) => displaced(self.global(id), offset),
            Value::Local(id, offset) => {
                let name = self.function.locals[id as usize].name.clone();
                displaced(self.distinct(Value::Local(id, 0), "&", name), offset)
            }
            Value::Function(id) => self.module.functions[id as usize].name.to_string(),
        }
    }

    fn list(&mut self, values: impl IntoIterator<Item = Value>) -> String {
        values.into_iter().map(|value| self.value(value)).collect::<Vec<_>>().join(", ")
    }

    fn address(&mut self, access: Access) -> String {
        displaced(self.value(access.address), access.displacement.into())
    }

    fn operation(&mut self, operation: Operation, operands: [Value; 3]) -> String {
        let named = [Word::A, Word::B, Word::EXTRA].into_iter().zip(operands);
        let read = named.filter(|(word, _)| operation.reads().contains(word));
        format!("{operation} {}", self.list(read.map(|(_, value)| value)))
    }

    fn op(&mut self, op: &Op) -> String {
        let kept =
            |if_unused: Unused| if if_unused == Unused::Stays { ", even if unused" } else { "" };
        let action = match *op {
            Op::Copy { from, .. } => self.value(from),
            Op::Compute { operation, a, b, .. } => self.operation(operation, [a, b, b]),
            Op::Wide { operation, a, b, extra, if_unused, .. } => {
                self.operation(operation, [a, b, extra]) + kept(if_unused)
            }
            Op::Float { operation, operands, .. } => {
                let words = operands
                    .chunks(2)
                    .zip(operation.words().0)
                    .flat_map(|(operand, words)| &operand[..words]);
                format!("{operation} {}", self.list(words.copied()))
            }
            Op::Load { from, .. } => {
                format!("{} {}{}", from.load(), self.address(from), kept(from.if_unused))
            }
            Op::Store { to, from } => {
                format!("{} {}, {}", to.store(), self.address(to), self.value(from))
            }
            Op::Call { callee, ref arguments, .. } => {
                format!("{}({})", self.value(callee), self.list(arguments.iter().copied()))
            }
            Op::Limit { a, b } => self.operation(Operation::Limit, [a, b, b]),
            Op::Get { .. } => "get".to_owned(),
            Op::Put(value) => format!("put {}", self.value(value)),
            Op::Print(ref text) => format!("print \"{}\"", text.escape_ascii()),
            Op::Statement(_) => "statement".to_owned(),
            Op::Returned(_) => "returned".to_owned(),
        };
        match op.writes() {
            [] => action,
            results => {
                format!("{} = {action}", self.list(results.iter().map(|&var| Value::Var(var))))
            }
        }
    }

    fn end(&mut self, end: &End) -> String {
        let values = self.list(end.reads().into_iter().copied());
        match end {
            End::Jump(target) => format!("jump {target}"),
            End::Branch(_, [yes, no]) => format!("if {values} then {yes} else {no}"),
            End::Table { targets, .. } => format!("jump by {values} to one of {targets:?}"),
            End::Return(_) => format!("return {values}").trim_end().to_owned(),
            End::Resume { .. } => format!("resume {values}"),
            End::GoTo { .. } => format!("go to {}", values.replacen(',', " with", 1)),
            End::Exit(_) => format!("exit {values}"),
            End::Fault(message) => format!("fault {message:?}"),
        }
    }
}

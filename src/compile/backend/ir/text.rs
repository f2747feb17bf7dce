//! The IR as text, for the tests that show what each pass does.

use std::fmt::{self, Display, Formatter};

use super::{Access, End, Function, Op, Value};

fn listed(items: impl IntoIterator<Item = impl Display>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", ")
}

impl Display for Value {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Const(value) => write!(out, "{}", value.cast_signed()),
            Self::Var(var) => write!(out, "v{var}"),
            Self::Global(id, offset) => write!(out, "global{id}+{offset}"),
            Self::Local(id, offset) => write!(out, "local{id}+{offset}"),
            Self::Function(id) => write!(out, "function{id}"),
        }
    }
}

impl Display for Access {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        write!(out, "{:?}[{} + {}]", self.width, self.address, self.displacement)
    }
}

impl Display for Op {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        if !self.writes().is_empty() {
            write!(out, "{} = ", listed(self.writes().iter().map(|&var| Value::Var(var))))?;
        }
        match self {
            Self::Copy { from, .. } => write!(out, "{from}"),
            Self::Compute { operation, a, b, .. } | Self::Wide { operation, a, b, .. } => {
                write!(out, "{operation:?} {a}, {b}")
            }
            Self::Load { from, .. } => write!(out, "{from}"),
            Self::Store { to, from } => write!(out, "{to} = {from}"),
            Self::Call { callee, arguments, .. } => write!(out, "{callee}({})", listed(arguments)),
            Self::Limit { a, b } => write!(out, "limit {a}, {b}"),
            Self::Get { .. } => write!(out, "get"),
            Self::Put(value) => write!(out, "put {value}"),
            Self::Print(text) => write!(out, "print \"{}\"", text.escape_ascii()),
            Self::Statement(_) => write!(out, "statement"),
        }
    }
}

impl Display for Function {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        writeln!(
            out,
            "{}({})",
            self.name,
            listed(self.parameters.iter().map(|&var| Value::Var(var)))
        )?;
        for (id, block) in self.blocks.iter().enumerate() {
            writeln!(out, "{id}:")?;
            for inst in &block.insts {
                writeln!(out, "  {}", inst.op)?;
            }
            let word = match block.end {
                End::Jump(_) | End::Table { .. } => "jump",
                End::Branch(..) => "branch",
                End::Return(_) | End::Resume { .. } => "return",
                End::Exit(_) => "exit",
                End::Fault(_) => "fault",
            };
            let targets = block.end.targets().iter().map(|target| format!("to {target}"));
            let operands = listed(block.end.reads().iter().map(ToString::to_string).chain(targets));
            writeln!(out, "  {}", format!("{word} {operands}").trim_end())?;
        }
        Ok(())
    }
}

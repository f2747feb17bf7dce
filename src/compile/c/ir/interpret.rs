//! A plain interpreter of linked modules, so that a test can tell a fault before the IR from one
//! after it.

use rustc_hash::FxHashMap;

use super::{Byte, End, FunctionId, Module, Op, as_constant, function_number};
use crate::ast::Verdict;

struct Machine<'a> {
    module: &'a Module,
    fixed: Vec<u8>,
    memory: FxHashMap<u64, u8>,
    input: std::slice::Iter<'a, u8>,
    output: Vec<u8>,
}

/// The output, and the exit status or the fault.
pub(crate) fn run(module: &Module, input: &[u8]) -> (Vec<u8>, Result<u8, String>) {
    let memory = module.data.iter().map(|&(address, byte)| (address as u64, byte)).collect();
    let mut machine = Machine {
        module,
        fixed: module.fixed.clone(),
        memory,
        input: input.iter(),
        output: Vec::new(),
    };
    let outcome = match machine.call(0, &[]).unwrap_err() {
        (status, Verdict::Exit) => Ok(status),
        (_, Verdict::Fault { message, .. }) => Err(message),
    };
    (machine.output, outcome)
}

impl Machine<'_> {
    fn call(&mut self, id: FunctionId, arguments: &[u8]) -> Result<Vec<u8>, (u8, Verdict)> {
        let function = &self.module.functions[id];
        let mut vars = vec![0; function.vars as usize];
        function
            .parameters
            .iter()
            .zip(arguments)
            .for_each(|(&var, &byte)| vars[var as usize] = byte);
        let read = |vars: &[u8], bytes: &[Byte]| -> Vec<u8> {
            let value = |byte: &Byte| match *byte {
                Byte::Const(value) => value,
                Byte::Var(var) => vars[var as usize],
            };
            bytes.iter().map(value).collect()
        };
        let mut block = &function.blocks[0];
        loop {
            for inst in &block.insts {
                let results = self.apply(&inst.op, read(&vars, &inst.from), inst.to.len())?;
                for (to, byte) in inst.to.iter().zip(results) {
                    to.iter().for_each(|&var| vars[var as usize] = byte);
                }
            }
            let operands = read(&vars, block.end.operands());
            block = &function.blocks[match &block.end {
                End::Jump(target) => *target,
                End::Branch(_, targets) => targets[usize::from(operands[0] == 0)],
                End::Return(_) => return Ok(operands),
                End::Stop(_, verdict) => return Err((operands[0], verdict.clone())),
            }];
        }
    }

    fn apply(&mut self, op: &Op, from: Vec<u8>, results: usize) -> Result<Vec<u8>, (u8, Verdict)> {
        let bytes: Vec<Byte> = from.iter().map(|&byte| Byte::Const(byte)).collect();
        let addresses = || as_constant(&bytes[..4]).unwrap()..;
        match op {
            Op::Copy => return Ok(from),
            Op::Call(Some(callee)) => return self.call(*callee, &from),
            Op::Call(None) => {
                let index = (0..).find(|&index| function_number(index) == from[..2]).unwrap();
                return self.call(self.module.pointed_to[index], &from[2..]);
            }
            Op::Get => return Ok(vec![self.input.next().copied().unwrap_or(0)]),
            Op::LoadFixed(first) => return Ok(self.fixed[*first..first + results].to_vec()),
            Op::Peek => {
                return Ok(addresses()
                    .take(results)
                    .map(|at| self.memory.get(&at).copied().unwrap_or(0))
                    .collect());
            }
            Op::Print(text) => self.output.extend(text.iter()),
            Op::Put => self.output.extend(from),
            Op::StoreFixed(first) => self.fixed[*first..first + from.len()].copy_from_slice(&from),
            Op::Poke => self.memory.extend(addresses().zip(from[4..].iter().copied())),
            _ => return Ok(op.evaluate(&bytes).unwrap().to_le_bytes().to_vec()),
        }
        Ok(Vec::new())
    }
}

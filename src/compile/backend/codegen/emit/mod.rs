//! Writes each instruction as a case.

mod faults;
mod finish;

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

pub(crate) use faults::FIRST_OWN_CASE;

use super::cases::{A, B, COUNTER, Cases, Constant, EXTRA, Home, Label, Supply};
use super::data::Addresses;
use super::names::Namer;
use super::sites::{Frame, Role, Site, Sites};
use super::slots::Slots;
use crate::compile::backend::Span;
use crate::compile::backend::ir::liveness::Live;
use crate::compile::backend::ir::{
    Access, Block, End, FRAME, Function, Module, Op, REGISTERS, STACK, START, Value, Var, WAY_BACK,
};
use crate::tape::computer::{FloatOperation, Operation, Word, memory};

/// Copies beyond this many get a case of their own, since a case sorts its moves in square time.
const LONGEST_BACKLOG: usize = 32;

#[derive(Clone, Copy)]
enum Target {
    Case(usize),
    SameAs(Label),
}

/// What a program writes to tell of a fault with this cause. It ends in a line feed.
pub(crate) type Report = fn(&str) -> Vec<u8>;

pub(super) struct Emitter<'a> {
    addresses: &'a Addresses,
    report: Report,
    cases: Cases,
    sites: Sites,
    namer: Option<Namer>,
    /// By label. The first are those of the functions.
    targets: Vec<Target>,
    /// For each case, the label of its site's `next`.
    successors: Vec<Label>,
    /// The labels that tell which case has stopped the program, or made a call.
    telling: FxHashSet<Label>,
    codes: Vec<(u32, Label)>,
    float_operations: FxHashSet<FloatOperation>,
    /// By operation, once the block has its place.
    float_entries: Vec<usize>,
    function: u32,
    homes: Vec<Home>,
    first_block_label: usize,
    is_way_back_live: bool,
    scope: u32,
    /// Where the text that the next case prints comes from.
    text_at: Option<Span>,
    at: Span,
}

/// The variables that an instruction reads for the last time, and those of its results that are read.
#[derive(Default)]
struct Fates {
    dying: SmallVec<[Var; 2]>,
    born: SmallVec<[Var; 2]>,
}

fn code(label: Label) -> Supply {
    Supply::Known(Constant::Code(label))
}

impl<'a> Emitter<'a> {
    pub(super) fn new(addresses: &'a Addresses, module: &Module, report: Report) -> Self {
        let functions = module.functions.len();
        let (cases, telling, codes, homes, at) = Default::default();
        let sites = Sites {
            frames: vec![Frame::default(); functions],
            globals: addresses.all().to_vec(),
            epilogue: module.epilogue,
            ..Sites::default()
        };
        let targets = vec![Target::Case(0); functions];
        let mut this = Self {
            addresses,
            report,
            cases,
            sites,
            namer: None,
            targets,
            successors: Vec::new(),
            telling,
            codes,
            float_operations: FxHashSet::default(),
            float_entries: Vec::new(),
            function: 0,
            homes,
            first_block_label: 0,
            is_way_back_live: false,
            scope: 0,
            text_at: None,
            at,
        };
        this.trap_cases();
        this
    }

    pub(super) fn case_count(&self) -> usize {
        self.cases.written.len()
    }

    fn label(&mut self, case: usize) -> Label {
        self.targets.push(Target::Case(case));
        Label(self.targets.len() - 1)
    }

    fn constant(&self, value: Value) -> Constant {
        match value {
            Value::Const(number) => Constant::Number(number),
            Value::Global(id, offset) => {
                Constant::Number(self.addresses.of(id).wrapping_add(offset))
            }
            Value::Function(id) => Constant::Code(Label(id as usize)),
            Value::Var(_) | Value::Local(..) => unreachable!("{value:?} is not known in advance"),
        }
    }

    fn source(&self, value: Value) -> Supply {
        match value {
            Value::Var(var) => self.cases.value_in(self.homes[var as usize]),
            _ => Supply::Known(self.constant(value)),
        }
    }

    pub(super) fn function(
        &mut self,
        id: usize,
        function: &Function,
        frame: Frame,
        slots: &Slots,
        namer: Option<Namer>,
    ) {
        self.namer = namer;
        let home = |(var, slot): (Var, &Option<u32>)| match slot {
            _ if var < REGISTERS => Home::Register(var),
            Some(slot) => Home::Slot(*slot),
            None => Home::Passing(var),
        };
        self.function = id as u32;
        self.homes = (0..).zip(&slots.of_vars).map(home).collect();
        self.targets[id] = Target::Case(self.case_count());
        self.sites.frames[id] = frame;
        self.first_block_label = self.targets.len();
        self.scope = 0;
        self.targets.extend(function.blocks.iter().map(|_| Target::Case(0)));
        let mut live = Live::new(function);
        for (number, block) in function.blocks.iter().enumerate() {
            let fates = fates(block, &slots.live_after[number], &mut live);
            self.cases.live = live.members().iter().map(|&var| self.homes[var as usize]).collect();
            self.is_way_back_live = live.contains(WAY_BACK);
            if let Some(namer) = &mut self.namer {
                namer
                    .begin_block(live.members().iter().map(|&var| (self.homes[var as usize], var)));
            }
            // The start has no arguments, and no way back.
            if number == 0 && id != START as usize {
                self.receive_arguments(function, &live);
            }
            let first_case = self.case_count();
            self.targets[self.first_block_label + number] = Target::Case(first_case);
            for (inst, fates) in block.insts.iter().zip(&fates) {
                self.at = inst.at;
                self.inst(&inst.op, fates);
            }
            self.at = block.at;
            self.end(&block.end, &fates[block.insts.len()], number, first_case);
        }
    }

    fn receive_arguments(&mut self, function: &Function, live: &Live) {
        let parameters = (0..).map(Home::Slot).zip(function.parameters.iter().copied());
        let passed = parameters.chain([(A, WAY_BACK)]).filter(|&(_, var)| live.contains(var));
        if let Some(namer) = &mut self.namer {
            namer.begin_block(passed.clone());
        }
        for (home, var) in passed {
            self.assign(var, Supply::In(home));
        }
    }

    fn assign(&mut self, var: Var, supply: Supply) {
        let home = self.homes[var as usize];
        self.cases.assign(home, supply);
        if let Some(namer) = &mut self.namer {
            namer.assign(home, var);
        }
    }

    fn release(&mut self, fates: &Fates) {
        for &var in &fates.dying {
            self.is_way_back_live &= var != WAY_BACK;
            self.cases.release(self.homes[var as usize]);
        }
    }

    fn give(&mut self, var: Var, source: Supply, fates: &Fates) {
        if fates.born.contains(&var) {
            self.is_way_back_live |= var == WAY_BACK;
            self.assign(var, source);
        }
    }

    /// A case that leads to the next, unless its operands say otherwise.
    fn case(
        &mut self,
        operation: Operation,
        displacement: u8,
        operands: &[(Home, Supply)],
        role: Role,
    ) {
        let next = self.label(self.case_count() + 1);
        let mut operands = operands.to_vec();
        if role == Role::Call {
            operands.push((A, code(next)));
        } else if operands.iter().all(|&(to, _)| to != COUNTER) {
            operands.push((COUNTER, code(next)));
        }
        self.cases.finish(operation, displacement, &operands);
        if let Some(namer) = &mut self.namer {
            self.sites.names.insert(self.sites.of_cases.len(), namer.end_case(&self.cases));
        }
        let way_back =
            self.is_way_back_live.then(|| self.cases.word(self.homes[WAY_BACK as usize]));
        // Text is most of its case, unless that has to tell its own place.
        let at = self.text_at.take().filter(|_| role == Role::Plain).unwrap_or(self.at);
        self.sites.of_cases.push(Site {
            at,
            function: self.function,
            scope: self.scope,
            role,
            next: 0,
            way_back,
        });
        self.successors.push(next);
    }

    fn operands(&self, operation: Operation, a: Value, b: Value) -> Vec<(Home, Supply)> {
        let (a, b) = (self.source(a), self.source(b));
        match operation.takes_b() {
            true if operation.commutes() && b == Supply::In(A) => vec![(A, b), (B, a)],
            true => vec![(A, a), (B, b)],
            false => vec![(A, a)],
        }
    }

    fn inst(&mut self, op: &Op, fates: &Fates) {
        let role_of = |access: Access| match access.address {
            Value::Var(STACK | FRAME) | Value::Global(..) => Role::Plain,
            _ => Role::Checked,
        };
        let (operation, operands, role) = match *op {
            Op::Copy { to, from } => {
                let source = self.source(from);
                self.release(fates);
                self.give(to, source, fates);
                if self.cases.backlog() > LONGEST_BACKLOG
                    && matches!(self.homes[to as usize], Home::Slot(_))
                {
                    self.case(Operation::Nothing, 0, &[], Role::Plain);
                }
                return;
            }
            Op::Print(ref text) => {
                self.text_at = self.text_at.or(Some(self.at));
                return self.cases.text.extend(text);
            }
            Op::Compute { operation, a, b, .. } => {
                (operation, self.operands(operation, a, b), Role::Plain)
            }
            Op::Wide { operation, a, b, extra, .. } => {
                let mut operands = self.operands(operation, a, b);
                if operation.reads().contains(&Word::EXTRA) {
                    operands.push((EXTRA, self.source(extra)));
                }
                let role = if operation.trap().is_some() { Role::Checked } else { Role::Plain };
                (operation, operands, role)
            }
            Op::Float { operation, operands, .. } => {
                self.float_operations.insert(operation);
                let counts = |&(index, _): &(u8, Value)| {
                    usize::from(index % 2) < operation.words().0[usize::from(index / 2)]
                };
                let passed = (0..).zip(operands).filter(counts);
                let mut operands: Vec<_> = passed
                    .map(|(index, value)| (Home::FloatOperand(index), self.source(value)))
                    .collect();
                operands.push((COUNTER, Supply::Known(Constant::Float(operation))));
                (Operation::Nothing, operands, Role::Call)
            }
            Op::Load { from, .. } => {
                (from.load(), vec![(B, self.source(from.address))], role_of(from))
            }
            Op::Store { to, from } => {
                (to.store(), self.operands(to.store(), from, to.address), role_of(to))
            }
            Op::Call { callee, ref arguments, .. } => {
                let mut operands = self.passed(arguments);
                operands.push((COUNTER, self.source(callee)));
                (Operation::Nothing, operands, Role::Call)
            }
            Op::Limit { a, b } => {
                (Operation::Limit, self.operands(Operation::Limit, a, b), Role::Checked)
            }
            Op::Get { .. } => (Operation::Get, Vec::new(), Role::Plain),
            Op::Put(byte) => (Operation::Put, vec![(A, self.source(byte))], Role::Plain),
            Op::Statement(scope) => {
                self.scope = scope;
                (Operation::Nothing, Vec::new(), Role::Statement)
            }
            Op::Returned(call) => (Operation::Nothing, Vec::new(), Role::Returned(call)),
        };
        self.release(fates);
        self.case(operation, op.access().map_or(0, |access| access.displacement), &operands, role);
        for (index, &var) in (0..).zip(op.writes()) {
            let home = match op {
                Op::Call { .. } if index == 0 => A,
                Op::Call { .. } => Home::Slot(index - 1),
                Op::Float { .. } => [A, EXTRA][index as usize],
                _ => Home::Fixed(operation.writes()[index as usize]),
            };
            self.give(var, Supply::In(home), fates);
        }
    }

    fn passed(&self, values: &[Value]) -> Vec<(Home, Supply)> {
        (0..).zip(values).map(|(slot, &value)| (Home::Slot(slot), self.source(value))).collect()
    }

    fn end(&mut self, end: &End, fates: &Fates, block: usize, first_case: usize) {
        let first_label = self.first_block_label;
        let label = |block: usize| Label(first_label + block);
        let (operation, operands) = match end {
            End::Jump(target) => return self.jump(label(*target), first_case),
            End::Fault(message) => {
                self.fault(message);
                return self.release(fates);
            }
            &End::Branch(test, [yes, no]) => {
                let (operation, taken, other) = if yes == block + 1 {
                    (Operation::BranchUnless, no, yes)
                } else {
                    (Operation::BranchIf, yes, no)
                };
                (
                    operation,
                    vec![
                        (A, self.source(test)),
                        (B, code(label(taken))),
                        (COUNTER, code(label(other))),
                    ],
                )
            }
            End::Table { code, table, targets } => {
                let first = self.addresses.of(*table) - memory::HEAP_START;
                self.codes
                    .extend((first..).step_by(4).zip(targets.iter().map(|&target| label(target))));
                (Operation::Nothing, vec![(COUNTER, self.source(*code))])
            }
            End::Return(values) => {
                let mut operands = self.passed(values.get(1..).unwrap_or_default());
                operands.extend(values.first().map(|&first| (A, self.source(first))));
                operands.push((COUNTER, self.source(Value::Var(WAY_BACK))));
                (Operation::Nothing, operands)
            }
            End::Resume { way_back, result } => (
                Operation::Nothing,
                vec![(A, self.source(*result)), (COUNTER, self.source(*way_back))],
            ),
            End::GoTo { callee: Value::Function(id), arguments } if arguments.is_empty() => {
                return self.jump(Label(*id as usize), first_case);
            }
            End::GoTo { callee, arguments } => {
                let mut operands = self.passed(arguments);
                operands.push((COUNTER, self.source(*callee)));
                (Operation::Nothing, operands)
            }
            End::Exit(status) => (
                Operation::Exit,
                vec![(A, self.source(*status)), (COUNTER, Supply::Known(Constant::Number(0)))],
            ),
        };
        self.release(fates);
        self.case(operation, 0, &operands, Role::Plain);
    }

    /// The case before leads to the target itself, if nothing is left to do.
    fn jump(&mut self, target: Label, first_case: usize) {
        if let Some(last) = self.sites.of_cases[first_case..].last()
            && self.cases.backlog() == 0
            && (matches!(last.role, Role::Plain | Role::Statement | Role::Returned(_))
                || self.telling.insert(target))
        {
            self.targets[self.successors[self.successors.len() - 1].0] = Target::SameAs(target);
        } else {
            self.case(Operation::Nothing, 0, &[(COUNTER, code(target))], Role::Plain);
        }
    }
}

/// One for each instruction, and one for the end. Leaves `live` as it is at the block's start.
fn fates(block: &Block, after: &[Var], live: &mut Live) -> Vec<Fates> {
    live.reset(after);
    let mut all = vec![Fates {
        dying: block.end.read_vars().filter(|&var| live.insert(var)).collect(),
        ..Fates::default()
    }];
    for inst in block.insts.iter().rev() {
        let born = inst
            .op
            .writes()
            .iter()
            .copied()
            .filter(|&var| var < REGISTERS || live.remove(var))
            .collect();
        all.push(Fates {
            born,
            dying: inst.op.read_vars().filter(|&var| live.insert(var)).collect(),
        });
    }
    all.reverse();
    all
}

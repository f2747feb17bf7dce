//! The walk over the steps, for any processor.

use dynasmrt::{DynamicLabel, DynasmError};
use rustc_hash::FxHashMap;

use super::encoder::{Place, Reg, Setting, Tables, WordEncoder};
use crate::engine::beacon::Beacon;
use crate::ir::steps::{Access, Step, Test};
use crate::ir::words::{Content, Reach, WordCode};
use crate::optimize::words::flow;
use crate::optimize::words::forwarding::{self, Wishes};
use crate::tape::computer::{Operation, Word};

/// A longer text is left to the interpreter, which copies it at once.
const LONGEST_PRINTED: usize = 8;

pub(super) struct Compiled {
    /// The tables, and then the function.
    pub bytes: Vec<u8>,
    pub start: usize,
    /// By case, the offset of its entry.
    pub entries: Vec<Option<u32>>,
}

/// What the code returns to leave all of a case to do. One more leaves only its operation.
fn before(case: u32) -> u32 {
    2 * case
}

/// The way out of a step that has given up, with what it has for A and B.
struct Detour {
    label: DynamicLabel,
    operands: [Option<Place>; 2],
    number: u32,
}

struct Compiler<'a, E> {
    encoder: E,
    code: &'a WordCode,
    beacon: Option<&'a Beacon>,
    /// By word.
    places: Vec<Place>,
    /// These two are by case.
    labels: Vec<Option<DynamicLabel>>,
    entries: Vec<Option<u32>>,
    /// For each entry that begins with a branch: that, and the label after it.
    loop_tests: FxHashMap<u32, (Step, DynamicLabel)>,
    detours: Vec<Detour>,
    /// The jump that the last stretch ends in. It is dropped if it leads to the next.
    pending_jump: Option<u32>,
    uncounted_passes: u32,
}

pub(super) fn compile<E: WordEncoder>(
    code: &WordCode,
    reach: Reach,
    entries: &[bool],
    beacon: Option<&Beacon>,
) -> Result<Compiled, DynasmError> {
    let mut registers = flow::busiest_words(code, 0..code.cases.len(), &flow::depths(code));
    registers.truncate(E::POOL.len());
    let held: Vec<(Word, Reg)> = registers.iter().copied().zip(E::POOL.iter().copied()).collect();
    let mut places: Vec<Place> = (0..code.words as u16).map(Word).map(Place::stored).collect();
    for &(word, reg) in held.iter().chain(&[(Word::A, E::A), (Word::B, E::B)]) {
        places[usize::from(word.0)] = Place::Reg(reg);
    }
    let buckets = 2 * entries.iter().filter(|&&is_entry| is_entry).count();
    let tables = Tables {
        hash_bits: buckets.max(64).next_power_of_two().ilog2(),
        cases: code.cases.len() as u32,
    };
    let mut compiler = Compiler {
        encoder: E::new(
            Setting { reach, tables, extra: places[usize::from(Word::EXTRA.0)] },
            &held,
        ),
        code,
        beacon,
        places,
        labels: vec![None; code.cases.len()],
        entries: vec![None; code.cases.len()],
        loop_tests: FxHashMap::default(),
        detours: Vec::new(),
        pending_jump: None,
        uncounted_passes: 0,
    };
    let wishes = Wishes {
        reach,
        entries,
        writes_cheaply: &|word: Word| registers.contains(&word),
        longest_printed: LONGEST_PRINTED,
        passes: beacon.is_some() || !code.is_whole,
    };
    forwarding::steps(code, &wishes, |steps, _| compiler.stretch(steps));
    compiler.finish(tables)
}

impl<E: WordEncoder> Compiler<'_, E> {
    fn place(&self, content: Content) -> Place {
        match content {
            Content::Const(value) => Place::Const(value),
            Content::Word(word) => self.places[usize::from(word.0)],
        }
    }

    fn register(&self, word: Word) -> Reg {
        let Place::Reg(reg) = self.place(Content::Word(word)) else {
            unreachable!("only such a word gets a result")
        };
        reg
    }

    fn label(&mut self, case: u32) -> DynamicLabel {
        *self.labels[case as usize].get_or_insert_with(|| self.encoder.label())
    }

    fn detour(&mut self, number: u32, operands: [Option<Content>; 2]) -> DynamicLabel {
        let label = self.encoder.label();
        let operands = operands.map(|operand| Some(self.place(operand?)));
        self.detours.push(Detour { label, operands, number });
        label
    }

    fn giving_up(&mut self, case: u32, a: Option<Content>, b: Option<Content>) -> DynamicLabel {
        self.detour(before(case) + 1, [a, b])
    }

    fn check(&mut self, access: Access, stored: Option<Content>, case: u32) {
        if let Some(displacements) = access.check {
            let failed = self.giving_up(case, stored, Some(access.base));
            self.encoder.check_addresses(self.place(access.base), displacements, failed);
        }
    }

    fn count_passes(&mut self) {
        if self.uncounted_passes > 0 {
            self.encoder.count_passes(std::mem::take(&mut self.uncounted_passes));
        }
    }

    fn settle_jump(&mut self, next: Option<u32>) {
        if let Some(target) = self.pending_jump.take().filter(|&target| Some(target) != next) {
            let label = self.label(target);
            self.encoder.jump(label);
        }
    }

    fn stretch(&mut self, steps: &[Step]) {
        for (index, &step) in steps.iter().enumerate() {
            self.step(step);
            if let [Step::Entry(case), Step::Branch { .. }] = steps[..=index] {
                let body = self.encoder.label();
                self.encoder.bind(body);
                self.loop_tests.insert(case, (step, body));
            }
        }
    }

    /// A jump back to a loop's test makes that test itself, which spares each pass a jump.
    fn jump(&mut self, case: u32) {
        self.pending_jump = Some(case);
        if let Some(&(Step::Branch { test, a, b, when, target }, body)) = self.loop_tests.get(&case)
        {
            self.encoder.branch(test, self.place(a), self.place(b), !when, body);
            self.pending_jump = Some(target);
        }
    }

    /// Leaves a long sweep to the interpreter. That, and the loop itself, come back behind the test.
    fn offer_sweep(&mut self, case: u32) {
        let Some(sweep) = self.code.cases[case as usize].as_ref().and_then(|it| it.sweep.as_ref())
        else {
            return;
        };
        // The subtraction may spoil A.
        if flow::needs_a(case, self.code) {
            return;
        }
        let [high, low] = sweep.estimate.map(|content| self.place(content));
        self.encoder.compute(Operation::Subtract, E::A, high, low);
        let is_long = self.detour(before(case), [None, None]);
        let shortest = Place::Const(sweep.shortest_distance());
        self.encoder.branch(Test::LessSigned, Place::Reg(E::A), shortest, false, is_long);
        let within = self.encoder.label();
        self.encoder.bind(within);
        self.labels[case as usize] = Some(within);
    }

    fn step(&mut self, step: Step) {
        match step {
            Step::Entry(case) => {
                self.settle_jump(Some(case));
                let label = self.label(case);
                self.encoder.bind(label);
                self.offer_sweep(case);
                self.entries[case as usize] = Some(self.encoder.offset());
            }
            Step::Pass(case) => {
                self.uncounted_passes += u32::from(!self.code.is_whole);
                for light in self.beacon.iter().flat_map(|beacon| beacon.lights_of(case)) {
                    self.encoder.tell_place(light.as_ptr().expose_provenance() as u64, case);
                }
            }
            Step::Move { to, from } => {
                self.encoder.assign(self.place(Content::Word(to)), self.place(from))
            }
            Step::Compute { operation, to, a, b, case } => {
                if operation.trap().is_some() {
                    let failed = self.giving_up(case, Some(a), Some(b));
                    self.encoder.check_division(operation, self.place(b), failed);
                }
                self.encoder.compute(operation, self.register(to), self.place(a), self.place(b));
            }
            Step::Limit { a, b, case } => {
                let failed = self.giving_up(case, Some(a), Some(b));
                self.encoder.branch(Test::Less, self.place(a), self.place(b), true, failed);
            }
            Step::Load { to, from, case } => {
                self.check(from, None, case);
                self.encoder.load(
                    from.width,
                    self.register(to),
                    self.place(from.base),
                    from.displacement,
                );
            }
            Step::Store { to, from, case } => {
                self.check(to, Some(from), case);
                self.encoder.store(
                    to.width,
                    self.place(from),
                    self.place(to.base),
                    to.displacement,
                );
            }
            Step::Join { to, low, high } => {
                self.encoder.join(to, self.place(low), high.map(|high| self.place(high)))
            }
            Step::Float { operation, to, a, b } => self.encoder.float(operation, to, a, b),
            Step::Split { to, from, is_high } => {
                self.encoder.split(self.place(Content::Word(to)), from, is_high)
            }
            Step::Clear(word) => {
                self.encoder.assign(self.place(Content::Word(word)), Place::Const(0))
            }
            Step::Put { byte, case } => {
                let failed = self.giving_up(case, Some(byte), None);
                self.encoder.write(&[self.place(byte)], failed);
            }
            Step::Get { to, case } => {
                let failed = self.giving_up(case, None, None);
                self.encoder.read(self.register(to), failed);
            }
            Step::Print { a, case } => {
                let failed = self.detour(before(case), [Some(a), None]);
                let text = self.code.cases[case as usize].iter().flat_map(|case| &case.text);
                let bytes: Vec<Place> = text.map(|&byte| Place::Const(byte.into())).collect();
                self.encoder.write(&bytes, failed);
            }
            Step::Branch { test, a, b, when, target } => {
                self.count_passes();
                let label = self.label(target);
                self.encoder.branch(test, self.place(a), self.place(b), when, label);
            }
            Step::Jump(target) => {
                self.count_passes();
                self.jump(target);
            }
            Step::JumpByCode(code) => {
                self.count_passes();
                self.encoder.jump_by_code(self.place(code));
            }
            Step::Leave(case) => {
                self.count_passes();
                self.encoder.assign(Place::stored(Word::A), Place::Reg(E::A));
                self.encoder.leave(before(case));
            }
        }
    }

    fn finish(mut self, tables: Tables) -> Result<Compiled, DynasmError> {
        self.settle_jump(None);
        for Detour { label, operands, number } in std::mem::take(&mut self.detours) {
            self.encoder.bind(label);
            for (word, operand) in [Word::A, Word::B].into_iter().zip(operands) {
                operand.into_iter().for_each(|from| self.encoder.assign(Place::stored(word), from));
            }
            self.encoder.leave(number);
        }
        let numbers = table_numbers(self.code, tables, &self.entries, self.encoder.lost_offset());
        let mut bytes = self.encoder.finish()?;
        bytes[..4 * numbers.len()].copy_from_slice(bytemuck::cast_slice(&numbers));
        Ok(Compiled { bytes, start: tables.bytes(), entries: self.entries })
    }
}

fn table_numbers(code: &WordCode, tables: Tables, entries: &[Option<u32>], lost: u32) -> Vec<u32> {
    let entry = |case: usize| entries[case].filter(|_| code.cases[case].is_some());
    // An empty bucket has a code that belongs in another.
    let stranger = |bucket: usize| u32::from(bucket == tables.bucket(0));
    let mut buckets: Vec<[u32; 2]> =
        (0..1 << tables.hash_bits).map(|bucket| [stranger(bucket), lost]).collect();
    // Returns are the commonest such jumps, so they come last and win their buckets.
    let returns = code.cases.iter().flatten().filter_map(|case| flow::way_back(case, code));
    for case in (0..entries.len()).chain(returns.map(|case| case as usize)) {
        if let Some(offset) = entry(case) {
            let key = code.numbering.code(case);
            buckets[tables.bucket(key)] = [key, offset];
        }
    }
    let by_case = (0..entries.len()).map(|case| entry(case).unwrap_or(lost));
    buckets.into_iter().flatten().chain(code.shares.concat()).chain(by_case).collect()
}

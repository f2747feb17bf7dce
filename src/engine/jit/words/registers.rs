//! Gives the values of a stretch their registers, in one pass.
//!
//! Between stretches each word is in its *home*: a register for the busiest, which are *held*, and
//! the frame for the others. Within one, a held word's register serves any value for as long as no
//! way out needs the word. A value is computed in the home that it is written to, if that is free.

use std::marker::PhantomData;

use super::encoder::{Place, Reg, UNHELD, WordEncoder};
use super::frame::{self, REGISTERS};
use crate::ir::steps::{Operand, Step, Stretch, Value};
use crate::ir::word_set::WordSet;
use crate::optimize::words::steps::EVERY_WORD;
use crate::tape::computer::Word;

/// A bit for each register.
type Mask = u64;

fn bit(reg: Reg) -> Mask {
    1 << reg
}

fn first(mask: Mask) -> Option<Reg> {
    (mask != 0).then(|| mask.trailing_zeros() as Reg)
}

fn each(mut mask: Mask) -> impl Iterator<Item = Reg> {
    std::iter::from_fn(move || first(mask).inspect(|&reg| mask &= !bit(reg)))
}

#[derive(Clone, Copy, Default)]
struct Whereabouts {
    registers: Mask,
    /// An offset in the frame.
    stored: Option<i32>,
    last_use: usize,
    /// The register that it is on its way to.
    wish: Option<Reg>,
}

pub(super) struct Registers<E> {
    encoder: PhantomData<E>,
    pub held: Vec<(Word, Reg)>,
    /// By word.
    homes: Vec<Place>,
    general: Mask,
    unheld: Mask,
    floats: Mask,
    /// The index of the step that is being written.
    now: usize,
    values: Vec<Whereabouts>,
    occupants: [Option<Value>; REGISTERS],
    /// By word, the last value that has been in its place in the frame.
    residents: Vec<Value>,
    /// By step, the registers whose words are needed from there on.
    reserved: Vec<Mask>,
    spills: usize,
    most_spills: usize,
}

impl<E: WordEncoder> Registers<E> {
    pub(super) fn new(words: usize, busiest: impl Iterator<Item = Word>) -> Self {
        let held: Vec<(Word, Reg)> = busiest.zip(E::POOL[UNHELD..].iter().copied()).collect();
        let mut homes: Vec<Place> = (0..words as u16).map(Word).map(Place::stored).collect();
        let general: Mask = E::POOL.iter().copied().map(bit).sum();
        let mut unheld = general;
        for &(word, reg) in &held {
            homes[usize::from(word.0)] = Place::Reg(reg);
            unheld &= !bit(reg);
        }
        Self {
            encoder: PhantomData,
            held,
            homes,
            general,
            unheld,
            floats: E::FLOATS.map(bit).sum(),
            now: 0,
            values: Vec::new(),
            occupants: [None; REGISTERS],
            residents: vec![0; words],
            reserved: Vec::new(),
            spills: 0,
            most_spills: 0,
        }
    }

    pub(super) fn frame_bytes(&self) -> usize {
        frame::of_spill(self.homes.len(), self.most_spills) as usize
    }

    pub(super) fn home(&self, word: Word) -> Place {
        self.homes[usize::from(word.0)]
    }

    fn register_of(&self, word: Word) -> Option<Reg> {
        if let Place::Reg(reg) = self.home(word) { Some(reg) } else { None }
    }

    fn holding(&self, words: WordSet) -> Mask {
        self.held.iter().map(|&(word, reg)| Mask::from(words.has(word)) << reg).sum()
    }

    pub(super) fn begin(&mut self, stretch: &Stretch) {
        self.occupants = [None; REGISTERS];
        self.spills = 0;
        self.values.clear();
        let nowhere = |&last_use: &usize| Whereabouts { last_use, ..Whereabouts::default() };
        self.values.extend(stretch.last_uses.iter().map(nowhere));
        self.reserved.resize(stretch.steps.len(), 0);
        let mut needed = 0;
        for (index, step) in stretch.steps.iter().enumerate().rev() {
            match *step {
                Step::Read(word) => needed |= self.register_of(word).map_or(0, bit),
                Step::Write(word, from) => {
                    if let Some(reg) = self.register_of(word) {
                        needed &= !bit(reg);
                        self.wish(from, Some(reg));
                    }
                }
                // Most instructions of x86-64 replace their first operand.
                Step::Compute(_, [a, _]) | Step::Fused(_, [a, ..]) if self.ends_at(a, index) => {
                    self.wish(a, self.values[index].wish)
                }
                Step::Branch { live, .. } | Step::Jump { live, .. } => needed |= self.holding(live),
                Step::JumpByCode(_) => needed |= self.holding(EVERY_WORD),
                _ => needed |= step.exit().map_or(0, |exit| self.holding(stretch.exits[exit].kept)),
            }
            self.reserved[index] = needed;
        }
    }

    fn ends_at(&self, operand: Operand, step: usize) -> bool {
        operand.value().is_some_and(|value| self.values[value].last_use == step)
    }

    fn wish(&mut self, operand: Operand, reg: Option<Reg>) {
        if let Operand::Value(value) = operand {
            self.values[value].wish = self.values[value].wish.or(reg);
        }
    }

    pub(super) fn go_to(&mut self, step: usize) {
        self.now = step;
    }

    /// Where an operand is, without any move.
    pub(super) fn place(&self, operand: Operand) -> Place {
        match operand {
            Operand::Const(number) => Place::Const(number),
            Operand::Value(value) => {
                let Whereabouts { registers, stored, .. } = self.values[value];
                let reg = first(registers & self.unheld).or(first(registers));
                reg.map(Place::Reg).or(stored.map(Place::Stored)).expect("its life has not ended")
            }
        }
    }

    /// The same, but one that is needed again is loaded if a register is free.
    pub(super) fn operand(&mut self, encoder: &mut E, operand: Operand) -> Place {
        let place = self.place(operand);
        if let (Operand::Value(value), Place::Stored(_)) = (operand, place)
            && self.values[value].last_use > self.now
            && let Some(reg) = self.best(self.free(self.general, self.now), value)
        {
            encoder.assign(Place::Reg(reg), place);
            self.occupy(reg, value);
            return Place::Reg(reg);
        }
        place
    }

    /// Brings a word or a float into a register that is none of the `others`.
    pub(super) fn fetch(
        &mut self,
        encoder: &mut E,
        value: Value,
        is_float: bool,
        others: &[Reg],
    ) -> Reg {
        let offset = match self.place(Operand::Value(value)) {
            Place::Stored(offset) => offset,
            Place::Reg(reg) => return reg,
            Place::Const(_) => unreachable!("a value is no constant"),
        };
        let reg = self.take(encoder, self.class(is_float, others), self.now, value);
        if is_float {
            encoder.restore_float(reg, offset);
        } else {
            encoder.assign(Place::Reg(reg), Place::Stored(offset));
        }
        reg
    }

    /// A register for the value of this step. It may be that of an operand.
    pub(super) fn result(&mut self, encoder: &mut E, first_operand: Option<Place>) -> Reg {
        let free = self.free(self.general, self.now + 1);
        let wish = &mut self.values[self.now].wish;
        if let Some(Place::Reg(reg)) = first_operand
            && wish.is_none_or(|wished| free & bit(wished) == 0)
        {
            *wish = Some(reg);
        }
        self.take(encoder, self.general, self.now + 1, self.now)
    }

    /// The same, but all that this step or its exit uses stays intact, if not in its register.
    pub(super) fn separate_result(
        &mut self,
        encoder: &mut E,
        is_float: bool,
        operands: &[Reg],
    ) -> Reg {
        self.take(encoder, self.class(is_float, operands), self.now, self.now)
    }

    pub(super) fn read(&mut self, word: Word) {
        match self.home(word) {
            Place::Reg(reg) => self.occupy(reg, self.now),
            _ => self.reside(word, self.now),
        }
    }

    pub(super) fn write(&mut self, encoder: &mut E, word: Word, from: Operand) {
        let home = self.home(word);
        let is_there = from.value().is_some_and(|value| match home {
            Place::Reg(reg) => self.occupants[usize::from(reg)] == Some(value),
            _ => self.values[value].stored.map(Place::Stored) == Some(home),
        });
        if is_there {
            return;
        }
        let source =
            if let Place::Reg(_) = home { self.place(from) } else { self.operand(encoder, from) };
        self.rescue(encoder, word);
        encoder.assign(home, source);
        match (home, from) {
            (Place::Reg(reg), Operand::Value(value)) => self.occupy(reg, value),
            (_, Operand::Value(value)) if self.values[value].stored.is_none() => {
                self.reside(word, value)
            }
            _ => {}
        }
    }

    /// Before a word's home is overwritten, moves a value that is only there, and needed again.
    fn rescue(&mut self, encoder: &mut E, word: Word) {
        let home = self.home(word);
        let value = match home {
            Place::Reg(reg) => self.vacate(reg),
            _ => self.evict_resident(word),
        };
        let Some(value) = value.filter(|&value| self.is_lost(value, self.now)) else { return };
        let free = self.free(self.general, self.now) & !self.register_of(word).map_or(0, bit);
        match self.best(free, value) {
            Some(reg) => {
                encoder.assign(Place::Reg(reg), home);
                self.occupy(reg, value);
            }
            None => encoder.assign(Place::Stored(self.spill(value)), home),
        }
    }

    /// Whether a value is nowhere, though it is used from that step on.
    fn is_lost(&self, value: Value, step: usize) -> bool {
        let Whereabouts { registers, stored, last_use, .. } = self.values[value];
        registers == 0 && stored.is_none() && last_use >= step
    }

    fn class(&self, is_float: bool, without: &[Reg]) -> Mask {
        let all = if is_float { self.floats } else { self.general };
        without.iter().fold(all, |mask, &reg| mask & !bit(reg))
    }

    /// Those that have nothing which is used from that step on.
    fn free(&self, among: Mask, step: usize) -> Mask {
        let is_free = |&reg: &Reg| {
            self.occupants[usize::from(reg)].is_none_or(|value| self.values[value].last_use < step)
        };
        each(among & !self.reserved[self.now]).filter(is_free).map(bit).sum()
    }

    /// A held register comes last, since its word may soon be written.
    fn best(&self, free: Mask, value: Value) -> Option<Reg> {
        let wished = self.values[value].wish.map_or(0, bit);
        first(free & wished).or(first(free & self.unheld)).or(first(free))
    }

    /// Gives a value a register, and keeps all that is used from that step on.
    fn take(&mut self, encoder: &mut E, among: Mask, step: usize, value: Value) -> Reg {
        let usable = among & !self.reserved[self.now];
        let mut free = self.free(among, step);
        if let Some(wished) = self.values[value].wish.filter(|&reg| usable & bit(reg) != 0)
            && let Some(occupant) = self.occupants[usize::from(wished)]
            && self.values[occupant].registers != bit(wished)
        {
            free |= bit(wished);
        }
        let reg = self.best(free, value).unwrap_or_else(|| {
            // One that needs no store goes first, and then the one that lives longest.
            let merit = |&reg: &Reg| {
                let it = self.occupants[usize::from(reg)].map(|value| self.values[value]);
                it.map(|it| (it.stored.is_some() || it.registers != bit(reg), it.last_use))
            };
            each(usable).max_by_key(merit).expect("some are never reserved")
        });
        if let Some(evicted) = self.vacate(reg).filter(|&evicted| self.is_lost(evicted, step)) {
            let offset = self.spill(evicted);
            if self.floats & bit(reg) != 0 {
                encoder.save_float(offset, reg);
            } else {
                encoder.assign(Place::Stored(offset), Place::Reg(reg));
            }
        }
        self.occupy(reg, value);
        reg
    }

    fn spill(&mut self, value: Value) -> i32 {
        let offset = frame::of_spill(self.homes.len(), self.spills);
        self.spills += 1;
        self.most_spills = self.most_spills.max(self.spills);
        self.values[value].stored = Some(offset);
        offset
    }

    fn vacate(&mut self, reg: Reg) -> Option<Value> {
        let value = self.occupants[usize::from(reg)].take()?;
        self.values[value].registers &= !bit(reg);
        Some(value)
    }

    fn evict_resident(&mut self, word: Word) -> Option<Value> {
        let value = self.residents[usize::from(word.0)];
        // It may be of an earlier stretch.
        let stored = &mut self.values.get_mut(value)?.stored;
        stored.take_if(|offset| *offset == frame::of_word(word)).map(|_| value)
    }

    fn occupy(&mut self, reg: Reg, value: Value) {
        self.vacate(reg);
        self.occupants[usize::from(reg)] = Some(value);
        self.values[value].registers |= bit(reg);
    }

    fn reside(&mut self, word: Word, value: Value) {
        self.residents[usize::from(word.0)] = value;
        self.values[value].stored = Some(frame::of_word(word));
    }
}

//! Makes the image: labels become cases, and words get their final places.

use std::cmp::Reverse;

use super::{Emitter, Target};
use crate::base::bytes::place;
use crate::base::order::OrderBy;
use crate::compile::backend::codegen::cases::{Constant, Home, Label};
use crate::compile::backend::codegen::sites::Sites;
use crate::compile::backend::ir::{
    ARENA_SIZE, ARENA_START, FIRST_GLOBAL_REGISTER, FRAME, Module, PLACE, STACK, STACK_LIMIT,
    START, Value, Var,
};
use crate::tape::computer::{Case, Datum, FloatWords, Image, Origin, Word, memory, reached_from};

impl Emitter<'_> {
    fn case_of(&self, label: Label) -> usize {
        match self.targets[label.0] {
            Target::Case(case) => case,
            Target::SameAs(other) => self.case_of(other),
        }
    }

    fn settled(&self, constant: Constant) -> Datum {
        match constant {
            Constant::Number(number) => Datum::Number(number),
            Constant::Float(operation) => Datum::Case(self.float_entries[operation as usize]),
            Constant::Code(label) => Datum::Case(self.case_of(label)),
        }
    }

    /// For each word so far, its final one. The busiest lie nearest.
    fn sorted_words(&mut self, has_arena: bool) -> Vec<Word> {
        let mut pinned = Vec::new();
        if has_arena {
            let homes = [ARENA_START, ARENA_SIZE].map(Home::Register);
            pinned.extend(homes.map(|home| usize::from(self.cases.word(home).0)));
        }
        let least = if has_arena { usize::from(Word::ARENA_SIZE.0) + 1 } else { 0 };
        let count = usize::from(Word::FIRST_SLOT) + self.cases.homes.len();
        let mut uses = vec![0usize; count.max(least)];
        for case in &self.cases.written {
            let moved = case
                .moves
                .iter()
                .flat_map(|&(to, Origin::Keep(from) | Origin::Take(from))| [to, from]);
            for word in moved.chain(case.constants.iter().map(|&(word, _)| word)) {
                uses[usize::from(word.0)] += 1;
            }
        }
        let mut order: Vec<usize> = (0..uses.len()).collect();
        order[Word::FIRST_SLOT.into()..].order_by(|&word| Reverse(uses[word]));
        order.retain(|word| !pinned.contains(word));
        for (old, new) in pinned.into_iter().zip(Word::ARENA) {
            order.insert(new.0.into(), old);
        }
        let mut words = vec![Word::A; order.len()];
        (0..).zip(order).for_each(|(new, old)| words[old] = Word(new));
        words
    }

    /// The cases of the block that the program needs, which follow its own. The image gets its words.
    fn float_block(&mut self, operands: [Word; 4], image: &mut Image) -> Vec<Case> {
        let way_back = Word::slot(image.slots.max(FloatWords::borrowed_slots()));
        let words = FloatWords { operands, way_back };
        image.slots = words.own().end as u16 - Word::FIRST_SLOT;
        let used: Vec<usize> =
            self.float_operations.iter().map(|&operation| operation as usize).collect();
        let (cases, indices) = reached_from(&used, &words.cases());
        let first = self.cases.written.len();
        self.float_entries = indices.into_iter().map(|index| first + index).collect();
        cases.iter().map(|case| case.renumbered(|index| first + index)).collect()
    }

    pub(in crate::compile::backend::codegen) fn finish(
        mut self,
        module: &Module,
        stack_limit: u32,
    ) -> (Image, Sites) {
        self.add_reports();
        let float_operands = (!self.float_operations.is_empty())
            .then(|| [0, 1, 2, 3].map(|index| self.cases.word(Home::FloatOperand(index))));
        let words = self.sorted_words(module.arena.is_some());
        let sorted = |word: Word| words[usize::from(word.0)];
        let mut image = Image { slots: words.len() as u16 - Word::FIRST_SLOT, ..Image::default() };
        let float_block = float_operands
            .map_or_else(Vec::new, |operands| self.float_block(operands.map(sorted), &mut image));
        let word_of = |register: Var| {
            self.cases
                .homes
                .get_index_of(&Home::Register(register))
                .map(|slot| sorted(Word::slot(slot as u16)))
        };

        let registers =
            [(STACK, Value::Const(memory::STACK_END)), (STACK_LIMIT, Value::Const(stack_limit))];
        for (register, value) in registers
            .into_iter()
            .chain((ARENA_START..).zip(module.arena.into_iter().flatten()))
            .chain((FIRST_GLOBAL_REGISTER..).zip(module.registers.iter().copied()))
        {
            image
                .first_words
                .extend(word_of(register).map(|word| (word, self.settled(self.constant(value)))));
        }
        image
            .first_words
            .push((Word::COUNTER, self.settled(self.constant(Value::Function(START)))));
        (self.sites.stack, self.sites.frame) = (word_of(STACK), word_of(FRAME));
        self.sites.place = word_of(PLACE);
        image.codes =
            self.codes.iter().map(|&(place, label)| (place, self.case_of(label))).collect();
        for (global, address) in module.globals.iter().zip(self.addresses.all()) {
            let Some(first) = address.map(|address| address - memory::HEAP_START) else { continue };
            if global.bytes.iter().any(|&byte| byte != 0) {
                place(&mut image.data, first, &global.bytes);
            }
            for &(offset, pointer) in &global.pointers {
                match self.settled(self.constant(pointer)) {
                    Datum::Number(address) => {
                        place(&mut image.data, first + offset, &address.to_le_bytes())
                    }
                    Datum::Case(case) => image.codes.push((first + offset, case)),
                }
            }
        }

        for case in std::mem::take(&mut self.cases.written) {
            let Case { text, mut moves, constants, displacement, operation } = case;
            for (to, Origin::Keep(from) | Origin::Take(from)) in &mut moves {
                *to = sorted(*to);
                *from = sorted(*from);
            }
            let constants = constants
                .into_iter()
                .map(|(word, constant)| (sorted(word), self.settled(constant)))
                .collect();
            image.cases.push(Case { text, moves, constants, displacement, operation });
        }
        image.cases.extend(float_block);
        let mut sites = std::mem::take(&mut self.sites);
        #[cfg(test)]
        for slot in 0..4 {
            let index = self.cases.homes.get_index_of(&Home::Slot(slot));
            sites.first_slots.extend(index.map(|index| sorted(Word::slot(index as u16))));
        }
        for (site, &next) in sites.of_cases.iter_mut().zip(&self.successors) {
            site.next = self.case_of(next);
            site.way_back = site.way_back.map(sorted);
        }
        for names in sites.names.values_mut() {
            for (word, _) in names.before.iter_mut().chain(&mut names.after) {
                *word = sorted(*word);
            }
        }
        (image, sites)
    }
}

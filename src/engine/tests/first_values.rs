//! The commands that give the computer's memory its first values.

use super::words::{Builder, DIALECTS};
use crate::ast::Program;
use crate::optimize::words;
use crate::tape::Dialect;
use crate::tape::computer::{self, Operation, Width, Word, memory};
use crate::{Machine, RunOptions, Step};

/// Stretches of any length, with gaps round each length at which the writer changes its way.
fn random_data(rng: &mut fastrand::Rng, widest_gap: usize) -> Vec<u8> {
    let mut data = Vec::new();
    for _ in 0..rng.usize(1..6) {
        let gap = [0, rng.usize(..4), rng.usize(155..175), rng.usize(..widest_gap)][rng.usize(..4)];
        data.resize(data.len() + gap, 0);
        let length = [rng.usize(1..6), rng.usize(..300)][rng.usize(..2)];
        data.extend((0..length).map(|_| rng.u8(..)));
    }
    data
}

fn with_data(data: &[u8], dialect: Dialect) -> Program {
    let mut builder = Builder::new();
    builder.0.data = data.to_vec();
    builder.case(Operation::Load(Width::Byte), &[], &[(Word::B, memory::HEAP_START)]);
    builder.finish(dialect)
}

#[test]
fn the_start_leaves_the_data_in_memory_and_nothing_else() {
    let mut rng = fastrand::Rng::with_seed(4);
    for dialect in DIALECTS.repeat(30) {
        let data = random_data(&mut rng, 5000);
        let mut machine = Machine::new(with_data(&data, dialect), &RunOptions::default()).unwrap();
        while machine.step().unwrap() != Step::Ended {}
        let origin = machine.pointer() - computer::TODAY.plan.running().0;
        for cell in 4..machine.stats().cells as isize + 3 * data.len() as isize {
            let address = memory::MAP.address_of(crate::tape::Cell(cell));
            let byte =
                address.and_then(|it| data.get(it.wrapping_sub(memory::HEAP_START) as usize));
            assert_eq!(
                machine.cell(origin + cell).unwrap_or(0),
                u32::from(*byte.unwrap_or(&0)),
                "{cell}"
            );
        }
    }
}

#[test]
fn far_data_takes_few_commands_and_is_found_by_the_targets() {
    let mut rng = fastrand::Rng::with_seed(5);
    for (dialect, gap) in DIALECTS.into_iter().flat_map(|it| [(it, 600_000), (it, 17 << 20)]) {
        let near = random_data(&mut rng, 1);
        let far = [vec![0; gap + rng.usize(..1000)], near.clone()].concat();
        let program = with_data(&far, dialect);
        assert!(program.commands.len() < with_data(&near, dialect).commands.len() + 7000);
        let whole = words::find_whole(&program, program.tape_limit(None)).unwrap().unwrap();
        let mut found = vec![0; far.len()];
        for (address, bytes) in whole.data.stretches(0) {
            crate::base::bytes::place(&mut found, address - memory::HEAP_START, bytes);
        }
        assert!(found == far);
    }
}

#[test]
fn a_random_byte_takes_about_eight_commands_of_brainfuck() {
    let data: Vec<u8> = (0..=u8::MAX).cycle().take(25_600).collect();
    let [none, all] = [&[][..], &data].map(|it| with_data(it, Dialect::Counting).commands.len());
    assert_eq!((all - none) / data.len(), 8);
}

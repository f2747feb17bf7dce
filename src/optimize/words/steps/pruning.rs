//! Drops the steps whose values nothing uses, and notes the last use of each other.

use crate::ir::steps::{Late, Operand, Step, Stretch};

pub(super) fn prune(stretch: &mut Stretch) {
    drop_needless_late_writes(stretch);
    let mut last_uses = std::mem::take(&mut stretch.last_uses);
    last_uses.clear();
    last_uses.resize(stretch.steps.len(), 0);
    for index in (0..stretch.steps.len()).rev() {
        let step = stretch.steps[index];
        let has_second = matches!(stretch.steps.get(index + 1), Some(Step::Second));
        if step.is_pure() && last_uses[index] == 0 && !has_second {
            stretch.steps[index] = Step::Dropped;
            continue;
        }
        let mut note_use = |value: usize| last_uses[value] = last_uses[value].max(index);
        step.for_each_operand(&mut note_use);
        for write in step.exit().into_iter().flat_map(|exit| stretch.writes_of(exit)) {
            match write.from {
                Late::Whole(Operand::Const(_)) => {}
                Late::Whole(Operand::Value(value)) => note_use(value),
                Late::Half(half) => note_use(half.of),
            }
        }
    }
    stretch.last_uses = last_uses;
}

/// An exit need not make a write that a step before it makes.
fn drop_needless_late_writes(stretch: &mut Stretch) {
    let mut count = 0;
    for exit in &mut stretch.exits {
        let first = count;
        for index in exit.writes.clone() {
            let write = stretch.late_writes[index];
            if !write.rival.is_some_and(|rival| matches!(stretch.steps[rival], Step::Write(..))) {
                stretch.late_writes[count] = write;
                count += 1;
                exit.kept = exit.kept.without(write.to);
            }
        }
        exit.writes = first..count;
    }
    stretch.late_writes.truncate(count);
}

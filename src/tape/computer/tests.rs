//! The files of the released generations, and how a new one is made.

use super::generation::{FIRST, Generation};
use super::layout::Word;
use super::parts::Part;
use super::plan::Plan;
use super::released::{self, LETTERS, PartFiles};
use super::{GENERATIONS, Kit, Operation, Selector, today};
use crate::tape::Dialect;

const DIALECTS: [Dialect; 2] = [Dialect::Counting, Dialect::Bitwise];

fn all_parts(plan: &Plan, dialect: Dialect) -> Vec<Part> {
    let mut parts: Vec<Part> = (1..=4).map(Part::TestStrayBytes).collect();
    for selector in [Selector::Counter, Selector::ForeignCounter, Selector::Opcode] {
        let digits = plan.numbering(selector, dialect).digits.len();
        parts.extend((0..digits).map(|place| Part::ReadDigit(selector, place)));
        parts.push(Part::OpenLevel(selector));
    }
    parts.extend([Part::RaiseFlag, Part::OpenLastArm, Part::LowerFlag, Part::CloseArm]);
    parts.extend([Part::NextArm, Part::OpenAccess, Part::Access, Part::CloseMain]);
    parts.extend([Part::OpenArena, Part::Arena]);
    parts.extend(Operation::all().map(Part::Routine));
    let numberings = DIALECTS.map(|spelling| plan.numbering(Selector::Counter, spelling));
    for (byte, value) in (1..4).flat_map(|byte| (0..=u8::MAX).map(move |value| (byte, value))) {
        let code = u32::from(value) << (8 * byte);
        if numberings.iter().any(|it| it.index(code).is_some_and(|index| it.code(index) == code)) {
            parts.push(Part::Restore(byte, value));
        }
    }
    parts
}

/// Today's parts, as the file of a released generation has them.
fn todays_file(dialect: Dialect) -> String {
    let (mut alu, mut file) = (today::alu(dialect), String::new());
    for part in all_parts(&today::PLAN, dialect) {
        file += &format!("{part:?}: ");
        for run in today::write(&mut alu, part).chunk_by(|one, next| one == next) {
            file.extend(LETTERS.iter().find(|it| it.1 == run[0]).map(|it| char::from(it.0)));
            if run.len() > 1 {
                file += &run.len().to_string();
            }
        }
        file = file.trim_end().to_owned() + "\n";
    }
    file
}

#[test]
#[ignore = "writes files for a release: set KAOTRANS_GENERATION to its number"]
fn freeze_todays_generation() {
    let number = std::env::var("KAOTRANS_GENERATION").unwrap();
    for dialect in DIALECTS {
        let name = format!("{number}-{dialect:?}.txt").to_lowercase();
        std::fs::write(format!("src/tape/computer/released/{name}"), todays_file(dialect)).unwrap();
    }
}

#[test]
fn a_file_gives_back_the_parts_that_were_frozen() {
    for dialect in DIALECTS {
        let (file, mut alu) = (todays_file(dialect), today::alu(dialect));
        for part in all_parts(&today::PLAN, dialect) {
            assert_eq!(released::read(&file, part), Some(today::write(&mut alu, part)), "{part:?}");
        }
    }
}

/// A part that is renamed would be missing from the files in silence.
#[test]
fn each_line_of_a_released_file_is_a_known_part() {
    for generation in GENERATIONS {
        let Some(files) = &generation.files else { continue };
        for (dialect, file) in DIALECTS.into_iter().zip([files.counting, files.bitwise]) {
            let mut kit = Kit::new(generation, dialect);
            let mut parts = all_parts(&generation.plan, dialect);
            parts.retain(|&part| kit.get(part).is_some());
            assert_eq!(parts.len(), file.lines().count());
        }
    }
}

#[test]
fn todays_plan_has_the_cells_that_its_routines_use() {
    for word in (0..20).map(Word) {
        assert_eq!(today::PLAN.cell(word, 2), word.cell(2));
        assert_eq!(today::PLAN.word_at(word.cell(2)), Some((word, 2)));
    }
}

/// The first generation, but for an addition that first clears a scratch cell.
pub(crate) fn another_generation() -> &'static Generation {
    let files = FIRST.files.as_ref().unwrap();
    let changed = |file: &str, idle: &str| {
        &*file.replace("Routine(Add): ", &format!("Routine(Add): >4{idle}<4")).leak()
    };
    Box::leak(Box::new(Generation {
        plan: released::FIRST_PLAN,
        files: Some(PartFiles {
            counting: changed(files.counting, "[-]"),
            bitwise: changed(files.bitwise, "L"),
        }),
    }))
}

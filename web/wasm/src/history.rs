//! A machine that can go back: it runs again from a copy, on the replies that it had.

use std::rc::Rc;

use kaotrans::{Landmark, Language, Machine, Program, Result, RunOptions, Step};

use crate::served::Served;
use crate::tapping::{Progress, Tapped};

/// A copy is made after so many commands or passes, or after more if the tape is long.
const INTERVAL: u64 = 1 << 22;
const MOST_COPIES: usize = 24;
/// In all copies together.
const MOST_COPIED_CELLS: u64 = 1 << 24;
/// So many passes are done at once on the way back.
const LONGEST_LEAP: u32 = 1 << 20;

/// C's passes that have begun, and the commands since the last. Other languages have no passes.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Time {
    pub passes: u64,
    pub commands: u64,
}

/// The landmarks so far. A *stop* is one that does more than go on with the same line of C.
#[derive(Clone, Copy, Default)]
pub struct Course {
    pub last: Option<Landmark>,
    stops: u64,
    joins_lines: bool,
}

impl Course {
    #[inline(always)]
    fn is_stop(&self, next: Landmark) -> bool {
        match self.last {
            Some(last) if self.joins_lines && !next.is_return => {
                last.line != next.line || last.level != next.level || last.offset >= next.offset
            }
            _ => true,
        }
    }

    #[inline(always)]
    fn pass(&mut self, landmark: Landmark, is_stop: bool) {
        (self.last, self.stops) = (Some(landmark), self.stops + u64::from(is_stop));
    }
}

#[derive(Clone)]
pub struct Moment {
    pub machine: Machine<Rc<Program>>,
    pub time: Time,
    pub course: Course,
    /// The stop that it is at.
    pub stop: Option<Landmark>,
    pub progress: Progress,
    /// The commands and passes that it took to get here.
    work: u64,
}

pub struct History {
    pub now: Moment,
    pub host: Tapped,
    /// The first is from the start.
    copies: Vec<Moment>,
    next_copy: u64,
}

impl History {
    pub fn new(program: Program, served: Served) -> Result<Self> {
        let joins_lines = program.language() == Language::C;
        let machine = Machine::new(Rc::new(program), &RunOptions::default())?;
        let (time, stop, progress, work) = Default::default();
        let course = Course { joins_lines, ..Course::default() };
        let now = Moment { machine, time, course, stop, progress, work };
        Ok(Self { copies: vec![now.clone()], now, host: Tapped::new(served), next_copy: INTERVAL })
    }

    /// Runs one command, unless it has to wait for input.
    #[inline(always)]
    pub fn step(&mut self) -> Result<Step> {
        let now = &mut self.now;
        let step = loop {
            match now.machine.step()? {
                Step::NeedsInput => match self.host.read(&mut now.progress)? {
                    Some([]) => now.machine.end_input(),
                    Some(bytes) => now.machine.give_input(bytes),
                    None => return Ok(Step::NeedsInput),
                },
                Step::Ended => return Ok(Step::Ended),
                step => break step,
            }
        };
        now.time = match now.machine.begins_pass() {
            true => Time { passes: now.time.passes + 1, commands: 0 },
            false => Time { commands: now.time.commands + 1, ..now.time },
        };
        now.stop = None;
        if let Some(landmark) = now.machine.landmark() {
            now.stop = Some(landmark).filter(|&landmark| now.course.is_stop(landmark));
            now.course.pass(landmark, now.stop.is_some());
        }
        if let Step::Wrote(byte) = step {
            self.host.write(&[byte], &mut now.progress)?;
        }
        self.count_work(1);
        Ok(step)
    }

    /// Does at `most` so many passes, if one begins here, and none that leads to a `wanted` stop.
    /// That gets the stop and its number.
    pub fn leap(&mut self, most: u32, wanted: impl Fn(Landmark, u64) -> bool) -> Result<u32> {
        let (now, mut output) = (&mut self.now, Vec::new());
        let mut course = now.course;
        let passes = now.machine.leap(
            most,
            &mut output,
            #[inline(always)]
            |landmark| {
                let is_stop = course.is_stop(landmark);
                let goes_past = !(is_stop && wanted(landmark, course.stops + 1));
                if goes_past {
                    course.pass(landmark, is_stop);
                }
                goes_past
            },
        );
        self.host.write(&output, &mut now.progress)?;
        let passes = passes?;
        (now.course, now.time.passes) = (course, now.time.passes + u64::from(passes));
        self.count_work(passes);
        Ok(passes)
    }

    #[inline(always)]
    fn count_work(&mut self, more: u32) {
        self.now.work += u64::from(more);
        if self.now.work >= self.next_copy {
            self.keep_copy();
        }
    }

    /// The older that the copies are, the further apart they get.
    #[cold]
    fn keep_copy(&mut self) {
        let (cells, work) = (self.now.machine.stats().cells, self.now.work);
        let room = MOST_COPIES.min((MOST_COPIED_CELLS / cells) as usize);
        self.next_copy = work + INTERVAL.max(4 * cells);
        while self.copies.len() > room.max(1) {
            let work_at = |index: usize| self.copies.get(index).map_or(work, |copy| copy.work);
            let gap = |index: usize| {
                100 * (work_at(index + 1) - work_at(index - 1)) / (1 + work - work_at(index))
            };
            self.copies.remove((1..self.copies.len()).min_by_key(|&index| gap(index)).unwrap_or(1));
        }
        self.copies.extend((room > 0).then(|| self.now.clone()));
    }

    fn restore(&mut self, is_early_enough: impl Fn(&Moment) -> bool) {
        self.copies.truncate(self.copies.partition_point(is_early_enough).max(1));
        self.now = self.copies[self.copies.len() - 1].clone();
        self.next_copy = self.now.work + INTERVAL.max(4 * self.now.machine.stats().cells);
    }

    /// Goes on to a time or a stop that it has been at before, whichever comes first.
    fn repeat(&mut self, time: Time, stop: u64) -> Result<()> {
        while self.now.time < time && self.now.course.stops < stop {
            if self.now.machine.begins_pass() {
                let passes = (time.passes - self.now.time.passes).min(LONGEST_LEAP.into()) as u32;
                if passes > 0 && self.leap(passes, |_, number| number == stop)? == passes {
                    continue;
                }
            }
            if matches!(self.step()?, Step::NeedsInput | Step::Ended) {
                break;
            }
        }
        Ok(())
    }

    pub fn back_to(&mut self, time: Time) -> Result<()> {
        self.restore(|copy| copy.time <= time);
        self.repeat(time, u64::MAX)
    }

    pub fn back_a_command(&mut self) -> Result<()> {
        let mut time = self.now.time;
        // Only a walk through the pass before tells how many commands it has.
        if let (0, Some(passes)) = (time.commands, time.passes.checked_sub(1)) {
            self.back_to(Time { passes, commands: 0 })?;
            while self.now.time.passes == passes {
                time = self.now.time;
                self.step()?;
            }
            return self.back_to(time);
        }
        self.back_to(Time { commands: time.commands.saturating_sub(1), ..time })
    }

    /// To the latest stop before now, if there is one.
    pub fn back_a_stop(&mut self) -> Result<()> {
        let (time, stop) =
            (self.now.time, self.now.course.stops - u64::from(self.now.stop.is_some()));
        if stop > 0 {
            self.restore(|copy| copy.course.stops < stop);
            self.repeat(time, stop)?;
        }
        Ok(())
    }

    /// Comes here again from the start, with a host that has heard nothing of what came later.
    pub fn change_host(&mut self, served: Served) -> Result<()> {
        let time = self.now.time;
        self.host = Tapped::new(served);
        self.restore(|_| false);
        self.repeat(time, u64::MAX)
    }
}

//! Where the pointer is, as far as the commands show that without being run.

use std::ops::Range;

use crate::ast::Command;

/// A cell, by its distance from a *ground*. Ground 0 is the start of the tape, and each loop that
/// moves the pointer leaves it on a new one.
#[derive(Clone, Copy, Debug)]
pub(super) struct Place {
    ground: usize,
    pub offset: i64,
    /// How many loops had begun when it was named. Those cannot make the name wrong.
    born: usize,
}

impl Place {
    pub(super) fn on_tape(index: i64) -> Self {
        Self { ground: 0, offset: index, born: 0 }
    }
}

struct Loop {
    entry: Place,
    is_register_full: Option<bool>,
    trusted: usize,
    span: Range<usize>,
    /// Of the names that are used in it, when the oldest was born and where it is used.
    oldest_use: Option<(usize, Range<usize>)>,
}

/// A name that is right in the first pass of a loop only.
pub(super) struct Drift {
    pub used_at: Range<usize>,
    pub loop_at: Range<usize>,
}

#[derive(Default)]
pub(super) struct Pointer {
    ground: usize,
    offset: i64,
    loops_begun: usize,
    /// How many had begun when the program last said where the pointer is.
    trusted: usize,
    loops: Vec<Loop>,
    /// The last loop that has moved it.
    pub lost_at: Range<usize>,
    /// `None` if that depends on a loop.
    pub is_register_full: Option<bool>,
}

impl Pointer {
    pub(super) fn new() -> Self {
        Self { is_register_full: Some(false), ..Self::default() }
    }

    pub(super) fn here(&self) -> Place {
        Place { ground: self.ground, offset: self.offset, born: self.loops_begun }
    }

    pub(super) fn index(&self) -> Option<i64> {
        (self.ground == 0).then_some(self.offset)
    }

    /// Follows a command that stands so many times, or a bracket that stands once.
    #[inline]
    pub(super) fn pass(
        &mut self,
        command: Command,
        times: usize,
        span: &Range<usize>,
    ) -> Option<Drift> {
        match command {
            Command::Right => self.offset += times as i64,
            Command::Left => self.offset -= times as i64,
            Command::Nand => self.is_register_full = Some(false),
            Command::Copy => {
                self.is_register_full = self.is_register_full.map(|it| it ^ (times % 2 == 1))
            }
            Command::Open => {
                let Self { is_register_full, trusted, .. } = *self;
                self.loops.push(Loop {
                    entry: self.here(),
                    is_register_full,
                    trusted,
                    span: span.clone(),
                    oldest_use: None,
                });
                self.loops_begun += 1;
            }
            Command::Close => return self.close_loop(),
            _ => {}
        }
        None
    }

    fn close_loop(&mut self) -> Option<Drift> {
        let Loop { entry, is_register_full, trusted, span, oldest_use } = self.loops.pop()?;
        self.trusted = trusted;
        self.is_register_full = is_register_full.filter(|&it| Some(it) == self.is_register_full);
        let from_outside = oldest_use.filter(|(born, _)| *born <= entry.born);
        if (entry.ground, entry.offset) == (self.ground, self.offset) {
            from_outside.into_iter().for_each(|(born, used_at)| self.note_use(born, &used_at));
            return None;
        }
        (self.ground, self.lost_at) = (entry.born + 1, span.clone());
        from_outside.map(|(_, used_at)| Drift { used_at, loop_at: span })
    }

    fn note_use(&mut self, born: usize, span: &Range<usize>) {
        if let Some(Loop { oldest_use, .. }) = self.loops.last_mut()
            && oldest_use.as_ref().is_none_or(|(oldest, _)| born < *oldest)
        {
            *oldest_use = Some((born, span.clone()));
        }
    }

    /// How far to the right a cell is, if that is known.
    pub(super) fn distance_to(&mut self, place: Place, span: &Range<usize>) -> Option<i64> {
        if place.ground != self.ground {
            return None;
        }
        self.note_use(place.born.max(self.trusted), span);
        Some(place.offset - self.offset)
    }

    /// Takes the program's word for where it is, unless it is known to be so far from there.
    pub(super) fn assume(&mut self, place: Place) -> Result<(), i64> {
        if place.ground == self.ground && place.offset != self.offset {
            return Err(self.offset - place.offset);
        }
        (self.ground, self.offset, self.trusted) = (place.ground, place.offset, self.loops_begun);
        Ok(())
    }
}

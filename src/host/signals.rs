//! Signals and the timer, which reach a program only in a reply.

use std::time::Duration;

use super::system::System;
use crate::base::error::{Error, Result};

const KILL: u32 = 1 << 9;
const ALARM: u32 = 1 << 14;
const STOP: u32 = 1 << 19;
/// SIGCHLD, SIGCONT, SIGURG and SIGWINCH.
const HARMLESS: u32 = 1 << 17 | 1 << 18 | 1 << 23 | 1 << 28;
/// With SIGTSTP, SIGTTIN and SIGTTOU.
const STOPPING: u32 = STOP | 1 << 20 | 1 << 21 | 1 << 22;

#[derive(Default)]
pub(super) struct Signals {
    caught: u32,
    ignored: u32,
    blocked: u32,
    pending: u32,
    next_ring: Option<Duration>,
    interval: Duration,
}

impl Signals {
    pub(super) fn set(&mut self, sets: [u32; 3], system: &mut impl System) {
        [self.caught, self.ignored, self.blocked] = sets.map(|set| set & !(KILL | STOP));
        system.hold_signals((self.caught | self.blocked) & !self.ignored, self.ignored);
    }

    pub(super) fn raise(&mut self, number: u32) {
        self.pending |= 1 << number;
    }

    /// The time until the timer rings, and between its rings.
    pub(super) fn timer(&self, now: Duration) -> [Duration; 2] {
        // No time at all would say that it is off.
        let left = |ring: Duration| ring.saturating_sub(now).max(Duration::from_micros(1));
        [self.next_ring.map_or(Duration::ZERO, left), self.interval]
    }

    pub(super) fn set_timer(&mut self, [first, interval]: [Duration; 2], now: Duration) {
        self.ring_if_due(now);
        self.next_ring = (!first.is_zero()).then(|| now + first);
        self.interval = interval;
    }

    pub(super) fn next_ring(&self) -> Option<Duration> {
        self.next_ring
    }

    /// Rings that were missed count as one.
    fn ring_if_due(&mut self, now: Duration) {
        if let Some(ring) = self.next_ring.take_if(|ring| *ring <= now) {
            self.pending |= ALARM;
            if !self.interval.is_zero() {
                let late = (now - ring).as_nanos() % self.interval.as_nanos();
                self.next_ring = Some(now + self.interval - Duration::from_nanos(late as u64));
            }
        }
    }

    /// The next signal for the program to handle. Those without a handler have their usual effects.
    pub(super) fn take(&mut self, system: &mut impl System) -> Result<Option<u8>> {
        self.pending |= system.take_signals();
        if self.next_ring.is_some() {
            self.ring_if_due(system.elapsed());
        }
        self.pending &= !self.ignored;
        while self.pending & !self.blocked != 0 {
            let number = (self.pending & !self.blocked).trailing_zeros() as u8;
            let signal = 1 << number;
            self.pending &= !signal;
            if self.caught & signal != 0 {
                return Ok(Some(number));
            } else if STOPPING & signal != 0 {
                system.suspend();
            } else if HARMLESS & signal == 0 {
                return Err(Error::Signalled(number));
            }
        }
        Ok(None)
    }
}

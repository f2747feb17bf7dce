//! The output buffer of a running program, which another thread may empty.
//!
//! A program in a loop never comes back to flush, and a system call or a lock for each byte is
//! too slow. So the running thread only appends and publishes the length, and whoever delivers
//! reads up to that length.
#![allow(unsafe_code)]

use std::cell::UnsafeCell;
use std::fmt;
use std::io::{self, Write};
use std::mem::MaybeUninit;
use std::panic::RefUnwindSafe;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

const CAPACITY: usize = 1 << 16;

/// Output that a running program has written, and that has not reached its writer yet.
///
/// Put a clone in [`RunOptions::outbox`](crate::RunOptions::outbox), and call
/// [`Outbox::deliver`] from a timer's thread to show output while the program computes. One outbox
/// serves one run at a time.
#[derive(Clone)]
pub struct Outbox(Arc<Shared>);

struct Shared {
    bytes: Box<[UnsafeCell<MaybeUninit<u8>>]>,
    /// The bytes before this index are written, and stay unchanged while `delivered` is locked.
    filled: AtomicUsize,
    delivered: Mutex<usize>,
    has_sender: AtomicBool,
    alarm: Mutex<Option<Alarm>>,
}

type Alarm = Box<dyn FnOnce(Outbox) + Send>;

// SAFETY: the one `Sender` writes only from `filled` on, and readers read only before it, under
// the lock that the sender needs to set `filled` back.
unsafe impl Sync for Shared {}

// No panic can leave `filled` ahead of the bytes.
impl RefUnwindSafe for Shared {}

impl Shared {
    fn start(&self) -> *mut u8 {
        UnsafeCell::raw_get(self.bytes.as_ptr()).cast()
    }

    fn deliver(&self, output: &mut dyn Write) -> (MutexGuard<'_, usize>, io::Result<()>) {
        let mut delivered = self.delivered.lock().unwrap_or_else(PoisonError::into_inner);
        let filled = self.filled.load(Ordering::Acquire);
        // SAFETY: see `filled`, which is at most the capacity.
        let bytes = unsafe { std::slice::from_raw_parts(self.start(), filled) };
        let fresh = &bytes[std::mem::replace(&mut *delivered, filled)..];
        (delivered, output.write_all(fresh).and_then(|()| output.flush()))
    }
}

impl Default for Outbox {
    fn default() -> Self {
        Self(Arc::new(Shared {
            // SAFETY: these elements need no initializing.
            bytes: unsafe { Box::new_uninit_slice(CAPACITY).assume_init() },
            filled: AtomicUsize::new(0),
            delivered: Mutex::new(0),
            has_sender: AtomicBool::new(false),
            alarm: Mutex::new(None),
        }))
    }
}

impl fmt::Debug for Outbox {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Outbox").finish_non_exhaustive()
    }
}

impl Outbox {
    /// An outbox that calls `alarm` once a run may take more than a moment. That is the time to
    /// start a timer, which most runs end without.
    pub fn with_alarm(alarm: impl FnOnce(Self) + Send + 'static) -> Self {
        let outbox = Self::default();
        *outbox.0.alarm.lock().unwrap_or_else(PoisonError::into_inner) = Some(Box::new(alarm));
        outbox
    }

    /// Writes and flushes what is waiting, which the run's own writer will then not get. Both
    /// should lead to the same place; the bytes arrive there once, and in order.
    pub fn deliver(&self, mut output: impl Write) -> io::Result<()> {
        self.0.deliver(&mut output).1
    }

    /// The appending end. If another run has it, this is the end of a new outbox.
    pub(super) fn sender(self) -> Sender {
        if self.0.has_sender.swap(true, Ordering::Acquire) {
            return Self::default().sender();
        }
        let alarm = self.0.alarm.lock().unwrap_or_else(PoisonError::into_inner).take();
        Sender {
            alarm,
            start: self.0.start(),
            filled: self.0.filled.load(Ordering::Acquire),
            shared: self.0,
        }
    }
}

pub(super) struct Sender {
    shared: Arc<Shared>,
    start: *mut u8,
    filled: usize,
    alarm: Option<Alarm>,
}

impl Sender {
    #[inline]
    pub(super) fn raise_alarm(&mut self) {
        if let Some(alarm) = self.alarm.take() {
            alarm(Outbox(self.shared.clone()));
        }
    }

    /// Appends all of `bytes` if they fit, and says whether they did.
    #[inline(always)]
    pub(super) fn try_append(&mut self, bytes: &[u8]) -> bool {
        let fits = bytes.len() <= CAPACITY - self.filled;
        if fits {
            // SAFETY: the range is within the buffer, and nobody else touches it yet.
            unsafe {
                self.start.add(self.filled).copy_from_nonoverlapping(bytes.as_ptr(), bytes.len())
            };
            self.filled += bytes.len();
            self.shared.filled.store(self.filled, Ordering::Release);
        }
        fits
    }

    /// Lets `append` write after the filled bytes of the buffer, and then publish their new count.
    pub(super) fn lend<T>(&mut self, append: impl FnOnce(*mut u8, *mut usize, usize) -> T) -> T {
        let result = append(self.start, self.shared.filled.as_ptr(), CAPACITY);
        self.filled = self.shared.filled.load(Ordering::Relaxed);
        result
    }

    /// Appends `bytes`, and delivers as often as it takes to make room.
    #[cold]
    pub(super) fn append(&mut self, bytes: &[u8], output: &mut dyn Write) -> io::Result<()> {
        for piece in bytes.chunks(CAPACITY) {
            while !self.try_append(piece) {
                self.flush(output)?;
            }
        }
        Ok(())
    }

    pub(super) fn flush(&mut self, output: &mut dyn Write) -> io::Result<()> {
        let (mut delivered, outcome) = self.shared.deliver(output);
        self.shared.filled.store(0, Ordering::Release);
        (*delivered, self.filled) = (0, 0);
        outcome
    }
}

impl Drop for Sender {
    fn drop(&mut self) {
        self.shared.has_sender.store(false, Ordering::Release);
    }
}

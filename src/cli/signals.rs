//! The signals that a run gets: kept for a hosted program, or else obeyed in good order.
//!
//! A set has bit *n* for the signal that Linux numbers *n*, as in the host's protocol.

use std::io;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering::SeqCst};
use std::sync::{Arc, LazyLock, Mutex, OnceLock, PoisonError};
use std::thread;
use std::time::Duration;

use signal_hook::consts::signal::*;
use signal_hook::iterator::{Handle, Signals};
use signal_hook::{flag, low_level};

use super::{terminal, waiting};

/// This system's numbers, and Linux's. Any run watches the first two.
const WATCHED: [(i32, u8); 10] = [
    (SIGINT, 2),
    (SIGTERM, 15),
    (SIGHUP, 1),
    (SIGQUIT, 3),
    (SIGUSR1, 10),
    (SIGUSR2, 12),
    (SIGALRM, 14),
    (SIGCONT, 18),
    (SIGTSTP, 20),
    (SIGWINCH, 28),
];

/// How long the end waits for a reader that takes nothing.
const PATIENCE: Duration = Duration::from_secs(3);
/// How long a program has for coming to a wait, where it can handle a signal that asks it to end.
const GRACE: Duration = Duration::from_secs(2);

static KEPT: AtomicU32 = AtomicU32::new(0);
static IGNORED: AtomicU32 = AtomicU32::new(0);
static PENDING: AtomicU32 = AtomicU32::new(0);
/// How often the program has taken some.
static TAKINGS: AtomicU32 = AtomicU32::new(0);
static IS_ENDING: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);
static THREAD: Mutex<Option<(Handle, usize)>> = Mutex::new(None);
static RUN: OnceLock<Box<dyn Run>> = OnceLock::new();

/// What has to be done about the run before the process stops or ends.
pub(super) trait Run: Send + Sync {
    /// Delivers what has been written, and calls `action` while nothing more can be.
    fn hold_output(&self, is_last: bool, action: &dyn Fn());
}

pub(super) fn attend(run: impl Run + 'static) {
    _ = RUN.set(Box::new(run));
}

pub(super) fn watch_endings() -> io::Result<()> {
    watch(2)
}

/// For a run that may change the terminal.
pub(super) fn watch_all() -> io::Result<()> {
    watch(WATCHED.len())
}

fn watch(count: usize) -> io::Result<()> {
    let mut thread = THREAD.lock().unwrap_or_else(PoisonError::into_inner);
    let (handle, watched) = match &mut *thread {
        Some(started) => started,
        None => {
            let mut signals = Signals::new::<[i32; 0], i32>([])?;
            let handle = signals.handle();
            spawn(move || signals.forever().for_each(obey))?;
            thread.insert((handle, 0))
        }
    };
    let ignored = ignored_at_start();
    for (index, &(signal, _)) in WATCHED.iter().enumerate().take(count).skip(*watched) {
        if ignored >> (signal - 1) & 1 == 0 {
            if index < 2 {
                flag::register(signal, IS_ENDING.clone())?;
            }
            handle.add_signal(signal)?;
        }
        *watched = index + 1;
    }
    Ok(())
}

/// A shell has its background jobs ignore Ctrl-C. Only Linux shows that to safe code.
fn ignored_at_start() -> u64 {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
    mask.and_then(|mask| u64::from_str_radix(mask.trim(), 16).ok()).unwrap_or(0)
}

fn spawn(work: impl FnOnce() + Send + 'static) -> io::Result<()> {
    thread::Builder::new().stack_size(256 << 10).spawn(work).map(drop)
}

fn obey(signal: i32) {
    let bit = WATCHED.iter().find(|(own, _)| *own == signal).map_or(0, |(_, number)| 1 << number);
    if signal == SIGWINCH {
        terminal::IS_DISTURBED.store(true, SeqCst);
    }
    if (KEPT.load(SeqCst) | IGNORED.load(SeqCst)) & bit != 0 {
        keep(signal, bit & KEPT.load(SeqCst));
    } else if signal == SIGTSTP {
        hold_output(false, &suspend);
    } else if !matches!(signal, SIGWINCH | SIGCONT) {
        end_in_order(signal);
    }
    waiting::wake();
}

fn keep(signal: i32, bit: u32) {
    let takings = TAKINGS.load(SeqCst);
    PENDING.fetch_or(bit, SeqCst);
    IS_ENDING.store(false, SeqCst);
    if bit != 0 && matches!(signal, SIGINT | SIGTERM | SIGHUP | SIGQUIT) {
        _ = spawn(move || {
            thread::sleep(GRACE);
            if TAKINGS.load(SeqCst) == takings {
                end_in_order(signal);
            }
        });
    }
}

fn hold_output(is_last: bool, action: &dyn Fn()) {
    match RUN.get() {
        Some(run) => run.hold_output(is_last, action),
        None => action(),
    }
}

fn end_in_order(signal: i32) {
    let end = move || _ = low_level::emulate_default_handler(signal);
    IS_ENDING.store(true, SeqCst);
    _ = spawn(move || {
        hold_output(true, &|| {
            terminal::restore();
            end();
        });
    });
    thread::sleep(PATIENCE);
    terminal::restore_without_waiting();
    end();
}

/// Stops the process, and gives the terminal back meanwhile.
pub(super) fn suspend() {
    terminal::lend(|| _ = low_level::raise(SIGSTOP));
}

/// Ends the process, if a shell has to see that this signal has done that.
pub(super) fn end_by(number: u8) {
    if let Some(&(signal, _)) = WATCHED[..3].iter().find(|&&(_, linux)| linux == number) {
        _ = low_level::emulate_default_handler(signal);
    }
}

/// For Ctrl-C and Ctrl-Z, where the terminal has passed them on as keys.
pub(super) fn raise_for_key(letter: char) {
    _ = low_level::raise(if letter == 'z' { SIGTSTP } else { SIGINT });
}

pub(super) fn hold(kept: u32, ignored: u32) {
    KEPT.store(kept, SeqCst);
    IGNORED.store(ignored, SeqCst);
}

pub(super) fn take() -> u32 {
    let taken = PENDING.swap(0, SeqCst);
    TAKINGS.fetch_add(u32::from(taken != 0), SeqCst);
    taken
}

/// Does not return if a signal is about to end the process.
pub(super) fn yield_to_signal() {
    while IS_ENDING.load(SeqCst) {
        thread::sleep(Duration::from_millis(1));
    }
}

//! A line on a terminal that shows what is taking long. Any use of a standard stream ends it.

use std::io::{self, IsTerminal, Write};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

const PATIENCE: Duration = Duration::from_secs(1);
const TICK: Duration = Duration::from_millis(100);

struct Progress {
    task: Option<&'static str>,
    since: Option<Instant>,
    has_thread: bool,
    shown_width: usize,
}

static PROGRESS: Mutex<Progress> =
    Mutex::new(Progress { task: None, since: None, has_thread: false, shown_width: 0 });

fn progress() -> MutexGuard<'static, Progress> {
    PROGRESS.lock().unwrap_or_else(PoisonError::into_inner)
}

pub(super) fn begin(task: &'static str) {
    if !io::stderr().is_terminal() {
        return;
    }
    let mut progress = progress();
    progress.task = Some(task);
    let since = *progress.since.get_or_insert_with(Instant::now);
    if !progress.has_thread {
        let ticker = thread::Builder::new().stack_size(64 << 10);
        progress.has_thread = ticker.spawn(move || tick(since)).is_ok();
    }
}

pub(super) fn end() {
    let mut progress = progress();
    progress.task = None;
    let shown_width = std::mem::take(&mut progress.shown_width);
    if shown_width > 0 && is_in_foreground() {
        // Spaces erase on any terminal.
        let blank = " ".repeat(shown_width);
        let _ = io::stderr().write_all(format!("\r{blank}\r").as_bytes());
    }
}

/// A job in the background would draw over another's work, or be stopped for trying.
#[cfg(unix)]
fn is_in_foreground() -> bool {
    rustix::termios::tcgetpgrp(io::stderr()) == Ok(rustix::process::getpgrp())
}

#[cfg(not(unix))]
fn is_in_foreground() -> bool {
    true
}

fn tick(since: Instant) {
    loop {
        thread::sleep(TICK);
        let mut progress = progress();
        let Some(task) = progress.task else {
            progress.has_thread = false;
            return;
        };
        if since.elapsed() >= PATIENCE && is_in_foreground() {
            let text = format!("{task}, {:.1} s", since.elapsed().as_secs_f64());
            let width = progress.shown_width.max(text.len());
            let _ = io::stderr().write_all(format!("\r{text:width$}").as_bytes());
            progress.shown_width = width;
        }
    }
}

//! Delivers a program's output while it computes, and before a signal ends it.

use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;
use std::{process, thread};

use kaotrans::{Error, Outbox};

use super::{progress, report, streams};

const ROUND: Duration = Duration::from_millis(25);

/// Standard output, for the running program and for the threads that deliver on its behalf.
#[derive(Clone)]
pub(super) struct Courier(Arc<Shared>);

struct Shared {
    output: Mutex<Box<dyn Write + Send>>,
    is_signalled: Arc<AtomicBool>,
}

impl Courier {
    pub(super) fn new() -> io::Result<Self> {
        Ok(Self(Arc::new(Shared {
            output: Mutex::new(streams::output()?),
            is_signalled: Arc::default(),
        })))
    }

    /// The threads start only for a run that takes long enough to need them.
    pub(super) fn outbox(&self) -> Outbox {
        let courier = self.clone();
        Outbox::with_alarm(move |outbox| {
            progress::end();
            if let Err(error) = courier.start(outbox) {
                report::warning(&format!(
                    "output may come late, because no thread can be started: {error}"
                ));
            }
        })
    }

    fn start(self, outbox: Outbox) -> io::Result<()> {
        #[cfg(unix)]
        signals::watch(self.clone(), outbox.clone())?;
        spawn(move || {
            let error = loop {
                thread::sleep(ROUND);
                if let Err(error) = outbox.deliver(self.clone()) {
                    break error;
                }
            };
            // The program may never come back to find this out.
            self.yield_to_signal();
            process::exit(report::settle(Err(Error::Output(error).into())).into());
        })
    }

    /// Does not return if a signal is about to end the process.
    pub(super) fn yield_to_signal(&self) {
        while self.0.is_signalled.load(Ordering::SeqCst) {
            thread::park();
        }
    }
}

fn spawn(work: impl FnOnce() + Send + 'static) -> io::Result<()> {
    thread::Builder::new().stack_size(256 << 10).spawn(work).map(drop)
}

impl Write for Courier {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.output.lock().unwrap_or_else(PoisonError::into_inner).write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.output.lock().unwrap_or_else(PoisonError::into_inner).flush()
    }
}

#[cfg(unix)]
mod signals {
    use std::io;
    use std::time::Duration;

    use signal_hook::consts::{SIGINT, SIGTERM};
    use signal_hook::iterator::Signals;
    use signal_hook::{flag, low_level};

    use super::{Courier, spawn};

    /// How long the end waits for a reader that takes nothing.
    const PATIENCE: Duration = Duration::from_secs(3);

    pub(super) fn watch(courier: Courier, outbox: kaotrans::Outbox) -> io::Result<()> {
        let ignored = ignored_signals();
        let watched =
            [SIGINT, SIGTERM].into_iter().filter(|signal| ignored >> (signal - 1) & 1 == 0);
        let mut signals = Signals::new(watched.clone())?;
        for signal in watched {
            flag::register(signal, courier.0.is_signalled.clone())?;
        }

        spawn(move || {
            let end_by = |signal: i32| _ = low_level::emulate_default_handler(signal);
            let mut signals = signals.forever();
            let Some(signal) = signals.next() else { return };
            _ = spawn(move || {
                _ = outbox.deliver(courier);
                end_by(signal);
            });
            std::thread::sleep(PATIENCE);
            end_by(signal);
        })
    }

    /// A shell has its background jobs ignore Ctrl-C. Only Linux shows that to safe code.
    fn ignored_signals() -> u64 {
        let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
        let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
        mask.and_then(|mask| u64::from_str_radix(mask.trim(), 16).ok()).unwrap_or(0)
    }
}

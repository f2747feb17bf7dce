//! Takes a program's output to its host: when it is flushed, while the program computes, and before
//! a signal ends it. And brings the host's replies back.

use std::io::{self, Read, Write};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;
use std::{process, thread};

use kaotrans::host::{Host, Reply};
use kaotrans::{Error, Outbox};

use super::hosting::Services;
use super::{progress, report, signals, waiting};

const ROUND: Duration = Duration::from_millis(25);

/// The host, for the running program and for the threads that deliver on its behalf.
#[derive(Clone)]
pub(super) struct Courier(Arc<Mutex<Host<Services>>>);

impl Courier {
    pub(super) fn new(services: Services) -> Self {
        Self(Arc::new(Mutex::new(Host::new(services))))
    }

    pub(super) fn host(&self) -> MutexGuard<'_, Host<Services>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The threads start only for a run that takes long enough to need them.
    pub(super) fn outbox(&self) -> Outbox {
        let courier = self.clone();
        let outbox = Outbox::with_alarm(move |outbox| {
            progress::end();
            if let Err(error) = courier.start(outbox) {
                report::warning(&format!(
                    "output may come late, because no thread can be started: {error}"
                ));
            }
        });
        signals::attend((self.clone(), outbox.clone()));
        outbox
    }

    fn start(self, outbox: Outbox) -> io::Result<()> {
        signals::watch_endings()?;
        let deliver = move || {
            let error = loop {
                thread::sleep(ROUND);
                if let Err(error) = outbox.deliver(self.clone()) {
                    break error;
                }
            };
            // The program may never come back to find this out.
            signals::yield_to_signal();
            let _no_more_output = self.host();
            process::exit(report::settle(Err(Error::Output(error).into())).into());
        };
        thread::Builder::new().stack_size(256 << 10).spawn(deliver).map(drop)
    }

    /// What the program reads: the replies, or `plain` if it has not greeted.
    pub(super) fn input(&self, plain: impl Read) -> impl Read {
        Replies { courier: self.clone(), plain }
    }

    /// Calls `action` while no output can pass. After the last, nothing is held back.
    pub(super) fn hold(&self, is_last: bool, action: &dyn Fn()) {
        let mut host = self.host();
        if is_last {
            _ = host.finish();
            _ = host.system().close();
        }
        action();
    }

    /// How a hosted program has ended.
    pub(super) fn finish(&self) -> kaotrans::Result<()> {
        signals::yield_to_signal();
        let mut host = self.host();
        let ending = host.finish();
        host.system().close().map_err(Error::Output).and(ending)
    }
}

impl signals::Run for (Courier, Outbox) {
    fn hold_output(&self, is_last: bool, action: &dyn Fn()) {
        let (courier, outbox) = self;
        _ = outbox.deliver(courier.clone());
        courier.hold(is_last, action);
    }
}

impl Write for Courier {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.host().accept(bytes).map(|()| bytes.len()).map_err(io::Error::other)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.host().system().flush()
    }
}

struct Replies<R> {
    courier: Courier,
    plain: R,
}

impl<R: Read> Read for Replies<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let reply = self.courier.host().reply(buffer).map_err(io::Error::other)?;
            match reply {
                Reply::Bytes(count) => return Ok(count),
                Reply::Wait(wait) => waiting::wait(wait)?,
                Reply::Plain => return self.plain.read(buffer),
                _ => {
                    let cause = "it reads without having asked for anything".to_owned();
                    return Err(io::Error::other(Error::Protocol(cause)));
                }
            }
        }
    }
}

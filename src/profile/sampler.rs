//! Looks at a running program's beacon from another thread.

use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::thread;
use std::time::{Duration, Instant};

use rustc_hash::FxHashMap;

use crate::base::error::{Error, Result};
use crate::engine::Beacon;

const INTERVAL: Duration = Duration::from_micros(200);

/// How often each place was seen.
pub(super) type Counts = FxHashMap<u32, u64>;

#[derive(Default)]
pub(super) struct Samples {
    pub places: Counts,
    pub own_places: Counts,
    /// Those in which the program waited for its input or output are in neither list.
    pub waits: u64,
    pub time: Duration,
}

/// Ends the sampling also if the run panics.
struct Finish<'a>(&'a AtomicBool);

impl Drop for Finish<'_> {
    fn drop(&mut self) {
        self.0.store(true, Relaxed);
    }
}

fn sample(beacon: &Beacon, has_ended: &AtomicBool) -> Samples {
    let mut samples = Samples::default();
    let start = Instant::now();
    while !has_ended.load(Relaxed) {
        if beacon.is_waiting.load(Relaxed) {
            samples.waits += 1;
        } else {
            *samples.places.entry(beacon.place.load(Relaxed)).or_default() += 1;
            *samples.own_places.entry(beacon.own_place.load(Relaxed)).or_default() += 1;
        }
        thread::sleep(INTERVAL);
    }
    Samples { time: start.elapsed(), ..samples }
}

pub(super) fn watch<T>(beacon: &Beacon, run: impl FnOnce() -> T) -> Result<(Samples, T)> {
    let has_ended = AtomicBool::new(false);
    thread::scope(|scope| {
        let sampler =
            thread::Builder::new().spawn_scoped(scope, || sample(beacon, &has_ended)).map_err(
                |error| Error::Unsupported(format!("a profile needs a second thread: {error}")),
            )?;
        let finish = Finish(&has_ended);
        let outcome = run();
        drop(finish);
        Ok((sampler.join().unwrap_or_default(), outcome))
    })
}

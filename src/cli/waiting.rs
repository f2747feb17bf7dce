//! Waiting for input, for a moment, or for word from another thread.

pub(super) use imp::*;

#[cfg(unix)]
mod imp {
    use std::io::{self, Read, Write};
    use std::os::fd::{AsFd, BorrowedFd};
    use std::os::unix::net::UnixStream;
    use std::sync::LazyLock;
    use std::time::Duration;

    use kaotrans::host::Wait;
    use rustix::event::{PollFd, PollFlags, poll};

    /// Without this pair, waits are only short.
    static BELL: LazyLock<Option<(UnixStream, UnixStream)>> = LazyLock::new(|| {
        let (rope, bell) = UnixStream::pair().ok()?;
        rope.set_nonblocking(true).and_then(|()| bell.set_nonblocking(true)).ok()?;
        Some((rope, bell))
    });

    /// Ends the current wait, or else the next.
    pub(in crate::cli) fn wake() {
        if let Some((rope, _)) = &*BELL {
            _ = (&*rope).write(&[0]);
        }
    }

    pub(in crate::cli) fn is_input_ready() -> bool {
        let mut input = [PollFd::from_borrowed_fd(rustix::stdio::stdin(), PollFlags::IN)];
        poll(&mut input, Some(&Default::default())).is_ok_and(|ready| ready > 0)
    }

    pub(in crate::cli) fn wait(wait: Wait) -> io::Result<()> {
        wait_for(Vec::new(), wait.for_input, wait.at_most)
    }

    /// It may end early.
    pub(in crate::cli) fn wait_for(
        mut streams: Vec<(BorrowedFd<'_>, PollFlags)>,
        for_input: bool,
        at_most: Option<Duration>,
    ) -> io::Result<()> {
        let longest =
            if BELL.is_some() { Duration::from_secs(3600) } else { Duration::from_millis(20) };
        let span = at_most.unwrap_or(longest).min(longest).try_into().unwrap_or_default();
        streams.extend(for_input.then(|| (rustix::stdio::stdin(), PollFlags::IN)));
        streams.extend(BELL.as_ref().map(|(_, bell)| (bell.as_fd(), PollFlags::IN)));
        let mut watched: Vec<PollFd<'_>> = streams
            .into_iter()
            .map(|(stream, flags)| PollFd::from_borrowed_fd(stream, flags))
            .collect();
        match poll(&mut watched, Some(&span)) {
            Ok(_) | Err(rustix::io::Errno::INTR) => {}
            Err(error) => return Err(error.into()),
        }
        if let Some((_, bell)) = &*BELL
            && watched.last().is_some_and(|bell| !bell.revents().is_empty())
        {
            _ = (&*bell).read(&mut [0; 256]);
        }
        Ok(())
    }
}

/// Here nothing tells whether input is waiting, so a read waits for it.
#[cfg(not(unix))]
mod imp {
    use std::io;
    use std::time::Duration;

    use kaotrans::host::Wait;

    pub(in crate::cli) fn wake() {}

    pub(in crate::cli) fn is_input_ready() -> bool {
        true
    }

    pub(in crate::cli) fn wait(wait: Wait) -> io::Result<()> {
        let longest = Duration::from_millis(5);
        std::thread::sleep(wait.at_most.unwrap_or(longest).min(longest));
        Ok(())
    }
}

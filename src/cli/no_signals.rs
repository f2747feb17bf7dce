//! What stands for signals on a system without them.

use std::io;

use super::terminal;

pub(super) trait Run: Send + Sync {
    #[allow(dead_code, reason = "only a signal calls it")]
    fn hold_output(&self, is_last: bool, action: &dyn Fn());
}

pub(super) fn attend(_: impl Run + 'static) {}

pub(super) fn watch_endings() -> io::Result<()> {
    Ok(())
}

pub(super) fn watch_all() -> io::Result<()> {
    Ok(())
}

pub(super) fn suspend() {}

pub(super) fn end_by(_: u8) {}

pub(super) fn raise_for_key(letter: char) {
    if letter == 'c' {
        terminal::restore();
        std::process::exit(130);
    }
}

pub(super) fn hold(_: u32, _: u32) {}

pub(super) fn take() -> u32 {
    0
}

pub(super) fn yield_to_signal() {}

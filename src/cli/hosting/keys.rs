//! Keys that go down and up.
//!
//! Most terminals tell only of presses, and repeat those while a key is held. There a key goes up
//! when its presses have stopped for a moment. From a pipe, each byte is a press.

use std::io::{self, IsTerminal, Read};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::mpsc::{self, Receiver, SyncSender, TryRecvError};
use std::thread;
use std::time::{Duration, Instant};

use crossterm::event::{
    self, Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers, ModifierKeyCode,
};

use crate::cli::{signals, streams, waiting};

/// How long a key stays down after its first press, and after each that repeats it.
const FIRST_HOLD: Duration = Duration::from_millis(180);
const NEXT_HOLD: Duration = Duration::from_millis(90);
const ROUND: Duration = Duration::from_millis(10);
const MOST_WAITING: usize = 1024;

/// The protocol's numbers for the keys without a character begin here.
const FIRST_SPECIAL: u32 = 0x11_0000;

type KeyChange = (u32, bool);

pub(super) struct Keys {
    changes: Receiver<KeyChange>,
    is_from_terminal: bool,
    flags: Arc<Flags>,
}

#[derive(Default)]
struct Flags {
    is_asking: AtomicBool,
    is_over: AtomicBool,
}

impl Keys {
    /// A terminal has to be in its raw mode already.
    pub(super) fn start() -> io::Result<Self> {
        let (sender, changes) = mpsc::sync_channel(MOST_WAITING);
        let (is_from_terminal, flags) = (io::stdin().is_terminal(), Arc::<Flags>::default());
        flags.is_asking.store(is_from_terminal, SeqCst);
        let shared = flags.clone();
        thread::Builder::new().spawn(move || {
            // After a failure, as after the end, there are no more keys.
            _ = if is_from_terminal {
                read_terminal(&sender, &shared)
            } else {
                read_bytes(&sender)
            };
            drop(sender);
            waiting::wake();
        })?;
        Ok(Self { changes, is_from_terminal, flags })
    }

    pub(super) fn is_from_terminal(&self) -> bool {
        self.is_from_terminal
    }

    pub(super) fn next(&self) -> io::Result<Option<KeyChange>> {
        match self.changes.try_recv() {
            Err(TryRecvError::Disconnected) => Err(io::ErrorKind::UnexpectedEof.into()),
            change => Ok(change.ok()),
        }
    }
}

impl Drop for Keys {
    /// The terminal's answer must not be left for the shell to read.
    fn drop(&mut self) {
        let end = Instant::now() + Duration::from_millis(300);
        self.flags.is_over.store(true, SeqCst);
        while self.flags.is_asking.load(SeqCst) && Instant::now() < end {
            thread::sleep(Duration::from_millis(1));
        }
    }
}

fn read_bytes(sender: &SyncSender<KeyChange>) -> io::Result<()> {
    for byte in io::BufReader::new(streams::input()?).bytes() {
        let key = byte.map(|byte| if byte == b'\n' { b'\r' } else { byte.to_ascii_lowercase() })?;
        for is_down in [true, false] {
            sender.send((key.into(), is_down)).map_err(io::Error::other)?;
            waiting::wake();
        }
    }
    Ok(())
}

fn read_terminal(sender: &SyncSender<KeyChange>, flags: &Flags) -> io::Result<()> {
    let mut tells_releases = crossterm::terminal::supports_keyboard_enhancement().unwrap_or(false);
    flags.is_asking.store(false, SeqCst);
    // A program that takes no keys loses them, and Ctrl-C still gets through.
    let send = |key: u32, is_down: bool| {
        _ = sender.try_send((key, is_down));
        waiting::wake();
    };
    let mut held: Vec<(u32, Instant)> = Vec::new();
    while !flags.is_over.load(SeqCst) {
        held.extract_if(.., |(_, end)| *end <= Instant::now())
            .for_each(|(key, _)| send(key, false));
        if !event::poll(ROUND)? {
            continue;
        }
        let Event::Key(KeyEvent { code, modifiers, kind, .. }) = event::read()? else { continue };
        tells_releases |= kind != KeyEventKind::Press;
        let is_down = kind != KeyEventKind::Release;
        if let KeyCode::Char(letter @ ('c' | 'z')) = code
            && is_down
            && modifiers.contains(KeyModifiers::CONTROL)
        {
            signals::raise_for_key(letter);
        } else if let Some(key) = number_of(code) {
            let was_held = held.extract_if(.., |(other, _)| *other == key).count() > 0;
            let hold = if was_held { NEXT_HOLD } else { FIRST_HOLD };
            held.extend((!tells_releases).then(|| (key, Instant::now() + hold)));
            send(key, is_down);
        }
    }
    Ok(())
}

fn number_of(code: KeyCode) -> Option<u32> {
    use ModifierKeyCode::{LeftAlt, LeftControl, LeftShift, RightAlt, RightControl, RightShift};
    let special = match code {
        KeyCode::Char(character) => return character.to_lowercase().next().map(u32::from),
        KeyCode::Tab | KeyCode::BackTab => return Some(9),
        KeyCode::Enter => return Some(13),
        KeyCode::Esc => return Some(27),
        KeyCode::Backspace => return Some(127),
        KeyCode::Up => 0,
        KeyCode::Down => 1,
        KeyCode::Left => 2,
        KeyCode::Right => 3,
        KeyCode::Home => 4,
        KeyCode::End => 5,
        KeyCode::PageUp => 6,
        KeyCode::PageDown => 7,
        KeyCode::Insert => 8,
        KeyCode::Delete => 9,
        KeyCode::Modifier(LeftShift | RightShift) => 10,
        KeyCode::Modifier(LeftControl | RightControl) => 11,
        KeyCode::Modifier(LeftAlt | RightAlt) => 12,
        KeyCode::F(number) => 0x100 + u32::from(number),
        _ => return None,
    };
    Some(FIRST_SPECIAL + special)
}

//! A shell script in a terminal, to type into and to watch.

use std::io::{Read, Write};
use std::process::{Child, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use super::shell::Folder;

/// Only a test that fails waits so long.
const PATIENCE: Duration = Duration::from_secs(60);

pub struct Terminal {
    child: Child,
    screen: Receiver<Vec<u8>>,
    unseen: Vec<u8>,
}

impl Terminal {
    /// The shell has job control, and a function `settings` that says whether they are as at first.
    pub fn open(folder: &Folder, script: &str) -> Self {
        let start = "set -m; trap : INT; stty rows 24 cols 80; first=$(stty -g)
            settings() { [ \"$(stty -g)\" = \"$first\" ] && echo restored || echo changed; }";
        folder.write("typed.sh", format!("{start}\n{script}\n"));
        // Tests that run in the background would inherit an ignored Ctrl-C.
        let mut command =
            folder.shell("exec env --default-signal script -qc 'exec sh typed.sh' /dev/null");
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let (mut output, (sender, screen)) = (child.stdout.take().unwrap(), mpsc::channel());
        std::thread::spawn(move || {
            let mut block = [0; 4096];
            while let Ok(count @ 1..) = output.read(&mut block) {
                sender.send(block[..count].to_vec()).ok();
            }
        });
        Self { child, screen, unseen: Vec::new() }
    }

    pub fn type_keys(&mut self, keys: &str) -> &mut Self {
        self.child.stdin.as_mut().unwrap().write_all(keys.as_bytes()).unwrap();
        self
    }

    /// Waits for a text, and returns what has come before it.
    #[track_caller]
    pub fn until(&mut self, text: &str) -> String {
        loop {
            if let Some(at) = memchr::memmem::find(&self.unseen, text.as_bytes()) {
                let seen: Vec<u8> = self.unseen.drain(..at + text.len()).collect();
                return String::from_utf8_lossy(&seen[..at]).into_owned();
            }
            match self.screen.recv_timeout(PATIENCE) {
                Ok(more) => self.unseen.extend(more),
                Err(_) => panic!("no {text:?} in {:?}", String::from_utf8_lossy(&self.unseen)),
            }
        }
    }

    #[track_caller]
    pub fn sees(&mut self, text: &str) -> &mut Self {
        self.until(text);
        self
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        _ = self.child.kill();
        _ = self.child.wait();
    }
}

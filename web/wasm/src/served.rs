//! The library's host, for one run of a program.

use std::io::{ErrorKind, Result as IoResult};

use kaotrans::Error;
use kaotrans::host::{Host, Reply, System};
use wasm_bindgen::prelude::*;

use crate::bridge::{Bridge, World};
use crate::folder::Folder;

/// A module of ours reads at least so much at once.
const LONGEST_REPLY: usize = 4096;

/// What a program that has got no reply is waiting for.
#[wasm_bindgen]
#[derive(Clone, Copy, Default)]
pub struct Wait {
    #[wasm_bindgen(js_name = forUser)]
    pub for_user: bool,
    /// In milliseconds.
    #[wasm_bindgen(js_name = atMost)]
    pub at_most: Option<f64>,
}

#[wasm_bindgen]
pub struct Served {
    host: Host<Bridge>,
    pub wait: Wait,
}

impl Served {
    /// Returns how many bytes have been for the terminal so far.
    pub fn take(&mut self, byte: u8) -> kaotrans::Result<u64> {
        self.host.accept(&[byte]).map(|()| self.host.system().shown)
    }

    pub fn flush(&mut self) {
        self.host.system().flush();
    }

    /// No bytes at the end of input, and nothing if the program has to wait. One that is not hosted
    /// gets at `most` so many.
    pub fn next_reply(&mut self, most: usize) -> kaotrans::Result<Option<Vec<u8>>> {
        loop {
            // A wait that is on record has been made already.
            let is_on_record = self.host.system().world.is_replaying();
            let reply = self.try_reply(most)?;
            if reply.is_some() || !is_on_record {
                return Ok(reply);
            }
        }
    }

    fn try_reply(&mut self, most: usize) -> kaotrans::Result<Option<Vec<u8>>> {
        let mut buffer =
            vec![0; if self.host.is_serving() == Some(true) { LONGEST_REPLY } else { most }];
        let count = match self.host.reply(&mut buffer)? {
            Reply::Bytes(count) => Some(count),
            Reply::Plain => self.read_plainly(&mut buffer).map_err(Error::Input)?,
            Reply::Wait(wait) => {
                let at_most = wait.at_most.map(|time| time.as_secs_f64() * 1e3);
                self.wait = Wait { for_user: wait.for_input || wait.for_key, at_most };
                None
            }
            _ => return Err(Error::Protocol("it reads, and has asked for nothing".to_owned())),
        };
        self.flush();
        Ok(count.map(|count| buffer[..count].to_vec()))
    }

    fn read_plainly(&mut self, buffer: &mut [u8]) -> IoResult<Option<usize>> {
        self.wait = Wait { for_user: true, at_most: None };
        match self.host.system().read(buffer) {
            Err(error) if error.kind() == ErrorKind::WouldBlock => Ok(None),
            count => count.map(Some),
        }
    }

    /// The status of a program that has stopped with this one, which its host may know better.
    pub fn conclude(&mut self, status: u8) -> kaotrans::Result<u8> {
        let ending = self.host.finish();
        self.flush();
        match ending {
            Err(Error::Exited(status)) => Ok(status),
            ending => ending.map(|()| status),
        }
    }
}

#[wasm_bindgen]
impl Served {
    #[wasm_bindgen(constructor)]
    pub fn new(world: World, folder: &Folder) -> Self {
        Self { host: Host::new(Bridge::new(world, folder.clone())), wait: Wait::default() }
    }

    pub fn accept(&mut self, bytes: &[u8]) -> Result<(), JsError> {
        let accepted = self.host.accept(bytes);
        self.flush();
        Ok(accepted?)
    }

    pub fn reply(&mut self, most: usize) -> Result<Option<Vec<u8>>, JsError> {
        Ok(self.next_reply(most)?)
    }

    pub fn finish(&mut self, status: u8) -> Result<u8, JsError> {
        Ok(self.conclude(status)?)
    }
}

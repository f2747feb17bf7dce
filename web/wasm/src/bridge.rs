//! The host's system, which is the worker's `World` and a folder in memory.

use std::io::{self, ErrorKind};
use std::time::Duration;

use kaotrans::host::{Disk, Mode, Picture, Stream, System};
use wasm_bindgen::prelude::*;

use crate::folder::Folder;

#[wasm_bindgen]
extern "C" {
    /// `world.ts` says what each of these does.
    pub type World;
    #[wasm_bindgen(method)]
    fn begin(this: &World, is_hosted: bool);
    #[wasm_bindgen(method)]
    fn write(this: &World, bytes: Vec<u8>, is_error: bool);
    #[wasm_bindgen(method)]
    fn read(this: &World, most: usize) -> Option<Vec<u8>>;
    #[wasm_bindgen(method)]
    fn elapsed(this: &World) -> f64;
    #[wasm_bindgen(method)]
    fn date(this: &World) -> f64;
    #[wasm_bindgen(method)]
    fn random(this: &World, count: usize) -> Vec<u8>;
    #[wasm_bindgen(method)]
    fn words(this: &World) -> Vec<String>;
    #[wasm_bindgen(method)]
    fn terminal(this: &World, is_input: bool) -> Option<Vec<u16>>;
    #[wasm_bindgen(method, js_name = setMode)]
    fn set_mode(this: &World, flags: Vec<u8>, drops_input: bool);
    #[wasm_bindgen(method)]
    fn show(this: &World, width: usize, pixels: Vec<u8>);
    #[wasm_bindgen(method)]
    fn key(this: &World) -> Option<i32>;
    #[wasm_bindgen(method, js_name = holdSignals)]
    fn hold_signals(this: &World, held: u32);
    #[wasm_bindgen(method, js_name = takeSignals)]
    fn take_signals(this: &World) -> u32;
    #[wasm_bindgen(method, js_name = isReplaying)]
    pub fn is_replaying(this: &World) -> bool;
}

pub struct Bridge {
    pub world: World,
    folder: Folder,
    /// How many bytes the program has sent to the terminal.
    pub shown: u64,
    /// The last of those, and whether they are errors. A call of the world for each byte would be slow.
    unsent: (Vec<u8>, bool),
}

impl Bridge {
    pub fn new(world: World, folder: Folder) -> Self {
        Self { world, folder, shown: 0, unsent: Default::default() }
    }

    pub fn flush(&mut self) {
        if let (bytes, is_error) = std::mem::take(&mut self.unsent)
            && !bytes.is_empty()
        {
            self.world.write(bytes, is_error);
        }
    }
}

fn duration(milliseconds: f64) -> Duration {
    Duration::from_nanos((milliseconds * 1e6) as u64)
}

impl System for Bridge {
    fn write(&mut self, stream: Stream, bytes: &[u8]) -> io::Result<()> {
        let is_error = stream == Stream::Errors;
        if is_error != self.unsent.1 {
            self.flush();
        }
        self.unsent.0.extend(bytes);
        (self.unsent.1, self.shown) = (is_error, self.shown + bytes.len() as u64);
        Ok(())
    }

    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let bytes = self.world.read(buffer.len()).ok_or(ErrorKind::WouldBlock)?;
        io::Read::read(&mut &bytes[..], buffer)
    }

    fn elapsed(&mut self) -> Duration {
        duration(self.world.elapsed())
    }

    fn begin(&mut self, is_hosted: bool) -> kaotrans::Result<()> {
        self.world.begin(is_hosted);
        Ok(())
    }

    fn date(&mut self) -> Duration {
        duration(self.world.date())
    }

    fn random(&mut self, buffer: &mut [u8]) -> io::Result<()> {
        io::Read::read_exact(&mut &self.world.random(buffer.len())[..], buffer)
    }

    fn arguments(&mut self) -> Vec<Vec<u8>> {
        self.world.words().into_iter().map(String::into_bytes).collect()
    }

    fn terminal(&mut self, stream: Stream) -> Option<[u16; 2]> {
        self.world.terminal(stream == Stream::Input)?.try_into().ok()
    }

    fn set_mode(&mut self, mode: Mode, drops_input: bool) -> io::Result<()> {
        let Mode { edits_lines, echoes, signals, maps_enter, maps_line_feeds, .. } = mode;
        let flags = [edits_lines, echoes, signals, maps_enter, maps_line_feeds].map(u8::from);
        self.flush();
        self.world.set_mode(flags.into(), drops_input);
        Ok(())
    }

    fn show(&mut self, picture: Option<&Picture>) -> io::Result<()> {
        let (width, pixels) = picture.map_or((0, &[][..]), |it| (it.width, &it.pixels));
        self.world.show(width, pixels.as_flattened().to_vec());
        Ok(())
    }

    fn key(&mut self) -> io::Result<Option<(u32, bool)>> {
        let Some(event) = self.world.key() else { return Ok(None) };
        let event = u32::try_from(event).map_err(|_| ErrorKind::UnexpectedEof)?;
        Ok(Some((event / 2, event % 2 == 1)))
    }

    fn hold_signals(&mut self, kept: u32, ignored: u32) {
        self.world.hold_signals(kept | ignored);
    }

    fn take_signals(&mut self) -> u32 {
        self.world.take_signals()
    }

    fn disk(&mut self) -> Option<&mut dyn Disk> {
        Some(&mut self.folder)
    }
}

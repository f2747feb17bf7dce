//! Any bytes as a hosted program's output: replies that every interpreter can read, or a printable
//! error. Never a panic.
#![no_main]

use std::io;
use std::time::Duration;

use kaotrans::host::{Host, Picture, Reply, Stream, System};

/// Its input never ends, and each look at its clock takes a second.
struct Busy(Duration);

impl System for Busy {
    fn write(&mut self, _: Stream, _: &[u8]) -> io::Result<()> {
        Ok(())
    }

    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        Ok(buffer.len().min(5))
    }

    fn elapsed(&mut self) -> Duration {
        self.0 += Duration::from_secs(1);
        self.0
    }

    fn terminal(&mut self, _: Stream) -> Option<[u16; 2]> {
        Some([24, 80])
    }

    fn show(&mut self, picture: Option<&Picture>) -> io::Result<()> {
        if let Some(Picture { width, pixels, .. }) = picture {
            assert!(!pixels.is_empty() && pixels.len().is_multiple_of(*width));
        }
        Ok(())
    }
}

fn serve(lines: &[u8]) -> kaotrans::Result<()> {
    let (mut host, mut reply) = (Host::new(Busy(Duration::ZERO)), [0; 4096]);
    host.accept(b"kaotrans host 1:\n")?;
    host.reply(&mut reply)?;
    for line in lines.split_inclusive(|&byte| byte == b'\n') {
        host.accept(line)?;
        while let Reply::Bytes(count) = host.reply(&mut reply)? {
            assert!(reply[..count].iter().all(|byte| matches!(byte, 0x1C..=0x1F | b'!'..=b'~')));
        }
    }
    host.finish()
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    if let Err(error) = serve(data) {
        assert!(!error.to_string().contains(char::is_control), "{error:?}");
    }
});

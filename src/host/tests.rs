//! The host on the bytes of the protocol, with a system of the tests' own.

use std::collections::VecDeque;
use std::io;
use std::time::Duration;

use pretty_assertions::assert_eq;

use super::*;

#[derive(Default)]
struct Mock {
    typed: VecDeque<u8>,
    output: Vec<u8>,
    errors: Vec<u8>,
    now: Duration,
    signals: u32,
    picture: Option<Picture>,
}

impl System for Mock {
    fn write(&mut self, stream: Stream, bytes: &[u8]) -> io::Result<()> {
        if stream == Stream::Output { &mut self.output } else { &mut self.errors }.extend(bytes);
        Ok(())
    }

    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match io::Read::read(&mut self.typed, buffer)? {
            0 => Err(io::ErrorKind::WouldBlock.into()),
            count => Ok(count),
        }
    }

    fn elapsed(&mut self) -> Duration {
        self.now
    }

    fn terminal(&mut self, _: Stream) -> Option<[u16; 2]> {
        Some([24, 80])
    }

    fn show(&mut self, picture: Option<&Picture>) -> io::Result<()> {
        self.picture = picture.cloned();
        Ok(())
    }

    fn take_signals(&mut self) -> u32 {
        std::mem::take(&mut self.signals)
    }
}

fn greeted() -> Host<Mock> {
    let mut host = Host::new(Mock::default());
    host.accept(wire::GREETING.as_bytes()).unwrap();
    assert_eq!(host.reply(&mut [0; 9]).unwrap(), Reply::Bytes(3));
    host
}

fn request(letter: char, words: &[u32], bytes: &[u8]) -> Vec<u8> {
    let mut spelled = vec![0x10, letter as u8];
    let fields: Vec<u8> = words.iter().flat_map(|word| word.to_le_bytes()).collect();
    wire::spell_reply(&[&fields, bytes].concat(), &mut spelled);
    spelled.push(b'\n');
    spelled
}

/// The result and the bytes after it, or else what the reply waits for.
fn reply(host: &mut Host<Mock>) -> std::result::Result<(i32, Vec<u8>), Wait> {
    let (mut spelled, mut decoder) = (vec![0; 1 << 18], Decoder::default());
    match host.reply(&mut spelled).unwrap() {
        Reply::Bytes(count) => spelled.truncate(count),
        Reply::Wait(wait) => return Err(wait),
        other => panic!("{other:?}"),
    }
    assert!(
        spelled.iter().all(|&byte| (1..128).contains(&byte) && !b" \t\n\x0B\x0C\r".contains(&byte))
    );
    decoder.next(&mut &spelled[..]).unwrap();
    let (result, bytes) = decoder.buffer.split_first_chunk().unwrap();
    Ok((i32::from_le_bytes(*result), bytes.to_vec()))
}

fn ask(
    host: &mut Host<Mock>,
    letter: char,
    words: [u32; 3],
) -> std::result::Result<(i32, Vec<u8>), Wait> {
    host.accept(&request(letter, &words, b"")).unwrap();
    reply(host)
}

/// Stored programs have these very bytes in them.
#[test]
fn version_one_is_spelled_as_the_manual_says() {
    let mut host = Host::new(Mock { typed: [b'a', b' ', 255].into(), ..Mock::default() });
    let mut exchange = |written: &[u8], expected: &[u8]| {
        let mut buffer = [0; 64];
        written.iter().for_each(|&byte| host.accept(&[byte]).unwrap());
        assert_eq!(host.reply(&mut buffer).unwrap(), Reply::Bytes(expected.len()));
        assert_eq!(&buffer[..expected.len()], expected);
    };
    exchange(b"kaotrans host 1: anything\n", b"\x06k1");
    exchange(
        b"hi\x1C0\n\x10r\x1C0\x1C0\x1C0\x1C0A\x1C0\x1C0\x1C0\x1C0\x1C0\x1C0\x1C0\n",
        b"\x1C3\x1C0\x1C0\x1C0a\x1CP\x1Fo",
    );
    host.accept(b"\x10O\x1C2\x1C0\x1C0\x1C0\noops\x10X\x1C3\n").unwrap();
    assert!(matches!(host.finish(), Err(Error::Exited(3))));
    assert_eq!((&host.system.output[..], &host.system.errors[..]), (&b"hi\0\n"[..], &b"oops"[..]));
}

#[test]
fn only_the_very_first_output_can_greet() {
    let greeting = wire::GREETING.as_bytes();
    let long = [b"kaotrans host 1:", &[b'x'; 300][..], b"\n"].concat();
    for output in [
        b"kaotrans",
        &b"kaotrans host : \n"[..],
        b"kaotrans host 1\n",
        &long,
        &[b" ", greeting].concat(),
    ] {
        let mut host = Host::new(Mock::default());
        host.accept(output).unwrap();
        host.finish().unwrap();
        assert_eq!((host.is_serving(), &host.system.output[..]), (Some(false), output));
    }
    let mut host = Host::new(Mock::default());
    assert_eq!(host.reply(&mut [0]).unwrap(), Reply::Plain);
    host.accept(greeting).unwrap();
    assert_eq!(host.system.output, greeting);
    let error = Host::new(Mock::default()).accept(b"kaotrans host 12: hi\n").unwrap_err();
    assert!(error.to_string().contains("version 12"));
}

#[test]
fn any_byte_passes_and_can_be_given_back() {
    let (mut host, all) = (greeted(), Vec::from_iter(0..=255));
    host.system.typed.extend(&all);
    assert_eq!(ask(&mut host, 'r', [0, 999, 0]), Ok((256, all.clone())));
    host.accept(&[wire::output(&all), request('U', &[2], b"")].concat()).unwrap();
    assert_eq!(host.system.output, all);
    assert_eq!(ask(&mut host, 'r', [0, 999, 0]), Ok((2, vec![254, 255])));
    assert_eq!(ask(&mut host, 'r', [0, 1, 1]), Ok((-11, vec![])));
}

#[test]
fn a_read_of_single_keys_keeps_its_time_outs() {
    let mut host = greeted();
    let tenths = |count: u32| Some(Duration::from_millis(100) * count);
    ask(&mut host, 'm', [0, 0, 3]).unwrap();
    assert_eq!(ask(&mut host, 'r', [0, 9, 0]).unwrap_err().at_most, tenths(3));
    host.system.now += Duration::from_millis(300);
    assert_eq!(reply(&mut host), Ok((0, vec![])));

    ask(&mut host, 'm', [0, 2, 1]).unwrap();
    assert_eq!(ask(&mut host, 'r', [0, 9, 0]).unwrap_err().at_most, None);
    host.system.typed.push_back(b'a');
    assert_eq!(reply(&mut host).unwrap_err().at_most, tenths(1));
    host.system.now += Duration::from_millis(100);
    assert_eq!(reply(&mut host), Ok((1, b"a".to_vec())));
}

#[test]
fn a_signal_ends_a_wait_unless_it_is_blocked() {
    let (mut host, alarm, interrupt) = (greeted(), 1 << 14, 1 << 2);
    ask(&mut host, 'g', [alarm | interrupt, 0, interrupt]).unwrap();
    host.accept(&request('a', &[1, 0, 0, 2, 0, 1, 0], b"")).unwrap();
    reply(&mut host).unwrap();
    host.system.signals = interrupt;
    assert_eq!(ask(&mut host, 'w', [9, 0, 0]).unwrap_err().at_most, Some(Duration::from_secs(1)));
    host.system.now += Duration::from_millis(5500);
    assert_eq!(reply(&mut host), Ok((-4, vec![14])));
    assert_eq!(
        ask(&mut host, 'w', [9, 0, 0]).unwrap_err().at_most,
        Some(Duration::from_millis(1500))
    );
    host.system.now += Duration::from_secs(2);
    reply(&mut host).unwrap();
    assert_eq!(ask(&mut host, 't', [2, 0, 0]), Ok((0, vec![0; 8])), "waiting is no work");
    host.accept(&request('g', &[0, 0, 0], b"")).unwrap();
    assert!(matches!(host.reply(&mut [0]), Err(Error::Signalled(2))));
}

#[test]
fn a_picture_has_a_palette_or_its_own_colours() {
    let mut host = greeted();
    host.accept(&request('P', &[1, 3, 2], &[1, 2, 3, 4, 5, 6, 1, 0, 9])).unwrap();
    assert_eq!(host.system.picture.take().unwrap().pixels, [[4, 5, 6], [1, 2, 3], [0; 3]]);
    host.accept(&request('P', &[1, 1, 0], &[7, 8, 9])).unwrap();
    assert_eq!(host.system.picture, Some(Picture { width: 1, pixels: vec![[7, 8, 9]] }));
}

#[test]
fn a_bad_request_is_refused_by_name() {
    let read = request('r', &[0, 1, 0], b"");
    for (written, complaint) in [
        (b"\x10\n".to_vec(), "is empty"),
        (b"\x10?\n".to_vec(), "`?` is unknown"),
        (b"\x1C\n".to_vec(), "follows a marker"),
        (request('r', &[0], b""), "too short"),
        (request('X', &[0], b""), "too long"),
        (request('o', &[1, 0, 0], b"a\0b"), "NUL in a path"),
        (request('o', &[1, 0, 0], &[b'a'; 20_000]), "limit of 16384"),
        (request('P', &[1 << 16, 1 << 16, 0], b""), "65536 by 65536"),
        (request('P', &[], &vec![b'a'; 9 << 20]), "limit of 8388608"),
        (request('U', &[1], b""), "given back"),
        ([request('O', &[77], b""), b"x".to_vec()].concat(), "handle 77"),
        (read.repeat(2), "before it has read"),
        ([request('X', &[], &[0]), read].concat(), "after its end"),
    ] {
        let error = greeted().accept(&written).unwrap_err().to_string();
        assert!(error.contains(complaint), "{error}");
    }
    assert!(greeted().finish().unwrap_err().to_string().contains("without an exit status"));
}

#[test]
fn random_requests_are_answered_or_refused() {
    let mut answered = 0;
    for seed in 0..3000 {
        let (mut host, rng) = (greeted(), &mut fastrand::Rng::with_seed(seed));
        host.system.typed.extend(b"typed");
        for _ in 0..30 {
            let mut word = || [0, 0, 1, 2, 8, rng.u32(..70), u32::MAX, rng.u32(..)][rng.usize(..8)];
            let words = [(); 7].map(|()| word());
            let count = [3, 3, 3, 3, 3, 3, 1, 7][rng.usize(..8)];
            let letter = if count == 1 {
                rng.uppercase()
            } else {
                char::from(*rng.choice(b"rwktagbimlocyjzsfnduve").unwrap())
            };
            host.system.now += Duration::from_secs(rng.u64(..3));
            let outcome = host.accept(&request(letter, &words[..count], b""));
            match outcome.and_then(|()| host.reply(&mut vec![0; 1 << 18])) {
                Ok(Reply::Bytes(_)) => answered += 1,
                Ok(_) => {}
                Err(Error::Protocol(_) | Error::Signalled(_)) => break,
                Err(other) => panic!("{other}"),
            }
        }
    }
    assert!(answered > 3000, "{answered}");
}

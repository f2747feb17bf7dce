//! What native word code and the interpreter hand each other.

/// Where native code leaves off.
#[derive(Clone, Copy)]
#[allow(dead_code, reason = "only the JIT makes one")]
pub(super) enum Handover {
    Before(u32),
    /// The moves of this case have been made.
    BeforeOperation(u32),
    /// The counter has a code that leads to no entry.
    ByCounter,
}

/// The buffers of the output and the input, for code that uses them without a call.
#[repr(C)]
#[allow(dead_code, reason = "only the JIT reads these")]
pub(super) struct Ports {
    pub output: *mut u8,
    /// How many bytes of that are written. A store here publishes them.
    pub filled: *mut usize,
    pub capacity: usize,
    /// The bytes that are yet to be read. A NUL has to be left to [`super::io::Io::read`].
    pub input: *const u8,
    pub input_end: *const u8,
    /// The cases that have run, if they are counted.
    pub passes: u64,
}

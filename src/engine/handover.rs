//! Where native word code leaves off.

#[allow(dead_code, reason = "only the JIT makes one")]
pub(super) enum Handover {
    /// Before a case that does I/O, ends the program, or is not understood.
    Before(u32),
    /// After the moves of a case whose operation fails.
    Failed(u32),
    /// After a jump by a counter that leads to no case that is understood.
    Lost,
}

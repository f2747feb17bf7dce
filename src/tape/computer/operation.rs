//! What the computer can do to its words: one table, from which the rest follows.

use std::fmt;

use super::layout::Word;

/// How much of memory an access takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Width {
    Byte = 1,
    Half = 2,
    Whole = 4,
}

impl Width {
    pub(crate) fn bytes(self) -> usize {
        self as usize
    }

    pub(crate) fn mask(self) -> u32 {
        u32::MAX >> self.unused_bits()
    }

    /// Fills the bits above this width with the sign.
    pub(crate) fn extend(self, value: u32) -> u32 {
        ((value << self.unused_bits()).cast_signed() >> self.unused_bits()).cast_unsigned()
    }

    fn unused_bits(self) -> u32 {
        32 - 8 * self as u32
    }
}

/// The words that an operation can read and write.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Operands {
    pub a: u32,
    pub b: u32,
    pub extra: u32,
}

/// What kind of thing an operation does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Effect {
    /// [`Operation::apply`] says it all.
    Arithmetic {
        commutes: bool,
    },
    /// The counter takes B if A is zero, or if it is not.
    Branch {
        if_zero: bool,
    },
    /// These two use B plus the displacement: as the address, or as an offset in the
    /// [arena](super::arena). A store leaves A zero.
    Load(Width),
    Store(Width),
    Put,
    Get,
    /// It ends the program, or fails.
    Stop,
}

const ANY_ORDER: Effect = Effect::Arithmetic { commutes: true };
const IN_ORDER: Effect = Effect::Arithmetic { commutes: false };

/// Makes the enum, and all that is known of each operation, from one row:
///
/// ```text
/// Name (words read) -> (words written) fails Trap => effect, the value written;
/// ```
macro_rules! operations {
    ($(
        $(#[$about:meta])*
        $name:ident $([$width:ident in $($value:ident)|+])?
        ($($input:ident),*) -> ($($output:ident),*) $(fails $trap:ident)?
        => $effect:expr $(, $meaning:expr)?;
    )*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub(crate) enum Operation {
            $($(#[$about])* $name $((operations!(@type $width)))?,)*
        }

        #[allow(unused_variables, reason = "a row names more than each function needs")]
        impl Operation {
            pub(crate) fn all() -> impl Iterator<Item = Self> {
                const GROUPS: &[&[Operation]] = &[$(operations!(@group $name $($($value)+)?)),*];
                GROUPS.iter().copied().flatten().copied()
            }

            pub(crate) fn reads(self) -> &'static [Word] {
                match self { $(Self::$name $(($width))? => &[$(operations!(@word $input)),*],)* }
            }

            pub(crate) fn writes(self) -> &'static [Word] {
                match self { $(Self::$name $(($width))? => &[$(operations!(@word $output)),*],)* }
            }

            pub(crate) fn trap(self) -> Option<Trap> {
                match self { $(Self::$name $(($width))? => operations!(@trap $($trap)?),)* }
            }

            #[inline(always)]
            pub(crate) fn effect(self) -> Effect {
                match self { $(Self::$name $(($width))? => $effect,)* }
            }

            /// The words afterwards. `None` if the operation fails, or is no arithmetic.
            #[inline(always)]
            pub(crate) fn apply(self, operands: Operands) -> Option<Operands> {
                match self {
                    $(Self::$name $(($width))? => {
                        operations!(@results operands ($($input),*) ($($output),*) $($meaning)?)
                    })*
                }
            }
        }
    };
    (@type $width:ident) => { Width };
    (@group $name:ident) => { &[Operation::$name] };
    (@group $name:ident $($value:ident)+) => { &[$(Operation::$name(Width::$value)),+] };
    (@word a) => { Word::A };
    (@word b) => { Word::B };
    (@word extra) => { Word::EXTRA };
    (@word start) => { Word::ARENA_START };
    (@word size) => { Word::ARENA_SIZE };
    (@trap) => { None };
    (@trap $trap:ident) => { Some(Trap::$trap) };
    (@results $old:ident $inputs:tt $outputs:tt) => { None };
    (@results $old:ident ($($input:ident),*) ($output:ident) $meaning:expr) => {{
        let Operands { $($input,)* .. } = $old;
        Some(Operands { $output: $meaning, ..$old })
    }};
    (@results $old:ident ($($input:ident),*) ($($output:ident),*) $meaning:expr) => {{
        let Operands { $($input,)* .. } = $old;
        let ($($output),*) = $meaning;
        Some(Operands { $($output,)* ..$old })
    }};
}

// The numbers have no sign unless a name says so. A shift uses the low five bits of B.
operations! {
    /// Its opcode is 0, so a case that does not exist names it.
    Fault () -> () fails Jump => Effect::Stop;
    Nothing () -> () => IN_ORDER, ();
    Add (a, b) -> (a) => ANY_ORDER, a.wrapping_add(b);
    Subtract (a, b) -> (a) => IN_ORDER, a.wrapping_sub(b);
    Multiply (a, b) -> (a) => ANY_ORDER, a.wrapping_mul(b);
    MultiplyWide (a, b) -> (a, extra) => ANY_ORDER, halves(u64::from(a) * u64::from(b));
    Divide (a, b) -> (a, extra) fails Division => IN_ORDER, (a.checked_div(b)?, a % b);
    DivideWide (a, b, extra) -> (a, extra) fails Division => IN_ORDER, divide_wide(extra, a, b)?;
    And (a, b) -> (a) => ANY_ORDER, a & b;
    Or (a, b) -> (a) => ANY_ORDER, a | b;
    Xor (a, b) -> (a) => ANY_ORDER, a ^ b;
    ShiftLeft (a, b) -> (a) => IN_ORDER, a.wrapping_shl(b);
    ShiftRight (a, b) -> (a) => IN_ORDER, a.wrapping_shr(b);
    ShiftSigned (a, b) -> (a) => IN_ORDER, a.cast_signed().wrapping_shr(b).cast_unsigned();
    Equal (a, b) -> (a) => ANY_ORDER, (a == b).into();
    Less (a, b) -> (a) => IN_ORDER, (a < b).into();
    LessSigned (a, b) -> (a) => IN_ORDER, (a.cast_signed() < b.cast_signed()).into();
    LeadingZeros (a) -> (a) => IN_ORDER, a.leading_zeros();
    Truncate[width in Byte | Half] (a) -> (a) => IN_ORDER, a & width.mask();
    Extend[width in Byte | Half] (a) -> (a) => IN_ORDER, width.extend(a);
    BranchIf (a, b) -> () => Effect::Branch { if_zero: false };
    BranchUnless (a, b) -> () => Effect::Branch { if_zero: true };
    Load[width in Byte | Half | Whole] (b) -> (a) fails Pointer => Effect::Load(width);
    Store[width in Byte | Half | Whole] (a, b) -> (a) fails Pointer => Effect::Store(width);
    /// Fails if A is below B.
    Limit (a, b) -> () fails Overflow => IN_ORDER, _ = a.checked_sub(b)?;
    Put (a) -> () => Effect::Put;
    Get () -> (a) => Effect::Get;
    /// A's low byte is the status.
    Exit (a) -> () => Effect::Stop;
    /// Stops a program that still has its source. A file cannot spell that, and goes on.
    Alarm () -> () => Effect::Stop;
    /// These two fail unless all of their bytes are within the arena.
    LoadArena[width in Byte | Half | Whole] (b, start, size) -> (a) fails Pointer => Effect::Load(width);
    StoreArena[width in Byte | Half | Whole] (a, b, start, size) -> (a) fails Pointer => Effect::Store(width);
}

/// The low one first.
fn halves(number: u64) -> (u32, u32) {
    (number as u32, (number >> 32) as u32)
}

/// The quotient and the remainder. `None` if the quotient has more than one word.
fn divide_wide(high: u32, low: u32, divisor: u32) -> Option<(u32, u32)> {
    let dividend = u64::from(high) << 32 | u64::from(low);
    let divisor = u64::from(divisor);
    (u64::from(high) < divisor).then(|| ((dividend / divisor) as u32, (dividend % divisor) as u32))
}

/// The name in lower case, as in `shift_left` and `load_byte`.
impl fmt::Display for Operation {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&in_lower_case(&format!("{self:?}").replace("Whole", "Word")))
    }
}

pub(super) fn in_lower_case(name: &str) -> String {
    let mut text = String::new();
    for letter in name.chars().filter(char::is_ascii_alphabetic) {
        text.extend((!text.is_empty() && letter.is_ascii_uppercase()).then_some('_'));
        text.push(letter.to_ascii_lowercase());
    }
    text
}

impl Operation {
    /// It leaves B zero. Any other needs B to be zero already.
    pub(crate) fn takes_b(self) -> bool {
        self.reads().contains(&Word::B)
    }

    pub(crate) fn commutes(self) -> bool {
        self.effect() == ANY_ORDER
    }

    pub(crate) fn reaches_memory(self) -> bool {
        matches!(self.effect(), Effect::Load(_) | Effect::Store(_))
    }

    pub(crate) fn is_in_arena(self) -> bool {
        matches!(self, Self::LoadArena(_) | Self::StoreArena(_))
    }

    pub(crate) fn branches(self) -> bool {
        matches!(self.effect(), Effect::Branch { .. })
    }

    /// What A becomes, for arithmetic on no more than A and B.
    pub(crate) fn result(self, a: u32, b: u32) -> Option<u32> {
        Some(self.apply(Operands { a, b, extra: 0 })?.a)
    }

    /// Why the operation stops a program that has its source, if it does.
    pub(crate) fn fault(self) -> Option<&'static str> {
        if self == Self::Alarm { Some("a check failed") } else { self.trap().map(Trap::cause) }
    }
}

/// Why an operation fails. The first generation then stops. Later ones set the counter, so that a
/// case can say what has happened.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Trap {
    Jump,
    Division,
    Pointer,
    Overflow,
}

impl Trap {
    /// What the counter becomes. A code of 4 leads to case 3 or to case 4, by its spelling.
    pub(crate) fn code(self) -> u8 {
        [0, 1, 2, 4][self as usize]
    }

    /// Whether A and the extra word become zero. After a jump they are as if it had led to case 0.
    pub(crate) fn clears_results(self) -> bool {
        self != Self::Jump
    }

    pub(crate) fn cause(self) -> &'static str {
        match self {
            Self::Jump => "an invalid function pointer or return address was used",
            Self::Division => "division by zero",
            Self::Pointer => "a null or invalid pointer was used",
            Self::Overflow => "stack overflow: the calls in progress have used up the memory",
        }
    }
}

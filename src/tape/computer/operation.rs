//! What the computer can do to its words.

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

    pub(crate) fn unused_bits(self) -> u32 {
        32 - 8 * self as u32
    }
}

/// Defines the enum and the list of its values from one text, so that neither can miss one.
macro_rules! operations {
    ($($(#[$about:meta])* $name:ident $(($type:ty = $($value:ident)|+))?,)*) => {
        /// Unless it says otherwise, an operation takes A and B without sign, and puts its result
        /// in A.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub(crate) enum Operation {
            $($(#[$about])* $name $(($type))?,)*
        }

        impl Operation {
            pub(crate) fn all() -> impl Iterator<Item = Self> {
                const GROUPS: &[&[Operation]] = &[$(operations!(@group $name $($($value)+)?)),*];
                GROUPS.iter().copied().flatten().copied()
            }
        }
    };
    (@group $name:ident) => { &[Operation::$name] };
    (@group $name:ident $($value:ident)+) => { &[$(Operation::$name(Width::$value)),+] };
}

operations! {
    /// Always fails. Its opcode is 0, so a case that does not exist names it.
    Fault,
    Nothing,
    Add,
    Subtract,
    Multiply,
    /// The high word goes to the extra one.
    MultiplyWide,
    /// The remainder goes to the extra word. A zero divisor fails.
    Divide,
    /// The same, with the extra word above A. A quotient beyond one word fails.
    DivideWide,
    And,
    Or,
    Xor,
    /// These three use the low five bits of B.
    ShiftLeft,
    ShiftRight,
    ShiftSigned,
    /// These three give 1 or 0.
    Equal,
    Less,
    LessSigned,
    LeadingZeros,
    /// Keeps so much of A, and fills the rest with zeros or with its sign.
    Truncate(Width = Byte | Half),
    Extend(Width = Byte | Half),
    /// The counter takes B if A is not zero, or if it is.
    BranchIf,
    BranchUnless,
    /// These two use the address in B, plus the displacement. A store leaves A zero.
    Load(Width = Byte | Half | Whole),
    Store(Width = Byte | Half | Whole),
    /// Fails if A is below B.
    Limit,
    Put,
    Get,
    /// Ends the program, with A's low byte as its status.
    Exit,
    /// Stops a program that still has its source. A file cannot spell that, and goes on.
    Alarm,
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

impl Operation {
    /// Any other needs B to be zero already.
    pub(crate) fn takes_b(self) -> bool {
        !matches!(
            self,
            Self::Fault
                | Self::Nothing
                | Self::LeadingZeros
                | Self::Truncate(_)
                | Self::Extend(_)
                | Self::Put
                | Self::Get
                | Self::Exit
                | Self::Alarm
        )
    }

    pub(crate) fn commutes(self) -> bool {
        matches!(
            self,
            Self::Add
                | Self::Multiply
                | Self::MultiplyWide
                | Self::And
                | Self::Or
                | Self::Xor
                | Self::Equal
        )
    }

    pub(crate) fn reaches_memory(self) -> bool {
        matches!(self, Self::Load(_) | Self::Store(_))
    }

    pub(crate) fn stores(self) -> bool {
        matches!(self, Self::Store(_))
    }

    pub(crate) fn branches(self) -> bool {
        matches!(self, Self::BranchIf | Self::BranchUnless)
    }

    pub(crate) fn trap(self) -> Option<Trap> {
        match self {
            Self::Fault => Some(Trap::Jump),
            Self::Divide | Self::DivideWide => Some(Trap::Division),
            Self::Load(_) | Self::Store(_) => Some(Trap::Pointer),
            Self::Limit => Some(Trap::Overflow),
            _ => None,
        }
    }

    /// Why the operation stops a program that has its source, if it does.
    pub(crate) fn fault(self) -> Option<&'static str> {
        if self == Self::Alarm { Some("a check failed") } else { self.trap().map(Trap::cause) }
    }

    /// The new A and extra word. `None` if the operation fails, or is no arithmetic.
    #[inline(always)]
    pub(crate) fn apply(self, a: u32, b: u32, extra: u32) -> Option<(u32, u32)> {
        let result = match self {
            Self::Nothing => a,
            Self::Add => a.wrapping_add(b),
            Self::Subtract => a.wrapping_sub(b),
            Self::Multiply => a.wrapping_mul(b),
            Self::MultiplyWide => {
                let product = u64::from(a) * u64::from(b);
                return Some((product as u32, (product >> 32) as u32));
            }
            Self::Divide => return Some((a.checked_div(b)?, a % b)),
            Self::DivideWide if extra < b => {
                let (dividend, divisor) = (u64::from(extra) << 32 | u64::from(a), u64::from(b));
                return Some(((dividend / divisor) as u32, (dividend % divisor) as u32));
            }
            Self::And => a & b,
            Self::Or => a | b,
            Self::Xor => a ^ b,
            Self::ShiftLeft => a.wrapping_shl(b),
            Self::ShiftRight => a.wrapping_shr(b),
            Self::ShiftSigned => a.cast_signed().wrapping_shr(b).cast_unsigned(),
            Self::Equal => (a == b).into(),
            Self::Less => (a < b).into(),
            Self::LessSigned => (a.cast_signed() < b.cast_signed()).into(),
            Self::LeadingZeros => a.leading_zeros(),
            Self::Truncate(width) => a & width.mask(),
            Self::Extend(width) => {
                ((a << width.unused_bits()).cast_signed() >> width.unused_bits()).cast_unsigned()
            }
            Self::Limit if a >= b => a,
            Self::DivideWide
            | Self::Limit
            | Self::Fault
            | Self::BranchIf
            | Self::BranchUnless
            | Self::Load(_)
            | Self::Store(_)
            | Self::Put
            | Self::Get
            | Self::Exit
            | Self::Alarm => return None,
        };
        Some((result, extra))
    }
}

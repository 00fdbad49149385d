//! Arithmetic, comparisons and casts, by the names that the IR gives them.

pub fn cut(value: u64, bits: u8) -> u64 {
    value & u64::MAX >> (64 - bits)
}

pub fn signed(value: u64, bits: u8) -> i64 {
    (value << (64 - bits)) as i64 >> (64 - bits)
}

/// A function of `math.h`, by its place in [`Math::ALL`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Math(u8);

type Formula = fn(f64, f64) -> f64;

impl Math {
    /// Each with its names in C and in LLVM.
    const ALL: [(&str, Formula); 26] = [
        ("sin", |a, _| a.sin()),
        ("cos", |a, _| a.cos()),
        ("tan", |a, _| a.tan()),
        ("asin", |a, _| a.asin()),
        ("acos", |a, _| a.acos()),
        ("atan", |a, _| a.atan()),
        ("exp", |a, _| a.exp()),
        ("log", |a, _| a.ln()),
        ("log10", |a, _| a.log10()),
        ("sqrt", |a, _| a.sqrt()),
        ("fabs", |a, _| a.abs()),
        ("floor", |a, _| a.floor()),
        ("ceil", |a, _| a.ceil()),
        ("round rint", |a, _| a.round()),
        ("trunc", |a, _| a.trunc()),
        ("pow", f64::powf),
        ("atan2", f64::atan2),
        ("fmod frem", |a, b| a % b),
        ("copysign", f64::copysign),
        ("fmax maxnum", f64::max),
        ("fmin minnum", f64::min),
        ("log2", |a, _| a.log2()),
        ("exp2", |a, _| a.exp2()),
        ("sinh", |a, _| a.sinh()),
        ("cosh", |a, _| a.cosh()),
        ("tanh", |a, _| a.tanh()),
    ];

    pub fn named(name: &str) -> Option<Self> {
        let answers = |names: &str| {
            names.split(' ').any(|own| own == name || Some(own) == name.strip_suffix('f'))
        };
        Self::ALL.iter().position(|entry| answers(entry.0)).map(|at| Self(at as u8))
    }

    pub fn of(self, a: f64, b: f64) -> f64 {
        Self::ALL[usize::from(self.0)].1(a, b)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Binary {
    Add,
    Sub,
    Mul,
    And,
    Or,
    Xor,
    Nand,
    ShiftLeft,
    ShiftRight {
        is_signed: bool,
    },
    Divide {
        is_signed: bool,
    },
    Remainder {
        is_signed: bool,
    },
    /// True if the first is less, equal, greater, or unordered: whichever of these bits are set.
    Compare {
        is_signed: bool,
        is_float: bool,
        truths: u8,
    },
    Min {
        is_signed: bool,
    },
    Max {
        is_signed: bool,
    },
    /// One of `+`, `-` and `*`, held to its type's range.
    Saturating {
        is_signed: bool,
        sign: char,
    },
    Overflows {
        is_signed: bool,
        sign: char,
    },
    Float(char),
    Math(Math),
    Second,
    // These take one operand.
    Abs,
    SwapBytes,
    ReverseBits,
    CountOnes,
    LeadingZeros,
    TrailingZeros,
}

impl Binary {
    /// By its name as an instruction, an atomic update or an intrinsic.
    pub fn named(name: &str) -> Option<Self> {
        let is_signed = !name.starts_with(['u', 'l']);
        let sign = match name.get(1..4) {
            Some("add") => '+',
            Some("sub") => '-',
            Some("mul") => '*',
            _ => '/',
        };
        Some(match name {
            "add" => Self::Add,
            "sub" => Self::Sub,
            "mul" => Self::Mul,
            "and" => Self::And,
            "or" => Self::Or,
            "xor" => Self::Xor,
            "nand" => Self::Nand,
            "shl" => Self::ShiftLeft,
            "lshr" | "ashr" => Self::ShiftRight { is_signed },
            "udiv" | "sdiv" => Self::Divide { is_signed },
            "urem" | "srem" => Self::Remainder { is_signed },
            "umin" | "smin" | "min" => Self::Min { is_signed },
            "umax" | "smax" | "max" => Self::Max { is_signed },
            "uadd.sat" | "sadd.sat" | "usub.sat" | "ssub.sat" => {
                Self::Saturating { is_signed, sign }
            }
            "fadd" | "fsub" | "fmul" | "fdiv" => Self::Float(sign),
            "xchg" => Self::Second,
            "abs" => Self::Abs,
            "bswap" => Self::SwapBytes,
            "bitreverse" => Self::ReverseBits,
            "ctpop" => Self::CountOnes,
            "ctlz" => Self::LeadingZeros,
            "cttz" => Self::TrailingZeros,
            _ if name.ends_with(".with.overflow") => Self::Overflows { is_signed, sign },
            _ => Self::Math(Math::named(name)?),
        })
    }

    pub fn comparison(is_float: bool, predicate: &str) -> Option<Self> {
        let truths = match predicate.get(predicate.len().checked_sub(2)?..)? {
            "lt" => 0b001,
            "eq" => 0b010,
            "le" => 0b011,
            "gt" => 0b100,
            "ne" => 0b101,
            "ge" => 0b110,
            "rd" => 0b111,
            "no" => 0b000,
            _ => return None,
        };
        let unordered = u8::from(is_float && predicate.starts_with('u')) << 3;
        Some(Self::Compare {
            is_signed: predicate.starts_with('s'),
            is_float,
            truths: truths | unordered,
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cast {
    /// Cuts the value short, or fills it up with zeroes.
    Resize,
    SignExtend,
    ToFloat {
        is_signed: bool,
    },
    FromFloat,
    ResizeFloat,
}

impl Cast {
    pub fn named(name: &str) -> Option<Self> {
        Some(match name {
            "trunc" | "zext" | "ptrtoint" | "ptrtoaddr" | "inttoptr" | "bitcast"
            | "addrspacecast" => Self::Resize,
            "sext" => Self::SignExtend,
            "uitofp" | "sitofp" => Self::ToFloat { is_signed: name == "sitofp" },
            "fptoui" | "fptosi" => Self::FromFloat,
            "fpext" | "fptrunc" => Self::ResizeFloat,
            _ => return None,
        })
    }
}

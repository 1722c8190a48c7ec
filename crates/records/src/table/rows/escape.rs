//! Decodes the backslash escapes of PostgreSQL's `COPY` and MySQL's dumps, a byte at a time.
//!
//! The two differ only in `\0` before a digit. MySQL writes that for a NUL and a digit, while
//! PostgreSQL would read it as octal but never writes it. So it is read as MySQL means it.

/// How much of an escape has been read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Escape {
    Backslash,
    Zero,
    X,
    /// One or more digits, and how many more may follow.
    Number {
        radix: u8,
        value: u8,
        room: u8,
    },
}

pub enum Step {
    /// The byte belongs to the escape, which goes on.
    Continues(Escape),
    /// The byte ends the escape, which stands for this.
    EndsWith(u8),
    /// The byte is no part of the escape.
    Ended,
}

impl Escape {
    pub fn step(self, byte: u8) -> Step {
        let digit = |radix: u8| char::from(byte).to_digit(radix.into()).map(|digit| digit as u8);
        let number = |radix, value, room| Step::Continues(Self::Number { radix, value, room });
        match self {
            Self::Backslash => match byte {
                b'0' => Step::Continues(Self::Zero),
                b'1'..=b'7' => number(8, byte - b'0', 2),
                b'x' => Step::Continues(Self::X),
                b'b' => Step::EndsWith(0x08),
                b'f' => Step::EndsWith(0x0c),
                b'n' => Step::EndsWith(b'\n'),
                b'r' => Step::EndsWith(b'\r'),
                b't' => Step::EndsWith(b'\t'),
                b'v' => Step::EndsWith(0x0b),
                b'Z' => Step::EndsWith(0x1a),
                other => Step::EndsWith(other),
            },
            Self::Zero | Self::Number { room: 0, .. } => Step::Ended,
            Self::X => digit(16).map_or(Step::Ended, |digit| number(16, digit, 1)),
            Self::Number { radix, value, room } => digit(radix).map_or(Step::Ended, |digit| {
                number(radix, value.wrapping_mul(radix) + digit, room - 1)
            }),
        }
    }

    /// What it stands for if it ends here.
    pub fn byte(self) -> u8 {
        match self {
            Self::Backslash => b'\\',
            Self::Zero => 0,
            Self::X => b'x',
            Self::Number { value, .. } => value,
        }
    }
}

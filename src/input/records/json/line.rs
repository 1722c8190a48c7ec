//! One line as a stream, so that the parser can pass over a large field without holding it.

use std::{
    cell::Cell,
    io::{self, Read},
};

use crate::input::records::{
    fault::Fault,
    lines::{Fragment, Lines},
};

/// How many more bytes the parser may read, since it holds what it is reading.
pub type Allowance = Cell<usize>;

/// A line that goes on past its first fragment.
pub struct LongLine<'a, 'b> {
    lines: &'a mut Lines<'b>,
    allowance: &'a Allowance,
    fragment: io::Cursor<Vec<u8>>,
    is_last_fragment: bool,
    /// What the parser saw as a mere I/O error. With none, the allowance ran out.
    pub fault: Option<Fault>,
}

impl<'a, 'b> LongLine<'a, 'b> {
    pub fn new(start: &[u8], lines: &'a mut Lines<'b>, allowance: &'a Allowance) -> Self {
        let fragment = io::Cursor::new(start.to_vec());
        Self { lines, allowance, fragment, is_last_fragment: false, fault: None }
    }

    fn refill(&mut self) -> Result<(), Fault> {
        self.fragment.set_position(0);
        self.fragment.get_mut().clear();
        self.is_last_fragment = true;
        if let Some(Fragment { text, end }) = self.lines.next_fragment()? {
            self.fragment.get_mut().extend_from_slice(text);
            self.is_last_fragment = !end.is_empty();
        }
        Ok(())
    }
}

impl Read for LongLine<'_, '_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let length = self.fragment.read(buffer)?;
            if length > 0 || self.is_last_fragment {
                let left = self.allowance.get().checked_sub(length);
                self.allowance.set(left.ok_or(io::ErrorKind::OutOfMemory)?);
                return Ok(length);
            }
            if let Err(fault) = self.refill() {
                self.fault = Some(fault);
                return Err(io::ErrorKind::Other.into());
            }
        }
    }
}

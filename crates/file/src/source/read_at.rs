//! The trait that a source of bytes implements.

use std::{fs::File, io, sync::Arc};

/// A source of bytes that can be read at any offset, such as a file or an object in a store.
///
/// Opening a file calls [`read_at`](Self::read_at) once, and once more if there is a compression
/// dictionary. A lookup nearly always makes one call, of the file's [read
/// size](crate::Layout::read_size), and a second for a spilled record. Scans of the whole file read
/// 1 MiB at a time.
///
/// ```
/// use std::io;
///
/// use linprobe_file::ReadAt;
///
/// /// A hash file that lies inside a larger one.
/// struct Part<S> {
///     whole: S,
///     start: u64,
///     size: u64,
/// }
///
/// impl<S: ReadAt> ReadAt for Part<S> {
///     fn size(&self) -> io::Result<u64> {
///         Ok(self.size)
///     }
///
///     fn read_at(&self, buffer: &mut [u8], offset: u64) -> io::Result<()> {
///         self.whole.read_at(buffer, self.start + offset)
///     }
/// }
/// ```
pub trait ReadAt {
    /// Returns the length in bytes. It is called once, when the file is opened.
    fn size(&self) -> io::Result<u64>;

    /// Fills all of `buffer` with the bytes from `offset` on, or fails.
    fn read_at(&self, buffer: &mut [u8], offset: u64) -> io::Result<()>;

    /// Returns all the bytes, if they are in memory and never change. The reader then verifies each
    /// page only once, and borrows values unless they are compressed or cross the end of a page.
    fn as_bytes(&self) -> Option<&[u8]> {
        None
    }

    /// Hints that this range will be read soon. It should not block.
    fn prefetch(&self, _offset: u64, _length: u64) {}

    /// Internal to linprobe. It is called when a scan finds damage, and an error from it is
    /// reported instead of the damage.
    #[doc(hidden)]
    fn check_unchanged(&self) -> io::Result<()> {
        Ok(())
    }
}

impl ReadAt for [u8] {
    fn size(&self) -> io::Result<u64> {
        Ok(self.len() as u64)
    }

    fn read_at(&self, buffer: &mut [u8], offset: u64) -> io::Result<()> {
        let rest = usize::try_from(offset).ok().and_then(|offset| self.get(offset..));
        let bytes = rest.and_then(|rest| rest.get(..buffer.len()));
        buffer.copy_from_slice(bytes.ok_or(io::ErrorKind::UnexpectedEof)?);
        Ok(())
    }

    #[inline]
    fn as_bytes(&self) -> Option<&[u8]> {
        Some(self)
    }
}

impl ReadAt for File {
    fn size(&self) -> io::Result<u64> {
        Ok(self.metadata()?.len())
    }

    #[cfg(unix)]
    fn read_at(&self, buffer: &mut [u8], offset: u64) -> io::Result<()> {
        std::os::unix::fs::FileExt::read_exact_at(self, buffer, offset)
    }

    #[cfg(windows)]
    fn read_at(&self, buffer: &mut [u8], offset: u64) -> io::Result<()> {
        let mut done = 0;
        while done < buffer.len() {
            let rest = &mut buffer[done..];
            match std::os::windows::fs::FileExt::seek_read(self, rest, offset + done as u64)? {
                0 => return Err(io::ErrorKind::UnexpectedEof.into()),
                read => done += read,
            }
        }
        Ok(())
    }
}

macro_rules! read_through {
    ($(impl$(<$inner:ident>)? for $pointer:ty;)*) => {$(
        impl$(<$inner: ReadAt + ?Sized>)? ReadAt for $pointer {
            fn size(&self) -> io::Result<u64> {
                (**self).size()
            }

            fn read_at(&self, buffer: &mut [u8], offset: u64) -> io::Result<()> {
                (**self).read_at(buffer, offset)
            }

            #[inline]
            fn as_bytes(&self) -> Option<&[u8]> {
                (**self).as_bytes()
            }

            fn prefetch(&self, offset: u64, length: u64) {
                (**self).prefetch(offset, length);
            }

            fn check_unchanged(&self) -> io::Result<()> {
                (**self).check_unchanged()
            }
        }
    )*};
}

read_through! {
    impl<S> for &S;
    impl<S> for Box<S>;
    impl<S> for Arc<S>;
    impl for Vec<u8>;
}

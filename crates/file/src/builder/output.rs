//! Writing to one place in a file, on another thread while the next bytes are made.

use std::{
    fs::File,
    io, mem,
    sync::{
        Arc,
        mpsc::{self, Receiver, Sender},
    },
    thread::{self, JoinHandle},
};

/// Linux caches a file in pieces as large as the aligned writes that made it, up to this. Large
/// pieces are quicker both to write and to map.
pub(super) const LONGEST_WRITE: u64 = 1 << 21;

pub(super) struct Output {
    file: Arc<File>,
    /// Of the buffer.
    offset: u64,
    buffer: Vec<u8>,
    /// Writes end at multiples of this power of two.
    stride: u64,
    /// Started once there is a full buffer.
    helper: Option<Helper>,
}

impl Output {
    /// With two buffers that take at most a sixteenth of the builder's `memory`.
    pub fn new(file: &File, offset: u64, memory: u64) -> io::Result<Self> {
        let (file, stride) =
            (Arc::new(file.try_clone()?), LONGEST_WRITE.min(1 << (memory / 32).ilog2()));
        Ok(Self { file, offset, buffer: Vec::new(), stride, helper: None })
    }

    /// Where the next byte goes.
    pub fn position(&self) -> u64 {
        self.offset + self.buffer.len() as u64
    }

    #[inline]
    pub fn write(&mut self, mut bytes: &[u8]) -> io::Result<()> {
        loop {
            let room = self.stride - (self.position() & (self.stride - 1));
            let Some(fitting) = bytes.split_off(..room as usize) else { break };
            self.buffer.extend_from_slice(fitting);
            self.hand_over()?;
        }
        self.buffer.extend_from_slice(bytes);
        Ok(())
    }

    #[inline(never)]
    fn hand_over(&mut self) -> io::Result<()> {
        let (offset, full) = (self.position(), mem::take(&mut self.buffer));
        let (helper, empty) = match self.helper.take() {
            Some(helper) => helper.wait().map(|empty| (helper, empty))?,
            None => (Helper::start(self.file.clone())?, Vec::new()),
        };
        helper.send(full, self.offset);
        (self.offset, self.buffer, self.helper) = (offset, empty, Some(helper));
        self.buffer.reserve_exact(self.stride as usize);
        Ok(())
    }

    /// Returns where the bytes end, once all are written.
    pub fn finish(mut self) -> io::Result<u64> {
        self.helper.take().map(|helper| helper.wait()).transpose()?;
        write_at(&self.file, &self.buffer, self.offset).map(|()| self.position())
    }
}

/// A thread that writes each buffer that it is sent, and sends it back empty.
struct Helper {
    full: Option<Sender<(Vec<u8>, u64)>>,
    empty: Receiver<io::Result<Vec<u8>>>,
    thread: Option<JoinHandle<()>>,
}

impl Helper {
    fn start(file: Arc<File>) -> io::Result<Self> {
        let ((full, to_write), (written, empty)) =
            (mpsc::channel::<(Vec<u8>, u64)>(), mpsc::channel());
        let thread = thread::Builder::new().spawn(move || {
            for (mut buffer, offset) in to_write {
                let result = write_at(&file, &buffer, offset);
                buffer.clear();
                drop(written.send(result.map(|()| buffer)));
            }
        })?;
        Ok(Self { full: Some(full), empty, thread: Some(thread) })
    }

    /// If the thread is gone, the next wait says so.
    fn send(&self, buffer: Vec<u8>, offset: u64) {
        drop(self.full.as_ref().map(|full| full.send((buffer, offset))));
    }

    fn wait(&self) -> io::Result<Vec<u8>> {
        self.empty.recv().map_err(io::Error::other)?
    }
}

/// So no write comes after a failure has been reported.
impl Drop for Helper {
    fn drop(&mut self) {
        self.full = None;
        drop(self.thread.take().map(JoinHandle::join));
    }
}

#[cfg(unix)]
pub(super) fn write_at(file: &File, bytes: &[u8], offset: u64) -> io::Result<()> {
    std::os::unix::fs::FileExt::write_all_at(file, bytes, offset)
}

#[cfg(windows)]
pub(super) fn write_at(file: &File, bytes: &[u8], offset: u64) -> io::Result<()> {
    let mut done = 0;
    while done < bytes.len() {
        match std::os::windows::fs::FileExt::seek_write(file, &bytes[done..], offset + done as u64)?
        {
            0 => return Err(io::ErrorKind::WriteZero.into()),
            written => done += written,
        }
    }
    Ok(())
}

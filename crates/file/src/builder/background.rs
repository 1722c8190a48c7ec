//! Writes buffers to a file on another thread, while the caller fills the next ones.

use std::{
    fs::File,
    io,
    sync::mpsc::{self, Receiver, Sender},
    thread::{self, JoinHandle},
};

use super::workers::spawn_failure;

/// Linux caches a file in pieces as large as the writes that made it. With pieces of this size, the
/// output reuses the memory that the partitions have just given up. Larger ones need untouched
/// memory, which in a virtual machine can double the time of a build.
const SYSTEM_WRITE_LEN: usize = 1 << 17;

/// Bytes, and the offset at which they go.
type Block = (Vec<u8>, u64);

/// What will become of a file.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Fate {
    Deleted,
    /// Its bytes are sent to the disk as they are written, which leaves the sync little to do.
    Synced,
}

#[derive(Debug)]
pub(super) struct BackgroundWriter {
    file: File,
    blocks: Option<Sender<Block>>,
    results: Receiver<(Block, io::Result<()>)>,
    in_flight: usize,
    /// Kept after its error has been reported, so that a caller who carries on loses nothing.
    failed: Option<Block>,
    thread: Option<JoinHandle<()>>,
}

impl BackgroundWriter {
    pub fn start(file: &File, fate: Fate) -> io::Result<Self> {
        let ((blocks, to_write), (written, results)) = (mpsc::channel::<Block>(), mpsc::channel());
        let (file, target) = (file.try_clone()?, file.try_clone()?);
        let serve = move || {
            for (bytes, offset) in to_write {
                let mut pieces =
                    bytes.chunks(SYSTEM_WRITE_LEN).zip((offset..).step_by(SYSTEM_WRITE_LEN));
                let result =
                    pieces.try_for_each(|(piece, offset)| write_at(&target, piece, offset));
                if fate == Fate::Synced {
                    start_writeback(&target, offset, bytes.len() as u64);
                }
                drop(written.send(((bytes, offset), result)));
            }
        };
        let thread = Some(thread::Builder::new().spawn(serve).map_err(spawn_failure)?);
        Ok(Self { file, blocks: Some(blocks), results, in_flight: 0, failed: None, thread })
    }

    /// If the thread has died, the next wait reports it.
    pub fn send(&mut self, bytes: Vec<u8>, offset: u64) {
        drop(self.blocks.as_ref().map(|blocks| blocks.send((bytes, offset))));
        self.in_flight += 1;
    }

    /// Returns an empty buffer, once fewer than `limit` are waiting to be written.
    pub fn spare_buffer(&mut self, limit: usize) -> io::Result<Vec<u8>> {
        let mut buffer = Vec::new();
        if let Some((bytes, offset)) = &self.failed {
            write_at(&self.file, bytes, *offset)?;
            self.failed = None;
        }
        while self.in_flight >= limit {
            let (block, result) = self.results.recv().map_err(io::Error::other)?;
            self.in_flight -= 1;
            if let Err(error) = result {
                self.failed = Some(block);
                return Err(error);
            }
            buffer = block.0;
        }
        buffer.clear();
        Ok(buffer)
    }

    /// Waits until everything is written.
    pub fn flush(&mut self) -> io::Result<()> {
        self.spare_buffer(1).map(drop)
    }
}

/// Waits for the thread, so that no write comes after a failure has been reported.
impl Drop for BackgroundWriter {
    fn drop(&mut self) {
        self.blocks = None;
        drop(self.thread.take().map(JoinHandle::join));
    }
}

/// On Linux this advice starts to write dirty pages out, and leaves them cached since they are not clean.
#[cfg_attr(not(target_os = "linux"), allow(unused_variables))]
fn start_writeback(file: &File, offset: u64, length: u64) {
    #[cfg(target_os = "linux")]
    let _ = rustix::fs::fadvise(file, offset, length.try_into().ok(), rustix::fs::Advice::DontNeed);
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

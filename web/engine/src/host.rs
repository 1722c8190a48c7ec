//! What the engine needs from the worker that runs it.

use std::{
    io::{self, Read},
    sync::{
        Mutex, PoisonError,
        atomic::{AtomicU32, Ordering},
    },
};

use linprobe_reports::{Cancelled, FrontEnd, Message, Reporter, Stage};
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
extern "C" {
    /// The worker's global `linprobeHost`.
    #[wasm_bindgen(js_name = linprobeHost)]
    pub type Host;

    /// `share` is from 0 to 1, or absent for work of unknown length.
    #[wasm_bindgen(static_method_of = Host, js_class = linprobeHost)]
    fn progress(title: &str, share: Option<f64>);

    /// Fills the start of `buffer` with the next bytes of the key file, and returns their number.
    #[wasm_bindgen(static_method_of = Host, js_class = linprobeHost)]
    fn read(buffer: &mut [u8]) -> usize;

    /// Tells a bug from a lack of memory, since both end in the same trap.
    #[wasm_bindgen(static_method_of = Host, js_class = linprobeHost)]
    pub fn panicked(message: &str);
}

/// The bytes of the file of keys.
pub struct Upload;

impl Read for Upload {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        Ok(Host::read(buffer))
    }
}

/// Collects notes and passes on progress. It never cancels, because the page ends the worker instead.
#[derive(Default)]
pub struct Page {
    notes: Mutex<Vec<Message>>,
}

impl Page {
    pub fn into_notes(self) -> Vec<Message> {
        self.notes.into_inner().unwrap_or_else(PoisonError::into_inner)
    }
}

impl FrontEnd for Page {
    fn note(&self, message: Message) {
        self.notes.lock().unwrap_or_else(PoisonError::into_inner).push(message);
    }

    fn bar(&self, title: &str) -> Result<Box<dyn Stage>, Cancelled> {
        self.spinner(title)
    }

    fn spinner(&self, title: &str) -> Result<Box<dyn Stage>, Cancelled> {
        Host::progress(title, None);
        Ok(Box::new(Titled(title.to_owned())))
    }
}

struct Titled(String);

impl Stage for Titled {
    fn reporter(&self) -> Reporter {
        let (title, shown) = (self.0.clone(), AtomicU32::new(0));
        Box::new(move |share| {
            let percent = (100.0 * share) as u32;
            if shown.swap(percent, Ordering::Relaxed) != percent {
                Host::progress(&title, Some(share));
            }
            Ok(())
        })
    }
}

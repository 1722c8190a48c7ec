//! Progress on stderr. It is shown only on a terminal, and only after half a second.

use std::{
    io::{self, IsTerminal},
    sync::mpsc::{self, RecvTimeoutError, Sender},
    thread::{self, JoinHandle},
    time::Duration,
};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use linprobe_reports::{Reporter, Stage};

const DELAY: Duration = Duration::from_millis(500);
const TICK: Duration = Duration::from_millis(100);
const STEPS: u64 = 10_000;

/// Is erased when dropped.
pub struct Progress {
    bar: ProgressBar,
    /// The thread that draws, which stops when the sender is dropped.
    ticker: Option<(Sender<()>, JoinHandle<()>)>,
}

impl Progress {
    /// For work whose share done is known.
    pub fn bar(message: &str) -> Self {
        Self::new("{msg} [{wide_bar}] {percent}%, {eta} left", message)
    }

    /// For work of unknown length.
    pub fn spinner(message: &str) -> Self {
        Self::new("{spinner} {msg} ({elapsed})", message)
    }

    /// For work that the terminal is needed for.
    pub fn hidden() -> Self {
        Self { bar: ProgressBar::hidden(), ticker: None }
    }

    fn new(template: &str, message: &str) -> Self {
        let style = ProgressStyle::with_template(template).expect("the template is valid");
        let bar = ProgressBar::with_draw_target(Some(STEPS), ProgressDrawTarget::hidden())
            .with_style(style.progress_chars("=> "))
            .with_message(message.to_owned());
        let ticker = io::stderr().is_terminal().then(|| {
            let (bar, (sender, receiver)) = (bar.clone(), mpsc::channel());
            let still_running =
                move |wait| receiver.recv_timeout(wait) == Err(RecvTimeoutError::Timeout);
            let draw = move || {
                if still_running(DELAY) {
                    bar.set_draw_target(ProgressDrawTarget::stderr());
                    while still_running(TICK) {
                        bar.tick();
                    }
                    bar.finish_and_clear();
                }
            };
            (sender, thread::spawn(draw))
        });
        Self { bar, ticker }
    }

    /// Takes the share of the work that is done.
    pub fn reporter(&self) -> impl Fn(f64) + Send + Sync + use<> {
        let bar = self.bar.clone();
        move |share| bar.set_position((share * STEPS as f64) as u64)
    }

    /// Writes a note without drawing over it.
    pub fn note(&self, message: &str) {
        self.bar.suspend(|| super::note(message));
    }
}

impl Stage for Progress {
    fn reporter(&self) -> Reporter {
        let report = Self::reporter(self);
        Box::new(move |share| {
            report(share);
            Ok(())
        })
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Some((sender, thread)) = self.ticker.take() {
            drop(sender);
            // A drawing thread that panicked must not take the results with it.
            let _ = thread.join();
        }
    }
}

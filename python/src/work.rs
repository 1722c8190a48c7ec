//! Runs long work on another thread, while the caller waits without the GIL and watches for Ctrl-C.

use std::{
    cell::RefCell,
    process,
    sync::{
        Arc, Mutex, PoisonError,
        atomic::{AtomicBool, Ordering::Relaxed},
        mpsc::{self, Receiver, RecvTimeoutError, Sender},
    },
    thread,
    time::Duration,
};

use linprobe_reports::{Cancelled, Failure, FrontEnd, Message, Reporter, Spelling, Stage};
use pyo3::{
    exceptions::{PyInterruptedError, PyOSError},
    prelude::*,
    sync::PyOnceLock,
};
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::errors::{raised, warn};

pub const SIGNAL_INTERVAL: Duration = Duration::from_millis(50);

/// As much as the command has.
const STACK_SIZE: usize = 8 << 20;

enum Event<T> {
    Note(String),
    Done(Result<T, Failure>),
}

/// Set once nobody waits for the work any longer.
#[derive(Clone, Default)]
pub struct Stop(Arc<AtomicBool>);

impl Stop {
    pub fn check(&self) -> Result<(), Cancelled> {
        if self.0.load(Relaxed) { Err(Cancelled) } else { Ok(()) }
    }
}

thread_local! {
    /// That of the `async` call which this thread is serving.
    static CANCELLATION: RefCell<Stop> = RefCell::default();
}

/// Lets an event loop stop a blocking call that it has given to another thread.
#[pyclass(frozen, module = "linprobe._native")]
#[derive(Default)]
pub struct Cancellation(Stop);

#[pymethods]
impl Cancellation {
    #[new]
    fn new() -> Self {
        Self::default()
    }

    fn run<'py>(&self, call: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
        let outer = CANCELLATION.replace(self.0.clone());
        let result = call.call0();
        CANCELLATION.set(outer);
        result
    }

    fn cancel(&self) {
        self.0.0.store(true, Relaxed);
    }
}

/// Fails after Ctrl-C, or after this thread's `async` call has been cancelled.
fn check_interrupts(py: Python<'_>) -> PyResult<()> {
    CANCELLATION.with_borrow(Stop::check).map_err(|_| PyInterruptedError::new_err("cancelled"))?;
    py.check_signals()
}

impl Stage for Stop {
    fn reporter(&self) -> Reporter {
        let stop = self.clone();
        Box::new(move |_| stop.check())
    }
}

/// Python as a front end: notes become warnings, and progress is where work can be stopped.
pub struct Caller<T> {
    pub stop: Stop,
    sender: Sender<Event<T>>,
}

impl<T: Send> FrontEnd for Caller<T> {
    fn note(&self, message: Message) {
        drop(self.sender.send(Event::Note(message.spelled(Spelling::Python))));
    }

    fn bar(&self, _: &str) -> Result<Box<dyn Stage>, Cancelled> {
        self.stop.check()?;
        Ok(Box::new(self.stop.clone()))
    }

    fn spinner(&self, title: &str) -> Result<Box<dyn Stage>, Cancelled> {
        self.bar(title)
    }
}

impl<T> Caller<T> {
    fn new() -> (Self, Waiter<T>) {
        let (stop, (sender, receiver)) = (Stop::default(), mpsc::channel());
        (Self { stop: stop.clone(), sender }, Waiter { stop, receiver })
    }

    fn serve(self, work: impl FnOnce(&Self) -> Result<T, Failure>) {
        drop(self.sender.send(Event::Done(work(&self))));
    }
}

struct Waiter<T> {
    stop: Stop,
    receiver: Receiver<Event<T>>,
}

impl<T: Send> Waiter<T> {
    fn wait(mut self, py: Python<'_>) -> PyResult<T> {
        let mut notes = Vec::new();
        let outcome = loop {
            let receiver = &mut self.receiver;
            match py.detach(move || receiver.recv_timeout(SIGNAL_INTERVAL)) {
                Ok(Event::Note(note)) => notes.push(note),
                Ok(Event::Done(outcome)) => break outcome,
                Err(RecvTimeoutError::Timeout) => {
                    check_interrupts(py).inspect_err(|_| self.stop.0.store(true, Relaxed))?;
                }
                Err(RecvTimeoutError::Disconnected) => panic!("the work ended without an answer"),
            }
        };
        notes.iter().try_for_each(|note| warn(py, note))?;
        outcome.map_err(raised)
    }
}

/// For work that changes nothing. After Ctrl-C it is left to end at its next report of progress.
pub fn ask<T: Send + 'static>(
    py: Python<'_>,
    work: impl FnOnce(&Caller<T>) -> Result<T, Failure> + Send + 'static,
) -> PyResult<T> {
    let (caller, waiter) = Caller::new();
    thread::Builder::new().stack_size(STACK_SIZE).spawn(|| caller.serve(work))?;
    waiter.wait(py)
}

/// The same, for work that uses every core.
pub fn compute<T: Send + 'static>(
    py: Python<'_>,
    work: impl FnOnce(&Caller<T>) -> Result<T, Failure> + Send + 'static,
) -> PyResult<T> {
    let pool = pool(py)?;
    ask(py, move |caller| pool.install(|| work(caller)))
        .inspect_err(|error| forget_busy_pool(py, error))
}

/// For work that writes a file. It has ended when this returns, after Ctrl-C too.
pub fn write<T: Send>(
    py: Python<'_>,
    work: impl FnOnce(&Caller<T>) -> Result<T, Failure> + Send,
) -> PyResult<T> {
    let (caller, waiter) = Caller::new();
    thread::scope(|scope| {
        let worker = thread::Builder::new().stack_size(STACK_SIZE);
        let worker = worker.spawn_scoped(scope, || caller.serve(work))?;
        let outcome = waiter.wait(py);
        drop(py.detach(|| worker.join()));
        outcome
    })
}

/// For long work that needs the GIL.
pub fn let_others_run(py: Python<'_>) -> PyResult<()> {
    // Running any Python code hands the GIL to a thread that has waited for it, and only then.
    static NOTHING: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
    let nothing =
        NOTHING.get_or_try_init(py, || py.eval(c"lambda: None", None, None).map(Bound::unbind))?;
    nothing.call0(py).and_then(|_| check_interrupts(py))
}

/// With the process that started it. Rayon's own pool would hang a forked child, which has none
/// of its threads. It is locked only under the GIL, so no fork finds it locked.
static POOL: Mutex<Option<(u32, Arc<ThreadPool>)>> = Mutex::new(None);

fn pool(_gil: Python<'_>) -> PyResult<Arc<ThreadPool>> {
    let mut kept = POOL.lock().unwrap_or_else(PoisonError::into_inner);
    match &*kept {
        Some((owner, pool)) if *owner == process::id() => Ok(pool.clone()),
        _ => {
            let pool = ThreadPoolBuilder::new().stack_size(STACK_SIZE).build();
            let pool = Arc::new(pool.map_err(|error| PyOSError::new_err(error.to_string()))?);
            std::mem::forget(kept.replace((process::id(), pool.clone())));
            Ok(pool)
        }
    }
}

/// So that the next request does not queue behind work that was given up.
fn forget_busy_pool(py: Python<'_>, error: &PyErr) {
    if !error.is_instance_of::<pyo3::exceptions::PyValueError>(py) {
        POOL.lock().unwrap_or_else(PoisonError::into_inner).take();
    }
}

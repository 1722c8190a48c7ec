//! Whoever asks, and is told how the work goes.

/// Takes the share of a stage that is done, from 0 to 1.
pub type Reporter = Box<dyn Fn(f64) + Send + Sync>;

/// The terminal, or Python.
pub trait Front: Sync {
    /// Tells of a guess, or of something left out. No stage is under way.
    fn note(&self, message: &str);

    /// Starts work that reports its share done.
    fn bar(&self, title: &str) -> Box<dyn Stage>;

    /// Starts work of unknown length.
    fn spinner(&self, title: &str) -> Box<dyn Stage>;
}

/// Work that is under way until this is dropped.
pub trait Stage {
    fn reporter(&self) -> Reporter;
}

/// A front that wants to hear nothing.
pub struct Silent;

impl Front for Silent {
    fn note(&self, _: &str) {}

    fn bar(&self, _: &str) -> Box<dyn Stage> {
        Box::new(Self)
    }

    fn spinner(&self, _: &str) -> Box<dyn Stage> {
        Box::new(Self)
    }
}

impl Stage for Silent {
    fn reporter(&self) -> Reporter {
        Box::new(drop)
    }
}

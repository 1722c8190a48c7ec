//! Cancels a build, whose progress callback cannot return an error.

use linprobe_reports::Reporter;

pub fn unwinding(reporter: Reporter) -> impl Fn(f64) + Send + Sync {
    move |share| reporter(share).unwrap_or_else(|it| std::panic::resume_unwind(Box::new(it)))
}

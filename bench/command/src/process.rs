//! The time and memory of a whole process.

use std::{
    fmt,
    path::Path,
    process::{Command, Stdio},
    time::Instant,
};

use wait4::Wait4;

use crate::Outcome;

#[derive(Debug, Clone, Copy)]
pub struct Cost {
    pub seconds: f64,
    /// Peak resident memory.
    pub megabytes: f64,
}

/// Two cells of a Markdown table.
impl fmt::Display for Cost {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:.0} ms | {:.0} MB", self.seconds * 1e3, self.megabytes)
    }
}

pub fn command(program: &Path, arguments: &str) -> Command {
    let mut command = Command::new(program);
    command.args(arguments.split(' '));
    command
}

/// The run with the median time.
pub fn measure(command: &mut Command, runs: usize) -> Outcome<Cost> {
    let mut costs = Vec::new();
    for _ in 0..runs {
        let start = Instant::now();
        let ended = command.stdout(Stdio::null()).stderr(Stdio::null()).spawn()?.wait4()?;
        let seconds = start.elapsed().as_secs_f64();
        // An audit that says worse has done its work too.
        if !matches!(ended.status.code(), Some(0 | 1)) {
            return Err(format!("{command:?} ended with {}", ended.status).into());
        }
        costs.push(Cost { seconds, megabytes: ended.rusage.maxrss as f64 / 1e6 });
    }
    costs.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
    Ok(costs[runs / 2])
}

/// The slowest of some `cases`, with its time and the most memory that any of them took.
pub fn slowest<T>(
    cases: impl IntoIterator<Item = T>,
    runs: usize,
    command: impl Fn(&T) -> Command,
) -> Outcome<(T, Cost)> {
    let measured = |case| Ok((measure(&mut command(&case), runs)?, case));
    let costs = cases.into_iter().map(measured).collect::<Outcome<Vec<_>>>()?;
    let megabytes = costs.iter().map(|(cost, _)| cost.megabytes).fold(0.0, f64::max);
    let slowest = costs.into_iter().max_by(|a, b| a.0.seconds.total_cmp(&b.0.seconds));
    let (cost, case) = slowest.ok_or("there is no case to measure")?;
    Ok((case, Cost { megabytes, ..cost }))
}

//! Boost's `unordered_flat_map` as the peer. It runs in a process of its own, in turns with ours.

use std::{
    error::Error,
    hash::BuildHasher,
    io::Write,
    path::PathBuf,
    process::{Command, Stdio},
};

use foldhash::fast::FixedState;

use crate::{
    measure::{Costs, Repeats},
    row::Row,
    workload::SameHasher,
};

/// What the program prints, in order.
pub const ROWS: [Row; 6] =
    [Row::Hit, Row::Miss, Row::InsertPresized, Row::InsertGrowing, Row::Remove, Row::Churn];

/// The compiled program.
pub struct Boost(PathBuf);

impl Boost {
    pub fn compile() -> Result<Self, Box<dyn Error>> {
        let program = std::env::current_exe()?.with_file_name("linprobe-bench-boost");
        let mut compiler = (Command::new("c++").stdin(Stdio::piped()))
            .args(["-std=c++17", "-O3", "-DNDEBUG", "-x", "c++", "-", "-o"])
            .arg(&program)
            .spawn()
            .map_err(|error| format!("c++: {error}"))?;
        compiler.stdin.take().expect("it is piped").write_all(include_bytes!("boost.cpp"))?;
        if !compiler.wait()?.success() {
            return Err("the Boost peer needs the headers of Boost 1.81 or later".into());
        }
        Ok(Self(program))
    }

    /// One round at this length.
    pub fn measure(&self, len: usize) -> Costs {
        let Repeats { tables, turnovers, searches, .. } = Repeats::at(len);
        let output = (Command::new(&self.0).stderr(Stdio::inherit()))
            .args([len, tables, turnovers, searches].map(|number| number.to_string()))
            .arg(FixedState::get().hash_one(1_u64).to_string())
            .output()
            .expect("the program has just been compiled");
        assert!(output.status.success(), "the Boost peer ended with {}", output.status);
        let text = String::from_utf8_lossy(&output.stdout);
        let costs = text.split_whitespace().map(|cost| cost.parse().expect("it prints numbers"));
        ROWS.into_iter().zip(costs).collect()
    }
}

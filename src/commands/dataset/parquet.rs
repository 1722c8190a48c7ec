//! Reads and writes Parquet.

use std::{
    io::{self, BufWriter, IsTerminal},
    path::Path,
};

use linprobe_reports::Failure;
use linprobe_store::dataset::{Import, View};

use crate::output::{Stop, Terminal};

pub fn read(import: &mut Import, path: &Path, key: &[String]) -> Result<(), Failure> {
    import.add_parquet(path, key, "key_column", &Terminal)
}

pub fn write(view: &View) -> Result<(), Failure> {
    if io::stdout().is_terminal() {
        return Err(Failure::input(
            "Parquet is not text, so redirect it to a file: > rows.parquet",
        ));
    }
    Stop::finish(view.write_parquet(BufWriter::new(io::stdout()), Stop::Output))
}

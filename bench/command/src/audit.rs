//! `audit` on a word list, and on ten times the keys.

use std::{
    env, fs,
    io::{BufWriter, Write},
    path::Path,
};

use crate::{
    Outcome,
    process::{command, measure},
};

/// From Debian's wamerican-insane. The variable WORDS names another list.
const WORDS: &str = "/usr/share/dict/american-english-insane";

/// Flags, and the buckets for the word list.
const AUDITS: [(&str, u64); 5] = [
    ("--hash fnv1a --reduce mod -b 8", 92_149),
    ("--hash fnv1a --reduce multiply-shift -b 8", 92_149),
    ("--hash java --reduce mod -b 1", 1 << 20),
    ("-b 8", 92_149),
    ("-b 21", 32_768),
];

pub fn run(linprobe: &Path) -> Outcome<()> {
    let path = env::var("WORDS").unwrap_or(WORDS.to_owned());
    let words = fs::read_to_string(&path).map_err(|error| format!("{path}: {error}"))?;
    let larger = Path::new(env!("CARGO_MANIFEST_DIR")).join("../target/ten-times-the-words.txt");
    let mut file = BufWriter::new(fs::File::create(&larger)?);
    for digit in 0..10 {
        words.lines().try_for_each(|word| writeln!(file, "{word}{digit}"))?;
    }
    file.flush()?;

    println!("| Flags | m | Time | Memory | Tenfold: time | Tenfold: memory |");
    println!("|---|---:|---:|---:|---:|---:|");
    for (flags, m) in AUDITS {
        let audit = |keys: &Path, m| {
            measure(command(linprobe, &format!("audit {flags} -m {m}")).arg(keys), 3)
        };
        let (once, tenfold) = (audit(path.as_ref(), m)?, audit(&larger, 10 * m)?);
        let (time, memory) = (tenfold.seconds / once.seconds, tenfold.megabytes / once.megabytes);
        println!("| `{flags}` | {m} | {once} | {time:.1}× | {memory:.1}× |");
    }
    Ok(fs::remove_file(larger)?)
}

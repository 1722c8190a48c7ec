//! The result of `trace`, and its drawing as text.

use linprobe_model::Policy;
use serde::Serialize;

use crate::show::{
    Csv, Document, Report, fields::by_name, grid::TERMINAL_WIDTH, number::counted,
    search::policy_title, text::wrapped,
};

#[derive(Serialize)]
pub struct Trace {
    pub bucket_size: u64,
    pub buckets: u64,
    #[serde(serialize_with = "by_name")]
    pub policy: Policy,
    pub wrap: bool,
    pub steps: Vec<Step>,
}

#[derive(Serialize)]
pub struct Step {
    pub key: u64,
    pub home: u64,
    pub already_present: bool,
    pub moves: Vec<Move>,
    pub lost: Option<u64>,
    /// The keys of each bucket afterwards.
    pub table: Vec<Vec<u64>>,
}

#[derive(Serialize)]
pub struct Move {
    pub key: u64,
    pub from: u64,
}

impl Step {
    fn in_words(&self) -> String {
        let mut events: Vec<String> =
            self.moves.iter().map(|Move { key, from }| format!("{key} leaves {from}")).collect();
        events.extend(self.lost.map(|key| format!("{key} is lost")));
        events.extend(self.already_present.then(|| "already there".to_owned()));
        let colon = if events.is_empty() { "" } else { ": " };
        format!("Insert {}, home {}{colon}{}", self.key, self.home, events.join(", "))
    }

    fn placed(&self, key: u64) -> bool {
        !self.already_present && (key == self.key || self.moves.iter().any(|step| step.key == key))
    }

    /// A column for each bucket, in as many bands as the terminal's width needs.
    fn draw(&self, bucket_size: u64, width: usize) -> Vec<String> {
        let per_band = TERMINAL_WIDTH / (width + 2);
        let mut lines = Vec::new();
        for (band, buckets) in self.table.chunks(per_band).enumerate() {
            let mut line = |cell: &dyn Fn(usize, &[u64]) -> String| {
                let cells = buckets.iter().enumerate();
                let cells = cells.map(|(i, keys)| format!("{:>1$}", cell(i, keys), width + 2));
                lines.push(cells.collect::<String>().trim_end().to_owned());
            };
            line(&|column, _| format!("{} ", band * per_band + column));
            line(&|_, _| "-".repeat(width) + " ");
            for (slot, _) in (0..bucket_size).enumerate() {
                line(&|_, keys| match keys.get(slot) {
                    Some(&key) => format!("{key}{}", if self.placed(key) { '*' } else { ' ' }),
                    None => ". ".to_owned(),
                });
            }
        }
        lines
    }
}

impl Report for Trace {
    fn document(&self) -> Document {
        let (buckets, slots) = (counted(self.buckets, "bucket"), counted(self.bucket_size, "slot"));
        let policy = policy_title(self.policy);
        let mut document = Document::default();
        document.say(format!("{buckets} of {slots} under {policy}; * marks a key just placed"));
        let widest = self.steps.iter().map(|step| step.key).fold(self.buckets - 1, u64::max);
        for step in &self.steps {
            let drawing = step.draw(self.bucket_size, widest.to_string().len());
            document
                .verbatim([wrapped(&step.in_words(), TERMINAL_WIDTH), drawing].concat().join("\n"));
        }
        document
    }

    fn write_csv(&self, csv: &mut Csv) -> csv::Result<()> {
        csv.serialize(["step", "inserted", "bucket", "slot", "key"])?;
        for (number, step) in (1_u64..).zip(&self.steps) {
            for (bucket, keys) in step.table.iter().enumerate() {
                for (slot, key) in keys.iter().enumerate() {
                    csv.serialize((number, step.key, bucket, slot, key))?;
                }
            }
        }
        Ok(())
    }
}

//! Detects a file that mixes two kinds of line end.
//!
//! If lines end in LF, a stray CR within a cell splits its row in two, and both halves may look like
//! valid rows.

use crate::message::Message;

#[derive(Clone, Copy)]
pub enum End {
    /// With or without a CR before it.
    Lf,
    LoneCr,
}

#[derive(Default, Clone, Copy)]
struct Tally {
    count: u64,
    first_line: u64,
}

#[derive(Default)]
pub struct LineEnds {
    tallies: [Tally; 2],
    /// The latest end, which may yet prove to lie within a cell.
    latest: Option<(End, u64)>,
}

impl LineEnds {
    /// Takes the end of `line`, or `None` for one that tells nothing.
    #[inline]
    pub fn push(&mut self, end: Option<End>, line: u64) {
        if let Some((end, line)) = std::mem::replace(&mut self.latest, end.map(|end| (end, line))) {
            let tally = &mut self.tallies[end as usize];
            if tally.count == 0 {
                tally.first_line = line;
            }
            tally.count += 1;
        }
    }

    pub fn disregard_latest(&mut self) {
        self.latest = None;
    }

    pub fn note(&mut self) -> Option<Message> {
        self.push(None, 0);
        let [lf, cr] = self.tallies;
        let (odd, its_end, usual_end) = match cr.count <= lf.count {
            true => (cr, "a lone CR", "LF"),
            false => (lf, "LF", "a lone CR"),
        };
        (odd.count > 0).then(|| {
            format!(
                "line {} ends in {its_end} while others end in {usual_end}, so what follows is \
                 read as another record; if it belongs to the same one, quote or escape it",
                odd.first_line
            )
            .into()
        })
    }
}

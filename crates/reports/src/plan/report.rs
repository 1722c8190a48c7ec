//! The result of `plan`.

use linprobe_model::{Basis, Binding, Budget, Policy, Risk};
use serde::Serialize;

use super::table::{Table, basis_label, binding_label};
use crate::{
    Message, message,
    message::{call, switch},
    show::{
        Csv, Document, Report,
        fields::{Source, columns},
        grid::Grid,
        number::{bytes, counted, grouped, percent, real, significant},
        search::{Search, policy_title},
        summary::{BucketsRead, Summary},
    },
    variant::Design,
};

#[derive(Serialize)]
pub struct Plans {
    pub model: Source,
    #[serde(flatten)]
    pub design: Design,
    /// Robin Hood's if it was planned for, at the bucket size that takes least space a key.
    #[serde(flatten)]
    pub chosen: Table,
    risk: Option<f64>,
    stop_early: bool,
    robin_hood_saves: Option<Saving>,
    pub plans: Vec<Table>,
    /// Otherwise the buckets were given.
    #[serde(skip)]
    pub are_keys_given: bool,
}

/// Against FCFS, at the chosen bucket size.
#[derive(Clone, Copy, Serialize)]
struct Saving {
    fewer_buckets: i128,
    more_keys: i128,
    /// Of the space a key takes.
    share: f64,
}

impl Plans {
    /// There is at least one table.
    pub fn new(
        design: Design,
        plans: Vec<Table>,
        are_keys_given: bool,
        risk: Option<Risk>,
        stop_early: bool,
    ) -> Self {
        let rank = |table: &Table| (table.policy != Policy::RobinHood, table.space_per_key());
        let better = |best, table| if rank(table) < rank(best) { table } else { best };
        let chosen = plans.iter().fold(&plans[0], better).clone();
        let is_rival = |table: &&Table| {
            (table.policy, chosen.policy) == (Policy::Fcfs, Policy::RobinHood)
                && table.shape.bucket_size == chosen.shape.bucket_size
        };
        let robin_hood_saves = plans.iter().find(is_rival).map(|fcfs| Saving {
            fewer_buckets: i128::from(fcfs.shape.buckets) - i128::from(chosen.shape.buckets),
            more_keys: i128::from(chosen.shape.keys) - i128::from(fcfs.shape.keys),
            share: 1.0 - chosen.space_per_key() / fcfs.space_per_key(),
        });
        let risk = risk.map(Risk::get);
        Self {
            model: if design.is_plain() { Source::Exact } else { Source::Limit },
            design,
            chosen,
            risk,
            stop_early,
            robin_hood_saves,
            plans,
            are_keys_given,
        }
    }

    /// The miss that the chosen table's budgets are about.
    pub fn capped_miss(&self) -> Search {
        match self.chosen.policy {
            Policy::RobinHood if self.stop_early => Search::RobinHoodMiss,
            _ => Search::Miss,
        }
    }

    /// The answer in a sentence.
    pub fn headline(&self) -> String {
        let Table { shape, policy, .. } = &self.chosen;
        let buckets = format!(
            "{} of {}",
            counted(shape.buckets, "bucket"),
            counted(shape.bucket_size, "slot")
        );
        let (keys, policy) = (counted(shape.keys, "key"), policy_title(*policy));
        let answer = if self.are_keys_given {
            format!("For {keys} under {policy}, take {buckets}")
        } else {
            format!("In {buckets} under {policy}, store up to {keys}")
        };
        let space = self.chosen.bytes.zip(self.chosen.bytes_per_key);
        let space =
            space.map(|(all, each)| format!(", {}, {} bytes per key", bytes(all), real(each)));
        format!("{answer} (load {}{}).", real(shape.load), space.unwrap_or_default())
    }

    /// Why the table is no fuller, and what else it promises.
    pub fn remarks(&self) -> Vec<Message> {
        let fuller = if self.are_keys_given { "one bucket fewer" } else { "one key more" };
        let risk = self.risk.unwrap_or_default();
        let binding = match self.chosen.binding {
            Binding::Budget(budget @ Budget::MaxReads(..)) if !self.is_risk_exact() => {
                Some(format!("The limiting budget is {budget}."))
            }
            Binding::Budget(budget) => {
                Some(format!("The limiting budget is {budget}: with {fuller}, it fails."))
            }
            Binding::Capacity => {
                Some(format!("No budget limits the load: with {fuller}, the keys do not fit."))
            }
            _ => None,
        };
        let most = self.chosen.budgets.iter().find_map(|prediction| match prediction.budget {
            Budget::MaxReads(reads, _) => Some(format!(
                "The chance that any key needs more than {} is at most {risk:?}.",
                counted(reads, "read")
            )),
            _ => None,
        });
        let spare = self.chosen.spare_buckets.map(|spare| {
            let spare = counted(spare, "spare bucket");
            format!("With {spare} at the end, the chance that a key runs past the last one is at most {risk:?}.")
        });
        let saving = self.robin_hood_saves.map(|saving| self.saving(saving));
        let dropped = self.chosen.dropped.map(|share| {
            let load = real(self.chosen.shape.load * (1.0 - share));
            format!("It drops {} of the keys, which leaves a load of {load}.", percent(share))
        });
        let [dropped, binding, most, spare, saving] =
            [dropped, binding, most, spare, saving].map(|sentence| sentence.map(Message::from));
        [dropped, binding, self.caveat(), self.misses(), most, self.bounds(), spare, saving]
            .into_iter()
            .flatten()
            .collect()
    }

    pub fn source(&self) -> String {
        format!("Predictions are {}'s.", self.model.title())
    }

    pub fn is_risk_exact(&self) -> bool {
        self.chosen.risk_basis == Some(Basis::Exact)
    }

    /// Says which plans use an upper bound on the risk, and how loose that bound is.
    pub fn bounds(&self) -> Option<Message> {
        let sentence = |(basis, looseness): (Basis, Message)| {
            let name = |table: &Table| {
                format!("{} with b = {}", policy_title(table.policy), table.shape.bucket_size)
            };
            let tables = self.plans.iter().filter(|table| table.risk_basis == Some(basis));
            let names = tables.map(name).collect::<Vec<_>>().join(" and ");
            (!names.is_empty())
                .then(|| message!("For {} the risk is an upper bound, {}.", names, looseness))
        };
        let loose = message!(
            "and far from tight: {} shows how much fuller the table can be",
            call("simulate", [])
        );
        let kinds = [
            (Basis::KeyBound, "so a somewhat fuller table may do".into()),
            (Basis::RunBound, loose),
        ];
        let sentences = Message::joined(kinds.into_iter().filter_map(sentence), " ");
        (!sentences.is_empty()).then_some(sentences)
    }

    /// Says which kind of miss the budget of a Robin Hood table applies to.
    fn misses(&self) -> Option<Message> {
        let binds = matches!(self.chosen.binding, Binding::Budget(Budget::Miss(_)));
        match self.chosen.policy {
            Policy::RobinHood if self.stop_early => Some(
                "Under Robin Hood, the miss budget applies to a search that stops early.".into(),
            ),
            Policy::RobinHood if binds => Some(message!(
                "If your misses stop early, as Robin Hood allows, add {}.",
                switch("stop_early")
            )),
            _ => None,
        }
    }

    pub fn caveat(&self) -> Option<Message> {
        let subject = match self.plans.iter().find(|table| table.binding == Binding::Reach)? {
            _ if self.chosen.binding == Binding::Reach => "This is",
            _ => "A plan that is limited by \"reach\" is",
        };
        Some(message!(
            "{} the best within the model's supported range. A fuller table may meet the budgets \
             too, but its costs cannot be computed.",
            subject
        ))
    }

    fn saving(&self, saving: Saving) -> String {
        let gain = saving.fewer_buckets + saving.more_keys;
        let (amount, share) =
            (gain.unsigned_abs() as u64, significant(100.0 * saving.share.abs(), 3));
        let winner = policy_title(if gain > 0 { Policy::RobinHood } else { Policy::Fcfs });
        match gain {
            0 => "Robin Hood saves nothing over FCFS on these budgets.".to_owned(),
            _ if self.are_keys_given => {
                format!(
                    "{winner} saves {}, so its table is {share}% smaller.",
                    counted(amount, "bucket")
                )
            }
            _ => format!(
                "{winner} holds {} more, with {share}% less space per key.",
                counted(amount, "key")
            ),
        }
    }

    pub fn comparison(&self) -> Grid {
        let (has_spare, has_bytes) =
            (self.chosen.spare_buckets.is_some(), self.chosen.bytes.is_some());
        let found = if self.are_keys_given { "buckets" } else { "keys" };
        let header = ["Policy", "b", found].into_iter().chain(has_spare.then_some("spare"));
        let header = header.chain(["load"]).chain(has_bytes.then_some("bytes/key"));
        let mut grid = Grid::new(header.chain(["limited by"]));
        for table in &self.plans {
            let shape = table.shape;
            let found = if self.are_keys_given { shape.buckets } else { shape.keys };
            let cells = [
                Some(shape.bucket_size.to_string()),
                Some(grouped(found)),
                table.spare_buckets.map(grouped),
                Some(real(shape.load)),
                table.bytes_per_key.map(real),
                Some(binding_label(table.binding)),
            ];
            grid.row(policy_title(table.policy), cells.into_iter().flatten());
        }
        grid
    }

    pub fn budgets(&self) -> Grid {
        let mut grid = Grid::new(["Budget", "predicted"]);
        for prediction in &self.chosen.budgets {
            let value = prediction.predicted;
            let shown = match prediction.budget {
                Budget::Hit(cap) | Budget::Miss(cap) if cap.percent().is_some() => {
                    value.to_string()
                }
                Budget::MaxReads(..) if self.is_risk_exact() => format!("risk {}", real(value)),
                Budget::MaxReads(..) => format!("risk ≤ {}", real(value)),
                _ => significant(value, 6),
            };
            grid.row(prediction.budget, [shown]);
        }
        grid
    }

    pub fn buckets_read(&self) -> Grid {
        let BucketsRead { hit, miss, robin_hood_miss } = self.chosen.buckets_read;
        let searches = Search::headline(Some(self.chosen.policy));
        Summary::grid_of_reads(&searches.zip([hit, miss, robin_hood_miss]).collect::<Vec<_>>())
    }
}

impl Report for Plans {
    fn document(&self) -> Document {
        let mut document = Document::default();
        document.lines([self.headline(), self.design.line()]);
        if self.plans.len() > 1 {
            document.table("Every choice", self.comparison(), "");
        }
        document.say_all(self.remarks());
        if !self.chosen.budgets.is_empty() {
            document.table("Budgets", self.budgets(), "");
        }
        document.table("Cost of a search", self.buckets_read(), self.source());
        document
    }

    fn write_csv(&self, csv: &mut Csv) -> csv::Result<()> {
        let reads =
            ["buckets_read_hit", "buckets_read_miss"].map(|it| columns(it, Summary::FIELDS));
        let table = ["policy", "bucket_size", "buckets", "keys", "load"];
        let space = ["spare_buckets", "bytes", "bytes_per_key", "binding"];
        let added = (
            columns("buckets_read_miss-robin-hood", Summary::FIELDS),
            ["stop_early", "risk_basis", "dropped", "probe_limit", "copies"],
        );
        csv.serialize((table, space, reads, "risk", "model", added))?;
        self.plans.iter().try_for_each(|it| {
            let space = (it.spare_buckets, it.bytes, it.bytes_per_key, binding_label(it.binding));
            csv.serialize((
                it.policy.name(),
                it.shape,
                space,
                (it.buckets_read.hit, it.buckets_read.miss),
                self.risk,
                self.model,
                (it.buckets_read.robin_hood_miss, self.stop_early, it.risk_basis.map(basis_label)),
                (
                    it.dropped,
                    self.design.probe_limit.map(|it| it.get()),
                    self.design.copies.as_ref().map(ToString::to_string),
                ),
            ))
        })
    }
}

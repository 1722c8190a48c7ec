//! A quick first answer, which an interactive front end shows while it computes the full one.

use super::{Analysis, Request, page};
use crate::{
    Failure, Reply, Silent,
    request::{AnyLoad, Count},
    show::{fields::ShapeFields, search::Search, summary::Summary},
    table::{ChosenModel, Excess, Table},
};

impl Request {
    /// The costs of hits and misses in a very large table with the same load.
    ///
    /// It fails for some tables that [`answer`](Self::answer) accepts, such as full ones.
    pub fn preview(&self) -> Result<Reply<Analysis>, Failure> {
        let design = self.variant.design()?;
        let mut chosen = self.table.model(&design, Excess::IfDropped)?;
        if let ChosenModel::Exact(shape) = chosen {
            let load = self.table.load.map_or(AnyLoad::new(ShapeFields::from(shape).load), Ok)?;
            let bucket_size = Some(Count(shape.bucket_size().get()));
            let large = Table { bucket_size, load: Some(load), ..Table::default() };
            chosen = large.model(&design, Excess::IfDropped)?;
        }
        let (models, policy) = (chosen.start(self.policy, &Silent)?, self.policy_shown(&design));
        let summarise = |search: Search| {
            let statistic = search.statistic();
            Summary::predicted(models.of(statistic, policy), statistic).map(|it| (statistic, it))
        };
        let statistics = Search::headline(policy).map(summarise).collect::<Result<_, _>>()?;
        let analysis = Analysis::new(&chosen, policy, statistics);
        Ok(Reply::new(analysis, Vec::new(), move |analysis| page::of(analysis, &chosen, &models)))
    }
}

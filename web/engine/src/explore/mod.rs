//! The Explore view: `analyze` where a formula is known, and `simulate` elsewhere.

mod highlights;

use linprobe_model::BucketSize;
use linprobe_reports::{
    Failure, FrontEnd, analyze,
    request::{self, AnyLoad, Count, Fields},
    show::fields::Source,
    simulate,
    table::Table,
};

use self::highlights::Space;
use crate::answer::{Answer, call_with, split_off};

/// The slots in the table that previews a simulation.
const PREVIEW_SLOTS: u64 = 1 << 15;

pub fn answer(
    mut fields: Fields,
    is_preview: bool,
    page: &dyn FrontEnd,
) -> Result<Answer, Failure> {
    let space: Space = request::read(split_off(&mut fields, &["record_size", "header_size"]))?;
    let request: analyze::Request = request::read(fields.clone())?;
    let Count(slots) = request::required(request.table.bucket_size, "bucket_size")?;
    request::required(request.table.load, "load")?;

    // Whether a design has a formula depends on neither of these two values.
    let formula = request.variant.design()?.model(BucketSize::new(1)?, AnyLoad::new(0.5)?);
    if request.variant.design()?.is_plain() || !matches!(formula, Ok(None)) {
        let reply = if is_preview { request.preview()? } else { request.answer(page)? };
        let answer =
            Answer::of(&reply, reply.report.model.source(), &call_with("analyze", &fields))?;
        let highlights = highlights::of_analysis(&reply.report, &space, is_preview);
        return Ok(Answer { highlights, ..answer });
    }

    let mut request: simulate::Request = request::read(fields.clone())?;
    if is_preview {
        let buckets = Some(Count((PREVIEW_SLOTS / slots.max(1)).max(2).next_power_of_two()));
        request.table = Table { buckets, keys: None, ..request.table };
        request.trials = Some(Count(1));
    } else {
        let (keys, buckets) = (request.table.keys.is_some(), request.table.buckets.is_some());
        request::either(("keys", keys), ("buckets", buckets)).map_err(|failure| {
            failure.with_advice("this design is simulated, so it needs a size")
        })?;
    }
    let reply = request.answer(page)?;
    let answer = Answer::of(&reply, Source::Simulation, &call_with("simulate", &fields))?;
    Ok(Answer { highlights: highlights::of_simulation(&reply.report, &space), ..answer })
}

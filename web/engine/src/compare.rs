//! The Compare view.

use linprobe_reports::{
    Failure, FrontEnd,
    compare::Request,
    request::{self, Count, Fields},
};

use crate::answer::{Answer, call_with};

pub fn answer(fields: Fields, is_preview: bool, page: &dyn FrontEnd) -> Result<Answer, Failure> {
    let mut request: Request = request::read(fields.clone())?;
    if is_preview {
        (request.trials, request.buckets) = (Some(Count(1)), None);
    }
    let reply = request.answer(page)?;
    Answer::of(&reply, reply.report.model, &call_with("compare", &fields))
}

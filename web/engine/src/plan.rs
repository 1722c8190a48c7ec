//! The Plan view.

use linprobe_model::{Binding, Budget};
use linprobe_reports::{
    Failure, FrontEnd,
    plan::Request,
    request::{self, Fields},
    show::{
        number::{bytes, counted, percent, real},
        search::policy_title,
    },
};
use serde_json::json;

use crate::answer::{Answer, Highlight, call_with};

pub fn answer(fields: Fields, page: &dyn FrontEnd) -> Result<Answer, Failure> {
    let request: Request = request::read(fields.clone())?;
    let reply = request.answer(page)?;
    let mut answer = Answer::of(&reply, reply.report.model, &call_with("plan", &fields))?;

    let noun = if request.sizes.page_size.is_some() { "page" } else { "bucket" };
    let mut bindings = Vec::new();
    for table in &reply.report.plans {
        let (policy, shape) = (policy_title(table.policy), table.shape);
        let size = table.bytes.map(|size| format!("{}, ", bytes(size))).unwrap_or_default();
        let limit = match table.binding {
            Binding::Budget(budget) => {
                let (field, index) = origin(&request, budget);
                bindings.push(json!({ "policy": policy, "field": field, "index": index }));
                format!("Limited by this budget: {}.", in_words(budget, noun))
            }
            Binding::Capacity => "The keys only just fit.".to_owned(),
            _ => "A fuller table cannot be computed.".to_owned(),
        };
        let detail = format!("{size}load {}. {limit}", real(shape.load));
        answer.highlights.push(Highlight::new(policy, counted(shape.buckets, noun), detail));
    }
    Ok(Answer { extra: json!({ "bindings": bindings }), ..answer })
}

/// The field that gave `budget`, and the budget's position in it.
fn origin(request: &Request, budget: Budget) -> (&'static str, Option<usize>) {
    match budget {
        Budget::Hit(cap) => ("hit", request.hit.iter().position(|&it| it == cap)),
        Budget::Miss(cap) => ("miss", request.miss.iter().position(|&it| it == cap)),
        Budget::Dropped(_) => ("dropped", None),
        _ => ("max_reads", None),
    }
}

fn in_words(budget: Budget, noun: &str) -> String {
    let (searches, cap) = match budget {
        Budget::Hit(cap) => ("hits", cap),
        Budget::Miss(cap) => ("misses", cap),
        Budget::MaxReads(most, _) => return format!("no key reads over {}", counted(most, noun)),
        Budget::Dropped(rate) => {
            return format!("at most {} of keys are dropped", percent(rate.get()));
        }
        other => return other.to_string(),
    };
    let most = format!("{} {noun}{}", cap.reads(), if cap.reads() == 1.0 { "" } else { "s" });
    match cap.percent() {
        Some(percent) => format!("{percent}% of {searches} read at most {most}"),
        None => format!("on average, {searches} read at most {most}"),
    }
}

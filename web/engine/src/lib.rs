//! The web page's engine. It turns a form's fields into a request of `linprobe-reports`, and
//! returns the result as JSON. `web/src/engine/types.ts` describes that JSON.

mod answer;
mod audit;
mod compare;
mod explore;
mod host;
mod key_file;
mod plan;
mod watch;

use linprobe_reports::{Failure, request::Fields};
use serde_json::json;
use wasm_bindgen::prelude::wasm_bindgen;

use self::{
    answer::Answer,
    host::{Host, Page},
};

/// Answers the question of one `view`, whose `fields` are a JSON object.
///
/// With `is_preview`, it gives a quick approximation. `file_name` names the file of keys that the
/// host supplies.
#[wasm_bindgen]
pub fn ask(view: &str, fields: &str, is_preview: bool, file_name: &str) -> String {
    std::panic::set_hook(Box::new(|panic| Host::panicked(&panic.to_string())));
    let page = Page::default();
    let answer = |fields: Fields| match view {
        "explore" => explore::answer(fields, is_preview, &page),
        "plan" => plan::answer(fields, &page),
        "compare" => compare::answer(fields, is_preview, &page),
        "audit" => audit::answer(fields, file_name, &page),
        "watch" => watch::answer(fields),
        _ => Err(Failure::input(format!("there is no view '{view}'"))),
    };
    match serde_json::from_str(fields).map_err(Failure::input).and_then(answer) {
        Ok(answer) => json!({ "answer": Answer { notes: page.into_notes(), ..answer } }),
        Err(failure) => json!({ "failure": failure }),
    }
    .to_string()
}

//! The "Check a hash" view.

use linprobe_reports::{
    Failure, FrontEnd, Spelling,
    audit::{Origin, Request},
    message::{Parameter, for_shell},
    request::{self, Fields},
    show::number::grouped,
};

use crate::{
    answer::{Answer, arguments, call_with, split_off},
    key_file::KeyFile,
};

/// The page states this limit. A browser gives WebAssembly at most 4 GiB, and often less.
const MOST_KEYS: u64 = 10_000_000;

pub fn answer(mut fields: Fields, name: &str, page: &dyn FrontEnd) -> Result<Answer, Failure> {
    let call = call_with("audit", &fields);
    let file: KeyFile = request::read(split_off(&mut fields, KeyFile::FIELDS))?;
    let request: Request = request::read(fields.clone())?;

    let (mut keys, mut count) = (request.key_set()?, 0);
    let summary = file.read(name, page, |key| {
        count += 1;
        if count > MOST_KEYS {
            let most = grouped(MOST_KEYS);
            return Err(format!("this page takes at most {most} keys; the command has no limit"));
        }
        keys.push(key).map_err(|error| error.to_string())
    })?;
    let (blank_lines, padded_keys) = (summary.blank_lines, summary.padded_keys);
    let origin = Origin { name: format!("'{name}'"), blank_lines, padded_keys };
    let reply = request.answer(keys, origin, page)?;
    page.spinner("drawing")?;
    let answer = Answer::of(&reply, reply.report.model, &call)?;

    // A name that starts with a dash would be taken for a flag.
    let path = if name.starts_with('-') { format!("./{name}") } else { name.to_owned() };
    let keywords = arguments(&fields).map(|it: Parameter| it.spelled(Spelling::Python));
    Ok(Answer {
        command: format!("{} {}", answer.command, for_shell(&path)),
        python: format!(
            "linprobe.audit(keys, {})  # keys is any iterable of str, bytes or int",
            Vec::from_iter(keywords).join(", ")
        ),
        ..answer
    })
}

//! Everything that the page shows or offers for download in reply to one question.

use linprobe_reports::{
    Failure, Message, Reply, Spelling,
    message::{Call, Parameter, call, setting, switch},
    request::Fields,
    show::{self, Document, Format, Report, fields::Source, figure::Width},
};
use serde::Serialize;
use serde_json::Value;

#[derive(Serialize)]
pub struct Answer {
    pub source: Source,
    pub document: Document,
    pub highlights: Vec<Highlight>,
    pub notes: Vec<Message>,
    /// What only one view uses.
    pub extra: Value,
    pub command: String,
    pub python: String,
    pub json: String,
    pub csv: String,
    /// An SVG file for each of the document's figures.
    pub drawings: Vec<String>,
}

/// One number that the page shows in large type.
#[derive(Serialize)]
pub struct Highlight {
    pub label: String,
    pub value: String,
    pub detail: String,
}

impl Highlight {
    pub fn new(label: impl ToString, value: impl ToString, detail: impl ToString) -> Self {
        Self { label: label.to_string(), value: value.to_string(), detail: detail.to_string() }
    }
}

impl Answer {
    pub fn of<R: Report>(reply: &Reply<R>, source: Source, call: &Call) -> Result<Self, Failure> {
        Self::new(&reply.report, reply.page()?, source, call)
    }

    pub fn new(
        report: &impl Report,
        document: Document,
        source: Source,
        call: &Call,
    ) -> Result<Self, Failure> {
        let written = |format| {
            let mut bytes = Vec::new();
            show::write(report, format, Spelling::Command, &mut bytes).map_err(Failure::io)?;
            String::from_utf8(bytes).map_err(Failure::io)
        };
        Ok(Self {
            source,
            drawings: document.figures().map(|figure| figure.to_svg(Width::Page)).collect(),
            document,
            highlights: Vec::new(),
            notes: Vec::new(),
            extra: Value::Null,
            command: call.spelled(Spelling::Command),
            python: call.spelled(Spelling::Python),
            json: written(Format::Json)?,
            csv: written(Format::Csv)?,
        })
    }
}

/// The call that asks the command or Python the same question.
pub fn call_with(verb: &'static str, fields: &Fields) -> Call {
    call(verb, arguments(fields))
}

pub fn arguments(fields: &Fields) -> impl Iterator<Item = Parameter> {
    fields.iter().map(|(name, value)| match value {
        Value::String(text) => setting(name, text),
        _ => switch(name),
    })
}

/// Moves the fields with these names into a set of their own.
pub fn split_off(fields: &mut Fields, names: &[&str]) -> Fields {
    names.iter().filter_map(|&name| fields.remove_entry(name)).collect()
}

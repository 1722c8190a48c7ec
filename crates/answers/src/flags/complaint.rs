//! What is wrong with a command line, in one line.

use clap::{
    Command, Error,
    error::{ContextKind, ContextValue, ErrorKind},
};

pub fn of(error: &Error, linprobe: &Command) -> String {
    match (error.kind(), error.get(ContextKind::InvalidArg)) {
        (ErrorKind::MissingRequiredArgument, Some(ContextValue::Strings(missing))) => {
            let missing: Vec<String> = missing.iter().map(|it| in_words(it)).collect();
            let example = example(error, linprobe).map(|it| format!("; for example: {it}"));
            format!("give {}{}", missing.join(", and "), example.unwrap_or_default())
        }
        _ => without_usage(error),
    }
}

/// Clap writes a choice of flags as `<--one <X>|--other <Y>>`.
fn in_words(argument: &str) -> String {
    match argument.strip_prefix('<').and_then(|it| it.strip_suffix('>')) {
        Some(choice) if choice.contains('|') => choice.replace('|', " or "),
        _ => argument.to_owned(),
    }
}

/// The first example in the help of the verb that `error` gives the usage of.
fn example(error: &Error, linprobe: &Command) -> Option<String> {
    let usage = error.get(ContextKind::Usage)?.to_string();
    let verb = usage.split(' ').fold(linprobe, |it, word| it.find_subcommand(word).unwrap_or(it));
    let help = verb.get_after_help()?.to_string();
    help.lines().find(|line| line.starts_with("  linprobe ")).map(|line| line.trim().to_owned())
}

/// Clap's complaint and its tip.
fn without_usage(error: &Error) -> String {
    let text = error.to_string();
    let paragraphs = text.trim_start_matches("error: ").split("\n\n");
    let is_complaint = |text: &&str| !text.starts_with("Usage:") && !text.starts_with("For more");
    let unfold = |text: &str| text.lines().map(str::trim).collect::<Vec<_>>().join(" ");
    paragraphs.take_while(is_complaint).map(unfold).collect::<Vec<_>>().join("; ")
}

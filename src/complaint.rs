//! Turns clap's errors into messages of one line.

use clap::{
    Command, Error,
    error::{ContextKind, ContextValue, ErrorKind},
};

pub fn of(error: &Error, linprobe: &Command) -> String {
    match (error.kind(), error.get(ContextKind::InvalidArg)) {
        (ErrorKind::MissingRequiredArgument, Some(ContextValue::Strings(missing))) => {
            let missing: Vec<String> = missing.iter().map(|it| in_words(it)).collect();
            let example = example(verb(error, linprobe)).map(|it| format!("; for example: {it}"));
            format!("give {}{}", missing.join(", and "), example.unwrap_or_default())
        }
        (ErrorKind::InvalidSubcommand, _) => {
            let verbs = verb(error, linprobe).get_subcommands().filter(|it| !it.is_hide_set());
            let names: Vec<&str> = verbs.map(Command::get_name).collect();
            format!("{}; the verbs are {}", without_usage(error), names.join(", "))
        }
        (ErrorKind::UnknownArgument, _) => {
            format!("{}; --help lists what it takes", without_usage(error))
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

/// The one that `error` gives the usage of.
fn verb<'a>(error: &Error, linprobe: &'a Command) -> &'a Command {
    let usage = error.get(ContextKind::Usage).map(ToString::to_string).unwrap_or_default();
    usage.split(' ').fold(linprobe, |it, word| it.find_subcommand(word).unwrap_or(it))
}

/// The first in its help.
fn example(verb: &Command) -> Option<String> {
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

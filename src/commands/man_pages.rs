//! `linprobe man-pages FOLDER`, which `scripts/release-archive` runs. It is hidden, and scripts
//! outside this repository should not rely on it.

use std::{
    fs, io,
    path::{Path, PathBuf},
};

use clap::{Arg, ArgMatches, Command, value_parser};
use clap_mangen::{
    Man,
    roff::{Roff, bold, roman},
};
use linprobe_reports::Failure;

use crate::exit::Answer;

pub const NAME: &str = "man-pages";

pub fn command() -> Command {
    let folder = Arg::new("FOLDER").required(true).value_parser(value_parser!(PathBuf));
    Command::new(NAME).about("Write a man page for each verb").hide(true).arg(folder)
}

pub fn run(args: &ArgMatches, linprobe: Command) -> Result<Answer, Failure> {
    let folder: &PathBuf = args.get_one("FOLDER").expect("the argument is required");
    let mut linprobe = linprobe.disable_help_subcommand(true);
    linprobe.build();
    fs::create_dir_all(folder)
        .and_then(|()| write_pages(&linprobe, folder))
        .map_err(|error| Failure::unwritable(folder, error))?;
    Ok(Answer::Done)
}

fn write_pages(verb: &Command, folder: &Path) -> io::Result<()> {
    let source = concat!("linprobe ", env!("CARGO_PKG_VERSION"));
    // An empty date is written as nothing, which would shift the source into its place.
    let man = Man::new(verb.clone().mut_args(with_aliases)).date(r"\&").source(source);
    let help = verb.get_after_help().map(ToString::to_string).unwrap_or_default();
    let (description, examples) = help.split_once("Examples:\n").unwrap_or((&help, ""));

    let mut page = Vec::new();
    man.render_title(&mut page)?;
    // Flags are neither to be hyphenated nor spread over a line.
    Roff::new()
        .control("nh", [])
        .control("ds", ["AD", "l"])
        .control("ad", ["l"])
        .to_writer(&mut page)?;
    man.render_name_section(&mut page)?;
    man.render_synopsis_section(&mut page)?;
    man.render_description_section(&mut page)?;
    paragraphs(description).to_writer(&mut page)?;
    man.render_options_section(&mut page)?;
    if verb.has_subcommands() {
        man.render_subcommands_section(&mut page)?;
    }
    Roff::new().control("SH", ["EXAMPLES"]).to_writer(&mut page)?;
    paragraphs(examples).to_writer(&mut page)?;
    if verb.get_version().is_none() {
        Roff::new()
            .control("SH", ["SEE ALSO"])
            .text([bold("linprobe"), roman("(1)")])
            .to_writer(&mut page)?;
    }
    fs::write(folder.join(man.get_filename()), page)?;
    verb.get_subcommands().try_for_each(|verb| write_pages(verb, folder))
}

/// The generator would leave a flag's other names out.
fn with_aliases(flag: Arg) -> Arg {
    let aliases = flag.get_visible_aliases().unwrap_or_default();
    let aliases: String = aliases.iter().map(|alias| format!(" [alias: --{alias}]")).collect();
    let help = flag.get_help().map(|help| format!("{help}{aliases}"));
    flag.help(help.unwrap_or_default())
}

/// Prose is filled. Indented lines are a table or commands, and stay as they are.
fn paragraphs(text: &str) -> Roff {
    let mut roff = Roff::new();
    for paragraph in text.split_terminator("\n\n") {
        roff.control("PP", []);
        for line in paragraph.lines() {
            match line.strip_prefix("  ") {
                Some(line) => roff.control("nf", []).text([roman(line)]).control("fi", []),
                None => roff.text([roman(line)]),
            };
        }
    }
    roff
}

//! `linprobe completions`

use clap::Command;
use clap_complete::Shell;
use linprobe_reports::Failure;

use crate::{exit::Answer, output};

/// Print a tab-completion script for your shell
#[derive(clap::Args)]
#[command(after_help = "\
Save the script where your shell looks for it:
  bash  ~/.local/share/bash-completion/completions/linprobe
  zsh   _linprobe, in a folder of $fpath
  fish  ~/.config/fish/completions/linprobe.fish

Examples:
  linprobe completions bash")]
pub struct Args {
    /// The shell to write the script for
    #[arg(ignore_case = true)]
    shell: Shell,
}

pub fn run(args: &Args, mut linprobe: Command) -> Result<Answer, Failure> {
    // The generator would panic at a closed pipe.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut linprobe, env!("CARGO_PKG_NAME"), &mut script);
    output::print_with(|out| out.write_all(&script)).map(|()| Answer::Done)
}

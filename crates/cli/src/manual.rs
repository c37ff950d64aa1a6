//! `starling completions` and `starling man`, both made from the definitions behind `--help`.

use std::io::Write;

use anyhow::Result;
use clap::Command;
use clap_complete::Shell;
use clap_mangen::Man;

use crate::output::OutputArgs;

const COMPLETION_EXAMPLES: &str = "Examples:
  starling completions bash > ~/.local/share/bash-completion/completions/starling
  starling completions zsh > ~/.zfunc/_starling
  starling completions fish > ~/.config/fish/completions/starling.fish";

const MAN_EXAMPLES: &str = "Examples:
  starling man | man -l -
  starling man --output ~/.local/share/man/man1/starling.1";

/// Print a shell's completion script
#[derive(clap::Args)]
#[command(after_help = COMPLETION_EXAMPLES)]
pub struct CompletionArgs {
    /// The shell
    shell: Shell,
    #[command(flatten)]
    output: OutputArgs,
}

/// Print the man page, which covers every command
#[derive(clap::Args)]
#[command(after_help = MAN_EXAMPLES)]
pub struct ManArgs {
    #[command(flatten)]
    output: OutputArgs,
}

pub fn completions(args: CompletionArgs, mut command: Command) -> Result<()> {
    // The generator panics on a failed write, so it writes to memory.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut command, "starling", &mut script);
    print(&script, &args.output)
}

pub fn man(args: ManArgs, command: Command) -> Result<()> {
    let mut command = command.disable_help_subcommand(true);
    command.build();
    let mut page = Vec::new();
    let top = Man::new(command.clone());
    top.render_title(&mut page)?;
    top.render_name_section(&mut page)?;
    top.render_synopsis_section(&mut page)?;
    top.render_description_section(&mut page)?;
    top.render_options_section(&mut page)?;
    for subcommand in command.get_subcommands() {
        writeln!(page, ".SH \"STARLING {}\"", subcommand.get_name().to_uppercase())?;
        page.extend(subsections(subcommand)?.into_bytes());
    }
    print(&page, &args.output)
}

/// What would be a command's own page, one level down.
fn subsections(command: &Command) -> Result<String> {
    let (man, mut roff) = (Man::new(command.clone()), Vec::new());
    man.render_description_section(&mut roff)?;
    man.render_synopsis_section(&mut roff)?;
    man.render_options_section(&mut roff)?;
    let mut roff = String::from_utf8(roff)?.replace(".SH DESCRIPTION\n", "").replace("\n.SH ", "\n.SS ");
    if let Some(examples) = command.get_after_help() {
        // Examples are set as typed, with ASCII hyphens and quotes, so that they can be pasted into a shell.
        let examples = examples.to_string().replace('\\', r"\e").replace('-', r"\-").replace('\'', r"\(aq");
        roff += &format!(".SS EXAMPLES\n.nf\n{}\n.fi\n", examples.trim_start_matches("Examples:\n"));
    }
    Ok(roff)
}

fn print(text: &[u8], output: &OutputArgs) -> Result<()> {
    let mut output = output.create(&[])?;
    output.write_all(text)?;
    Ok(output.flush()?)
}

//! Shell completions and the man page, made from the commands' own definitions.

use crate::{Result, Verdict, terminal};
use clap::Command;
use clap_complete::Shell;
use clap_mangen::Man;
use marquetry_formats::Diagnostic;
use std::io;

pub fn completions(mut command: Command, shell: Shell) -> Result<Verdict> {
    let (name, mut script) = (command.get_name().to_owned(), Vec::new());
    clap_complete::generate(shell, &mut command, name, &mut script);
    terminal::say(String::from_utf8_lossy(&script));
    Ok(Verdict::Done)
}

pub fn man_page(command: Command) -> Result<Verdict> {
    let page = render(command).map_err(|error| Diagnostic::new(format_args!("cannot make the man page: {error}")))?;
    terminal::say(page);
    Ok(Verdict::Done)
}

/// One page, with a section for each command.
fn render(command: Command) -> io::Result<String> {
    let mut command = command.disable_help_subcommand(true);
    command.build();
    let (whole, mut page) = (Man::new(command.clone()), Vec::new());
    whole.render_title(&mut page)?;
    whole.render_name_section(&mut page)?;
    whole.render_synopsis_section(&mut page)?;
    let mut page = String::from_utf8_lossy(&page).into_owned();
    for part in command.get_subcommands().filter(|part| !part.is_hide_set()) {
        let (own, mut section) = (Man::new(part.clone()), Vec::new());
        own.render_synopsis_section(&mut section)?;
        own.render_description_section(&mut section)?;
        own.render_options_section(&mut section)?;
        page += &format!(".SH {}\n", part.get_name().to_uppercase());
        page += &String::from_utf8_lossy(&section).replace("\n.SH ", "\n.SS ");
    }
    Ok(page + EXIT_STATUS)
}

const EXIT_STATUS: &str = ".SH \"EXIT STATUS\"
.TP\n0\nDone.
.TP\n1\nA layout was written but parts are unplaced; or check found faults.
.TP\n2\nBad input, pipeline, script or plugin.";

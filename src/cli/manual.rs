//! Shell completions and the man page.

use std::io::{self, Write};

use clap_mangen::Man;

use super::args;

pub(super) fn completions(shell: clap_complete::Shell) -> Vec<u8> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut args::command(), "kaotrans", &mut script);
    script
}

/// One page for the whole program, with a section for each subcommand.
pub(super) fn man_page() -> io::Result<Vec<u8>> {
    let mut command = args::command().disable_help_subcommand(true);
    command.build();
    let mut page = Vec::new();
    let man = Man::new(command.clone());
    man.render_title(&mut page)?;
    man.render_name_section(&mut page)?;
    man.render_synopsis_section(&mut page)?;
    writeln!(page, ".SH DESCRIPTION\n{}", escaped(args::DESCRIPTION))?;
    write_verbatim(&mut page, ".PP", &command)?;
    for subcommand in command.get_subcommands() {
        writeln!(page, ".SH \"KAOTRANS {}\"", subcommand.get_name().to_uppercase())?;
        let (man, mut sections) = (Man::new(subcommand.clone()), Vec::new());
        man.render_description_section(&mut sections)?;
        man.render_synopsis_section(&mut sections)?;
        man.render_options_section(&mut sections)?;
        for line in String::from_utf8_lossy(&sections).lines() {
            writeln!(page, "{}", if line.starts_with(".SH") { ".PP" } else { line })?;
        }
        write_verbatim(&mut page, ".PP", subcommand)?;
    }
    Ok(page)
}

/// Writes the text that ends a command's help, with its lines as they are.
fn write_verbatim(page: &mut Vec<u8>, heading: &str, command: &clap::Command) -> io::Result<()> {
    let text = command.get_after_help().map(ToString::to_string).unwrap_or_default();
    writeln!(page, "{heading}\n.nf\n{}\n.fi", escaped(&text))
}

fn escaped(text: &str) -> String {
    text.replace('\\', "\\e").replace('-', "\\-").replace('\'', "\\(aq")
}

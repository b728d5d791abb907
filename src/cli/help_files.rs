//! Shell completions and the manual page, both made from the argument definitions.

use clap::CommandFactory;
use clap_complete::Shell;
use clap_mangen::Man;

use super::Arguments;
use super::console::Console;
use super::status::{Outcome, Status};

pub fn completions(shell: Shell, console: &Console) -> Outcome {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "motly", &mut script);
    console.bytes(&script);
    Ok(Status::Clean)
}

pub fn man_page(console: &Console) -> Outcome {
    let mut command = Arguments::command().disable_help_subcommand(true);
    command.build();
    let mut page = Vec::new();
    render(&command, &mut page).map_err(|error| console.fail(&error.to_string()))?;
    console.bytes(&page);
    Ok(Status::Clean)
}

/// One page, with a section for each command.
fn render(command: &clap::Command, page: &mut Vec<u8>) -> std::io::Result<()> {
    let man = Man::new(command.clone());
    man.render_title(page)?;
    man.render_name_section(page)?;
    man.render_synopsis_section(page)?;
    man.render_options_section(page)?;
    let mut leaves = Vec::new();
    for command in command.get_subcommands() {
        if command.has_subcommands() {
            leaves.extend(command.get_subcommands());
        } else {
            leaves.push(command);
        }
    }
    for leaf in leaves {
        let (man, mut parts) = (Man::new(leaf.clone()), Vec::new());
        man.render_synopsis_section(&mut parts)?;
        man.render_description_section(&mut parts)?;
        man.render_options_section(&mut parts)?;
        let heading = format!(".SH \"{}\"", leaf.get_bin_name().unwrap_or_default().to_uppercase());
        let section = String::from_utf8_lossy(&parts)
            .replace(".SH SYNOPSIS", &heading)
            .replace(".SH DESCRIPTION", ".PP")
            .replace(".SH OPTIONS\n", "");
        page.extend(section.bytes());
    }
    page.extend(
        format!(
            ".SH \"EXIT STATUS\"\n.nf\n{}\n.fi\n",
            super::EXIT_CODES.trim_start_matches("Exit codes:\n").replace('-', "\\-")
        )
        .bytes(),
    );
    Ok(())
}

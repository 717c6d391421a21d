//! `rastrum manual`: the help of every command as one page for `man`.

use std::io;

use clap::Command;
use clap_mangen::Man;

const DESCRIPTION: &str = r#".SH DESCRIPTION
A scene is a TOML file of shapes, boxes or charts. Save this line as a.toml, and
.B rastrum render a.toml
writes a.png:
.PP
.RS
.nf
circle = [{ center = [0, 0], radius = 40, algorithm = "wu" }]
.fi
.RE
.PP
The README and the pages in docs/ describe every key.
"#;

/// The page in roff.
pub fn page(program: Command) -> Vec<u8> {
    let mut program = program.disable_help_subcommand(true);
    program.build();
    let man = Man::new(program.clone());
    let mut page = roff(|out| {
        man.render_title(out)?;
        man.render_name_section(out)?;
        man.render_synopsis_section(out)
    });
    page += DESCRIPTION;
    add_commands(&program, &mut page);
    page += &roff(|out| man.render_extra_section(out)).replace(".SH EXTRA", ".SH \"EXIT STATUS\"");
    page.into_bytes()
}

/// `clap_mangen` would give each command a page. Here it gets a section, with their sections below it.
fn add_commands(parent: &Command, page: &mut String) {
    for command in parent.get_subcommands() {
        if command.has_subcommands() {
            add_commands(command, page);
            continue;
        }
        let man = Man::new(command.clone());
        let title = command.get_bin_name().unwrap_or_default().to_uppercase();
        let synopsis = roff(|out| man.render_synopsis_section(out));
        let description = roff(|out| man.render_description_section(out));
        let options = roff(|out| man.render_options_section(out));
        *page += &synopsis.replace(".SH SYNOPSIS", &format!(".SH \"{title}\""));
        *page += &description.replace(".SH DESCRIPTION", ".PP");
        *page += &options.replace(".SH ", ".SS ");
    }
}

fn roff(render: impl FnOnce(&mut Vec<u8>) -> io::Result<()>) -> String {
    let mut bytes = Vec::new();
    render(&mut bytes).expect("writing to memory cannot fail");
    String::from_utf8_lossy(&bytes).into_owned()
}

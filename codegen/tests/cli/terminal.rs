//! No character of a user's that a terminal would act on gets printed.

use crate::{Folder, HEAD};

/// Escape, its form of one character, the bell, and a change of direction.
const ACTIVE: [char; 4] = ['\x1B', '\u{9B}', '\x07', '\u{202E}'];

/// Runs the command, which must end with `status`, and gives what it says.
#[track_caller]
fn said(folder: &Folder, arguments: &[&str], status: i32) -> String {
    // clap takes escape codes out of what goes to a pipe, unless it is told to use colours.
    let outcome = folder.run_with(arguments, &[("CLICOLOR_FORCE", "1")]);
    assert_eq!(outcome.status, status, "{outcome:?}");
    assert!(!outcome.complaint.contains(ACTIVE), "{outcome:?}");
    outcome.complaint
}

#[test]
fn a_description_cannot_act_on_the_terminal() {
    let folder = Folder::new();
    for ch in ACTIVE {
        let in_toml = format!("\\u{:04X}", u32::from(ch));
        for lines in [
            format!("wrong = 1 # {ch}2J"),
            format!("\"key{in_toml}2J\" = 1"),
            format!("[registers.a]\naddress = 1\npage = \"{in_toml}2J\""),
            format!("[registers.a]\naddress = 1\naccess = \"{in_toml}2J\""),
        ] {
            folder.write("chip.toml", format!("{HEAD}{lines}\n"));
            assert!(said(&folder, &["check", "chip.toml"], 1).contains("2J"));
        }
    }
}

#[test]
fn a_stand_in_keeps_the_column_and_a_message_spells_the_character_out() {
    let folder = Folder::new();
    let register = "registers.a = { doc = '\u{9B}', address = 1, page = '\u{9B}' }";
    folder.write("chip.toml", format!("{register}\n{HEAD}"));
    let text = said(&folder, &["check", "chip.toml"], 1);
    assert!(text.contains("chip.toml:1:48\n") && text.contains("`\\u{9b}`"), "{text}");
    assert!(text.contains(&register.replace('\u{9B}', "\u{FFFD}")), "{text}");
}

#[cfg(unix)]
#[test]
fn a_path_or_an_argument_cannot_act_on_the_terminal() {
    for ch in ACTIVE {
        let folder = Folder::new();
        let name = &format!("a{ch}2J");
        let file = &format!("{name}.toml");
        let out = &format!("{name}.out");
        folder.write("chip.toml", HEAD).write(file, "wrong = 1");
        for (arguments, status) in [
            (&["check", file][..], 1),
            (&["check", name], 1),
            (&["diff", "chip.toml", file], 1),
            (&["decode", "chip.toml", name], 1),
            (&["generate", "chip.toml", "--emit=markdown", "--out", out, "--check"], 1),
            (&["generate", "chip.toml", "--emit=markdown", "--out", out], 0),
            (&["generate", "chip.toml", "--out", out, "--emit", name], 2),
        ] {
            said(&folder, arguments, status);
        }
    }
}

//! Command lines of released versions, which must keep working. Add to them; never edit them.

use crate::{Folder, HEAD};

#[test]
fn released_command_lines_keep_their_exit_status() {
    let folder = Folder::new();
    folder.write("old.toml", format!("{HEAD}[registers.a]\naddress = 1\n"));
    folder.write("new.toml", format!("{HEAD}[registers.a]\naddress = 2\n"));
    for (line, status) in [
        ("check old.toml", 0),
        ("check absent.toml", 1),
        ("generate old.toml --out out --emit crate,markdown,html,schema", 0),
        ("generate old.toml --out out --check", 0),
        ("generate new.toml --out out --check", 1),
        ("diff old.toml new.toml --format text", 0),
        ("diff old.toml new.toml --format markdown --fail-on breaking", 0),
        ("diff old.toml new.toml --format json --fail-on behaviour", 1),
        ("diff old.toml new.toml --fail-on additive", 1),
        ("diff old.toml old.toml --fail-on docs", 0),
    ] {
        assert_eq!(folder.run(&line.split(' ').collect::<Vec<_>>()).status, status, "{line}");
    }
}

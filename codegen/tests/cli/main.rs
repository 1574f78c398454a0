//! The `regsmith` command, as a user runs it.

mod cases;
mod coverage;
mod decode;
mod diff;
mod errors;
mod frozen;
mod input;
mod manifests;
mod manuals;
mod model;
mod output;
mod projects;
mod quantities;
mod stages;
mod support;
mod terminal;
mod warnings;

use support::{Folder, HEAD};

#[test]
fn a_wrong_call_has_status_2() {
    let folder = Folder::new();
    for call in [
        &["check"][..],
        &["generate", "a.toml"],
        &["generate", "a.toml", "--out", "x", "--emit", "pdf"],
        &["frob"],
        &[],
    ] {
        assert_eq!(folder.run(call).status, 2, "{call:?}");
    }
}

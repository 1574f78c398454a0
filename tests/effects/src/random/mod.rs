//! Random descriptions and random programs for them. The same seed gives the same.

mod bus;
mod draft;
mod items;
mod matrix;
mod registers;
mod script;

use std::fs;
use std::path::Path;

use fastrand::Rng;

use crate::subject::Subject;
use draft::Draft;
pub use script::script;

/// A description that `check` takes with no warning. It is written to `folder`.
///
/// Keys are combined freely, and `check` says which combinations the format has.
pub fn subject(folder: &Path, seed: u64) -> Subject {
    let mut rng = Rng::with_seed(seed);
    let path = folder.join(format!("random{seed}.toml"));
    let mut last_problem = String::new();
    for _ in 0..50 {
        fs::write(&path, description(&format!("random{seed}"), rng.fork())).unwrap();
        match Subject::load(&path) {
            Ok(subject) if subject.warnings.is_empty() => return subject,
            Ok(subject) => last_problem = subject.warnings.concat(),
            Err(errors) => last_problem = errors.to_string(),
        }
    }
    panic!("no description of seed {seed} is accepted:\n{last_problem}");
}

fn description(name: &str, rng: Rng) -> String {
    let mut draft = Draft::new(rng);
    draft.device(name);
    draft.bus();
    draft.pages();
    draft.buffer();
    draft.controls();
    draft.commands();
    draft.data_registers();
    draft.neighbours();
    draft.matrix();
    draft.text
}

/// A key that `check` always refused here would otherwise go untested without a sign.
#[test]
fn accepted_descriptions_have_every_key() {
    let folder = test_support::scratch_folder().join("effects/keys");
    fs::create_dir_all(&folder).unwrap();
    let all: String = (0..200).map(|seed| subject(&folder, seed).text).collect();
    let keys = "write_when before_write after_write write_row write_wait_us \nwhen. \
        auto_increment_when paging.unlock page_bits clears resets volatile [groups. [splits. \
        [buffers. read_opcode output checksum dummy_bytes two_step_read status burst_flag chain \
        shutdown latch scaling enables frames detection resend_after_wake needs_running \nload \
        by_reading keeps_page writable_holes read_address";
    for key in keys.split(' ') {
        assert!(all.contains(key), "no description has {key:?}");
    }
}

//! `cargo xtask diff`.

use std::path::{MAIN_SEPARATOR, Path};
use std::process::Command;

use regsmith::commands::{Failure, UsageError};
use regsmith::diff::{Described, Flags, Report, both_sides, load};

const DEVICES: &str = "devices";

pub fn run(base: Option<&str>, flags: &Flags) -> Result<(), Failure> {
    let top = git(&["rev-parse", "--show-toplevel"]).map_err(|cause| {
        anyhow::anyhow!(
            "error: cannot find a git repository here: {cause}\n\
             help: `regsmith diff OLD NEW` compares two files or folders without git"
        )
    })?;
    let (commit, label) = match base {
        Some(revision) => (resolve(revision)?, format!("`{}`", revision.escape_debug())),
        None => merge_base()?,
    };
    let label = format!("{label} ({commit:.10})");
    let old = descriptions_at(&commit, Path::new(&top))
        .map_err(|errors| format!("error: the base, {label}, does not load\n\n{errors}"));
    let new = load(Path::new(DEVICES))
        .map_err(|errors| format!("error: the working tree does not load\n\n{errors}"));
    let (old, new) = both_sides(old, new)?;
    Report::of_folders(&old, &new).deliver(flags)
}

fn resolve(revision: &str) -> Result<String, UsageError> {
    // In two steps, because a suffix would become part of a search such as `:/text`.
    let verify = |name: &str| git(&["rev-parse", "--verify", "--quiet", "--end-of-options", name]);
    verify(revision).and_then(|object| verify(&format!("{object}^{{commit}}"))).map_err(|_| {
        UsageError(format!(
            "error: unknown revision `{}`\n\
             help: give --base a branch, tag or commit; a shallow clone may need `git fetch --unshallow`",
            revision.escape_debug()
        ))
    })
}

/// The commit, and what to call it.
fn merge_base() -> Result<(String, String), Failure> {
    let found = ["main", "origin/main"].into_iter().find_map(|main| {
        let commit = git(&["merge-base", "HEAD", main]).ok()?;
        Some((commit, format!("the merge base with {main}")))
    });
    found.ok_or_else(|| {
        anyhow::anyhow!(
            "error: HEAD has no merge base with main or origin/main\n\
         help: name a revision with --base; a shallow clone may need `git fetch --unshallow`"
        )
    })
}

/// Checks the whole commit out through an index of its own, since an include can be anywhere in it.
fn descriptions_at(commit: &str, top: &Path) -> Result<Vec<Described>, Failure> {
    let scratch = tempfile::tempdir()?;
    let tree = format!("{}{MAIN_SEPARATOR}", scratch.path().join("tree").display());
    for arguments in
        [["read-tree", "--", commit], ["checkout-index", "--all", &format!("--prefix={tree}")]]
    {
        let mut command = Command::new("git");
        command.current_dir(top).env("GIT_INDEX_FILE", scratch.path().join("index"));
        command.args(["-c", "core.splitIndex=false", "-c", "core.sparseCheckout=false"]);
        output(command.args(arguments)).map_err(Failure::msg)?;
    }
    let project = format!("{tree}{}", git(&["rev-parse", "--show-prefix"]).map_err(Failure::msg)?);
    let devices = Path::new(&project).join(DEVICES);
    if !devices.is_dir() {
        return Ok(Vec::new());
    }
    load(&devices).map_err(|errors| anyhow::anyhow!(errors.to_string().replace(&project, "")))
}

fn git(arguments: &[&str]) -> Result<String, String> {
    output(Command::new("git").args(arguments))
}

/// What the command printed, or why it failed.
fn output(command: &mut Command) -> Result<String, String> {
    let output = command.output().map_err(|error| format!("cannot run git: {error}"))?;
    let text = |bytes| String::from_utf8_lossy(bytes).trim_end_matches(['\n', '\r']).to_owned();
    if output.status.success() { Ok(text(&output.stdout)) } else { Err(text(&output.stderr)) }
}

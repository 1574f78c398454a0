//! Chooses the commit that the working tree is compared with.

use std::fmt;

use anyhow::{Result, anyhow, bail};
use regsmith::commands::UsageError;

use super::git::git;

pub struct Base {
    pub commit: String,
    /// How it was chosen, for error messages.
    label: String,
}

impl fmt::Display for Base {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{} ({:.10})", self.label, self.commit)
    }
}

impl Base {
    /// The commit that `--base` names.
    pub fn named(revision: &str) -> Result<Self> {
        let label = format!("`{}`", revision.escape_debug());
        // In two steps, because a suffix would become part of a search such as `:/text`.
        let commit = resolve(revision).and_then(|object| resolve(&format!("{object}^{{commit}}")));
        let Some(commit) = commit else {
            bail!(UsageError(format!(
                "error: unknown revision {label}\n\
                 help: give --base a branch, tag or commit; \
                 a shallow clone may need `git fetch --unshallow`"
            )));
        };
        Ok(Self { commit, label })
    }

    /// The newest merge base of HEAD with a local or remote copy of the default branch.
    ///
    /// Any copy can be behind. An older base would count other people's merged work as ours.
    pub fn of_default_branch() -> Result<Self> {
        let Some(name) = default_branch() else {
            bail!(
                "error: HEAD has no merge base with main or origin/main: \
                 there is no main, master or origin/HEAD\n\
                 help: name a revision with --base"
            );
        };
        let mut newest: Option<Self> = None;
        for branch in copies_of(&name) {
            let Ok(commit) = git(&["merge-base", "--end-of-options", "HEAD", &branch]) else {
                continue;
            };
            if newest.as_ref().is_none_or(|base| is_older(&base.commit, &commit)) {
                newest = Some(Self { commit, label: format!("the merge base with {branch}") });
            }
        }
        newest.ok_or_else(|| {
            anyhow!(
                "error: HEAD has no merge base with {name} or origin/{name}\n\
                 help: name a revision with --base; \
                 a shallow clone may need `git fetch --unshallow`"
            )
        })
    }
}

/// The branch that `origin/HEAD` names, or else `main`, or else `master`.
fn default_branch() -> Option<String> {
    let remote_head = git(&["symbolic-ref", "--quiet", "refs/remotes/origin/HEAD"]).ok();
    let remote_default =
        remote_head.as_deref().and_then(|target| target.strip_prefix("refs/remotes/origin/"));
    let mut names = remote_default.into_iter().chain(["main", "master"]);
    let exists = |name: &&str| copies_of(name).iter().any(|branch| resolve(branch).is_some());
    names.find(exists).map(str::to_owned)
}

/// The local branch, origin's, and the one that the local branch tracks, which differs in a fork.
fn copies_of(name: &str) -> Vec<String> {
    vec![name.to_owned(), format!("origin/{name}"), format!("{name}@{{upstream}}")]
}

fn resolve(revision: &str) -> Option<String> {
    git(&["rev-parse", "--verify", "--quiet", "--end-of-options", revision]).ok()
}

fn is_older(commit: &str, other: &str) -> bool {
    commit != other && git(&["merge-base", "--is-ancestor", commit, other]).is_ok()
}

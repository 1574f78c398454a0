//! Loads the descriptions of a commit, and leaves the working tree and the index alone.

use std::path::{MAIN_SEPARATOR, Path, PathBuf};
use std::process::Command;

use anyhow::{Result, anyhow, bail};
use regsmith::diff::{Described, load};

use super::git::{git, output};

/// The mode of a tree entry that is a submodule.
const SUBMODULE_MODE: &str = "160000";
const COMPARE_FOLDERS: &str = "help: `regsmith diff OLD NEW` compares two folders without git";

/// The descriptions in `folder`, which is relative to the current one, as `commit` has them.
///
/// It refuses where it cannot know them. An empty answer would report every chip as added, and
/// so pass `--fail-on`.
pub fn descriptions(commit: &str, top: &Path, folder: &str) -> Result<Vec<Described>> {
    let scratch = tempfile::tempdir()?;
    let root = scratch.path().canonicalize()?;
    let tree = root.join("tree");
    let mut checkout = Checkout { index: root.join("index"), missing_submodules: Vec::new() };
    // The whole commit, since an include can be anywhere in it.
    checkout.copy(&Repository { path: top.to_owned(), is_submodule: false }, commit, &tree)?;

    let project = tree.join(git(&["rev-parse", "--show-prefix"])?);
    let devices = project.join(folder);
    let target = link_target(&devices);
    for submodule in &checkout.missing_submodules {
        if target.starts_with(submodule) {
            bail!(
                "error: the submodule `{}` does not have the commit that the base records\n\
                 help: run `git submodule update --init`, and fetch its history",
                submodule.strip_prefix(&tree)?.display()
            );
        }
    }
    if devices.is_symlink() && !(devices.is_dir() && target.starts_with(&tree)) {
        bail!("error: `{folder}` links to a folder that git does not track\n{COMPARE_FOLDERS}");
    }
    if !devices.is_dir() {
        if is_kept_out_of_git(folder) {
            bail!("error: this repository does not track `{folder}`\n{COMPARE_FOLDERS}");
        }
        return Ok(Vec::new());
    }

    let prefix = project.join("").display().to_string();
    load(&devices).map_err(|errors| anyhow!(errors.to_string().replace(&prefix, "")))
}

/// Where `path` leads, also if nothing is there.
fn link_target(path: &Path) -> PathBuf {
    match (path.canonicalize(), path.read_link()) {
        (Ok(target), _) => target,
        (Err(_), Ok(target)) => path.with_file_name("").join(target),
        (Err(_), Err(_)) => path.to_owned(),
    }
}

/// Whether `folder` is ignored, or is a repository of its own that is not a submodule.
fn is_kept_out_of_git(folder: &str) -> bool {
    let is_ignored = git(&["check-ignore", "--quiet", folder]).is_ok();
    let is_repository = Path::new(folder).join(".git").exists();
    let is_tracked = git(&["ls-files", "--error-unmatch", folder]).is_ok();
    is_ignored || (is_repository && !is_tracked)
}

struct Repository {
    path: PathBuf,
    is_submodule: bool,
}

impl Repository {
    fn git(&self) -> Command {
        let mut command = Command::new("git");
        command.current_dir(&self.path);
        command.args(["-c", "core.splitIndex=false", "-c", "core.sparseCheckout=false"]);
        if self.is_submodule {
            // In a git hook these name the outer repository.
            command.env_remove("GIT_DIR").env_remove("GIT_WORK_TREE");
        }
        command
    }

    fn has(&self, commit: &str) -> bool {
        self.path.join(".git").exists()
            && output(self.git().args(["cat-file", "-e", commit])).is_ok()
    }
}

struct Checkout {
    /// A scratch file that stands in for the repository's index.
    index: PathBuf,
    /// The folders that stayed empty, because their submodule is not cloned or lacks the commit.
    missing_submodules: Vec<PathBuf>,
}

impl Checkout {
    /// Writes the files of `commit` and of its submodules into `target`.
    fn copy(&mut self, repository: &Repository, commit: &str, target: &Path) -> Result<()> {
        let git = |arguments: &[&str]| {
            output(repository.git().env("GIT_INDEX_FILE", &self.index).args(arguments))
        };
        let prefix = format!("--prefix={}{MAIN_SEPARATOR}", target.display());
        git(&["read-tree", "--no-recurse-submodules", "--", commit])?;
        git(&["checkout-index", "--all", &prefix])?;

        let entries = git(&["ls-tree", "-r", "-z", commit])?;
        for entry in entries.split('\0') {
            // An entry is `MODE TYPE OBJECT`, a tab, and the path.
            let Some((details, path)) = entry.split_once('\t') else { continue };
            let details: Vec<&str> = details.split(' ').collect();
            let [SUBMODULE_MODE, _, recorded] = details[..] else { continue };
            let submodule = Repository { path: repository.path.join(path), is_submodule: true };
            if submodule.has(recorded) {
                self.copy(&submodule, recorded, &target.join(path))?;
            } else {
                self.missing_submodules.push(target.join(path));
            }
        }
        Ok(())
    }
}

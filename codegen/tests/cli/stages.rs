//! The generator runs one way: a stage imports only from stages before it.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

/// The top-level modules, in order. Those in one row do not import each other.
const STAGES: &[&[&str]] = &[
    &["limits", "suggest", "capture"],
    &["source"],
    &["diagnostic"],
    &["description"],
    // The checks build the model, so its types come first.
    &["model"],
    &["check", "warnings"],
    &["load"],
    &["plan"],
    &["wire", "wording", "simulation", "output"],
    &["commands"],
    &["emit", "diff", "decode"],
    &["shared_runtime"],
];

/// From `plan` on, the model is all that is known of a description.
const FRONT_END: &[&str] = &["source", "description", "check", "warnings"];

fn position(module: &str) -> usize {
    let found = STAGES.iter().position(|stage| stage.contains(&module));
    found.unwrap_or_else(|| panic!("`{module}` is not a module in STAGES"))
}

fn rust_files(folder: &Path) -> Vec<PathBuf> {
    let mut files = Vec::new();
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        if path.is_dir() {
            files.extend(rust_files(&path));
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            files.push(path);
        }
    }
    files
}

/// Adds the top-level module of each name in a `use`. `path` is where the tree has got to.
fn add_modules(tree: &syn::UseTree, mut path: Vec<String>, modules: &mut BTreeSet<String>) {
    match tree {
        syn::UseTree::Group(group) => {
            for item in &group.items {
                add_modules(item, path.clone(), modules);
            }
        }
        syn::UseTree::Path(step) => {
            if step.ident == "crate" {
                path.clear();
            } else if step.ident == "super" {
                path.pop();
            } else {
                path.push(step.ident.to_string());
            }
            add_modules(&step.tree, path, modules);
        }
        syn::UseTree::Name(syn::UseName { ident })
        | syn::UseTree::Rename(syn::UseRename { ident, .. }) => {
            path.push(ident.to_string());
            modules.insert(path.swap_remove(0));
        }
        syn::UseTree::Glob(_) => modules.extend(path.first().cloned()),
    }
}

/// The top-level modules that a file of `module` imports. Other crates count as its own module.
fn imports(source: &str, module: &[String]) -> BTreeSet<String> {
    let mut modules = BTreeSet::new();
    for item in syn::parse_file(source).unwrap().items {
        if let syn::Item::Use(item) = item {
            add_modules(&item.tree, module.to_vec(), &mut modules);
        }
    }
    modules.remove(&module[0]);
    modules
}

fn forbidden_imports(source: &str, module: &[String]) -> Vec<String> {
    let own = position(&module[0]);
    // The schema is the one output that is about descriptions and not about a chip.
    let has_only_the_model = own >= position("plan") && module != ["emit", "schema"];
    let is_forbidden = |imported: &String| {
        let reads_the_front_end = has_only_the_model && FRONT_END.contains(&imported.as_str());
        position(imported) >= own || reads_the_front_end
    };
    imports(source, module).into_iter().filter(is_forbidden).collect()
}

#[test]
fn a_stage_imports_only_from_those_before_it() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let mut faults = Vec::new();
    for file in rust_files(&root) {
        let relative = file.strip_prefix(&root).unwrap().with_extension("");
        let mut module: Vec<String> =
            relative.iter().map(|part| part.display().to_string()).collect();
        module.pop_if(|name| name == "mod");
        if module == ["lib"] || module == ["main"] {
            continue;
        }
        for imported in forbidden_imports(&fs::read_to_string(&file).unwrap(), &module) {
            faults.push(format!("{} imports `{imported}`", module.join("::")));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn an_import_from_a_later_stage_is_found_however_it_is_spelt() {
    let module = ["diff".to_owned(), "report".to_owned()];
    for source in [
        "use crate::emit::text;",
        "use crate::{emit as later, model::Chip};",
        "use super::super::emit::*;",
    ] {
        assert_eq!(forbidden_imports(source, &module), ["emit"], "{source}");
    }
    assert!(
        forbidden_imports("use super::pair; use std::fs; use crate::wire;", &module).is_empty()
    );
}

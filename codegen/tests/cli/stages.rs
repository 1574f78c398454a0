//! The generator runs one way: a stage imports only from stages before it.
//!
//! And no files of the generator or of a runtime crate import each other in a circle. That goes by
//! their `use` lines:
//! - A `pub use` only passes a name on. Whoever takes the name imports the file that defines it.
//! - A file that adds an `impl` block to a type imports the type's file. Calling a method needs no
//!   `use`, so the files of one type may call each other's methods.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

/// The top-level modules, in order. Those in one row do not import each other.
const STAGES: &[&[&str]] = &[
    &["limits", "suggest", "terminal", "capture"],
    &["source"],
    &["diagnostic"],
    &["description"],
    // The checks build the model, so its types come first.
    &["model"],
    &["rust_terms"],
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

/// The module that a file under `root` holds.
fn module_of(root: &Path, file: &Path) -> Vec<String> {
    let relative = file.strip_prefix(root).unwrap().with_extension("");
    let mut module: Vec<String> = relative.iter().map(|part| part.display().to_string()).collect();
    module.pop_if(|name| name == "mod" || name == "lib");
    module
}

/// One name in a `use`.
struct Import {
    /// From the crate's root. The path of another crate stays below the importing module.
    path: Vec<String>,
    /// What the file calls it; `None` for a glob, whose path is that of the module.
    name: Option<String>,
    is_reexport: bool,
}

/// Adds each name in `tree`. `start.path` is where the tree has got to.
fn add_imports(tree: &syn::UseTree, mut start: Import, imports: &mut Vec<Import>) {
    let (ident, name) = match tree {
        syn::UseTree::Group(group) => {
            for item in &group.items {
                let copy = Import { path: start.path.clone(), name: None, ..start };
                add_imports(item, copy, imports);
            }
            return;
        }
        syn::UseTree::Path(step) => {
            if step.ident == "crate" {
                start.path.clear();
            } else if step.ident == "super" {
                start.path.pop();
            } else if step.ident != "self" {
                start.path.push(step.ident.to_string());
            }
            return add_imports(&step.tree, start, imports);
        }
        syn::UseTree::Glob(_) => return imports.push(start),
        syn::UseTree::Name(name) => (&name.ident, &name.ident),
        syn::UseTree::Rename(rename) => (&rename.ident, &rename.rename),
    };
    if ident != "self" {
        start.path.push(ident.to_string());
    }
    imports.push(Import { name: Some(name.to_string()), ..start });
}

/// What a file imports, and the names that it defines.
#[derive(Default)]
struct File {
    imports: Vec<Import>,
    names: BTreeSet<String>,
}

impl File {
    fn parse(source: &str, module: &[String]) -> Self {
        let mut file = Self::default();
        for item in syn::parse_file(source).unwrap().items {
            let ident = match item {
                syn::Item::Use(item) => {
                    let is_reexport = !matches!(item.vis, syn::Visibility::Inherited);
                    let start = Import { path: module.to_vec(), name: None, is_reexport };
                    add_imports(&item.tree, start, &mut file.imports);
                    continue;
                }
                syn::Item::Const(item) => item.ident,
                syn::Item::Enum(item) => item.ident,
                syn::Item::Fn(item) => item.sig.ident,
                syn::Item::Static(item) => item.ident,
                syn::Item::Struct(item) => item.ident,
                syn::Item::Trait(item) => item.ident,
                syn::Item::Type(item) => item.ident,
                _ => continue,
            };
            file.names.insert(ident.to_string());
        }
        file
    }
}

/// The top-level modules that a file of `module` imports. Other crates count as its own module.
fn imports(source: &str, module: &[String]) -> BTreeSet<String> {
    let imports = File::parse(source, module).imports;
    let mut modules: BTreeSet<String> =
        imports.iter().filter_map(|import| import.path.first().cloned()).collect();
    modules.remove(&module[0]);
    modules
}

fn forbidden_imports(source: &str, module: &[String]) -> Vec<String> {
    let own = position(&module[0]);
    // The schema is the one output that is about descriptions and not about a chip.
    let has_only_the_model = own >= position("plan") && module != ["emit", "schema"];
    let is_forbidden = |imported: &String| {
        let reads_the_front_end = has_only_the_model && FRONT_END.contains(&imported.as_str());
        // Other languages are printed from the plan too.
        let ties_plan_to_rust = module[0] == "plan" && imported == "rust_terms";
        position(imported) >= own || reads_the_front_end || ties_plan_to_rust
    };
    imports(source, module).into_iter().filter(is_forbidden).collect()
}

#[test]
fn a_stage_imports_only_from_those_before_it() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let mut faults = Vec::new();
    for file in rust_files(&root) {
        let module = module_of(&root, &file);
        if module.is_empty() || module == ["main"] {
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

/// The files of one crate, by their module.
type Crate = BTreeMap<Vec<String>, File>;

/// The module that `path` names or that defines it. `None` for something of another crate.
fn definer<'a>(files: &'a Crate, path: &[String]) -> Option<&'a [String]> {
    let length = (0..=path.len()).rfind(|&length| files.contains_key(&path[..length]))?;
    let (module, file) = files.get_key_value(&path[..length])?;
    let Some(name) = path.get(length) else { return Some(module) };
    if file.names.contains(name) {
        return Some(module);
    }
    file.imports.iter().filter(|import| import.is_reexport).find_map(|import| {
        // Only a module of this crate can lead on, and a glob of the parent would lead back.
        let is_below = files.contains_key(&import.path) && import.path.len() > length;
        match &import.name {
            Some(own) if own == name && import.path != path => definer(files, &import.path),
            None if is_below => definer(files, &[&import.path[..], &path[length..]].concat()),
            _ => None,
        }
    })
}

/// For each file that is in a circle, the files of that circle which it imports.
fn circles(files: &Crate) -> Vec<String> {
    let mut imported: BTreeMap<&[String], BTreeSet<&[String]>> = BTreeMap::new();
    for (module, file) in files {
        let own = file.imports.iter().filter(|import| !import.is_reexport);
        let others = own.filter_map(|import| definer(files, &import.path));
        imported.insert(module, others.filter(|other| other != module).collect());
    }
    let leads_to = |start: &[String], goal: &[String]| {
        let mut seen = BTreeSet::new();
        let mut waiting: Vec<&[String]> = imported[start].iter().copied().collect();
        while let Some(module) = waiting.pop() {
            if seen.insert(module) {
                waiting.extend(&imported[module]);
            }
        }
        seen.contains(goal)
    };
    let mut found = Vec::new();
    for (module, others) in &imported {
        for other in others.iter().filter(|other| leads_to(other, module)) {
            found.push(format!("`{}` imports `{}`", module.join("::"), other.join("::")));
        }
    }
    found
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    let generator = Path::new(env!("CARGO_MANIFEST_DIR"));
    let mut roots = vec![generator.join("src")];
    for entry in fs::read_dir(generator.join("../runtime")).unwrap() {
        roots.push(entry.unwrap().path().join("src"));
    }
    let mut faults = Vec::new();
    for root in roots.iter().filter(|root| root.is_dir()) {
        let mut files = Crate::new();
        for path in rust_files(root) {
            let module = module_of(root, &path);
            files.insert(module.clone(), File::parse(&fs::read_to_string(path).unwrap(), &module));
        }
        faults.extend(circles(&files).iter().map(|step| format!("{}: {step}", root.display())));
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn a_circle_is_found_through_a_reexport() {
    let crate_with = |second: &str| {
        let mut files = Crate::new();
        for (path, source) in [
            ("", "pub use first::*; pub use second::Two;"),
            ("first", "use super::Two; pub struct One;"),
            ("second", second),
        ] {
            let module: Vec<String> = path.split_terminator("::").map(str::to_owned).collect();
            files.insert(module.clone(), File::parse(source, &module));
        }
        files
    };
    assert!(circles(&crate_with("use std::fs; pub struct Two;")).is_empty());
    let found = circles(&crate_with("use crate::One; pub struct Two;"));
    assert_eq!(found, ["`first` imports `second`", "`second` imports `first`"]);
}

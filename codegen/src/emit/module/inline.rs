//! The files of a crate as one text, in which every module is inline.
//!
//! The modules are not indented, so that lines keep their length and strings their content.

use std::collections::BTreeMap;
use std::mem::take;

use proc_macro2::TokenStream;
use syn::{AttrStyle, Attribute, Expr, Item, ItemMod, Lit, Meta, UseTree};

use super::omissions::Omissions;
use super::rewrite::{Scope, rewrite};
use crate::output::Files;

/// What a `no_std` crate lacks of the prelude of `std`.
const STD_PRELUDE: &str = "\
mod std_prelude {
    extern crate std;
    pub use std::borrow::ToOwned;
    pub use std::boxed::Box;
    pub use std::string::{String, ToString};
    pub use std::vec::Vec;
    pub use std::{eprint, eprintln, format, print, println, thread_local, vec};
}
";

const ONLY_IF_ASYNC: &str = "#[cfg(feature = \"async\")]\n";

pub struct Crate<'a> {
    /// By their paths from `src/`.
    files: BTreeMap<String, String>,
    root: Scope,
    omissions: &'a Omissions,
    /// It is not `no_std`, though the crate that it goes into may be. It also has no feature
    /// `async`, and takes embedded-hal-async for granted.
    is_for_the_host: bool,
}

/// The folders, each empty or with a final `/`, in which the files of submodules are.
#[derive(Clone, Default)]
struct Folders {
    by_name: String,
    by_path_attribute: String,
}

impl<'a> Crate<'a> {
    pub fn of_chip(sources: Files, omissions: &'a Omissions) -> Self {
        Self::new(sources.into_iter().collect(), Scope::CHIP_ROOT, omissions)
    }

    pub fn of_runtime(package: Files, omissions: &'a Omissions) -> Self {
        let mut files = BTreeMap::new();
        for (path, text) in package {
            if let Some(path) = path.strip_prefix("src/") {
                files.insert(path.to_owned(), text);
            }
        }
        Self::new(files, Scope::RUNTIME_ROOT, omissions)
    }

    fn new(files: BTreeMap<String, String>, root: Scope, omissions: &'a Omissions) -> Self {
        Self { files, root, omissions, is_for_the_host: false }
    }

    /// What goes between the braces of the module that stands for the crate.
    pub fn inline(mut self) -> String {
        let mut library = self.parse("lib.rs", self.root);
        self.is_for_the_host = !has_attribute(&library.attrs, "no_std");
        for name in ["doc", "no_std", "warn"] {
            remove_attribute(&mut library.attrs, name);
        }
        let items = self.items(library.items, &Folders::default(), self.root);
        let prelude = if self.is_for_the_host { STD_PRELUDE } else { "" };
        print(library.attrs, None) + prelude + &items
    }

    fn parse(&self, path: &str, scope: Scope) -> syn::File {
        let code: TokenStream = self.files[path].parse().expect("our own files are Rust");
        syn::parse2(rewrite(code, scope)).expect("a rewritten file is still Rust")
    }

    fn items(&self, items: Vec<Item>, folders: &Folders, scope: Scope) -> String {
        let mut text = String::new();
        if self.is_for_the_host {
            text += &format!("extern crate std;\nuse {}::std_prelude::*;\n", scope.crate_root());
        }
        for item in items {
            let code = match item {
                Item::Mod(module) => self.module(module, folders, scope),
                Item::Use(mut import) => {
                    let Some(tree) = without_twin(import.tree) else { continue };
                    import.tree = tree;
                    self.item(Item::Use(import))
                }
                other => self.item(other),
            };
            if !self.omissions.leave_out_item(&code) {
                text += &code;
            }
        }
        text
    }

    fn item(&self, item: Item) -> String {
        let text = print(Vec::new(), Some(item));
        if self.is_for_the_host && text.contains("embedded_hal_async::") {
            return format!("{ONLY_IF_ASYNC}{text}");
        }
        without_cfg_attr(text)
    }

    fn module(&self, mut module: ItemMod, folders: &Folders, parent: Scope) -> String {
        let name = module.ident.to_string();
        let scope = parent.enter(&module.ident);
        let path = path_attribute(&module.attrs);
        let path = path.map(|path| format!("{}{path}", folders.by_path_attribute));
        remove_attribute(&mut module.attrs, "path");
        let is_outer = |attribute: &Attribute| matches!(attribute.style, AttrStyle::Outer);
        let (outer, mut inner): (Vec<_>, Vec<_>) =
            take(&mut module.attrs).into_iter().partition(is_outer);

        let own_folder = format!("{}{name}/", folders.by_name);
        let items = if let Some((_, items)) = module.content.take() {
            let folder = path.map_or(own_folder, |path| path + "/");
            self.items(
                items,
                &Folders { by_name: folder.clone(), by_path_attribute: folder },
                scope,
            )
        } else {
            let has_path = path.is_some();
            let path = path.unwrap_or_else(|| self.file_of(&own_folder));
            if self.omissions.leave_out_file(&path) {
                return String::new();
            }
            let beside = path[..path.rfind('/').map_or(0, |slash| slash + 1)].to_owned();
            let by_name = if has_path { beside.clone() } else { own_folder };
            let file = self.parse(&path, scope);
            inner = file.attrs;
            self.items(file.items, &Folders { by_name, by_path_attribute: beside }, scope)
        };

        module.attrs = outer;
        module.semi = Some(Default::default());
        let declaration = print(Vec::new(), Some(Item::Mod(module)));
        let header = declaration.trim_end().trim_end_matches(';');
        let condition = if self.is_for_the_host && name == "asynch" { ONLY_IF_ASYNC } else { "" };
        let inner = print(inner, None);
        format!("{condition}{header} {{\n{inner}{items}}} // mod {name}\n\n")
    }

    /// `NAME/mod.rs` or `NAME.rs`, for the module whose submodules are in `folder`.
    fn file_of(&self, folder: &str) -> String {
        let inside = format!("{folder}mod.rs");
        if self.files.contains_key(&inside) {
            return inside;
        }
        format!("{}.rs", folder.trim_end_matches('/'))
    }
}

/// An item that has a `cfg_attr`, once with that attribute and once without.
///
/// If the other crate lacks the feature, rustc warns of a `cfg_attr` whatever the module allows.
fn without_cfg_attr(item: String) -> String {
    let both_forms = |line: &str| {
        let arguments = line.strip_prefix("#[cfg_attr(")?.strip_suffix(")]")?;
        let (condition, attribute) = arguments.split_once(", ")?;
        let with = item.replacen(line, &format!("#[cfg({condition})]\n#[{attribute}]"), 1);
        let without = item.replacen(line, &format!("#[cfg(not({condition}))]"), 1);
        Some(without_cfg_attr(with) + &without_cfg_attr(without))
    };
    item.lines().find_map(both_forms).unwrap_or(item)
}

/// What is left of an import without the macro `twin`, whose work is already done.
fn without_twin(tree: UseTree) -> Option<UseTree> {
    match tree {
        UseTree::Name(leaf) if leaf.ident == "twin" => None,
        UseTree::Rename(leaf) if leaf.rename == "twin" => None,
        UseTree::Path(mut path) => {
            *path.tree = without_twin(*path.tree)?;
            Some(UseTree::Path(path))
        }
        UseTree::Group(mut group) => {
            group.items = group.items.into_iter().filter_map(without_twin).collect();
            if group.items.is_empty() { None } else { Some(UseTree::Group(group)) }
        }
        other => Some(other),
    }
}

fn has_attribute(attributes: &[Attribute], name: &str) -> bool {
    attributes.iter().any(|attribute| attribute.path().is_ident(name))
}

fn remove_attribute(attributes: &mut Vec<Attribute>, name: &str) {
    attributes.retain(|attribute| !attribute.path().is_ident(name));
}

fn path_attribute(attributes: &[Attribute]) -> Option<String> {
    let attribute = attributes.iter().find(|attribute| attribute.path().is_ident("path"))?;
    let Meta::NameValue(pair) = &attribute.meta else { return None };
    let Expr::Lit(value) = &pair.value else { return None };
    let Lit::Str(path) = &value.lit else { return None };
    Some(path.value())
}

fn print(inner_attributes: Vec<Attribute>, item: Option<Item>) -> String {
    let mut file: syn::File = syn::parse2(TokenStream::new()).expect("an empty file is Rust");
    file.attrs = inner_attributes;
    file.items.extend(item);
    prettyplease::unparse(&file)
}

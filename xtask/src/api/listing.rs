//! The lines that say what a program can rely on in one crate. Each starts with a path.

use std::collections::BTreeSet;

use serde_json::Value;

use super::rustdoc::{Crate, list, text, variant};
use super::signature::{Printer, where_clause};

/// The auto traits that stable Rust can name.
const AUTO_TRAITS: [&str; 5] = ["Send", "Sync", "Unpin", "UnwindSafe", "RefUnwindSafe"];

pub fn lines(krate: &Crate, all: &[Crate]) -> BTreeSet<String> {
    let mut listing = Listing { krate, print: Printer { krate, all }, lines: BTreeSet::new() };
    for feature in &krate.features {
        listing.add(&krate.name, format!("feature {feature}"));
    }
    for (path, id) in &krate.exports {
        match krate.item(id) {
            Value::Null => listing.reexport(path, id),
            item => listing.item(path, item, ""),
        }
    }
    listing.lines
}

struct Listing<'a> {
    krate: &'a Crate,
    print: Printer<'a>,
    lines: BTreeSet<String>,
}

impl<'a> Listing<'a> {
    fn add(&mut self, path: &str, fact: impl AsRef<str>) {
        self.lines.insert(format!("{path} {}", fact.as_ref()));
    }

    /// The crate that defines an item, if it is one of ours.
    fn owner(&self, definition: &[&str]) -> Option<&'a Crate> {
        self.print.all.iter().find(|krate| definition.first() == Some(&krate.name.as_str()))
    }

    /// An item of another crate. If that is one of ours, its own listing has the details.
    fn reexport(&mut self, path: &str, id: &Value) {
        let definition = self.krate.definition(id);
        self.add(path, "is exported");
        match self.owner(&definition) {
            Some(owner) => {
                for original in owner.paths_of(&definition) {
                    self.add(path, format!("is {original}"));
                }
            }
            None if definition.is_empty() => {}
            None => self.add(path, format!("is from {}", definition[0])),
        }
    }

    /// `context` is the `impl` that the item is in, if any.
    fn item(&mut self, path: &str, item: &Value, context: &str) {
        let print = self.print;
        let (kind, inner) = variant(&item["inner"]);
        let generics = &inner["generics"];
        let generics = print.parameters(generics) + &print.clause(generics);
        match kind {
            "function" => {
                self.add(path, format!("{context}{}", print.function(inner)));
                if inner["header"]["is_const"] == true {
                    self.add(path, "is const");
                }
            }
            "constant" | "assoc_const" | "static" => {
                self.add(path, format!("{context}const {}", print.ty(&inner["type"])));
            }
            "type_alias" | "assoc_type" if !inner["type"].is_null() => {
                self.add(path, format!("{context}type{generics} = {}", print.ty(&inner["type"])));
            }
            "assoc_type" => {
                self.add(path, format!("type{generics}"));
                for bound in list(&inner["bounds"]) {
                    let bound = print.bounds(&Value::from(vec![bound.clone()]));
                    self.add(path, format!("type: {bound}"));
                }
            }
            _ => self.add(path, format!("{kind}{generics}")),
        }
        match kind {
            "struct" => self.fields(path, item, &inner["kind"]),
            "enum" => self.variants(path, item, inner),
            "trait" => self.trait_members(path, inner),
            _ => {}
        }
        for id in list(&inner["impls"]).iter().chain(list(&inner["implementations"])) {
            self.implementation(path, &self.krate.item(id)["inner"]["impl"]);
        }
    }

    /// The fields of a struct or of a variant.
    fn fields(&mut self, path: &str, item: &Value, kind: &Value) {
        let (shape, inner) = variant(kind);
        let ids = if shape == "tuple" { inner } else { &inner["fields"] };
        let mut is_closed = is_exhaustive(item) && inner["has_stripped_fields"] != true;
        let mut names = BTreeSet::new();
        for id in list(ids) {
            let field = self.krate.item(id);
            let Some(name) = field["name"].as_str() else {
                is_closed = false;
                continue;
            };
            let ty = self.print.ty(&field["inner"]["struct_field"]);
            self.add(&format!("{path}::{name}"), format!("field {ty}"));
            names.insert(name);
        }
        if is_closed {
            self.add(path, format!("is {shape} with exactly the fields {}", braces(names)));
        }
    }

    fn variants(&mut self, path: &str, item: &Value, inner: &Value) {
        let mut names = BTreeSet::new();
        for id in list(&inner["variants"]) {
            let member = self.krate.item(id);
            let Some(name) = member["name"].as_str() else { continue };
            let path = format!("{path}::{name}");
            let details = &member["inner"]["variant"];
            if let Some(code) = details["discriminant"]["value"].as_str() {
                self.add(&path, format!("= {code}"));
            }
            if !is_exhaustive(member) {
                self.add(&path, "variant");
            }
            self.fields(&path, member, &details["kind"]);
            names.insert(name);
        }
        if is_exhaustive(item) && inner["has_stripped_variants"] != true {
            self.add(path, format!("has exactly the variants {}", braces(names)));
        }
    }

    fn trait_members(&mut self, path: &str, inner: &Value) {
        let mut required = BTreeSet::new();
        for id in list(&inner["items"]) {
            let member = self.krate.item(id);
            let Some(name) = member["name"].as_str() else { continue };
            self.item(&format!("{path}::{name}"), member, "");
            let has_default = match variant(&member["inner"]) {
                ("function", function) => function["has_body"] == true,
                ("assoc_const", constant) => !constant["value"].is_null(),
                _ => false,
            };
            if !has_default {
                required.insert(name);
            }
        }
        let supertraits = self.print.bounds(&inner["bounds"]);
        self.add(path, format!("extends ({supertraits}) and requires {}", braces(required)));
        if inner["is_dyn_compatible"] == true {
            self.add(path, "is dyn compatible");
        }
    }

    fn implementation(&mut self, path: &str, block: &Value) {
        if block.is_null() || block["is_negative"] == true || !block["blanket_impl"].is_null() {
            return;
        }
        let print = self.print;
        let parameters = print.parameters(&block["generics"]);
        let target = print.ty(&block["for"]);
        let mut predicates = print.predicates(&block["generics"]);
        let members = list(&block["items"]).iter().map(|id| self.krate.item(id));
        let mut members: Vec<&Value> = members.filter(|member| !member.is_null()).collect();

        let header = if block["trait"].is_null() {
            format!("impl{parameters} {target}{}", where_clause(predicates))
        } else {
            let name = print.path(&block["trait"]);
            if block["is_synthetic"] == true {
                if !AUTO_TRAITS.contains(&name.as_str()) {
                    return;
                }
                // Bounds on associated types come from private fields, and change with them.
                predicates.retain(|predicate| !predicate.contains("::"));
            } else if self.is_hidden(&block["trait"]["id"]) {
                return;
            }
            let header =
                format!("impl{parameters} {name} for {target}{}", where_clause(predicates));
            self.add(path, &header);
            // The trait fixes the signatures of the other members.
            members.retain(|member| variant(&member["inner"]).0 == "assoc_type");
            members.retain(|member| self.trait_shows(&block["trait"]["id"], &member["name"]));
            header
        };
        for member in members {
            let path = format!("{path}::{}", text(&member["name"]));
            self.item(&path, member, &format!("in {header}: "));
        }
    }

    /// False for a member that one of our traits hides, which its `impl` blocks need not repeat.
    fn trait_shows(&self, id: &Value, member: &Value) -> bool {
        let definition = self.krate.definition(id);
        let Some(owner) = self.owner(&definition) else { return true };
        owner.paths_of(&definition).into_iter().any(|path| {
            let members = list(&owner.item(&owner.exports[path])["inner"]["trait"]["items"]);
            members.iter().any(|id| owner.item(id)["name"] == *member)
        })
    }

    fn is_hidden(&self, id: &Value) -> bool {
        let definition = self.krate.definition(id);
        match self.owner(&definition) {
            Some(owner) => owner.paths_of(&definition).is_empty(),
            None => definition.is_empty(),
        }
    }
}

fn is_exhaustive(item: &Value) -> bool {
    !list(&item["attrs"]).iter().any(|attribute| attribute == "non_exhaustive")
}

fn braces(names: BTreeSet<&str>) -> String {
    format!("{{{}}}", Vec::from_iter(names).join(", "))
}

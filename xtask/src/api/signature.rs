//! Types and signatures as text that stays the same when an item moves between modules.
//!
//! It reads like Rust, except that generic parameters start with `$`, that functions' parameters
//! have no names, and that all bounds are in one sorted `where`.

use std::collections::BTreeSet;

use serde_json::Value;

use super::rustdoc::{Crate, list, text, variant};

#[derive(Clone, Copy)]
pub struct Printer<'a> {
    pub krate: &'a Crate,
    pub all: &'a [Crate],
}

impl Printer<'_> {
    pub fn function(self, function: &Value) -> String {
        let mut result = String::new();
        for qualifier in ["async", "unsafe"] {
            if function["header"][format!("is_{qualifier}")] == true {
                result += &format!("{qualifier} ");
            }
        }
        let generics = &function["generics"];
        let inputs = joined(&function["sig"]["inputs"], ", ", |input| self.ty(&input[1]));
        let output = self.output(&function["sig"]["output"]);
        result
            + &format!("fn{}({inputs}){output}{}", self.parameters(generics), self.clause(generics))
    }

    fn output(self, ty: &Value) -> String {
        if ty.is_null() { String::new() } else { format!(" -> {}", self.ty(ty)) }
    }

    pub fn ty(self, ty: &Value) -> String {
        let (kind, inner) = variant(ty);
        let mutable = if inner["is_mutable"] == true { "mut " } else { "" };
        match kind {
            "primitive" => text(inner).to_owned(),
            "generic" if inner == "Self" => "Self".to_owned(),
            "generic" => format!("${}", text(inner)),
            "resolved_path" => self.path(inner),
            "tuple" => format!("({})", joined(inner, ", ", |ty| self.ty(ty))),
            "slice" => format!("[{}]", self.ty(inner)),
            "array" => format!("[{}; {}]", self.ty(&inner["type"]), constant(&inner["len"])),
            "impl_trait" => format!("impl {}", self.bounds(inner)),
            "function_pointer" => self.function(inner),
            "dyn_trait" => {
                let traits = joined(&inner["traits"], " + ", |bound| self.path(&bound["trait"]));
                format!("dyn {traits}")
            }
            "borrowed_ref" => {
                let lifetime = inner["lifetime"].as_str().map(|name| format!("{name} "));
                format!("&{}{mutable}{}", lifetime.unwrap_or_default(), self.ty(&inner["type"]))
            }
            "qualified_path" => {
                format!("{}::{}", self.ty(&inner["self_type"]), text(&inner["name"]))
            }
            _ => ty.to_string(),
        }
    }

    /// A type or trait by its name. Only a third party's has its crate before it.
    pub fn path(self, path: &Value) -> String {
        let definition = self.krate.definition(&path["id"]);
        let written = text(&path["path"]).rsplit("::").next().unwrap_or_default();
        let name = definition.last().unwrap_or(&written);
        let arguments = self.arguments(&path["args"]);
        match definition.first() {
            Some(owner) if self.is_third_party(owner) => format!("{owner}::{name}{arguments}"),
            _ => format!("{name}{arguments}"),
        }
    }

    fn is_third_party(self, name: &str) -> bool {
        let is_ours = self.all.iter().any(|krate| krate.name == name);
        !is_ours && !["core", "alloc", "std"].contains(&name)
    }

    fn arguments(self, arguments: &Value) -> String {
        let (kind, inner) = variant(arguments);
        if kind == "parenthesized" {
            let inputs = joined(&inner["inputs"], ", ", |ty| self.ty(ty));
            return format!("({inputs}){}", self.output(&inner["output"]));
        }
        let mut parts = Vec::new();
        for argument in list(&inner["args"]) {
            parts.push(match variant(argument) {
                ("type", ty) => self.ty(ty),
                ("const", value) => constant(&value["expr"]),
                (_, lifetime) => text(lifetime).to_owned(),
            });
        }
        for constraint in list(&inner["constraints"]) {
            let name = text(&constraint["name"]);
            parts.push(match variant(&constraint["binding"]) {
                ("equality", term) => format!("{name} = {}", self.ty(&term["type"])),
                (_, bounds) => format!("{name}: {}", self.bounds(bounds)),
            });
        }
        angle_brackets(&parts)
    }

    pub fn bounds(self, bounds: &Value) -> String {
        let sorted = BTreeSet::from_iter(list(bounds).iter().map(|bound| self.bound(bound)));
        Vec::from_iter(sorted).join(" + ")
    }

    fn bound(self, bound: &Value) -> String {
        match variant(bound) {
            ("trait_bound", inner) if inner["modifier"] == "maybe" => {
                format!("?{}", self.path(&inner["trait"]))
            }
            ("trait_bound", inner) => self.path(&inner["trait"]),
            ("outlives", lifetime) => text(lifetime).to_owned(),
            _ => bound.to_string(),
        }
    }

    /// The generic parameters with their defaults, and without their bounds.
    pub fn parameters(self, generics: &Value) -> String {
        let mut parts = Vec::new();
        for parameter in declared(generics) {
            let name = text(&parameter["name"]);
            let (kind, inner) = variant(&parameter["kind"]);
            let declaration = match kind {
                "type" => format!("${name}"),
                "const" => format!("const ${name}: {}", self.ty(&inner["type"])),
                _ => name.to_owned(),
            };
            parts.push(match &inner["default"] {
                Value::Null => declaration,
                default if kind == "const" => format!("{declaration} = {}", constant(default)),
                default => format!("{declaration} = {}", self.ty(default)),
            });
        }
        angle_brackets(&parts)
    }

    /// Every bound, whether it was written on the parameter or after `where`.
    pub fn clause(self, generics: &Value) -> String {
        where_clause(self.predicates(generics))
    }

    pub fn predicates(self, generics: &Value) -> BTreeSet<String> {
        let mut predicates = BTreeSet::new();
        for parameter in declared(generics) {
            for bound in list(&parameter["kind"]["type"]["bounds"]) {
                predicates.insert(format!("${}: {}", text(&parameter["name"]), self.bound(bound)));
            }
        }
        for predicate in list(&generics["where_predicates"]) {
            let predicate = &predicate["bound_predicate"];
            for bound in list(&predicate["bounds"]) {
                predicates.insert(format!(
                    "{}: {}",
                    self.ty(&predicate["type"]),
                    self.bound(bound)
                ));
            }
        }
        predicates
    }
}

pub fn where_clause(predicates: BTreeSet<String>) -> String {
    if predicates.is_empty() {
        return String::new();
    }
    format!(" where {}", Vec::from_iter(predicates).join(", "))
}

/// The parameters, but for those that the compiler makes for `impl Trait` in an argument.
fn declared(generics: &Value) -> impl Iterator<Item = &Value> {
    let parameters = list(&generics["params"]).iter();
    parameters.filter(|parameter| parameter["kind"]["type"]["is_synthetic"] != true)
}

/// A number, or the name of a const parameter.
fn constant(expression: &Value) -> String {
    let expression = text(expression);
    let sigil = if expression.starts_with(char::is_uppercase) { "$" } else { "" };
    format!("{sigil}{expression}")
}

fn angle_brackets(parts: &[String]) -> String {
    if parts.is_empty() { String::new() } else { format!("<{}>", parts.join(", ")) }
}

fn joined(values: &Value, separator: &str, print: impl Fn(&Value) -> String) -> String {
    Vec::from_iter(list(values).iter().map(print)).join(separator)
}

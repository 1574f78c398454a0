//! What changes in the tokens of a file when its crate becomes a module.

use proc_macro2::{Delimiter, Group, Ident, Literal, TokenStream, TokenTree};

/// The runtime crates. Each becomes a module of the same name within the chip's.
const RUNTIME_CRATES: [&str; 3] = ["regsmith_frame_core", "regsmith_sim", "regsmith_transport"];

/// Where some code is.
#[derive(Clone, Copy)]
pub struct Scope {
    /// Levels below the module of its own crate.
    in_crate: usize,
    /// Levels below the module of the chip's crate.
    in_chip: usize,
    /// Below a module called `blocking`, async code stands for its blocking twin.
    is_blocking: bool,
}

impl Scope {
    pub const CHIP_ROOT: Self = Self { in_crate: 0, in_chip: 0, is_blocking: false };
    pub const RUNTIME_ROOT: Self = Self { in_chip: 1, ..Self::CHIP_ROOT };

    pub fn enter(self, module: &Ident) -> Self {
        Self {
            in_crate: self.in_crate + 1,
            in_chip: self.in_chip + 1,
            is_blocking: self.is_blocking || module == "blocking",
        }
    }

    /// The path that stands for `crate`.
    pub fn crate_root(self) -> String {
        upwards(self.in_crate)
    }
}

fn upwards(levels: usize) -> String {
    if levels == 0 { "self".to_owned() } else { vec!["super"; levels].join("::") }
}

/// Makes paths relative, and does the work of `#[twin]`.
pub fn rewrite(code: TokenStream, scope: Scope) -> TokenStream {
    let mut output: Vec<TokenTree> = Vec::new();
    let mut is_in_example = false;
    let mut tokens = code.into_iter().peekable();
    while let Some(token) = tokens.next() {
        match token {
            TokenTree::Ident(word) if word == "crate" && is_punct(tokens.peek(), ':') => {
                output.extend(path(&scope.crate_root()));
            }
            TokenTree::Ident(word) if RUNTIME_CRATES.iter().any(|name| word == name) => {
                output.extend(path(&format!("{}::{word}", upwards(scope.in_chip))));
            }
            TokenTree::Ident(word) if word == "async" && scope.is_blocking => {}
            TokenTree::Ident(word) if word == "await" && scope.is_blocking => {
                // That is its dot.
                output.pop();
            }
            TokenTree::Group(group) if is_attribute(&output, &group, "twin") => {
                // That is its `#`.
                output.pop();
            }
            TokenTree::Group(group) if is_attribute(&output, &group, "doc") => {
                let mut content = TokenStream::new();
                for token in group.stream() {
                    content.extend([rewrite_doc(token, scope, &mut is_in_example)]);
                }
                output.push(Group::new(group.delimiter(), content).into());
            }
            TokenTree::Group(group) => {
                let inner_scope = match &output[..] {
                    [.., TokenTree::Ident(keyword), TokenTree::Ident(name)] if keyword == "mod" => {
                        scope.enter(name)
                    }
                    _ => scope,
                };
                let content = rewrite(group.stream(), inner_scope);
                output.push(Group::new(group.delimiter(), content).into());
            }
            other => output.push(other),
        }
    }
    output.into_iter().collect()
}

/// Mends the links in a line of a doc comment, and keeps an example from becoming a test of the
/// other crate, in which it would not compile.
fn rewrite_doc(token: TokenTree, scope: Scope, is_in_example: &mut bool) -> TokenTree {
    let TokenTree::Literal(literal) = &token else { return token };
    let syn::Lit::Str(line) = syn::Lit::new(literal.clone()) else { return token };
    let mut line = line.value();
    if let Some(language) = line.trim().strip_prefix("```") {
        *is_in_example = !*is_in_example;
        if *is_in_example && language != "text" {
            line = " ```ignore".to_owned();
        }
    }
    line = line.replace("](crate::", &format!("]({}::", scope.crate_root()));
    for name in RUNTIME_CRATES {
        let target = format!("]({}::{name}::", upwards(scope.in_chip));
        line = line.replace(&format!("]({name}::"), &target);
    }
    Literal::string(&line).into()
}

/// Whether `group`, which follows the tokens `before`, makes an attribute called `name`.
fn is_attribute(before: &[TokenTree], group: &Group, name: &str) -> bool {
    let follows_hash = match before {
        [.., hash, bang] if is_punct(Some(bang), '!') => is_punct(Some(hash), '#'),
        _ => is_punct(before.last(), '#'),
    };
    let first = group.stream().into_iter().next();
    let has_name = matches!(first, Some(TokenTree::Ident(word)) if word == name);
    follows_hash && group.delimiter() == Delimiter::Bracket && has_name
}

fn is_punct(token: Option<&TokenTree>, character: char) -> bool {
    matches!(token, Some(TokenTree::Punct(punct)) if punct.as_char() == character)
}

fn path(text: &str) -> TokenStream {
    text.parse().expect("a path is Rust")
}

//! The rewriting behind `#[twin(compact)]`.

use proc_macro::{Delimiter, Group, TokenStream, TokenTree};

/// Rewrites a function, or each function of an `impl`.
pub fn item(code: TokenStream) -> TokenStream {
    let mut output = TokenStream::new();
    let mut tokens = code.into_iter();
    while let Some(token) = tokens.next() {
        match token {
            TokenTree::Ident(word) if word.to_string() == "async" => {
                output.extend(function(&mut tokens));
            }
            TokenTree::Group(members) if members.delimiter() == Delimiter::Brace => {
                output.extend([braced(item(members.stream()))]);
            }
            other => output.extend([other]),
        }
    }
    output
}

pub fn is_blocking_only_mark(group: &Group) -> bool {
    group.delimiter() == Delimiter::Bracket && words(group.stream()) == ["twin", "blocking_only"]
}

/// Takes one function from `tokens`, which start after its `async`.
fn function(tokens: &mut impl Iterator<Item = TokenTree>) -> TokenStream {
    let (mut function, parameters) = until_group(tokens, Delimiter::Parenthesis);
    let (arrow_and_type, statements) = until_group(tokens, Delimiter::Brace);
    function.extend([TokenTree::Group(parameters)]);
    function.extend(parse("-> impl ::core::future::Future<Output ="));
    if arrow_and_type.is_empty() {
        function.extend(parse("()"));
    }
    function.extend(arrow_and_type.into_iter().skip("->".len()));
    function.extend(parse(">"));
    function.extend([braced(body(without_blocking_only(statements.stream())))]);
    function
}

fn body(statements: TokenStream) -> TokenStream {
    let words = words(statements.clone());
    let awaits = words.iter().filter(|word| *word == "await").count();
    let has_mut_variable = words.windows(2).any(|pair| pair == ["let", "mut"]);
    let tokens = Vec::from_iter(statements.clone());
    if let [call @ .., _dot, TokenTree::Ident(last)] = &tokens[..] {
        if last.to_string() == "await" && awaits == 1 && !has_mut_variable {
            return call.iter().cloned().collect();
        }
    }
    let mut block = parse("async move");
    block.extend([braced(statements)]);
    block
}

fn without_blocking_only(code: TokenStream) -> TokenStream {
    let mut kept = Vec::new();
    let mut tokens = code.into_iter();
    while let Some(token) = tokens.next() {
        match token {
            TokenTree::Group(mark) if is_blocking_only_mark(&mark) => {
                // That is the attribute's `#`.
                kept.pop();
                until_group(&mut tokens, Delimiter::Brace);
            }
            TokenTree::Group(block) if block.delimiter() == Delimiter::Brace => {
                kept.push(braced(without_blocking_only(block.stream())));
            }
            other => kept.push(other),
        }
    }
    kept.into_iter().collect()
}

/// The tokens before the next group with this delimiter, and that group.
fn until_group(
    tokens: &mut impl Iterator<Item = TokenTree>,
    delimiter: Delimiter,
) -> (TokenStream, Group) {
    let mut before = TokenStream::new();
    for token in tokens {
        match token {
            TokenTree::Group(group) if group.delimiter() == delimiter => return (before, group),
            other => before.extend([other]),
        }
    }
    panic!("expected {delimiter:?} after `{before}`");
}

/// The names and keywords in `code`, at any depth.
fn words(code: TokenStream) -> Vec<String> {
    let mut found = Vec::new();
    for token in code {
        match token {
            TokenTree::Ident(word) => found.push(word.to_string()),
            TokenTree::Group(group) => found.extend(words(group.stream())),
            TokenTree::Punct(_) | TokenTree::Literal(_) => {}
        }
    }
    found
}

fn braced(code: TokenStream) -> TokenTree {
    TokenTree::Group(Group::new(Delimiter::Brace, code))
}

fn parse(code: &str) -> TokenStream {
    code.parse().expect("it has no unbalanced delimiter")
}

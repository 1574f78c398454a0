//! Cuts a file into items and statements, and prints each: as plain lines if it can, or else
//! through prettyplease. No syntax tree is then larger than one such piece.

use proc_macro2::Delimiter::{Brace, Bracket, Parenthesis};
use proc_macro2::{Ident, Spacing};
use quote::quote;

use super::super::tree::Token::{self, Group, Literal, Punct, Word};
use super::line::{Line, Syntax};

/// What a piece is a part of.
#[derive(Clone, Copy, PartialEq)]
enum Parent {
    File,
    Impl,
    Function,
    Method,
}

impl Parent {
    /// How many levels its pieces are indented.
    fn depth(self) -> usize {
        match self {
            Self::File => 0,
            Self::Impl | Self::Function => 1,
            Self::Method => 2,
        }
    }
}

/// The text of `code`, with `import` as its first item.
pub fn file(import: &[Token], code: &[Token]) -> String {
    let is_inner_attribute =
        |tokens: &&[Token]| matches!(tokens, [Punct('#', _), Punct('!', _), Group(Bracket, _)]);
    let (attributes, code) =
        code.split_at(3 * code.chunks(3).take_while(is_inner_attribute).count());
    let mut text = String::new();
    if !attributes.is_empty() {
        pretty(&mut text, attributes, Parent::File);
    }
    for item in items(import).chain(items(code)) {
        piece(&mut text, item, Parent::File);
    }
    text
}

/// An item ends in `;`, or in braces after which no expression goes on.
fn items(code: &[Token]) -> impl Iterator<Item = &[Token]> {
    code.chunk_by(|token, next| match (token, next) {
        (Punct(';', _), _) | (Group(Brace, _), Punct('#', _)) => false,
        (Group(Brace, _), Word(word)) => word == "as" || word == "else",
        _ => true,
    })
}

fn piece(text: &mut String, code: &[Token], parent: Parent) {
    let start = text.len();
    let printed = match parent {
        Parent::File | Parent::Impl => item(text, code, parent),
        Parent::Function | Parent::Method => statement(text, code, parent.depth()),
    };
    if printed.is_none() {
        text.truncate(start);
        pretty(text, code, parent);
    }
}

/// prettyplease takes only whole files, so the piece gets a stand-in for its parent.
fn pretty(text: &mut String, code: &[Token], parent: Parent) {
    let file = match parent {
        Parent::File => quote!(#(#code)*),
        Parent::Impl => quote!(impl T { #(#code)* }),
        Parent::Function => quote!(fn f() { #(#code)* }),
        Parent::Method => quote!(impl T { fn f() { #(#code)* } }),
    };
    let file = syn::parse2(file).expect("every name in a model is valid Rust");
    let printed = prettyplease::unparse(&file);
    let mut lines = printed.split_inclusive('\n');
    for _ in 0..parent.depth() {
        lines.next();
        lines.next_back();
    }
    text.extend(lines);
}

// Each function from here on gives `None` for code that is not plain, and may have printed a part.

fn item(text: &mut String, code: &[Token], parent: Parent) -> Option<()> {
    let depth = parent.depth();
    match attributes(text, code, depth)? {
        [head @ .., Group(Brace, body)] if !body.is_empty() => {
            Line::new(text, depth).code(head, Syntax::Declaration)?.end(" {")?;
            block(text, head, body, parent)?;
            Line::new(text, depth).end("}")
        }
        [Word(name), Punct('!', _), Group(Parenthesis, arguments), Punct(';', _)] => {
            macro_call(text, name, arguments, depth)
        }
        code => Line::new(text, depth).code(code, Syntax::Declaration)?.end(""),
    }
}

/// On one line, or else with the arguments on a line of their own.
fn macro_call(text: &mut String, name: &Ident, arguments: &[Token], depth: usize) -> Option<()> {
    let start = text.len();
    let opening = format!("{name}!(");
    let line = Line::new(text, depth).opening(&opening).code(arguments, Syntax::Arguments)?;
    if line.end(");").is_some() {
        return Some(());
    }
    text.truncate(start);
    Line::new(text, depth).end(&opening)?;
    Line::new(text, depth + 1).code(arguments, Syntax::Arguments)?.end("")?;
    Line::new(text, depth).end(");")
}

/// What is between the braces of the item that starts with `head`.
fn block(text: &mut String, head: &[Token], body: &[Token], parent: Parent) -> Option<()> {
    let has = |word| head.iter().any(|token| token.is_word(word));
    if head.first()?.is_word("impl") {
        items(body).for_each(|member| piece(text, member, Parent::Impl));
    } else if has("fn") {
        let parent = if parent == Parent::Impl { Parent::Method } else { Parent::Function };
        for statement in body.split_inclusive(|token| token.is_punct(';')) {
            piece(text, statement, parent);
        }
    } else if has("struct") || has("enum") {
        for member in body.split(|token| token.is_punct(',')).filter(|it| !it.is_empty()) {
            let member = attributes(text, member, 1)?;
            Line::new(text, 1).code(member, Syntax::Declaration)?.end(",")?;
        }
    } else {
        return None;
    }
    Some(())
}

fn statement(text: &mut String, code: &[Token], depth: usize) -> Option<()> {
    // prettyplease adds the `;` that an assignment lacks.
    if !code.last()?.is_punct(';') && code.windows(2).any(ends_in_assignment) {
        return None;
    }
    Line::new(text, depth).code(code, Syntax::Expression)?.end("")
}

fn ends_in_assignment(pair: &[Token]) -> bool {
    match pair {
        [Punct('=' | '!' | '<' | '>', Spacing::Joint), _] => false,
        _ => matches!(pair, [_, Punct('=', Spacing::Alone)]),
    }
}

/// Prints the attributes at the start of `code`, and returns the rest.
fn attributes<'a>(text: &mut String, mut code: &'a [Token], depth: usize) -> Option<&'a [Token]> {
    while let [Punct('#', _), Group(Bracket, attribute), rest @ ..] = code {
        let line = Line::new(text, depth);
        match attribute.as_slice() {
            [Word(name), Punct('=', _), Literal(doc)] if name == "doc" => line.doc_comment(doc)?,
            [Word(_)] | [Word(_), Group(Parenthesis, _)] => {
                line.opening("#[").code(attribute, Syntax::Arguments)?.end("]")?
            }
            _ => return None,
        }
        code = rest;
    }
    Some(code)
}

//! One line of plain code, spaced as prettyplease would.
//!
//! It knows only the words and operators whose spaces follow from the token before them. For
//! anything else, and for a line that is too long, a method gives `None`.

use std::fmt::Write;

use proc_macro2::{Delimiter, Ident, Literal, Spacing};

use super::super::tree::Token;
use crate::model::is_keyword;

/// prettyplease breaks a line of more bytes than this.
const WIDTH: usize = 89;

#[derive(Clone, Copy, PartialEq)]
pub enum Syntax {
    /// A signature, a member or the like, in which `<` and `>` are brackets.
    Declaration,
    Expression,
    /// Of a macro or an attribute, which prettyplease spaces without parsing them.
    Arguments,
}

/// What the line ends in so far.
#[derive(Clone, Copy, PartialEq)]
enum Last {
    /// Something that the next token touches, such as `(` or `::`.
    Prefix,
    /// Something that a space follows, such as `,` or `+`.
    Separator,
    /// A name, a literal or a closing bracket.
    Operand,
}

pub struct Line<'a> {
    /// The file, whose last line this is.
    text: &'a mut String,
    start: usize,
    syntax: Syntax,
    last: Last,
    open_angles: usize,
}

impl<'a> Line<'a> {
    pub fn new(text: &'a mut String, depth: usize) -> Self {
        let start = text.len();
        (0..depth).for_each(|_| text.push_str("    "));
        Self { text, start, syntax: Syntax::Declaration, last: Last::Prefix, open_angles: 0 }
    }

    pub fn opening(self, opening: &str) -> Self {
        self.text.push_str(opening);
        self
    }

    pub fn code(mut self, code: &[Token], syntax: Syntax) -> Option<Self> {
        self.syntax = syntax;
        self.tokens(code)?;
        Some(self)
    }

    pub fn end(self, ending: &str) -> Option<()> {
        self.text.push_str(ending);
        let fits = self.text.len() - self.start <= WIDTH;
        self.text.push('\n');
        (fits && self.open_angles == 0).then_some(())
    }

    /// A whole line, of any length.
    pub fn doc_comment(self, doc: &Literal) -> Option<()> {
        let doc = string_value(doc)?;
        // What follows a line break would be code, and `////` is no doc comment.
        if doc.contains('\n') || doc.starts_with('/') {
            return None;
        }
        self.text.extend(["///", doc.trim_end_matches(' '), "\n"]);
        Some(())
    }

    fn tokens(&mut self, code: &[Token]) -> Option<()> {
        // An operator such as `<<` is a token for each character.
        let is_one_operator = |token: &Token, next: &Token| {
            matches!((token, next), (Token::Punct(_, Spacing::Joint), Token::Punct(..)))
        };
        for run in code.chunk_by(is_one_operator) {
            match run {
                [Token::Punct(..), ..] => self.operator(run)?,
                _ => self.token(&run[0])?,
            }
        }
        Some(())
    }

    fn token(&mut self, token: &Token) -> Option<()> {
        let is_call = matches!(token, Token::Group(..)) && self.last == Last::Operand;
        if self.last != Last::Prefix && !is_call {
            self.text.push(' ');
        }
        match token {
            Token::Word(word) => self.word(word),
            Token::Literal(literal) => {
                self.last = Last::Operand;
                write!(self.text, "{literal}").ok()
            }
            Token::Group(delimiter, inner) => self.group(*delimiter, inner),
            Token::Punct(..) => None,
        }
    }

    fn word(&mut self, word: &Ident) -> Option<()> {
        let start = self.text.len();
        write!(self.text, "{word}").ok()?;
        self.last = match (&self.text[start..], self.syntax) {
            ("as" | "let" | "mut", _) => Last::Separator,
            ("self" | "super" | "true" | "false", _) => Last::Operand,
            (
                "pub" | "crate" | "use" | "mod" | "const" | "struct" | "enum" | "impl" | "async"
                | "fn",
                Syntax::Declaration,
            ) => Last::Operand,
            (word, _) if is_keyword(word) => return None,
            _ => Last::Operand,
        };
        Some(())
    }

    fn group(&mut self, delimiter: Delimiter, inner: &[Token]) -> Option<()> {
        // prettyplease drops most trailing commas.
        if inner.last().is_some_and(|token| token.is_punct(',')) {
            return None;
        }
        let (open, close) = match delimiter {
            Delimiter::Parenthesis => ('(', ')'),
            Delimiter::Bracket => ('[', ']'),
            Delimiter::Brace if self.text.ends_with("::") && is_list_of_names(inner) => ('{', '}'),
            Delimiter::Brace | Delimiter::None => return None,
        };
        self.text.push(open);
        self.last = Last::Prefix;
        self.tokens(inner)?;
        self.text.push(close);
        self.last = Last::Operand;
        Some(())
    }

    fn operator(&mut self, run: &[Token]) -> Option<()> {
        use Syntax::{Arguments, Declaration, Expression};

        let follows_operand = self.last == Last::Operand;
        let follows_angle = self.text.ends_with('<');
        if self.last == Last::Separator {
            self.text.push(' ');
        }
        let start = self.text.len();
        for token in run {
            let Token::Punct(punct, _) = token else { return None };
            self.text.push(*punct);
        }
        self.last = match (&self.text[start..], self.syntax, follows_operand) {
            ("," | ";", _, true) | (":", Declaration, true) => Last::Separator,
            ("::", _, true) | (".", Expression, true) => Last::Prefix,
            ("&", Declaration | Expression, false) | ("!" | "-" | "*", Expression, false) => {
                Last::Prefix
            }
            ("'", Declaration, false) if follows_angle => Last::Prefix,
            ("<", Declaration, true) => {
                self.open_angles += 1;
                Last::Prefix
            }
            (">" | ">>", Declaration, true) => {
                self.open_angles = self.open_angles.checked_sub(run.len())?;
                Last::Operand
            }
            ("=", Declaration, true) if self.open_angles == 0 => {
                self.syntax = Expression;
                self.infix(start)
            }
            ("->", Declaration, true) | ("=" | "=>" | "|", Arguments, true) => self.infix(start),
            (
                "=" | "|=" | "&=" | "==" | "!=" | "<" | ">" | "<<" | ">>" | "&" | "|" | "^" | "&&"
                | "||" | "+" | "-" | "*" | "/" | "%",
                Expression,
                true,
            ) => self.infix(start),
            _ => return None,
        };
        Some(())
    }

    /// Gives the operator at `start` a space on both sides.
    fn infix(&mut self, start: usize) -> Last {
        self.text.insert(start, ' ');
        Last::Separator
    }
}

fn string_value(literal: &Literal) -> Option<String> {
    let mut text = literal.to_string();
    if text.starts_with('"') && !text.contains('\\') {
        text.pop();
        text.remove(0);
        return Some(text);
    }
    match syn::Lit::new(literal.clone()) {
        syn::Lit::Str(string) => Some(string.value()),
        _ => None,
    }
}

/// Such as `a, b` in an import. prettyplease drops the braces around a single name.
fn is_list_of_names(code: &[Token]) -> bool {
    let is_name = |name: &[Token]| matches!(name, [Token::Word(_)]);
    code.len() > 1 && code.split(|token| token.is_punct(',')).all(is_name)
}

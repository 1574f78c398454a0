//! Tokens in a form that can be read in place. Each reading of a `TokenStream` copies it.

use proc_macro2::{Delimiter, Group, Ident, Literal, Punct, Spacing, TokenStream, TokenTree};
use quote::{ToTokens, TokenStreamExt, quote};

pub enum Token {
    Word(Ident),
    Literal(Literal),
    Punct(char, Spacing),
    Group(Delimiter, Vec<Token>),
}

pub fn of(code: TokenStream) -> Vec<Token> {
    code.into_iter().map(Token::new).collect()
}

impl Token {
    fn new(token: TokenTree) -> Self {
        match token {
            TokenTree::Ident(word) => Self::Word(word),
            TokenTree::Literal(literal) => Self::Literal(literal),
            TokenTree::Punct(punct) => Self::Punct(punct.as_char(), punct.spacing()),
            TokenTree::Group(group) => {
                let (delimiter, inner) = (group.delimiter(), group.stream());
                // With the group gone, its tokens are moved and not copied.
                drop(group);
                Self::Group(delimiter, of(inner))
            }
        }
    }

    pub fn is_word(&self, wanted: &str) -> bool {
        matches!(self, Self::Word(word) if word == wanted)
    }

    pub fn is_punct(&self, wanted: char) -> bool {
        matches!(self, Self::Punct(punct, _) if *punct == wanted)
    }
}

impl ToTokens for Token {
    fn to_tokens(&self, code: &mut TokenStream) {
        match self {
            Self::Word(word) => word.to_tokens(code),
            Self::Literal(literal) => literal.to_tokens(code),
            Self::Punct(punct, spacing) => code.append(Punct::new(*punct, *spacing)),
            Self::Group(delimiter, inner) => {
                code.append(Group::new(*delimiter, quote!(#(#inner)*)))
            }
        }
    }
}

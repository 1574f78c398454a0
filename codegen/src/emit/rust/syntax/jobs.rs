//! Makes the files of a crate on several threads.
//!
//! Tokens cannot move between threads, so each job makes and prints its own.

use proc_macro2::TokenStream;
use rayon::prelude::*;

use super::print;
use crate::output::Files;

#[derive(Default)]
pub struct Jobs<'a>(Vec<Job<'a>>);

struct Job<'a> {
    /// The file's path without `.rs`.
    path: String,
    code: Box<dyn Fn() -> TokenStream + Sync + 'a>,
}

impl<'a> Jobs<'a> {
    pub fn add(&mut self, path: impl ToString, code: impl Fn() -> TokenStream + Sync + 'a) {
        self.0.push(Job { path: path.to_string(), code: Box::new(code) });
    }

    pub fn run(self) -> Files {
        self.0.par_iter().map(Job::run).collect()
    }
}

impl Job<'_> {
    fn run(&self) -> (String, String) {
        let depth = if self.path == "lib" { 0 } else { self.path.split('/').count() };
        (format!("{}.rs", self.path), print::file((self.code)(), depth))
    }
}

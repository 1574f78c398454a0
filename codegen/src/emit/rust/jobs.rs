//! Makes the files of a crate on several threads.
//!
//! Tokens cannot move between threads, so each job makes and prints its own.

use proc_macro2::TokenStream;
use rayon::prelude::*;

use super::print;
use crate::output::Files;

#[derive(Default)]
pub struct Jobs<'a> {
    /// They run one after the other on the calling thread. Some grow with the chip, and there they
    /// reuse the memory that reading the description has freed, which other threads cannot.
    whole_chip: Vec<Job<'a>>,
    small: Vec<Job<'a>>,
}

struct Job<'a> {
    /// The file's path without `.rs`.
    path: String,
    code: Box<dyn Fn() -> TokenStream + Send + 'a>,
}

impl<'a> Jobs<'a> {
    pub fn add(&mut self, path: impl ToString, code: impl Fn() -> TokenStream + Send + 'a) {
        self.whole_chip.push(Job { path: path.to_string(), code: Box::new(code) });
    }

    /// For the file of one register or enum, of which there may be thousands.
    pub fn add_small(&mut self, path: String, code: impl Fn() -> TokenStream + Send + 'a) {
        self.small.push(Job { path, code: Box::new(code) });
    }

    pub fn run(self) -> Files {
        let mut small_files = Files::new();
        let mut files: Files = rayon::in_place_scope(|scope| {
            scope.spawn(|_| small_files = self.small.into_par_iter().map(Job::run).collect());
            self.whole_chip.into_iter().map(Job::run).collect()
        });
        files.append(&mut small_files);
        files
    }
}

impl Job<'_> {
    fn run(self) -> (String, String) {
        let depth = if self.path == "lib" { 0 } else { self.path.split('/').count() };
        (self.path + ".rs", print::file((self.code)(), depth))
    }
}

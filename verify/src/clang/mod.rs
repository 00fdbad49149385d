//! Gets LLVM IR out of clang, wherever clang runs.

mod account;
mod adapt;
mod build;
mod command;
mod defines;
mod diagnostics;
mod foreign;
#[cfg(not(target_arch = "wasm32"))]
mod installed;
mod libraries;
mod permissive;
mod stand_ins;
mod syntax;
mod units;

pub(crate) use build::{Build, Compilation};
#[cfg(not(target_arch = "wasm32"))]
pub use installed::Installed;

pub struct Output {
    pub succeeded: bool,
    /// The file named `out` if clang wrote one, and otherwise its standard output.
    pub product: Vec<u8>,
    pub messages: String,
}

pub trait Clang {
    /// Runs clang in a folder that holds `files` and nothing else. It can read no other file.
    fn run(&mut self, arguments: &[String], files: &[(String, &[u8])]) -> Result<Output, String>;
}

//! Gets LLVM IR out of clang, wherever clang runs.

mod build;
mod diagnostics;
#[cfg(not(target_arch = "wasm32"))]
mod installed;
mod stand_ins;
mod units;

pub(crate) use build::{Build, Compilation};
#[cfg(not(target_arch = "wasm32"))]
pub use installed::Installed;

use crate::job::File;

pub struct Output {
    pub succeeded: bool,
    /// The file named `out` if clang wrote one, and otherwise its standard output.
    pub product: Vec<u8>,
    pub messages: String,
}

pub trait Clang {
    /// Runs clang in a folder that holds `files` and nothing else.
    fn run(&mut self, arguments: &[String], files: &[(String, &[u8])]) -> Result<Output, String>;

    /// One of the user's headers that is not among the files of the job. `beside` is the file that
    /// includes it, if its folder is to be looked in.
    fn find_header(&mut self, _name: &str, _beside: Option<&str>) -> Result<Option<File>, String> {
        Ok(None)
    }
}

//! Checks a user's own C or C++: clang's LLVM IR in, a verdict and a schedule out.
//!
//! `project` gathers the files that a build would. `source` and `clang` turn files into IR for a `board`, `ir` reads it into a `program`, and `run`
//! interprets that. `model` makes it steps for the scheduler. `ring` checks a ring through its
//! glue, which `guess` writes when the user has not. `whole` checks a whole program.
//! `explain` tells the result, and `repair` mends what it can.
#![forbid(unsafe_code)]

mod board;
mod causes;
mod check;
mod clang;
mod driver;
mod explain;
mod guess;
mod ir;
mod job;
mod model;
mod program;
mod project;
mod repair;
mod report;
mod ring;
mod run;
mod sentences;
mod source;
#[cfg(test)]
mod tests;
mod whole;

pub use board::{Board, Cpu};
pub use causes::UsualCause;
pub use check::verify;
#[cfg(not(target_arch = "wasm32"))]
pub use clang::Installed;
pub use clang::{Clang, Output};
pub use driver::Checked;
pub use explain::Stage;
pub use job::{File, Job, Progress, Role, Shortcuts};
pub use project::{
    Entry, MOST_FOLDER_BYTES, Memory, NotGathered, Project, Request, Store, gather, is_an_archive,
    is_worth_reading, libraries_for,
};
pub use report::{
    Change, Condition, Diagnostic, Exposure, ExposureKind, Fault, Finding, Library, MissingLibrary,
    Place, Repair, Report, Rule, Shared, Step, ThreeRuns, Verdict,
};
pub use sentences::Mark;
pub use source::{Language, MOST_SOURCE_BYTES, decode};

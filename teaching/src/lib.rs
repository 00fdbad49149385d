//! The course and the lessons, and how a run of it is shown.
#![forbid(unsafe_code)]

pub mod course;
pub mod lessons;
pub mod view;

//! Our own prose, and the terms in it.

pub mod bundles;
pub mod marker;
pub mod prose;
pub mod terms;

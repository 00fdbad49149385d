//! The small parts that every page is built from.

mod button;
pub mod hooks;
mod inputs;
mod markup;
mod sharing;
mod text_field;

pub use button::{Button, CopyButton, button};
pub use inputs::{file_picker, select, slider, switch};
pub use markup::{
    Scroller, alert, block, details, facts, link, next_step, progress_bar, status, tab, text, when,
};
pub use sharing::{Sharing, share_the_run};
pub use text_field::{TextField, commit_modifier};

//! Draws a [`Scene`](ringside_scene::Scene): the picture, the memory, the code, the sentence and the timeline.

mod bytes;
pub mod checking;
mod code;
mod layout;
mod memory;
mod picture;
mod placing;
mod port;
mod scheduler;
mod session;
mod spotlight;
pub mod syntax;
mod timeline;

pub use code::{LanguageSwitch, code_line, use_sheet};
pub use layout::Stage;
pub use scheduler::{Scheduler, move_button};
pub use session::{Action, Command, Schedule, Session};
pub use spotlight::Spotlight;

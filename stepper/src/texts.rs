//! Text that is there to be shown. A terminal has the listings built in. The page fetches them, and
//! its longer prose, when they are needed, and stocks them here.

use std::cell::RefCell;

/// In a bundle, it follows each name and each text.
const SEPARATOR: char = '\x1f';

thread_local! {
    static STOCK: RefCell<Vec<&'static str>> = const { RefCell::new(Vec::new()) };
}

/// A file's content, or in the page its path. [`text_file!`](crate::text_file) makes one.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TextFile(pub &'static str);

impl TextFile {
    pub const EMPTY: Self = Self("");

    pub fn text(self) -> &'static str {
        if cfg!(target_arch = "wasm32") { stocked(self.0) } else { self.0 }
    }
}

/// Takes a path as `include_str!` does. It must name the file's folder, since a bundle does.
#[macro_export]
macro_rules! text_file {
    ($path:expr) => {{
        #[cfg(target_arch = "wasm32")]
        let file = $crate::texts::TextFile($path);
        #[cfg(not(target_arch = "wasm32"))]
        let file = $crate::texts::TextFile(include_str!($path));
        file
    }};
}

pub fn stock(bundle: &'static str) {
    STOCK.with_borrow_mut(|stock| stock.extend(bundle.split_terminator(SEPARATOR)));
}

/// The text whose name, such as `/colour/plain.c`, ends this path. It is empty if none is in stock.
pub fn stocked(path: &str) -> &'static str {
    STOCK.with_borrow(|stock| {
        stock.chunks_exact(2).find(|entry| path.ends_with(entry[0])).map_or("", |entry| entry[1])
    })
}

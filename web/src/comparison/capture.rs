use ringside_board::trace::Reader;
use std::cell::RefCell;
use std::rc::Rc;

/// A reader that may still be growing. It is another capture whenever `revision` changes.
#[derive(Clone)]
pub struct Capture {
    pub reader: Rc<RefCell<Reader>>,
    pub revision: u32,
}

impl PartialEq for Capture {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.reader, &other.reader) && self.revision == other.revision
    }
}

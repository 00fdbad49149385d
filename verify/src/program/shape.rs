//! How a variable is built, as its debug information says.

use std::ops::Range;
use std::rc::Rc;

#[derive(Clone, Debug)]
pub enum Shape {
    Number,
    Signed,
    Float,
    Pointer,
    Array { element: Rc<Shape>, stride: u32, count: u32 },
    Struct(Rc<[(String, Range<u32>, Shape)]>),
}

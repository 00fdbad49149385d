use super::{Group, Lesson};

pub const LESSON: Lesson = Lesson::new(
    "baseline",
    Group::Ordering,
    "The good ring",
    "Nothing changes. Can any schedule break it?",
);

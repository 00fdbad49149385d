use super::{Group, Lesson, Level};

pub const LESSON: Lesson = Lesson::new(
    "baseline",
    Group::FirstSteps, Level::Easy,
    "The good ring",
    "Nothing changes. Can any schedule break it?",
);

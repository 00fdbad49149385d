use super::{Lesson, Level};

pub const LESSON: Lesson = Lesson::serial(
    "tx-tests-first",
    Level::Medium,
    "Wake it after every byte",
    "Main switches the UART's interrupt on, and the ISR switches it off.",
);

use super::{Machine, Place, Step};
use ringside_scheduler::Fault;

/// What a lesson shares, where that is neither a ring nor a counter. Only the lesson knows what
/// would harm it.
#[derive(Debug)]
pub struct Subject {
    /// The bytes that are drawn, and what each holds at the start.
    pub bytes: &'static [(Place, u8)],
    /// Each is given the machine just after the step.
    pub harm: fn(&Machine, &Step) -> Option<Fault>,
    /// What a harmless step means, in a sentence or none.
    pub remark: fn(&Machine, &Step) -> &'static str,
}

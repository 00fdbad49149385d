//! One step of a run, and the ways in which it can be told.

use ringside_scene::{Figure, LineMark, Scene};
use ringside_scheduler::Actor;
use ringside_stepper::{Hardware, Outcome, Place, Run, Step};

#[derive(Clone)]
pub struct Event {
    pub(super) actor: Actor,
    pub(super) sentence: String,
    /// The line that it ran, unless it ran a whole call at once.
    pub(super) code: Option<String>,
    pub(super) starts_a_call: bool,
    /// All that a call of main's has done, at its last step.
    pub(super) summary: Option<String>,
    /// It is one of a colour's three bytes.
    pub(super) byte: Option<(u8, String)>,
    pub(super) has_fault: bool,
    /// The names of the shared variables.
    pub(super) variables: Vec<String>,
}

impl Event {
    /// `scene` shows the latest step of `run`.
    pub fn new(run: &Run, scene: &Scene) -> Self {
        let (step, earlier) = run.past().split_last().expect("a step has been made");
        let previous = earlier.iter().rfind(|earlier| earlier.actor == step.actor);
        let mut lines = scene.code.panes.iter().flat_map(|pane| &pane.lines);
        let latest = lines.find(|line| line.mark == LineMark::Latest);
        Self {
            actor: step.actor,
            sentence: scene.sentence.clone(),
            code: latest.filter(|_| step.accesses.len() == 1).map(|line| line.text.trim().into()),
            starts_a_call: step.interrupted.is_some()
                || previous.is_none_or(|previous| previous.outcome.is_some()),
            summary: summary(step, run, scene),
            byte: byte_of_a_slot(step, scene),
            has_fault: scene.has_fault,
            variables: variables(scene),
        }
    }

    /// For a step that stands for all of its call, and so for no one line.
    pub fn of_a_whole_call(self) -> Self {
        Self { code: None, starts_a_call: true, ..self }
    }

    pub(super) fn without_remark(&self) -> Self {
        Self { sentence: self.deed().into(), ..self.clone() }
    }

    /// The first sentence. A second one says what follows from it.
    pub(super) fn deed(&self) -> &str {
        self.sentence.split_inclusive(". ").next().unwrap_or_default().trim_end()
    }
}

fn variables(scene: &Scene) -> Vec<String> {
    let mut names: Vec<_> = scene.variables.iter().map(|own| own.name.clone()).collect();
    match &scene.picture.figure {
        Figure::Ring(ring) => {
            // The DMA's marker is no variable.
            let indices = ring.pointers.iter().filter(|own| own.owner != Actor::Device);
            names.extend(indices.map(|own| own.name.clone()));
        }
        Figure::Bytes(rows) => names.extend(rows.iter().map(|own| own.name.clone())),
        Figure::Colour(_) | Figure::None => {}
    }
    names
}

fn summary(step: &Step, run: &Run, scene: &Scene) -> Option<String> {
    let is_a_colour = matches!(scene.picture.figure, Figure::Colour(_));
    let primes_the_pump = step.accesses.iter().any(|access| access.place == Place::UDRIE);
    match step.outcome.filter(|_| step.actor == Actor::Main)? {
        Outcome::Accepted(item) if is_a_colour => {
            Some(format!("Main writes all three bytes of {}.", item.colour_name()))
        }
        // Its stores are still in the store buffer.
        Outcome::Accepted(_) if run.setup().hardware == Hardware::TwoCores => None,
        Outcome::Accepted(item) if primes_the_pump => {
            Some(format!("Main puts item {item} in, and switches the UART's interrupt on."))
        }
        Outcome::Accepted(item) => Some(format!("Main puts item {item} in.")),
        Outcome::Took(taken) => Some(format!("Main takes item {} out.", taken.whole()?)),
        _ => None,
    }
}

/// Which byte, and the words for all three together.
fn byte_of_a_slot(step: &Step, scene: &Scene) -> Option<(u8, String)> {
    let ([access], Figure::Ring(_)) = (&step.accesses[..], &scene.picture.figure) else {
        return None;
    };
    let Place::Slot { index, byte: byte @ 0..3 } = access.place else { return None };
    let verb = if access.kind.is_store() { "writes" } else { "reads" };
    Some((byte, format!("Main {verb} all three bytes of slot {index}.")))
}

//! The run that did harm, played on the repaired program: the same interrupt comes, and has to wait.

use super::idiom::{turns_off, turns_on};
use crate::explain::Stage;
use crate::report::Report;
use crate::source::words;
use ringside_scene::{Activity, LineMark, Scene};
use ringside_scheduler::{Actor, Choice, decode, encode};

/// Each step draws a scene, and each scene plays the run from its start.
const MOST_STEPS: usize = 300;
/// For main to come to a lock, or to the end of one.
const MOST_STEPS_TO_A_SWITCH: usize = 60;
/// Enough to show what main does with the value.
const STEPS_AFTERWARDS: usize = 3;

struct Replay<'a> {
    stage: &'a mut Stage,
    choices: Vec<Choice>,
    scene: Scene,
    /// What main read from pins and clocks, the latest first.
    inputs: Vec<Choice>,
}

/// As a link writes it. `None` if the old run cannot be followed to a lock.
pub fn again(harmed: &Report, repaired: &mut Stage) -> Option<String> {
    let old = decode(&harmed.run)
        .ok()
        .filter(|old| old.len() <= MOST_STEPS.min(harmed.schedule.len()))?;
    let is_mains = |at: &usize| harmed.schedule[*at].actor == "main";
    let culprit = harmed.schedule.iter().position(|step| step.culprit).unwrap_or(old.len());
    let closing = (0..old.len()).filter(is_mains).rfind(|&at| at <= culprit)?;
    // The interrupt that does the harm is the culprit, or else the last one before it.
    let end = if closing == culprit {
        (0..closing).rfind(|at| !is_mains(at))? + 1
    } else {
        old.len().min(culprit + 1)
    };
    let start = (0..end).rfind(is_mains)? + 1;

    let inputs = (0..old.len()).rev().filter(is_mains).map(|at| old[at]);
    let inputs = inputs.filter(|choice| matches!(choice, Choice::Input(_))).collect();
    let scene = repaired.scene(&[], 0);
    let mut replay = Replay { stage: repaired, choices: Vec::new(), scene, inputs };
    // Main's last step before the interrupt is the first that the lock takes in.
    for (step, &choice) in harmed.schedule.iter().zip(&old).take(start - 1) {
        if step.actor != "main" {
            replay.interrupt(choice)?;
        } else if !step.place.source.as_deref().is_some_and(is_a_switch) {
            replay.step_main_until(|scene| !latest_line(scene).is_some_and(is_a_switch))?;
        }
    }
    if !is_masking(&replay.scene) {
        replay.step_main_until(is_masking)?;
    }
    old[start..end].iter().try_for_each(|&choice| replay.interrupt(choice))?;
    (0..STEPS_AFTERWARDS).map_while(|_| replay.step_main()).count();
    (!replay.scene.has_fault).then(|| encode(&replay.choices))
}

impl Replay<'_> {
    fn choose(&mut self, choice: Choice) -> Option<()> {
        let longer = [&self.choices[..], &[choice]].concat();
        let scene = self.stage.scene(&longer, longer.len());
        (scene.timeline.total == longer.len()).then(|| (self.choices, self.scene) = (longer, scene))
    }

    fn step_main(&mut self) -> Option<()> {
        let wants_input =
            self.scene.moves.iter().any(|offered| matches!(offered.choice, Choice::Input(_)));
        let input = if wants_input { self.inputs.pop() } else { None };
        input
            .and_then(|input| self.choose(input))
            .or_else(|| self.choose(Choice::Main))
            .or_else(|| self.choose(Choice::Input(0)))
    }

    fn step_main_until(&mut self, is_there: impl Fn(&Scene) -> bool) -> Option<()> {
        for _ in 0..MOST_STEPS_TO_A_SWITCH {
            self.step_main()?;
            if is_there(&self.scene) {
                return Some(());
            }
        }
        None
    }

    /// As soon as main lets it in.
    fn interrupt(&mut self, choice: Choice) -> Option<()> {
        for _ in 0..MOST_STEPS_TO_A_SWITCH {
            if self.choose(choice).is_some() {
                return Some(());
            }
            self.step_main()?;
        }
        None
    }
}

fn is_masking(scene: &Scene) -> bool {
    scene
        .picture
        .badges
        .iter()
        .any(|badge| badge.actor == Actor::Main && badge.activity == Activity::Masking)
}

fn latest_line(scene: &Scene) -> Option<&str> {
    let mut lines = scene.code.panes.iter().flat_map(|pane| &pane.lines);
    lines.find(|line| line.mark == LineMark::Latest).map(|line| &*line.text)
}

/// The two programs differ by the steps on such lines.
fn is_a_switch(line: &str) -> bool {
    words(line).any(|word| {
        turns_off(word) || turns_on(word) || word == "SREG" || word.ends_with("PRIMASK")
    })
}

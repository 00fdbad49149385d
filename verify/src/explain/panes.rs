//! Chooses which of the user's lines to show for each context, and marks those that run.

use super::Told;
use crate::model::{Event, Machine, Played};
use crate::program::{Location, Program};
use crate::source::Tree;
use ringside_scene::{Code, Line, LineMark, Pane};
use ringside_scheduler::Actor;
use std::rc::Rc;

/// A function longer than this is shown only round the lines that ran.
const REACH: usize = 14;

/// Each row as a file, a line number and its text. Number 0 is a row of our own.
type Row = (Rc<str>, u32, String);

pub struct Panes(Vec<(Actor, Vec<Row>)>);

impl Panes {
    /// Each context is shown the lines of its own events, and of its steps in the run.
    pub fn new<N>(
        tree: &Tree,
        program: &Program,
        contexts: Vec<(Actor, Vec<Event>)>,
        played: &[Played<N>],
    ) -> Self {
        let pane = |(actor, events): (Actor, Vec<Event>)| {
            let steps = || played.iter().filter(|step| step.actor == actor);
            let is_told = |event: &&Event| {
                event.is_visible || event.access().is_some() && actor != Actor::Main
            };
            let told = steps()
                .flat_map(|step| &step.events)
                .filter(is_told)
                .chain(events.iter().filter(|own| own.is_visible || own.access().is_some()));
            let ran: Vec<_> = told
                .filter_map(|event| event.location.clone())
                .chain(steps().filter_map(|step| step.location(program)))
                .collect();
            (actor, rows(tree, &ran))
        };
        Self(contexts.into_iter().map(pane).collect())
    }

    pub fn code<H: Told>(
        &self,
        machine: &Machine<H>,
        past: &[Played<H::Notes>],
        note: impl Fn(Actor) -> String,
    ) -> Code {
        let pane = |(actor, rows): &(Actor, Vec<Row>)| {
            let latest = past.last().filter(|step| step.actor == *actor);
            let is_under_way =
                past.last().is_some_and(|last| last.after.world.chip.cpu.stack().contains(actor));
            let paused = past.iter().rfind(|step| step.actor == *actor).filter(|_| is_under_way);
            let marked = [(paused, LineMark::Paused), (latest, LineMark::Latest)]
                .map(|(step, mark)| (step.and_then(|step| step.location(&machine.program)), mark));
            let ran = latest
                .into_iter()
                .flat_map(|step| &step.events)
                .map(|event| (event.location.clone(), LineMark::Ran));
            let marks: Vec<_> =
                ran.chain(marked).filter_map(|(location, mark)| Some((location?, mark))).collect();
            let line = |(file, number, text): &Row| {
                let mark = marks
                    .iter()
                    .rfind(|(at, _)| (&at.file, at.line) == (file, *number))
                    .map_or(LineMark::None, |found| found.1);
                Line {
                    text: text.clone(),
                    number: Some(*number).filter(|&number| number > 0),
                    mark,
                    is_changed: false,
                }
            };
            Pane {
                actor: *actor,
                title: machine.harness.name(*actor),
                note: note(*actor),
                lines: rows.iter().map(line).collect(),
            }
        };
        Code { shared: Vec::new(), panes: self.0.iter().map(pane).collect(), file: String::new() }
    }
}

fn rows(tree: &Tree, ran: &[Location]) -> Vec<Row> {
    let mut files: Vec<_> = ran.iter().map(|location| location.file.clone()).collect();
    files.sort();
    files.dedup();
    let mut rows = Vec::new();
    for file in &files {
        let lines: Vec<_> = tree.lines(file).collect();
        let mut is_shown = vec![false; lines.len()];
        for at in ran
            .iter()
            .filter(|location| location.file == *file)
            .map(|location| location.line as usize - 1)
        {
            is_shown.get_mut(function_around(&lines, at)).unwrap_or_default().fill(true);
        }
        rows.extend((files.len() > 1).then(|| (file.clone(), 0, format!("// {file}"))));
        let shown = (1..).zip(lines).zip(is_shown).filter(|row| row.1);
        rows.extend(shown.map(|((number, text), _)| (file.clone(), number, text.to_owned())));
    }
    rows
}

/// Goes by the layout: a function's first line has a parenthesis, and starts with no keyword of a statement.
fn function_around(lines: &[&str], at: usize) -> std::ops::Range<usize> {
    const STATEMENTS: [&str; 8] =
        ["if", "else", "while", "for", "do", "switch", "return", "ATOMIC_BLOCK"];
    let opens = |number: &usize| {
        let line = lines.get(*number).map_or("", |line| line.trim());
        let first =
            line.split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap_or_default();
        let has_body =
            line.contains('{') || lines.get(number + 1).is_some_and(|next| next.trim() == "{");
        line.contains('(') && has_body && !first.is_empty() && !STATEMENTS.contains(&first)
    };
    let Some(first) = (at.saturating_sub(2 * REACH)..=at).rfind(opens) else {
        return at.saturating_sub(2)..lines.len().min(at + 3);
    };
    let mut depth = 0;
    let closes = |number: &usize| {
        depth +=
            lines[*number].matches('{').count() as i32 - lines[*number].matches('}').count() as i32;
        depth <= 0 && *number >= at && lines[*number].contains('}')
    };
    let end = lines.len().min(at + REACH);
    first..(first..end).find(closes).map_or(end, |last| last + 1)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_pane_shows_the_whole_function_round_a_line_and_no_other() {
        let source = "int n;\nvoid count() {\n  if (n < 9) {\n    n++;\n  }\n}\nISR(INT0_vect)\n{\n  n = 0;\n}\nint m;";
        let lines: Vec<_> = source.lines().collect();
        assert_eq!(function_around(&lines, 3), 1..6);
        assert_eq!(function_around(&lines, 8), 6..10);
    }

    #[test]
    fn a_long_function_is_shown_only_near_the_line() {
        let lines = [vec!["void loop() {"], vec!["  work();"; 99], vec!["}"]].concat();
        assert_eq!(function_around(&lines, 2), 0..2 + REACH);
        assert_eq!(function_around(&lines, 50), 48..53);
    }
}

use super::naming::Naming;
use ringside_scene::{Code, Line, LineMark, Pane};
use ringside_scheduler::Actor;
use ringside_stepper::listing::{Block, Change, Language, Listing, changes};
use ringside_stepper::{Duty, GOOD, Hardware, Layout, Part, Run, Setup};

/// A set-up's code, laid out once in one language. Only its marks change from step to step.
pub struct Sheet {
    pub(super) naming: Naming,
    listing: Listing,
    language: Language,
    unmarked: Code,
    /// For each pane, the function and the line in it that each row shows.
    origins: Vec<Vec<(&'static str, usize)>>,
}

impl Sheet {
    pub fn new(setup: &Setup, language: Language, naming: Naming) -> Self {
        let listing = Listing::new(setup);
        let good = Listing::new(&Setup { program: &GOOD, ..*setup });
        let differences = match setup.program.layout {
            Layout::Single => Vec::new(),
            _ if setup.hardware == Hardware::Receiver || setup.program.cast.is_some() => Vec::new(),
            _ => changes(&good, &listing, language).concat(),
        };
        // The diff borrows its lines from the listing, so equal lines elsewhere are not mistaken.
        let is_changed = |line: &str| {
            differences
                .iter()
                .any(|&(change, own)| change == Change::Added && std::ptr::eq(own, line))
        };
        let blocks = listing.blocks(language);
        let cast = setup.cast();
        let mut origins = vec![Vec::new(); cast.parts.len()];
        let panes = cast
            .actors()
            .zip(&mut origins)
            .map(|((actor, part), origins)| {
                let other = cast.other_call.as_ref().filter(|_| actor == Actor::Main);
                let mut lines = Vec::new();
                for block in [part].into_iter().chain(other).flat_map(|part| run_by(blocks, part)) {
                    for (number, text) in folded(block, language) {
                        origins.push((block.name, number));
                        let is_changed = is_changed(&block.lines[number]);
                        lines.push(Line {
                            text: naming.apply(&text),
                            number: None,
                            mark: LineMark::None,
                            is_changed,
                        });
                    }
                }
                let note = match (setup.program.layout, part.duty.produces()) {
                    _ if !part.note.is_empty() => part.note,
                    (Layout::Single, true) if setup.program.cast.is_some() => "counts",
                    (Layout::Single, false) if setup.program.cast.is_some() => "reads the count",
                    (Layout::Single, true) => "called by loop()",
                    (Layout::Single, false) if setup.hardware.is_serial() => "none is used",
                    (Layout::Single, false) => "called by the timer",
                    (_, true) => "producer",
                    (_, false) if part.duty.consumes() => "consumer",
                    (_, false) if matches!(part.duty, Duty::Rest) => "does nothing here",
                    (_, false) => "only looks",
                };
                Pane { actor, title: title(part), note: note.into(), lines }
            })
            .collect();
        let shared =
            blocks.iter().filter(|block| block.is_variables()).flat_map(|block| &block.lines);
        let shared = shared.map(|line| naming.apply(line)).collect();
        let unmarked = Code { shared, panes, file: naming.apply(&listing.file(language)) };
        Self { naming, listing, language, unmarked, origins }
    }

    pub(super) fn code(&self, run: &Run) -> Code {
        let mut code = self.unmarked.clone();
        let machine = run.machine();
        let stack = machine.chip().cpu.stack();
        let paused = stack.into_iter().zip(machine.threads());
        let paused = paused
            .filter_map(|(actor, thread)| Some((actor, thread.done.last()?, LineMark::Paused)));
        let ran = run.past().last().into_iter().flat_map(|step| {
            let latest = step.accesses.last().map(|access| (step.actor, access, LineMark::Latest));
            step.accesses.iter().map(|access| (step.actor, access, LineMark::Ran)).chain(latest)
        });
        for (actor, access, mark) in paused.chain(ran) {
            // What leaves a store buffer was main's.
            let (pane, origin) =
                (actor.context().unwrap_or(0), self.listing.locate(access, self.language));
            if let Some(row) = self.origins[pane].iter().position(|&own| Some(own) == origin) {
                code.panes[pane].lines[row].mark = mark;
            }
        }
        code
    }
}

fn title(part: &Part) -> String {
    match part.title.strip_prefix("The ") {
        Some(rest) => rest[..1].to_ascii_uppercase() + &rest[1..],
        None => part.name.into(),
    }
}

/// One context's functions, callers first, and then the helpers that they call.
fn run_by<'a>(blocks: &'a [Block], part: &Part) -> Vec<&'a Block> {
    if !matches!(part.duty, Duty::Produce | Duty::Consume) || !part.entry.is_empty() {
        return Block::reached_from(blocks, part.entry);
    }
    let produces = part.duty.produces();
    let own = || {
        blocks.iter().rev().filter(|block| block.is_operation() && block.is_producers() == produces)
    };
    let is_called = |helper: &&Block| {
        helper.is_helper()
            && own().flat_map(|block| &block.lines).any(|line| line.contains(helper.name))
    };
    own().chain(blocks.iter().filter(is_called)).collect()
}

/// A block's numbered lines, with a Rust signature cut down to the function's name.
fn folded(block: &Block, language: Language) -> Vec<(usize, String)> {
    let mut lines: Vec<_> = block.lines.iter().cloned().enumerate().collect();
    if language == Language::Rust {
        let opens = block.lines.iter().position(|line| line.ends_with('{')).unwrap_or(0);
        lines.splice(..=opens, [(0, format!("pub fn {}(…) {{", block.name))]);
    }
    lines
}

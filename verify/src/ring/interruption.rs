//! One call of main's, cut in two by the ISR, and the shapes of fault that such a cut can show.

use super::{Design, Machine, Played, State};
use crate::explain::value_in;
use crate::job::Role;
use crate::model::{Event, What};
use crate::program::Named;
use ringside_scheduler::Choice;

/// How many steps main is run on for, to see what its call would have gone on to do.
const LOOK_AHEAD: usize = 60;

pub struct Finding {
    pub lesson: Option<&'static str>,
    pub text: String,
}

pub struct Interruption {
    pub mains_last_step: usize,
    /// Main's call so far, each event with its step, the latest first.
    before: Vec<(usize, Event)>,
    /// All that the ISR did before main went on.
    isr: Vec<Event>,
    /// The rest of main's call, as far as the schedule has it.
    since: Vec<(usize, Event)>,
    /// What main would have gone on to do with no interrupt.
    intended: Vec<Event>,
    is_inside_an_access: bool,
    /// The ring after two items have gone in, and after they have come out.
    samples: [State; 2],
}

/// Gives the step of main's that is at fault.
type Shape = fn(&Machine, &Interruption) -> Option<(usize, Finding)>;

pub const SHAPES: [Shape; 5] = [lost_update, torn_index, stored_twice, index_first, late_start];

fn ends_a_call(event: &Event) -> bool {
    matches!(event.what, What::Accepted(_) | What::Refused | What::Flushed)
        || matches!(event.what, What::Delivered(_)) && event.location.is_none()
}

impl Interruption {
    /// The latest first.
    pub fn all(machine: &mut Machine, reset: &State, played: &[Played]) -> Vec<Self> {
        let mut filled = reset.clone();
        let _ = machine.fill(&mut filled, 2);
        let mut drained = filled.clone();
        let _ = machine.drain(&mut drained, 2);
        let mains = |range: std::ops::Range<usize>| {
            range
                .filter(|&at| played[at].is_mains())
                .flat_map(|at| played[at].events.iter().map(move |event| (at, event.clone())))
        };
        let cuts = (1..played.len())
            .rev()
            .filter(|&at| played[at - 1].is_mains() && !played[at].is_mains());
        let cut = |at: usize| {
            let resumes =
                (at..played.len()).find(|&later| played[later].is_mains()).unwrap_or(played.len());
            let mut state = played[at - 1].after.clone();
            state.world.chip.devices.transmitter.interrupt_enabled = false;
            let ahead = machine
                .play(&state, &[Choice::Main; LOOK_AHEAD])
                .into_iter()
                .flat_map(|step| step.events);
            Self {
                mains_last_step: at - 1,
                before: mains(0..at).rev().take_while(|own| !ends_a_call(&own.1)).collect(),
                isr: played[at..resumes].iter().flat_map(|step| step.events.clone()).collect(),
                since: mains(resumes..played.len())
                    .take_while(|own| !ends_a_call(&own.1))
                    .collect(),
                intended: ahead.take_while(|event| !ends_a_call(event)).collect(),
                is_inside_an_access: !state.world.splits.is_empty(),
                samples: [filled.clone(), drained.clone()],
            }
        };
        cuts.map(cut).filter(|own| own.before.iter().any(|before| before.1.is_visible)).collect()
    }

    fn isr_touches(&self, named: &Named) -> bool {
        self.isr
            .iter()
            .any(|event| event.access().is_some_and(|access| named.addresses.contains(&access.0)))
    }

    /// The index that main stored last, and the step in which it did.
    fn published(&self, machine: &Machine) -> Option<(usize, Named)> {
        let changed = self.before.iter().filter(|own| own.1.is_visible && own.1.changes());
        changed
            .filter_map(|(step, event)| Some((*step, variable(machine, event, true)?)))
            .find(|own| self.isr_touches(&own.1))
    }
}

/// The variable, other than a slot, that an event loads or stores.
fn variable(machine: &Machine, event: &Event, stores: bool) -> Option<Named> {
    let What::Access { address, is_store, value, .. } = event.what else { return None };
    let named =
        machine.layout().name(address).filter(|_| is_store == stores && !value.has_tags())?;
    named
        .array
        .as_ref()
        .is_none_or(|array| (array.count as usize) < machine.harness.capacity)
        .then_some(named)
}

fn lesson(id: &'static str, text: String) -> Finding {
    Finding { lesson: Some(id), text }
}

/// Main loads a number, the ISR changes it, and main then stores it without looking again.
fn lost_update(machine: &Machine, cut: &Interruption) -> Option<(usize, Finding)> {
    let is_loaded = |named: &Named| {
        cut.before.iter().any(|own| variable(machine, &own.1, false).as_ref() == Some(named))
    };
    let counts = |named: &Named| {
        named.is_pointer || cut.samples.iter().any(|state| value_in(machine, named, state).bits > 1)
    };
    let overwriting = |named: &Named| {
        let (step, next) = cut
            .since
            .iter()
            .find(|own| own.1.access().is_some_and(|access| named.addresses.contains(&access.0)))?;
        next.changes().then_some(*step)
    };
    let changed = cut
        .isr
        .iter()
        .filter(|event| event.changes())
        .filter_map(|event| variable(machine, event, true));
    let (step, named) = changed
        .filter(|named| is_loaded(named) && counts(named))
        .find_map(|named| Some((overwriting(&named)?, named)))?;
    let (id, advice) = match machine.role() {
        _ if machine.harness.design == Design::OverwritesOldest => {
            ("drop-oldest", "A ring that overwrites needs interrupts off around main's whole call.")
        }
        Role::Tx => (
            "tx-primed-by-main",
            "Leave taking bytes out to the ISR, or do it with interrupts off.",
        ),
        _ => (
            "shared-count",
            "Give each variable one writer, or have main update it with interrupts off.",
        ),
    };
    let text = format!(
        "Both sides store {}. The interrupt changes it after main has loaded it, and main's store then wipes that change out. {advice}",
        named.name
    );
    Some((step, lesson(id, text)))
}

fn torn_index(machine: &Machine, cut: &Interruption) -> Option<(usize, Finding)> {
    let (step, part) =
        cut.before.iter().find(|own| own.1.is_visible).filter(|_| cut.is_inside_an_access)?;
    let (_, is_store) = part.access()?;
    let named = variable(machine, part, is_store).filter(|named| cut.isr_touches(named))?;
    let (name, size, verb) =
        (&named.name, named.addresses.clone().count(), if is_store { "store" } else { "load" });
    let why = match machine.setting.cpu {
        crate::Cpu::CortexM if size <= 4 => format!(
            "{name} is packed, or not aligned, so a Cortex-M0 has to {verb} it byte by byte."
        ),
        _ => format!("{name} is {size} bytes wide, and this CPU cannot {verb} it in one piece."),
    };
    let placing = match named.is_pointer {
        true => {
            " A pointer tears only where its array crosses a multiple of 256. The linker may put it there, so the check does."
        }
        false => "",
    };
    let text = format!(
        "{why} The interrupt comes between the parts.{placing} Use an index that fits in one access, or turn interrupts off around this one."
    );
    Some((*step, lesson("wide-index", text)))
}

fn stored_twice(machine: &Machine, cut: &Interruption) -> Option<(usize, Finding)> {
    let (step, named) = cut.published(machine).filter(|_| !cut.is_inside_an_access)?;
    cut.intended.iter().any(|event| event.changes() && variable(machine, event, true).as_ref() == Some(&named)).then(|| {
        let text = format!("Main stores {} twice, and the interrupt sees the value in between. Work out the final value in a local variable, and store it once.", named.name);
        (step, lesson("wrap-in-place", text))
    })
}

/// Main has moved its index, and the ISR has gone into a slot that main had not finished with.
fn index_first(machine: &Machine, cut: &Interruption) -> Option<(usize, Finding)> {
    let produces = machine.role().main_produces();
    let is_contested = |event: &Event| match event.what {
        What::Access { address, value, is_store, .. }
            if value.has_tags() && is_store == produces =>
        {
            cut.isr.iter().any(|other| other.access() == Some((address, !produces)))
        }
        _ => false,
    };
    let flags = cut.before.iter().filter(|own| {
        own.1.is_visible
            && own.1.changes()
            && matches!(own.1.what, What::Access { value, .. } if !value.has_tags())
    });
    let (step, named) = flags
        .filter_map(|(step, event)| Some((*step, machine.layout().name(event.access()?.0)?)))
        .find(|own| cut.isr_touches(&own.1))?;
    let name = named.name;
    cut.intended.iter().any(is_contested).then(|| match produces {
        true => (step, lesson("publish-early", format!("{name} is stored before the item is in its slot. Fill the slot first, and keep the compiler to that order with volatile or a barrier."))),
        false => (step, lesson("release-early-no-spare", format!("{name} is stored before the item has been read from its slot. Read the slot first, and keep the compiler to that order with volatile or a barrier."))),
    })
}

fn late_start(machine: &Machine, cut: &Interruption) -> Option<(usize, Finding)> {
    let usart = machine.harness.usart.filter(|_| machine.role() == Role::Tx)?;
    let writes = |event: &Event, register: u64| matches!(event.what, What::Register { address, is_store: true, .. } if address == register);
    let stops = cut.isr.iter().any(|event| writes(event, usart.control));
    let (step, _) = cut.since.iter().find(|own| writes(&own.1, usart.control))?;
    let (_, named) = cut
        .published(machine)
        .filter(|_| stops && !cut.since.iter().any(|own| writes(&own.1, usart.data)))?;
    let text = format!(
        "The ISR sends the byte as soon as {} has moved, and switches itself off. Main then switches it on with nothing to send. Have the ISR test for an empty ring first.",
        named.name
    );
    Some((*step, lesson("tx-resend", text)))
}

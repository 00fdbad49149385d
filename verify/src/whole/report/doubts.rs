//! Why there is no verdict, and what to do next.

use super::account::Doubt;
use super::names::{Names, sentence};
use crate::job::Job;
use crate::report::Refusal;
use crate::whole::case::Thing;
use crate::whole::chip::{Handler, Source};
use crate::whole::inventory::{Form, Gap, Inventory, NodeId, Place, hooks};
use crate::whole::known::Call;
use crate::whole::rules::{Obstacle, Window};
use crate::whole::witness::SlotHarm;

const ADD_THE_LIBRARY: &str = "Add that library's source files, and check again.";
const LOCK_IT: &str =
    "If you do that with interrupts off, it is safe by a rule and needs no search.";

/// Why tasks put the program out of reach, if they do.
pub fn task_trouble(inventory: &Inventory) -> Option<String> {
    const RULE: &str = "Tasks and a second core are not modelled, and the rules for one core do not hold for them.";
    let (handlers, layout) = (&inventory.handlers, &inventory.facts.program.layout);
    let tasks = handlers.those(|handler| handler.source == Source::Task);
    let variables = inventory
        .by_place
        .keys()
        .filter(|&&place| inventory.is_declared(place) || matches!(place, Place::Heap(_)));
    let shared = variables.copied().find_map(|place| {
        let (number, task) = handlers.members(inventory.users(place) & tasks).next()?;
        let mut accesses = inventory
            .accesses_to(place)
            .map(|(_, access)| access)
            .filter(|access| access.form != Form::Opaque);
        let has_another_user = accesses.clone().any(|access| access.handler() != Some(number));
        (has_another_user && accesses.any(|access| access.is_store)).then_some(())?;
        let name = if let Place::Global(object) = place {
            format!("`{}`", layout.objects[object].name)
        } else {
            "Something".into()
        };
        Some(format!("{name} is shared with {}(), which runs as a task. {RULE}", task.name))
    });
    let starts_an_rtos = inventory.calls.values().any(|(_, call)| *call == Call::StartsScheduler);
    shared.or(starts_an_rtos.then(|| format!("The program starts an RTOS. {RULE}")))
}

fn doubt(why: String, next: &str) -> Doubt {
    Doubt { thing: None, why, next: next.into(), between: None }
}

impl Names<'_> {
    fn doubt_about(
        self,
        place: Place,
        why: String,
        next: &str,
        nodes: Option<[NodeId; 2]>,
    ) -> Doubt {
        Doubt {
            thing: Some(self.thing(place)),
            between: nodes.map(|nodes| nodes.map(|node| self.at(node))),
            ..doubt(sentence(&why), next)
        }
    }

    fn unproved(self, thing: &Thing, job: &Job) -> (&'static str, &'static str) {
        match thing.met_its_limit {
            true if job.max_states.is_some() || job.max_seconds.is_some() => {
                ("the search met its limit", " Or give the search a higher limit.")
            }
            true => ("the search met its limit", ""),
            false => ("the search could not rule it out", ""),
        }
    }

    pub fn open_window(self, thing: &Thing, window: &Window, job: &Job) -> Doubt {
        let (nodes, name) = (window.nodes(self.inventory), self.part(window.accesses[0]));
        let (reason, more) = self.unproved(thing, job);
        let why = format!(
            "{} may come {}, while {name} is in use. No run showed harm from that, but {reason}.",
            self.handlers(window.intruders),
            self.span(nodes)
        );
        self.doubt_about(
            thing.assessment.place,
            why,
            &format!("Look at how {} uses {name}. {LOCK_IT}{more}", self.line(nodes[0])),
            Some(nodes),
        )
    }

    pub fn open_queue(self, thing: &Thing, job: &Job) -> Doubt {
        let (place, (reason, more)) = (thing.assessment.place, self.unproved(thing, job));
        let why =
            format!("No run lost or repeated an item of {}, but {reason}.", self.quoted(place));
        self.doubt_about(
            place,
            why,
            &format!(
                "Put the ring's own code in a file by itself, and check that as a ring.{more}"
            ),
            None,
        )
    }

    pub fn supposed_harm(self, place: Place, harm: &SlotHarm) -> Doubt {
        let why = format!(
            "One run does harm, but that run leans on code that is not here. {}",
            harm.fault
        );
        let between = Some([self.at_site(harm.site), self.at_site(harm.site)]);
        Doubt {
            between,
            ..self.doubt_about(
                place,
                why,
                "Add the source files of the libraries that it uses, and check again.",
                None,
            )
        }
    }

    pub fn obstacle(self, place: Place, obstacle: Obstacle) -> Doubt {
        let name = self.quoted(place);
        match obstacle {
            Obstacle::AbsentCode(node) if self.inventory.call_at(node).is_none() => {
                let why = format!(
                    "{} passes the address of {name} to the `...` of a function, where it cannot be followed.",
                    self.line(node)
                );
                let next = "Copy it with interrupts off, and pass the copy.";
                self.doubt_about(place, why, next, Some([node; 2]))
            }
            Obstacle::AbsentCode(node) => {
                let why = format!(
                    "{} at {} works on {name}, which is used on both sides, and its code is not here.",
                    self.callee(node),
                    self.line(node)
                );
                Doubt {
                    why,
                    ..self.doubt_about(place, String::new(), ADD_THE_LIBRARY, Some([node; 2]))
                }
            }
            Obstacle::InCallback(handler) => {
                let why = format!(
                    "{name} is used by {}(), which a library calls at a time that is not known.",
                    self.inventory.handlers.all[handler].name
                );
                self.doubt_about(
                    place,
                    why,
                    &format!("{ADD_THE_LIBRARY} Or use {name} there with interrupts off."),
                    None,
                )
            }
            Obstacle::OutOfTime => self.doubt_about(
                place,
                "The check met its limit of time.".into(),
                "Give it more time with --max-seconds, or check a smaller copy.",
                None,
            ),
            Obstacle::Hardware => {
                let why = format!("The hardware fills {name} in a way that is not modelled.");
                self.doubt_about(place, why, "Check in the chip's manual that the code reads only the part that the hardware has finished with.", None)
            }
        }
    }

    /// What keeps the whole program from being accounted for.
    pub fn doubts_about_the_whole(self) -> Result<Vec<Doubt>, Refusal> {
        let (inventory, mut doubts) = (self.inventory, Vec::new());
        match &inventory.gap {
            Some((node, Gap::NotModelled(what))) => {
                return Err(Refusal { location: inventory.location(*node), ..format!("The code uses {what}, which Ringside does not model.").into() });
            }
            Some((node, Gap::Null)) => doubts.push(doubt(
                sentence(&format!("{} goes through a pointer that is not seen to be given a value.", self.line(*node))),
                "Add the file that sets that pointer, and check again.",
            )),
            Some((_, Gap::TooLarge)) => doubts.push(doubt("The program is too large to account for within the limits.".into(), "Check a copy that has only the handlers, and the code that shares something with them.")),
            None => {}
        }
        if self.case.is_hunted_in_part && inventory.gap.is_none() {
            doubts.push(doubt(
                "The check met its limit of time before it had looked for hangs and overruns."
                    .into(),
                "Give it more time with --max-seconds.",
            ));
        }
        if inventory.handlers.is_overfull {
            doubts.push(doubt(
                "The program has more handlers than Ringside has room for.".into(),
                "Check a copy that has only some of them.",
            ));
        }
        let is_an_interrupt =
            |handler: &Handler| !matches!(handler.source, Source::Polled | Source::Task);
        if inventory.facts.lacks_a_header && inventory.handlers.those(is_an_interrupt) == 0 {
            doubts.push(doubt("No interrupt handler is in sight, and a library is missing. If there is an interrupt, it is probably in that library.".into(), ADD_THE_LIBRARY));
        }
        let has_run = |node: NodeId| {
            inventory.graph.instance(node).actor.context() == Some(0)
                && inventory.graph.openness(node).is_some_and(|at| at.begun != 0)
        };
        if inventory.handlers.those(|handler| !handler.is_a_callback()) != 0
            && self.case.hang.is_none()
            && inventory.gap.is_none()
            && !inventory.graph.reached().any(has_run)
        {
            doubts.push(doubt(
                "No handler ever ran, since main never comes to a place where its interrupt is on."
                    .into(),
                "Switch the interrupt on in the set-up code, or add the file that does.",
            ));
        }
        if inventory.facts.has_assembly {
            doubts.push(doubt("Part of the program is assembly, which Ringside does not read. It may hold a handler.".into(), "Check by hand what the assembly shares, and check a copy without that file for the rest."));
        }
        doubts.extend(self.doubts_about_hooks());
        doubts.extend(self.doubt_about_a_missing_file());
        let is_shown = self.case.hang.is_some();
        let waits = self
            .case
            .waits
            .iter()
            .filter(|wait| wait.may_be_in_vain(inventory) && wait.is_a_spin && !is_shown);
        doubts.extend(waits.take(1).map(|wait| {
            let why = format!("{} may wait for ever, since no interrupt can come there. No run showed that it does.", self.line(wait.node));
            doubt(sentence(&why), "Move the wait to a place where interrupts are on.")
        }));
        Ok(doubts)
    }

    /// A handler keeps a variable that nothing here uses. A function with no body may be the user's own, and use it.
    fn doubt_about_a_missing_file(self) -> Option<Doubt> {
        let inventory = self.inventory;
        let is_unknown_and_free = |&(function, call): &(usize, Call)| {
            let function = inventory.facts.program.functions.get(function);
            call == Call::Unknown
                && function.is_some_and(|function| !function.name.contains(['.', ':']))
        };
        let (&call, _) = inventory.calls.iter().find(|(_, call)| is_unknown_and_free(call))?;
        let interrupts = inventory.handlers.those(|handler| !handler.is_a_callback());
        let is_unused = |&place: &Place| {
            let mut accesses = inventory.accesses_to(place);
            inventory.is_declared(place)
                && inventory.writers(place) & interrupts != 0
                && accesses.all(|(id, access)| {
                    let is_mains_load = access.handler().is_none() && !access.is_store;
                    !is_mains_load && inventory.flow.demand(id).bits() == 0
                })
        };
        let place = inventory.by_place.keys().copied().find(is_unused)?;
        let why = format!(
            "A handler changes {}, and nothing here uses it. {} may, and its code is not here.",
            self.quoted(place),
            self.callee(call)
        );
        let next = "If the program has other tabs or files, give those too. If that function is a library's, add the library.";
        Some(doubt(why, next))
    }

    /// A function that only absent code calls is not in the inventory.
    fn doubts_about_hooks(self) -> Vec<Doubt> {
        let (inventory, mut doubts) = (self.inventory, Vec::new());
        for hook in hooks(&inventory.facts) {
            if hook.attaches_a_handler {
                doubts.push(doubt(format!("A handler is attached by {}(), which a library calls at a time that is not known.", hook.name), ADD_THE_LIBRARY));
            }
            let clashes = |&&place: &&Place| {
                inventory.accesses_to(place).any(|(_, access)| {
                    (hook.interrupts || access.handler().is_some())
                        && (access.is_store || hook.changed.contains(&place))
                })
            };
            doubts.extend(hook.used.iter().filter(clashes).map(|&place| {
                let why = format!(
                    "{} is used by {}(), which a library calls at a time that is not known.",
                    self.quoted(place),
                    hook.name
                );
                self.doubt_about(place, why, ADD_THE_LIBRARY, None)
            }));
        }
        doubts
    }
}

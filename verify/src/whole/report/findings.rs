//! Harm to something that is shared, in words.

use super::account::Harm;
use super::names::{Names, sentence};
use crate::clang::Build;
use crate::report::{Exposure, ExposureKind, Fault, Finding, Verdict};
use crate::whole::inventory::{Access, Form, NodeId, Place};
use crate::whole::known::Resource;
use crate::whole::rules::{Kind, Wait, Window};
use crate::whole::witness::{SlotHarm, Witness};
use ringside_scheduler::Actor;

/// The words of a finding.
pub struct Wording {
    pub kind: &'static str,
    pub message: String,
    pub advice: String,
    pub lesson: Option<&'static str>,
}

impl Wording {
    fn new(kind: &'static str, lesson: &'static str, message: String, advice: String) -> Self {
        Self { kind, message: sentence(&message), advice, lesson: Some(lesson) }
    }
}

impl Names<'_> {
    pub fn harm(
        self,
        wording: Wording,
        between: [crate::report::Place; 2],
        places: &[Place],
        witness: &Witness,
    ) -> Harm {
        let Wording { kind, message, advice, lesson } = wording;
        let things: Vec<_> = places.iter().map(|&place| self.thing(place)).collect();
        let finding = Finding {
            fault: Fault { kind: kind.into(), message, place: between[1].clone() },
            verdict: if kind == "hang" { Verdict::Hangs } else { Verdict::Fails },
            name: things.first().cloned(),
            between: Some(between),
            is_rare: false,
            runs: witness.runs.clone(),
            advice,
            lesson: lesson.map(str::to_owned),
        };
        Harm {
            finding,
            witness: witness.clone(),
            things,
            focus: places.first().copied(),
            build: Build::AsWritten,
        }
    }

    pub fn window_harm(self, window: &Window, witness: &Witness) -> Harm {
        let (nodes, fired) = (window.nodes(self.inventory), window.intruders & witness.has_run);
        let intruder = self.handlers(fired);
        let wording = match window.kind {
            Kind::LostUpdate => self.lost_update(window, &intruder),
            Kind::Split => self.split(window, &intruder),
            Kind::Pair => self.pair(window, &intruder),
            Kind::TestThenUse => self.test_then_use(window, &intruder),
            Kind::Reentered => self.reentry(window, &intruder),
        };
        let mut harm = self.harm(
            wording,
            nodes.map(|node| self.at(node)),
            &window.places(self.inventory),
            witness,
        );
        harm.finding.is_rare = true;
        harm
    }

    fn lost_update(self, window: &Window, intruder: &str) -> Wording {
        let (load, name) =
            (&self.inventory.accesses[window.accesses[0]], self.part(window.accesses[0]));
        let [first, second] = window.nodes(self.inventory).map(|node| self.line(node));
        let stores = if first == second {
            "then stores it".into()
        } else {
            format!("{second} then stores it")
        };
        let message = format!(
            "{name} can lose an update: {first} reads it, and {stores}. If {intruder} changes it in between, that change is erased."
        );
        let (lesson, advice) = match load.place() {
            Place::Register(_) => {
                ("shared-port", "Turn interrupts off while the register is read and written back.")
            }
            _ if load.actor != Actor::Main => (
                "two-isrs-nested",
                "Keep the other handler out from the read to the store, or give each handler a variable of its own.",
            ),
            _ => (
                "read-then-clear",
                "Read it and store it with interrupts off, and do the slow work afterwards with a copy.",
            ),
        };
        Wording::new("lost-update", lesson, message, advice.into())
    }

    fn split(self, window: &Window, intruder: &str) -> Wording {
        let (access, name) =
            (&self.inventory.accesses[window.accesses[0]], self.part(window.accesses[0]));
        let unit = match access.form {
            Form::Parts(1) | Form::Block(1) => "one byte at a time",
            _ => "a piece at a time",
        };
        let line = self.line(access.node);
        let (message, advice) = match access.is_store {
            false => (
                format!(
                    "{name} can be torn: {line} reads it {unit}. If {intruder} changes it in between, the result is part old and part new."
                ),
                "Copy it with interrupts off, and then use the copy.",
            ),
            true => (
                format!(
                    "{name} can be torn: {line} stores it {unit}. If {intruder} comes in between, it finds a value that is part old and part new."
                ),
                "Work out the new value first, and then store it with interrupts off.",
            ),
        };
        Wording::new("torn", "wide-counter", message, advice.into())
    }

    fn pair(self, window: &Window, intruder: &str) -> Wording {
        let ([first, second], span) =
            (window.accesses.map(|id| self.part(id)), self.span(window.nodes(self.inventory)));
        if let [true, false] = window.accesses.map(|id| self.inventory.accesses[id].is_store) {
            let message = format!(
                "{second} can be changed before it is read: {first} lets {intruder} at it, and the interrupt can come {span}."
            );
            return Wording::new(
                "torn",
                "two-values",
                message,
                format!("Finish with {second} first, and only then store {first}."),
            );
        }
        let both = if first == second {
            format!("The values in {first}")
        } else {
            format!("{first} and {second}")
        };
        let (what, advice) = match self.inventory.accesses[window.accesses[0]].is_store {
            false => (
                format!(
                    "are read one after the other. If {intruder} changes them {span}, one is old and the other new"
                ),
                "Copy",
            ),
            true => (
                format!(
                    "are stored one after the other. If {intruder} comes {span}, it finds one new and the other old"
                ),
                "Store",
            ),
        };
        let message = format!("{both} can be torn apart: they belong together, but {what}.");
        Wording::new(
            "torn",
            "two-values",
            message,
            format!("{advice} them all inside one stretch with interrupts off."),
        )
    }

    fn test_then_use(self, window: &Window, intruder: &str) -> Wording {
        let (name, [first, second]) = (
            self.part(window.accesses[0]),
            window.nodes(self.inventory).map(|node| self.line(node)),
        );
        let uses = if first == second {
            "then reads it again".into()
        } else {
            format!("{second} then reads it again")
        };
        let message = format!(
            "{name} can change after it has been tested: {first} tests it, and {uses}. If {intruder} changes it in between, the test no longer protects anything."
        );
        Wording::new(
            "out-of-range",
            "test-then-use",
            message,
            "Read it once, into a local variable. Then test and use that copy.".into(),
        )
    }

    fn reentry(self, window: &Window, intruder: &str) -> Wording {
        let access = &self.inventory.accesses[window.accesses[0]];
        let (name, line) = (self.quoted(access.place()), self.line(access.node));
        if let Place::Core(Resource::TimerLatch(timer)) = access.place() {
            let message = format!(
                "{name} can be torn: {line} moves it one byte at a time, through a hidden byte that all the 16-bit registers of timer {timer} share. If {intruder} uses one of them in between, the high byte is wrong."
            );
            return Wording::new(
                "torn",
                "wide-counter",
                message,
                "Turn interrupts off while the register is read or written.".into(),
            );
        }
        let message = format!(
            "{name} can be used twice at once: if {intruder} comes while {} at {line} is under way, it starts a second use in the middle of the first.",
            self.callee(access.node)
        );
        Wording::new(
            "torn",
            "two-values",
            message,
            format!(
                "Use {name} on one side only. Let the handler set a flag, and do the work in main."
            ),
        )
    }

    pub fn slot_harm(self, place: Place, harm: &SlotHarm) -> Harm {
        let kind = harm.fault.kind();
        let (lesson, advice) = match kind {
            "out-of-range" => (
                None,
                "Check the index against the array's size before it is used, on the side that moves it on.",
            ),
            _ => (
                Some("baseline"),
                "Store an item before its index moves on, and read one before its index does. Let each side write only its own index.",
            ),
        };
        let wording =
            Wording { kind, message: harm.fault.to_string(), advice: advice.into(), lesson };
        let mut told = self.harm(
            wording,
            [self.at_site(harm.site), self.at_site(harm.site)],
            &[place],
            &harm.witness,
        );
        told.finding.is_rare = true;
        told
    }

    pub fn cached_wait(self, wait: &Wait, witness: Witness) -> Option<Harm> {
        let place = self.inventory.accesses[wait.load?].place();
        let (name, line) = (self.quoted(place), self.line(wait.node));
        let message = format!(
            "It hangs: {name} is not volatile, so the optimised code does not read it again, and {line} waits for ever."
        );
        let wording = Wording::new(
            "hang",
            "cached-index",
            message,
            format!(
                "Declare {name} volatile, which tells the compiler that an interrupt may change it."
            ),
        );
        let harm = self.harm(wording, [self.at(wait.node), self.at(wait.node)], &[place], &witness);
        Some(Harm { build: Build::Optimised, focus: None, ..harm })
    }

    fn exposure_between(
        self,
        kind: ExposureKind,
        accesses: [&Access; 2],
        spans_a_wait: bool,
    ) -> Exposure {
        let (inventory, sites) =
            (self.inventory, accesses.map(|access| self.inventory.graph.site(access.node)));
        let is_masked = |node: NodeId| {
            inventory.graph.instance(node).actor != Actor::Main
                || inventory.graph.openness(node).is_some_and(|at| at.may_be_masked)
        };
        let mut copies = inventory
            .accesses
            .iter()
            .filter(|other| sites.contains(&inventory.graph.site(other.node)));
        Exposure {
            kind,
            names: accesses.map(|access| self.thing(access.place())),
            between: accesses.map(|access| self.at(access.node)),
            are_stores: accesses.map(|access| access.is_store),
            may_be_masked: copies.any(|access| is_masked(access.node)),
            spans_a_wait,
        }
    }

    pub fn exposure(self, window: &Window) -> Option<Exposure> {
        let accesses = window.accesses.map(|id| &self.inventory.accesses[id]);
        let kind = match window.kind {
            Kind::LostUpdate => ExposureKind::LostUpdate,
            Kind::TestThenUse => ExposureKind::TestThenUse,
            Kind::Pair => ExposureKind::Pair,
            Kind::Split => ExposureKind::Split,
            Kind::Reentered
                if matches!(accesses[0].place(), Place::Core(Resource::TimerLatch(_))) =>
            {
                ExposureKind::Split
            }
            Kind::Reentered => return None,
        };
        Some(self.exposure_between(kind, accesses, window.spans_a_wait))
    }

    pub fn exposure_of_wait(self, wait: &Wait) -> Option<Exposure> {
        Some(self.exposure_between(
            ExposureKind::NotVolatile,
            [&self.inventory.accesses[wait.load?]; 2],
            false,
        ))
    }

    pub fn exposure_of_plain(self, place: Place) -> Option<Exposure> {
        let (_, access) = self
            .inventory
            .shared_accesses(place)
            .next()
            .filter(|_| self.inventory.is_plain(place))?;
        Some(self.exposure_between(ExposureKind::NotVolatile, [access; 2], false))
    }
}

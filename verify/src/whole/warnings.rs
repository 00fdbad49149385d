//! What is no harm, and yet is worth a word.

use super::Machine;
use super::assumptions::some_of;
use super::judge::{Case, Ruling};
use super::usage::{SiteNumber, location_of, op_at};
use super::world::Notice;
use crate::program::{Manner, Op, Operand};
use ringside_sim::interleaving::scheduler::Actor;
use std::collections::BTreeSet;

impl Machine {
    /// Whether the compiler is free to keep, drop or move some access of main's, or to what main changes.
    pub(super) fn is_plain(&self, object: usize) -> bool {
        let is_plain = |site: SiteNumber| match op_at(&self.program, site) {
            Some(Op::Load { manner, .. } | Op::Store { manner, .. }) => *manner == Manner::Plain,
            Some(Op::Call { .. }) => !self.layout().objects[object].is_volatile,
            _ => false,
        };
        let usage = &self.harness.usages[&object];
        usage.escape.is_none()
            && usage.touches.iter().any(|touch| {
                touch.site != 0
                    && !touch.is_masked
                    && (touch.actor == Actor::Main || touch.open_to != 0)
                    && is_plain(touch.site)
            })
    }

    pub(super) fn warnings(&self, cases: &[Case]) -> Vec<String> {
        let at = |site: SiteNumber| {
            location_of(&self.program, site)
                .map_or(String::new(), |place| format!("{}:{}: ", place.file, place.line))
        };
        let notices = [
            (
                Notice::SerialInHandler,
                "A handler prints. That is slow, and holds up every other interrupt. Set a flag, and print from main.",
            ),
            (
                Notice::DelayInHandler,
                "A handler calls delay(), which needs an interrupt of its own to keep time. Set a flag, and wait in main.",
            ),
            (
                Notice::MixedFields,
                "Two fields of a struct can be read on either side of an update. They are not put out together, but check that no decision needs them to match.",
            ),
            (
                Notice::Reloads,
                "This stores a fixed value over whatever a handler has just counted. That is fine for a timeout or a limit, but that count is lost.",
            ),
            (
                Notice::OldEsp32Lock,
                "On an ESP32, noInterrupts() does nothing before version 2.0.5 of the Arduino core. It was taken to work. portENTER_CRITICAL() works in every version.",
            ),
        ];
        let mut warnings: Vec<_> = notices
            .into_iter()
            .filter_map(|(notice, words)| Some(at(self.has_noticed(notice)?) + words))
            .collect();
        warnings.extend(self.idle_attachers().iter().map(|name| {
            format!(
                "No run came to {name}, which attaches a handler. Check that something calls it."
            )
        }));
        let safe =
            || cases.iter().filter(|case| matches!(case.ruling, Ruling::Plain | Ruling::Proved));
        let named = |test: &dyn Fn(&Case) -> bool| {
            safe()
                .filter(|case| test(case))
                .map(|case| format!("`{}`", self.layout().objects[case.object].name))
                .collect::<Vec<_>>()
        };
        let mut warn = |names: Vec<String>, words: &dyn Fn(String) -> String| {
            warnings.extend((!names.is_empty()).then(|| words(some_of(names))))
        };
        let is_a_number = |case: &Case| {
            self.harness.atlas.pieces_in(self.layout().cells_of(case.object)).len() == 1
        };
        warn(named(&|case| is_a_number(case) && self.is_plain(case.object)), &|names| {
            format!(
                "Declare {names} volatile. Clang's build survives without it, but another compiler may keep a copy in a register and miss a change."
            )
        });
        warn(named(&|case| case.habits.is_on && case.habits.drops_items()), &|names| {
            format!(
                "If its reader falls behind, items in {names} are written over before they have been read."
            )
        });
        warn(named(&|case| is_a_number(case) && self.is_a_flag(case.object)), &|names| {
            format!(
                "A handler sets {names} and main clears it, so two interrupts close together are seen as one. If each one matters, count them instead."
            )
        });
        warn(named(&|case| is_a_number(case) && self.is_scratch(case.object)), &|names| {
            format!(
                "Main stores a value in {names} and reads it back, but a handler can store its own in between. If they mean different things, give each its own variable."
            )
        });
        warn(
            named(&|case| self.harness.usages[&case.object].is_sampled && !is_a_number(case)),
            &|names| {
                format!(
                    "DMA may refill {names} while it is being read, so its samples may come from different rounds."
                )
            },
        );
        let exposed = named(&|case| {
            is_a_number(case)
                && !self.is_a_flag(case.object)
                && self.exposed_reads(case.object) > 0
                && !case.habits.is_on
        });
        if exposed.len() > 1 && cases.iter().all(|case| !case.habits.is_on) {
            warn(exposed, &|names| {
                format!(
                    "Main reads {names} at different moments, so they may not come from the same interrupt. If they must match, copy them with interrupts off."
                )
            });
        }
        warn(
            named(&|case| {
                is_a_number(case)
                    && !self.is_a_flag(case.object)
                    && self.exposed_reads(case.object) > 1
                    && cases.iter().all(|own| !own.habits.is_on)
                    && matches!(case.ruling, Ruling::Plain)
            }),
            &|names| {
                format!(
                    "Main reads {names} in more than one place, and an interrupt in between can make the readings differ. Read it once, into a local variable."
                )
            },
        );
        warnings
    }

    /// In how many places main reads it while a writer can interrupt.
    fn exposed_reads(&self, object: usize) -> usize {
        let usage = &self.harness.usages[&object];
        usage
            .touches
            .iter()
            .filter(|touch| {
                touch.actor == Actor::Main && !touch.is_store && usage.is_exposed(touch)
            })
            .map(|touch| touch.site)
            .collect::<BTreeSet<_>>()
            .len()
    }

    /// Main and a handler both store values of their own in it, and main does not keep the handler out.
    fn is_scratch(&self, object: usize) -> bool {
        let usage = &self.harness.usages[&object];
        let mut stores = usage
            .touches
            .iter()
            .filter(|touch| touch.is_store && !self.stores_a_constant(touch.site));
        stores.clone().any(|touch| touch.actor != Actor::Main)
            && stores.any(|touch| touch.actor == Actor::Main && usage.is_exposed(touch))
            && self.exposed_reads(object) > 0
    }

    fn stores_a_constant(&self, site: SiteNumber) -> bool {
        matches!(op_at(&self.program, site), Some(Op::Store { value: Operand::Constant(_), .. }))
    }

    /// A handler stores a constant in it without looking, and main reads it and stores a constant too.
    fn is_a_flag(&self, object: usize) -> bool {
        let usage = &self.harness.usages[&object];
        usage.actors(true).len() > 1
            && usage.actors(false) == BTreeSet::from([Actor::Main])
            && usage.actors(true).contains(&Actor::Main)
            && usage
                .touches
                .iter()
                .all(|touch| !touch.is_store || self.stores_a_constant(touch.site))
    }
}

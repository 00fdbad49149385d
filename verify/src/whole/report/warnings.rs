//! What is no proven harm, and yet is worth a word.

use super::names::{Names, some_of};
use crate::board::Board;
use crate::program::Op;
use crate::report::{Shared, Verdict};
use crate::whole::chip::{Filling, Handler, Source};
use crate::whole::inventory::{Access, NodeId, Place};
use crate::whole::known::Call;
use ringside_scheduler::Actor;
use std::collections::BTreeSet;

impl Names<'_> {
    pub fn warnings(self, rows: &[Shared]) -> Vec<String> {
        [self.of_calls(), self.of_handlers(), self.of_variables(rows)].concat()
    }

    fn prefixed(self, node: NodeId, words: &str) -> String {
        self.inventory
            .location(node)
            .map_or(String::new(), |place| format!("{}:{}: ", place.file, place.line))
            + words
    }

    fn of_calls(self) -> Vec<String> {
        const PRINTS: &str = "A handler prints. That is slow, and holds up every other interrupt. Set a flag, and print from main.";
        const DELAYS: &str = "A handler calls delay(), which needs an interrupt of its own to keep time. Set a flag, and wait in main.";
        const OLD_LOCK: &str = "On an ESP32, noInterrupts() does nothing before version 2.0.5 of the Arduino core. It was taken to work. portENTER_CRITICAL() works in every version.";
        let inventory = self.inventory;
        let is_in_an_interrupt = |node: NodeId| matches!(inventory.graph.instance(node).actor, Actor::Handler(number) if !inventory.handlers.all[usize::from(number)].is_a_callback());
        let first = |(kind, words): (Call, &str)| {
            let (&node, _) = inventory.calls.iter().find(|&(&node, (_, call))| {
                *call == kind && (kind == Call::OldLock || is_in_an_interrupt(node))
            })?;
            Some(self.prefixed(node, words))
        };
        let unshown = inventory.stoppages.iter().filter(|(stoppage, _)| {
            self.case.stoppages.iter().all(|(shown, ..)| shown != stoppage)
        });
        let suspicions = unshown.take(1).map(|&(stoppage, node)| {
            let wording = self.stoppage_wording(stoppage, inventory.graph.site(node));
            format!("No run came to this, but check it. {} {}", wording.message, wording.advice)
        });
        [(Call::Prints, PRINTS), (Call::Delay, DELAYS), (Call::OldLock, OLD_LOCK)]
            .into_iter()
            .filter_map(first)
            .chain(suspicions)
            .collect()
    }

    fn of_handlers(self) -> Vec<String> {
        let (inventory, facts, mut warnings) = (self.inventory, &self.inventory.facts, Vec::new());
        for function in &facts.program.unreached {
            let name = &function.name;
            if name.ends_with("_vect") {
                warnings.push(format!("This chip has no interrupt called {name}, so that handler never runs. Check how it is spelt."));
            } else if function.effects.iter().any(|symbol| symbol.contains("ttachInterrupt")) {
                warnings.push(format!("No run came to {name}(), which attaches a handler. Check that something calls it."));
            }
        }
        if facts.avr.is_some() && !inventory.handlers.all.is_empty() && self.main_returns() {
            warnings.push("main() can come to its end. An AVR then turns interrupts off and stops, so no handler runs any more. End main() with a loop that never ends.".into());
        }
        let has_a_pin =
            inventory.handlers.those(|handler| matches!(handler.source, Source::Pin(_))) != 0;
        if facts.board == Board::Esp32 && has_a_pin && !facts.mentions_iram {
            warnings.push("No handler is marked IRAM_ATTR. An ESP8266 stops at attachInterrupt() without it, and an ESP32 may crash while its flash is busy.".into());
        }
        let has_a_flag = |handler: &Handler| {
            handler.source == Source::Vector
                && ["TIM", "EXTI"].iter().any(|unit| handler.name.starts_with(unit))
        };
        for (number, handler) in inventory
            .handlers
            .members(inventory.handlers.those(has_a_flag))
            .filter(|_| facts.board.is_stm32())
        {
            let is_its =
                |node: NodeId| inventory.graph.instance(node).actor == Actor::Handler(number as u8);
            let may_clear = |access: &Access| {
                access.is_store
                    && matches!(access.place(), Place::Register(_) | Place::Foreign)
                    && is_its(access.node)
            };
            if !inventory.accesses.iter().any(may_clear)
                && !inventory.calls.keys().any(|&node| is_its(node))
                && inventory.graph.reached().any(is_its)
            {
                warnings.push(format!("The {} handler does not clear its interrupt's flag. It then starts again as soon as it returns, and main never runs.", handler.name));
            }
        }
        warnings
    }

    fn main_returns(self) -> bool {
        let graph = &self.inventory.graph;
        graph.reached().any(|node| {
            graph.function(node).symbol == "main" && matches!(graph.op(node), Op::Return(_))
        })
    }

    fn of_variables(self, rows: &[Shared]) -> Vec<String> {
        let (inventory, mut warnings) = (self.inventory, Vec::new());
        let is_safe = |place: Place| {
            rows.iter().any(|row| row.name == self.thing(place) && row.verdict == Verdict::Safe)
        };
        let variables: Vec<_> = inventory
            .shared
            .iter()
            .copied()
            .filter(|&place| matches!(place, Place::Global(_)) && is_safe(place))
            .collect();
        let mut warn =
            |test: &dyn Fn(Place) -> bool, least: usize, words: &dyn Fn(String) -> String| {
                let names: Vec<_> = variables
                    .iter()
                    .filter(|&&place| test(place))
                    .map(|&place| self.quoted(place))
                    .collect();
                warnings.extend((names.len() >= least).then(|| words(some_of(names))));
            };
        let has_a_queue = self.case.things.iter().any(|thing| thing.assessment.queue.is_some());
        let is_a_value =
            |place: Place| self.is_a_number(place) && !self.is_a_flag(place) && !has_a_queue;
        warn(&|place| self.is_a_number(place) && inventory.is_plain(place), 1, &|names| {
            format!(
                "Declare {names} volatile. Clang's build survives without it, but another compiler may keep a copy in a register and miss a change."
            )
        });
        warn(&|place| self.is_a_number(place) && self.is_scratch(place), 1, &|names| {
            format!(
                "Main stores a value in {names} and reads it back, but a handler can store its own in between. If they mean different things, give each its own variable."
            )
        });
        warn(&|place| self.is_a_flag(place), 1, &|names| {
            format!(
                "A handler sets {names} and main clears it, so two interrupts close together are seen as one. If each one matters, count them instead."
            )
        });
        warn(
            &|place| self.is_a_flag(place) && self.is_cleared_before_its_data(place),
            1,
            &|names| {
                format!(
                    "Main clears {names} and then reads what the handler stored. An interrupt in between makes it take the new value twice. If that matters, do both with interrupts off."
                )
            },
        );
        warn(
            &|place| {
                inventory.fillings.get(&place) == Some(&Filling::Samples)
                    && !self.is_a_number(place)
            },
            1,
            &|names| {
                format!(
                    "DMA may refill {names} while it is being read, so its samples may come from different rounds."
                )
            },
        );
        warn(&|place| is_a_value(place) && self.exposed_reads(place) > 0, 2, &|names| {
            format!(
                "Main reads {names} at different moments, so they may not come from the same interrupt. If they must match, copy them with interrupts off."
            )
        });
        warn(&|place| is_a_value(place) && self.exposed_reads(place) > 1, 1, &|names| {
            format!(
                "Main reads {names} in more than one place, and an interrupt in between can make the readings differ. Read it once, into a local variable."
            )
        });
        warnings
    }

    fn is_a_number(self, place: Place) -> bool {
        let facts = &self.inventory.facts;
        matches!(place, Place::Global(object) if facts.atlas.pieces_in(facts.program.layout.cells_of(object)).len() == 1)
    }

    /// In how many places main reads it while a writer can interrupt.
    fn exposed_reads(self, place: Place) -> usize {
        let (inventory, accesses) = (self.inventory, self.inventory.shared_accesses(place));
        let writers = inventory.writers(place);
        let is_exposed = |access: &Access| {
            access.actor == Actor::Main
                && !access.is_store
                && inventory.openness(access).open & writers != 0
        };
        accesses
            .filter(|(_, access)| is_exposed(access))
            .map(|(id, _)| inventory.site(id))
            .collect::<BTreeSet<_>>()
            .len()
    }

    /// Main and a handler both store values of their own in it, and main does not keep the handler out.
    fn is_scratch(self, place: Place) -> bool {
        let accesses = self.inventory.shared_accesses(place).map(|(_, access)| access);
        let mut stores = accesses.filter(|access| {
            access.is_store
                && access.value.exact().is_none()
                && self.inventory.update_at(access.node).is_none()
        });
        stores.clone().any(|store| store.actor != Actor::Main)
            && stores.any(|store| {
                store.actor == Actor::Main && !self.inventory.openness(store).is_masked
            })
            && self.exposed_reads(place) > 0
    }

    /// Main stores in the flag while its setter can come, and goes on to load something else that the setter stores.
    fn is_cleared_before_its_data(self, flag: Place) -> bool {
        let (inventory, setters) = (self.inventory, self.inventory.writers(flag));
        let graph = &inventory.graph;
        let is_data = |load: &Access| {
            let is_theirs = inventory.writers(load.place()) & setters != 0;
            !load.is_store && load.place() != flag && is_theirs
        };

        let mut clearings = inventory.shared_accesses(flag).map(|(_, access)| access);
        clearings.any(|store| {
            let accesses = |node: NodeId| &inventory.accesses[inventory.accesses_at(node)];
            let later = || graph.ahead(graph.after(store.node), |_| false).into_iter();
            store.is_store
                && store.actor == Actor::Main
                && inventory.openness(store).open & setters != 0
                && later().flat_map(accesses).any(is_data)
        })
    }

    /// A handler stores a constant in it without looking, and main reads it and stores a constant too.
    fn is_a_flag(self, place: Place) -> bool {
        let mut accesses = self.inventory.shared_accesses(place).map(|(_, access)| access);
        self.is_a_number(place)
            && accesses.clone().any(|access| access.is_store && access.actor == Actor::Main)
            && accesses.clone().any(|access| access.is_store && access.actor != Actor::Main)
            && accesses.all(|access| {
                if access.is_store {
                    access.value.exact().is_some()
                } else {
                    access.actor == Actor::Main
                }
            })
    }
}

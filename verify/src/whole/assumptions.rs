//! What a verdict rests on, what was left out, and what is only worth a warning.

use super::Machine;
use super::judge::{Case, Ruling};
use super::unrun::Unrun;
use super::usage::{SiteNumber, location_of, op_at};
use super::world::{Notice, Source};
use crate::explain::list;
use crate::program::{Manner, Op, Operand};
use ringside_sim::interleaving::scheduler::Actor;
use std::collections::BTreeSet;

const MOST_NAMED: usize = 6;

/// Such as "a, b, c and 4 more".
pub fn some_of(mut names: Vec<String>) -> String {
    if names.len() > MOST_NAMED + 1 {
        let more = names.split_off(MOST_NAMED).len();
        names.push(format!("{more} more"));
    }
    list(&names)
}

impl Machine {
    pub(super) fn noticed<T: Ord>(&self, pick: impl Fn(Notice) -> Option<T>) -> BTreeSet<T> {
        self.harness.notices.iter().filter_map(|notice| pick(notice.0)).collect()
    }

    pub(super) fn has_noticed(&self, notice: Notice) -> Option<SiteNumber> {
        self.harness.notices.iter().find(|own| own.0 == notice).map(|own| own.1)
    }

    fn called(&self, pick: fn(Notice) -> Option<usize>) -> Vec<String> {
        let names = self
            .noticed(pick)
            .into_iter()
            .map(|name| &self.harness.names[name])
            .filter(|name| ![".constructor", ".operator"].contains(&name.as_str()));
        names.map(|name| format!("{}()", name.trim_start_matches('.'))).collect()
    }

    pub(super) fn assumptions(&self) -> Vec<String> {
        let (whole, mut all) = (&self.harness, Vec::new());
        let mut add = |names: Vec<String>, words: &dyn Fn(String) -> String| {
            all.extend((!names.is_empty()).then(|| words(some_of(names))))
        };
        add(
            self.called(|notice| if let Notice::Absent(name) = notice { Some(name) } else { None }),
            &|names| {
                format!(
                    "The code of {names} is not here. Each may give any result, and is taken to leave interrupts as they are."
                )
            },
        );
        add(
            self.called(
                |notice| if let Notice::Registers(name) = notice { Some(name) } else { None },
            )
            .into_iter()
            .filter(|name| !name.starts_with("Wire."))
            .collect(),
            &|names| {
                format!(
                    "By its name, {names} makes an interrupt handler of the function that it is given."
                )
            },
        );
        let handlers = |set: u32| {
            (0..whole.handlers.all.len())
                .filter(|at| set >> at & 1 == 1)
                .map(|at| whole.handlers.all[at].name.clone())
                .collect::<BTreeSet<_>>()
                .into_iter()
                .collect()
        };
        add(handlers(whole.handlers.assumed), &|names| {
            format!(
                "Nothing here is seen to switch on {names}. That is taken to be done by the time that main loops or waits."
            )
        });
        let is_unranked = |handler: &super::world::Handler| {
            handler.priority.is_none()
                && !matches!(handler.source, Source::Pin(_) | Source::Library(_))
        };
        if whole.facts.board.is_stm32() && whole.handlers.all.len() > 1 {
            add(handlers(whole.handlers.those(is_unranked)), &|names| {
                format!("No priority was found for {names}, so it is taken to be 0, as at reset.")
            });
        }
        let callbacks: BTreeSet<_> = self.callbacks().into_iter().map(Unrun::label).collect();
        add(callbacks.into_iter().collect(), &|names| {
            format!(
                "A library may call {names}. That was not run: it is taken to happen inside main's own calls to the library, and to store any values."
            )
        });
        if self.has_noticed(Notice::CircularDma).is_some() {
            all.push("The DMA is circular. It is taken never to lap its reader, and each callback to run before the next half ends. Data caches are not modelled.".into());
        }
        if self.has_noticed(Notice::LateAllocation).is_some() {
            all.push("Memory that is allocated after main's first turn, or in a handler, is not followed.".into());
        }
        all
    }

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

    /// The user's variables that these functions name, or those that they call.
    pub(super) fn named_by(&self, functions: impl IntoIterator<Item = usize>) -> BTreeSet<usize> {
        let (mut unread, mut read): (Vec<_>, _) =
            (functions.into_iter().collect(), BTreeSet::new());
        while let Some(function) =
            unread.pop().map(|number| (number, self.program.functions.get(number)))
        {
            if let (true, Some(function)) = (read.insert(function.0), function.1) {
                unread.extend(function.ops.iter().filter_map(|op| {
                    if let Op::Call { callee: Operand::Constant(address), .. } = *op {
                        Some(self.layout().function_at(address))
                    } else {
                        None
                    }
                }));
            }
        }
        let functions = read.into_iter().filter_map(|number| self.program.functions.get(number));
        self.variables(functions.flat_map(|function| &function.mentions))
    }

    /// Why tasks put the program out of reach, if they do.
    pub(super) fn task_trouble(&self) -> Option<String> {
        const RULE: &str = "Tasks and a second core are not modelled, and the rules for one core do not hold for them.";
        let tasks =
            self.noticed(
                |notice| if let Notice::Task(function) = notice { Some(function) } else { None },
            );
        let shared = tasks.iter().find_map(|&task| {
            let others = tasks
                .iter()
                .copied()
                .filter(|&other| other != task)
                .chain(self.harness.handlers.all.iter().map(|own| own.function))
                .chain([self.program.start]);
            let object = *self.named_by([task]).intersection(&self.named_by(others)).next()?;
            Some(format!(
                "`{}` is shared with {}(), which runs as a task. {RULE}",
                self.layout().objects[object].name,
                self.program.functions[task].name
            ))
        });
        shared.or_else(|| {
            self.has_noticed(Notice::StartsScheduler)
                .map(|_| format!("The program starts an RTOS. {RULE}"))
        })
    }
}

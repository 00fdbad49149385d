//! What a verdict rests on, and what was left out.

use super::Machine;
use super::unrun::Unrun;
use super::usage::SiteNumber;
use super::world::{Notice, Source};
use crate::explain::list;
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
}

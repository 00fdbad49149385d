//! The user's functions that no run came to. Absent code may call them, and so open a way that looks shut.

use super::Machine;
use super::world::{Naming, Notice};
use crate::program::{Op, Operand, Storage};
use ringside_sim::interleaving::scheduler::Actor;
use rustc_hash::FxHashSet;
use std::collections::BTreeSet;

#[derive(Clone, Copy)]
pub struct Unrun<'a> {
    name: &'a str,
    symbol: &'a str,
    mentions: &'a [String],
    effects: &'a [String],
}

impl Unrun<'_> {
    pub fn label(self) -> String {
        let is_a_lambda = self.name == "operator()" || self.name.ends_with("__invoke");
        if is_a_lambda { "a lambda".into() } else { format!("{}()", self.name) }
    }

    fn is_a_method_of(&self, class: &str) -> bool {
        let (mangled, name) = (self.symbol.strip_prefix("_ZN"), self.name);
        mangled
            .is_some_and(|own| own.contains(&format!("{}{class}{}{name}", class.len(), name.len())))
    }

    fn attaches(&self) -> bool {
        self.effects.iter().any(|symbol| symbol.contains("ttachInterrupt"))
    }
}

impl Machine {
    fn numbered(&self, number: usize) -> Unrun<'_> {
        let own = &self.program.functions[number];
        Unrun {
            name: &own.name,
            symbol: &own.symbol,
            mentions: &own.mentions,
            effects: &own.effects,
        }
    }

    fn unreached(&self) -> impl Iterator<Item = Unrun<'_>> {
        self.program.unreached.iter().map(|own| Unrun {
            name: &own.name,
            symbol: &own.symbol,
            mentions: &own.mentions,
            effects: &own.effects,
        })
    }

    fn idle(&self) -> impl Iterator<Item = usize> {
        (0..self.program.functions.len()).filter(|&number| {
            self.program.functions[number].is_users && !self.setting.has_run[number]
        })
    }

    fn unrun(&self) -> impl Iterator<Item = Unrun<'_>> {
        self.idle().map(|number| self.numbered(number)).chain(self.unreached())
    }

    /// Those that absent code is handed, or could find through a pointer, by a hook's name or as its own method's override.
    pub(super) fn callbacks(&self) -> Vec<Unrun<'_>> {
        let mut numbers = self.noticed(|notice| {
            if let Notice::Callback(function) = notice { Some(function) } else { None }
        });
        let is_partial = self.harness.facts.is_partial;
        if is_partial {
            let callee = |op: &Op| match *op {
                Op::Call { callee: Operand::Constant(address), .. } => {
                    Some(self.layout().function_at(address))
                }
                _ => None,
            };
            let called = self.program.functions.iter().flat_map(|own| &own.ops).filter_map(callee);
            let handlers = self.harness.handlers.all.iter().map(|own| own.function);
            let known: FxHashSet<_> = called.chain(handlers).collect();
            numbers.extend(self.idle().filter(|number| !known.contains(number)));
        }
        let may_override = |own: &Unrun<'_>| {
            self.harness.facts.heirs.iter().any(|class| own.is_a_method_of(class))
        };
        let hooks = self
            .unreached()
            .filter(|own| is_partial && (Naming::is_a_hook(own.name) || may_override(own)));
        let all = numbers.into_iter().map(|number| self.numbered(number)).chain(hooks);
        all.filter(|own| !own.mentions.is_empty() || !own.effects.is_empty()).collect()
    }

    /// These functions, and the user's functions that they may call.
    fn with_callees<'a>(&'a self, mut unread: Vec<Unrun<'a>>) -> Vec<Unrun<'a>> {
        let all = (0..self.program.functions.len()).map(|number| self.numbered(number));
        let (mut others, mut read): (Vec<_>, _) =
            (all.chain(self.unreached()).collect(), Vec::new());
        while let Some(function) = unread.pop() {
            unread.extend(
                others.extract_if(.., |own| {
                    function.effects.iter().any(|symbol| symbol == own.symbol)
                }),
            );
            read.push(function);
        }
        read
    }

    pub(super) fn variables<'a>(
        &self,
        symbols: impl Iterator<Item = &'a String>,
    ) -> BTreeSet<usize> {
        let symbols: FxHashSet<_> = symbols.collect();
        let objects = self.layout().objects.iter().enumerate();
        objects
            .filter(|(_, own)| {
                own.storage == Storage::Variable
                    && own.location.is_some()
                    && symbols.contains(&own.symbol)
            })
            .map(|own| own.0)
            .collect()
    }

    fn changed_by<'a>(&'a self, functions: Vec<Unrun<'a>>) -> BTreeSet<usize> {
        self.variables(self.with_callees(functions).iter().flat_map(|own| own.effects))
    }

    fn used_by<'a>(&'a self, functions: Vec<Unrun<'a>>) -> BTreeSet<usize> {
        self.variables(self.with_callees(functions).iter().flat_map(|own| own.mentions))
    }

    fn is_a_handlers(&self, object: usize) -> bool {
        self.harness
            .usages
            .get(&object)
            .is_some_and(|usage| usage.everyone().iter().any(|&actor| actor != Actor::Main))
    }

    fn is_named_by_what_ran(&self, object: usize) -> bool {
        let symbol = &self.layout().objects[object].symbol;
        let mut functions = self.program.functions.iter().zip(&self.setting.has_run);
        functions.any(|(own, &has_run)| has_run && own.mentions.contains(symbol))
    }

    /// From now on, a search takes what they may change to hold anything. `true` if that is news.
    pub(super) fn allow_for_unrun_code(&mut self) -> bool {
        let callbacks = self.callbacks();
        let mut objects = self.changed_by(callbacks.clone());
        // Any other may be a hook too, but is more likely unused, so it is not let near what a handler uses.
        let others = self.unreached().filter(|_| self.harness.facts.is_partial).collect();
        objects.extend(self.changed_by(others).into_iter().filter(|&own| !self.is_a_handlers(own)));
        let cells = |objects: BTreeSet<usize>, are_pointers: bool| -> Vec<_> {
            let all = objects.into_iter().flat_map(|object| self.layout().cells_of(object));
            all.filter(|&cell| self.harness.atlas.at(cell).is_pointer == are_pointers).collect()
        };
        let new = [cells(objects, false), cells(self.used_by(callbacks), true)].concat();
        let before = self.harness.left_to_callbacks.len();
        self.harness.left_to_callbacks.extend(new);
        self.harness.left_to_callbacks.len() > before
    }

    /// What a handler uses, and so does a callback, is shared in a way that was not searched. The same goes for
    /// what a callback changes and main uses, if it cannot be main that calls it: an STM32's vendor code calls back from
    /// an interrupt, and so must a library that `loop()` never calls.
    pub(super) fn distrust_callbacks(&mut self) {
        let facts = &self.harness.facts;
        let may_interrupt = facts.board.is_stm32()
            || facts.is_sketch && self.has_noticed(Notice::LoopCallsLibrary).is_none();
        let doubts = |callback: Unrun<'_>| -> Vec<_> {
            let is_mains = |object: &usize| may_interrupt && self.is_named_by_what_ran(*object);
            let used =
                self.used_by(vec![callback]).into_iter().filter(|&own| self.is_a_handlers(own));
            let changed = self.changed_by(vec![callback]).into_iter().filter(is_mains);
            used.chain(changed).map(|object| (object, callback.label())).collect()
        };
        for (object, name) in self.callbacks().into_iter().flat_map(doubts).collect::<Vec<_>>() {
            let why = format!("used by {name}, which a library calls at a time that is not known");
            self.harness.usages.entry(object).or_default().escape.get_or_insert(why);
            self.harness.is_shared[object] = true;
        }
    }

    /// Why a handler may be on although no run switched it on, if it may.
    pub(super) fn doubt_about_handlers(&self) -> Option<String> {
        let attaches = |own: &Unrun<'_>| self.with_callees(vec![*own]).iter().any(Unrun::attaches);
        let name = self.callbacks().into_iter().find(attaches)?.label();
        Some(format!(
            "A handler is attached by {name}, which a library calls at a time that is not known."
        ))
    }

    pub(super) fn idle_attachers(&self) -> Vec<String> {
        self.unrun().filter(Unrun::attaches).map(Unrun::label).collect()
    }

    /// The names of those that name something shared.
    pub(super) fn not_reached(&self, shared: &[usize]) -> Vec<String> {
        let touches = |own: &Unrun<'_>| {
            shared
                .iter()
                .any(|&object| own.mentions.contains(&self.layout().objects[object].symbol))
        };
        let names: BTreeSet<_> =
            self.unrun().filter(touches).map(|own| own.name.to_owned()).collect();
        names.into_iter().collect()
    }
}

//! The table of what is shared.

use super::account::Account;
use super::names::Names;
use crate::report::{Place as Line, Rule, Shared, Verdict};
use crate::whole::case::{Outcome, Thing};
use crate::whole::inventory::Place;
use ringside_scheduler::Actor;
use std::collections::BTreeSet;

impl Thing {
    /// The least plain of the rules that it needs.
    fn rule(&self) -> Rule {
        let windows = self.windows.iter().filter_map(|outcome| {
            if let Outcome::Proved(proof) = outcome { Some(proof.rule()) } else { None }
        });
        let queue = matches!(self.queue, Some(Outcome::Proved(_))).then_some(Rule::HandedOver);
        queue.unwrap_or(windows.fold(self.assessment.rule, Rule::max))
    }
}

impl Names<'_> {
    fn users(self, place: Place, are_writers: bool) -> Vec<String> {
        let accesses = self
            .inventory
            .shared_accesses(place)
            .filter(|(_, access)| access.is_store == are_writers);
        let hardware =
            (are_writers && self.inventory.fillings.contains_key(&place)).then_some(Actor::Device);
        let actors: BTreeSet<_> =
            accesses.map(|(_, access)| access.actor).chain(hardware).collect();
        let mut names: Vec<_> = actors.into_iter().map(|actor| self.actor(actor)).collect();
        names.dedup();
        names
    }

    fn why_safe(self, thing: &Thing, rule: Rule) -> &'static str {
        let (inventory, place) = (self.inventory, thing.assessment.place);
        let mains = || {
            inventory
                .shared_accesses(place)
                .map(|(_, access)| access)
                .filter(|access| access.actor == Actor::Main)
        };
        match rule {
            _ if thing.assessment.queue.as_ref().is_some_and(|queue| queue.is_dma) => {
                "Each byte is used once, after the hardware has written it."
            }
            _ if thing.assessment.queue.is_some() => {
                "Its indices give each slot to one side at a time, so each item comes out once, and whole."
            }
            Rule::OneStore if inventory.fillings.contains_key(&place) => {
                "DMA stores each sample whole, and the program only reads the latest."
            }
            Rule::OneStore if self.users(place, true).len() == 1 => {
                "It has one writer, and what is read of it is moved in one piece."
            }
            Rule::OneStore => "Each change is one store, and none erases another.",
            Rule::Locked if mains().next().is_none() => {
                "Its handlers cannot interrupt each other there."
            }
            Rule::Locked if mains().all(|access| inventory.openness(access).is_masked) => {
                "Main uses it only with interrupts off."
            }
            Rule::Locked => "Wherever an interrupt could harm it, that interrupt is held off.",
            Rule::HandedOver => "A flag or an index gives it to one side at a time.",
            Rule::ReadAgain => "A copy of it is used only after a second reading agrees.",
            Rule::Searched => "A search of every value and every moment found no harm.",
        }
    }

    /// `thing` is absent if only a hook shares it.
    fn row(self, place: Place, thing: Option<&Thing>, account: &Account) -> Shared {
        let (name, facts) = (self.thing(place), &self.inventory.facts);
        let harm =
            account.harms.iter().find(|harm| harm.things.contains(&name)).map(|harm| &harm.finding);
        let doubt = account.doubts.iter().find(|doubt| doubt.thing.as_ref() == Some(&name));
        let condition = account.conditions.iter().find(|condition| condition.name == name);
        let is_set_aside = thing.is_some_and(|thing| {
            thing.windows.iter().any(|outcome| !matches!(outcome, Outcome::Proved(_)))
        });
        let rule = thing
            .map(Thing::rule)
            .filter(|_| !is_set_aside && harm.is_none() && doubt.is_none() && condition.is_none());
        let (verdict, why, between) = match (harm, doubt, condition) {
            (Some(finding), ..) => {
                (finding.verdict, finding.fault.message.clone(), finding.between.clone())
            }
            (_, Some(doubt), _) => (Verdict::Unknown, doubt.why.clone(), doubt.between.clone()),
            (.., Some(condition)) => (
                Verdict::Safe,
                format!("It is safe, if {}.", condition.words),
                condition.between.clone(),
            ),
            _ if is_set_aside => (
                Verdict::Safe,
                "A comment says that what an interrupt does to it is meant.".into(),
                None,
            ),
            _ => (
                Verdict::Safe,
                thing.zip(rule).map_or("", |(thing, rule)| self.why_safe(thing, rule)).into(),
                None,
            ),
        };
        let object = if let Place::Global(object) = place { Some(object) } else { None };
        let pieces = object
            .map_or(&[][..], |object| facts.atlas.pieces_in(facts.program.layout.cells_of(object)));
        Shared {
            name,
            verdict,
            writers: self.users(place, true),
            readers: self.users(place, false),
            why,
            rule,
            declared: Line::of(
                self.tree,
                object.and_then(|object| facts.program.layout.objects[object].location.clone()),
            ),
            is_array: pieces.iter().any(|piece| piece.array.is_some()),
            between,
        }
    }

    pub fn rows(self, account: &Account) -> Vec<Shared> {
        let has_a_question = |place: Place| {
            let name = Some(self.thing(place));
            account.doubts.iter().any(|doubt| doubt.thing == name)
                || account.conditions.iter().any(|condition| Some(&condition.name) == name.as_ref())
        };
        let mut rows = Vec::<Shared>::new();
        for &place in self.inventory.by_place.keys() {
            let thing = self.case.things.iter().find(|thing| thing.assessment.place == place);
            // Nearly every program sets some register from both sides, which is worth a row only if it needs care.
            let needs_care = |thing: &Thing| {
                !thing.windows.is_empty()
                    || thing.assessment.rule != Rule::OneStore && self.is_updated(place)
            };
            let is_listed = thing
                .is_some_and(|thing| !matches!(place, Place::Register(_)) || needs_care(thing));
            if is_listed || matches!(place, Place::Global(_)) && has_a_question(place) {
                let row = self.row(place, thing, account);
                rows.extend(
                    rows.iter()
                        .all(|known| known.name != row.name || known.declared != row.declared)
                        .then_some(row),
                );
            }
        }
        rows
    }

    fn is_updated(self, place: Place) -> bool {
        self.inventory
            .shared_accesses(place)
            .any(|(_, access)| access.is_store && self.inventory.update_at(access.node).is_some())
    }
}

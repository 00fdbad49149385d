//! What a report calls things, and where it says that they are.

use crate::explain::{Told, list};
use crate::program::{Location, Op};
use crate::report::Place as Line;
use crate::source::Tree;
use crate::whole::case::Case;
use crate::whole::chip::{HandlerSet, SiteNumber, location_of};
use crate::whole::inventory::{AccessId, Inventory, NodeId, Place};
use crate::whole::known::Resource;
use ringside_scheduler::Actor;

const MOST_NAMED: usize = 6;
const INTENDED: &str = "ringside: intended";

/// Such as "a, b, c and 4 more".
pub fn some_of(mut names: Vec<String>) -> String {
    if names.len() > MOST_NAMED + 1 {
        let more = names.split_off(MOST_NAMED).len();
        names.push(format!("{more} more"));
    }
    list(&names)
}

/// Whether a comment on either line says that what happens between them is meant.
pub fn is_intended(tree: &Tree, between: [Option<Location>; 2]) -> bool {
    let says_so = |line: &str| {
        line.split_once("//")
            .or(line.split_once("/*"))
            .is_some_and(|(_, comment)| comment.contains(INTENDED))
    };
    between.iter().flatten().any(|place| tree.line(&place.file, place.line).is_some_and(says_so))
}

#[derive(Clone, Copy)]
pub struct Names<'a> {
    pub case: &'a Case,
    pub inventory: &'a Inventory,
    pub tree: &'a Tree,
}

impl<'a> Names<'a> {
    pub fn new(case: &'a Case, tree: &'a Tree) -> Self {
        Self { case, inventory: &case.inventory, tree }
    }

    /// As its row has it.
    pub fn thing(self, place: Place) -> String {
        let (inventory, facts) = (self.inventory, &self.inventory.facts);
        match place {
            Place::Global(object) => facts.program.layout.objects[object].name.clone(),
            Place::Register(address) => facts.register_name(address),
            Place::Heap(node) => inventory.heap_name(place).map_or_else(
                || format!("the memory allocated at {}", self.line(node)),
                |(name, _)| format!("*{name}"),
            ),
            Place::Local(node) => {
                format!("a local variable of {}()", inventory.graph.function(node).name)
            }
            Place::Core(Resource::TimerLatch(_)) => self.latched_register(place),
            Place::Core(Resource::Heap) => "the heap".into(),
            Place::Core(Resource::Spi) => "the SPI bus".into(),
            Place::Core(Resource::Adc) => "the ADC".into(),
            Place::Core(Resource::Eeprom) => "the EEPROM".into(),
            Place::Core(Resource::Display) => "the display".into(),
            Place::Function(_) | Place::Foreign => "a library's memory".into(),
        }
    }

    /// A timer's hidden byte goes by the name of the register that main moves through it.
    fn latched_register(self, latch: Place) -> String {
        let inventory = self.inventory;
        let nodes = inventory.shared_accesses(latch).map(|(_, access)| access.node);
        let mut beside = nodes.flat_map(|node| &inventory.accesses[inventory.accesses_at(node)]);
        let register = beside.find_map(|access| {
            if let Place::Register(address) = access.place() { Some(address) } else { None }
        });
        register.map_or("a timer's hidden byte".into(), |address| {
            inventory.facts.register_name(address)
        })
    }

    /// In code quotes, if it is a name from the code.
    pub fn quoted(self, place: Place) -> String {
        let name = self.thing(place);
        if name.contains(' ') { name } else { format!("`{name}`") }
    }

    /// The field or the element, if an access is always to the same one.
    pub fn part(self, id: AccessId) -> String {
        let (access, layout) = (&self.inventory.accesses[id], &self.inventory.facts.program.layout);
        let named = match (access.place(), access.bytes.offset()) {
            (Place::Global(object), Some(offset)) => {
                layout.name(layout.objects[object].address + offset as u64)
            }
            _ => None,
        };
        let is_all_of_it = |named: &crate::program::Named| {
            named.addresses.end - named.addresses.start >= access.bytes.size as u64
        };
        named
            .filter(is_all_of_it)
            .map_or(self.quoted(access.place()), |named| format!("`{}`", named.name))
    }

    pub fn at(self, node: NodeId) -> Line {
        Line::of(self.tree, self.inventory.location(node))
    }

    pub fn at_site(self, site: SiteNumber) -> Line {
        Line::of(self.tree, location_of(&self.inventory.facts.program, site))
    }

    /// Such as "line 12".
    pub fn line(self, node: NodeId) -> String {
        self.line_of_site(self.inventory.graph.site(node))
    }

    pub fn line_of_site(self, site: SiteNumber) -> String {
        let program = &self.inventory.facts.program;
        let place = location_of(program, site).filter(|place| place.line > 0);
        place.map_or("the code".into(), |place| format!("line {}", program.line_named(&place)))
    }

    /// Such as "between line 11 and line 12", or "during line 11".
    pub fn span(self, nodes: [NodeId; 2]) -> String {
        match nodes.map(|node| self.line(node)) {
            [first, second] if first == second => format!("during {first}"),
            [first, second] if self.at(nodes[1]).line < self.at(nodes[0]).line => {
                format!("after {first}, and before {second} next runs")
            }
            [first, second] => format!("between {first} and {second}"),
        }
    }

    pub fn actor(self, actor: Actor) -> String {
        self.case.hunter.machine.harness.name(actor)
    }

    /// Such as "the TIMER1_OVF handler".
    pub fn handlers(self, set: HandlerSet) -> String {
        let mut names: Vec<_> =
            self.inventory.handlers.members(set).map(|(_, handler)| handler.name.clone()).collect();
        names.dedup();
        if names.len() == 1 { format!("the {} handler", names[0]) } else { "a handler".into() }
    }

    /// Such as "display.show()".
    pub fn function(self, number: usize) -> String {
        let function = self.inventory.facts.program.functions.get(number);
        match function.map_or("operator", |function| function.name.trim_start_matches('.')) {
            "operator" | "constructor" => "a library's function".into(),
            name => format!("{name}()"),
        }
    }

    /// What is called at a node.
    pub fn callee(self, node: NodeId) -> String {
        match (self.inventory.calls.get(&node), self.inventory.graph.op(node)) {
            (Some(&(function, _)), _) => self.function(function),
            (None, Op::Builtin { .. }) => "malloc()".into(),
            _ => "a library's function".into(),
        }
    }
}

/// With a capital, unless it starts with a name from the code.
pub fn sentence(words: &str) -> String {
    let mut letters = words.chars();
    letters.next().map_or(String::new(), |first| first.to_uppercase().chain(letters).collect())
}

//! Each proviso in words that complete "Safe, if …".

use super::names::Names;
use crate::whole::inventory::{NodeId, Place};
use crate::whole::rules::Proviso;

impl Names<'_> {
    pub fn proviso(self, proviso: Proviso, places: [Place; 2], nodes: [NodeId; 2]) -> String {
        let ([name, other], span, line) =
            (places.map(|place| self.quoted(place)), self.span(nodes), self.line(nodes[0]));
        let handler = |number: usize| &self.inventory.handlers.all[number].name;
        match proviso {
            Proviso::MeansToDiscard => format!("you mean to throw away whatever an interrupt stores in {name} {span}"),
            Proviso::NeedNotMatch if name == other => format!("the values of {name} need not belong together, when an interrupt comes {span}"),
            Proviso::NeedNotMatch => format!("{name} and {other} need not belong together, when an interrupt comes {span}"),
            Proviso::WrongTestIsHarmless => format!("you do not mind that the test of {name} at {line} may go the wrong way once, since {name} is read in parts"),
            Proviso::VersionChanges => format!("the count that {line} checks {name} against never comes all the way round during one copy"),
            Proviso::StampMayBeLater => format!("you do not mind that {name} is later than the time that was read just before it, when an interrupt comes {span}"),
            Proviso::TimerDoesNotWrap => format!("the timer never wraps round just as it is read together with {name}, {span}"),
            Proviso::WakingLateIsHarmless => format!("you do not mind sleeping until the next interrupt, when {name} changes {span}"),
            Proviso::ReaderKeepsUp => format!("{name} is read quickly enough that it never fills up, since {line} does not look for room"),
            Proviso::InputFits => format!("nothing that comes in is ever so long or so large that {line} goes past the end of {name}"),
            Proviso::ConversionsMayMix => format!("you do not mind that analogRead() at {line} may give the value of the pin that the handler has just read"),
            Proviso::SpiIsGuarded => "SPI.usingInterrupt() names the right interrupt, and every transfer is inside a transaction".into(),
            Proviso::CompilerReadsAgain => format!("your compiler reads {name} again each time round the loop at {line}, which only `volatile` makes sure of"),
            Proviso::LibraryKeepsOutOfInterrupts => format!("the library that has the address of {name} never changes it from an interrupt"),
            Proviso::NeverFromAnInterrupt(number) => format!("the library that is given {}() never calls it from an interrupt", handler(number)),
            Proviso::NeverSwitchedOn(number) => format!("the {} interrupt is never switched on, and nothing here is seen to do that", handler(number)),
            Proviso::LeavesInterruptsOff(call) => format!("{} at {} leaves interrupts off", self.callee(call), self.line(call)),
            Proviso::Stops(number, function) => format!("{}, whose code is not here, keeps the {} handler from running {span}", self.function(function), handler(number)),
        }
    }
}

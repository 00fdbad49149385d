use super::device::{Action, Devices, Request};
use super::{Actor, Choice, Core, Cpu, Wiring};

/// A handler is followed into itself once. More of the same shows nothing new.
const MOST_COPIES: usize = 2;

/// Everything that a schedule depends on, apart from the code and its memory.
#[derive(Clone, Copy, Debug, Default)]
pub struct Chip {
    pub cpu: Cpu,
    pub devices: Devices,
}

/// A program, as much as the scheduler needs of it.
pub trait Code {
    type Error;

    fn chip(&mut self) -> &mut Chip;
    /// A handler is starting, on top of whatever was running.
    fn begin(&mut self, handler: u8) -> Result<(), Self::Error>;
    /// Takes the step that `choice` asks of this context. `true` if a handler has returned.
    fn step(&mut self, context: Actor, choice: Choice) -> Result<bool, Self::Error>;
    /// A device has acted by itself.
    fn observe(&mut self, action: Action) -> Result<(), Self::Error>;
}

/// Makes a choice that the chip allows.
pub fn make<C: Code>(code: &mut C, wiring: Wiring<'_>, choice: Choice) -> Result<(), C::Error> {
    let chip = code.chip();
    match choice {
        Choice::Device(device) => {
            let action = chip.devices.act(device, chip.cpu.is_masked);
            action.map_or(Ok(()), |action| code.observe(action))
        }
        Choice::Run(handler) if chip.would_defer(wiring, handler) => {
            chip.cpu.pending |= 1 << handler;
            Ok(())
        }
        Choice::Burst { handler, times } => (0..times).try_for_each(|_| {
            let chip = code.chip();
            let may_start = !chip.is_running(handler) && chip.can_start(wiring, handler);
            if may_start { make(code, wiring, Choice::Run(handler)) } else { Ok(()) }
        }),
        _ => {
            let context = chip.actor_of(choice);
            if let Some(handler) = chip.starts(choice) {
                chip.cpu.enter(wiring.core, handler);
                chip.devices.handler_starts(wiring.lines[usize::from(handler)]);
                code.begin(handler)?;
            }
            code.chip().cpu.owes_a_step = false;
            if code.step(context, choice)? {
                let chip = code.chip();
                chip.cpu.leave(wiring.core);
                chip.interrupts_come_on(wiring);
            }
            Ok(())
        }
    }
}

impl Chip {
    /// Who would make the choice.
    pub fn actor_of(&self, choice: Choice) -> Actor {
        match choice {
            Choice::Main => Actor::Main,
            Choice::Device(_) | Choice::Drain(_) => Actor::Device,
            _ => choice.handler().map_or(self.cpu.running(), Actor::Handler),
        }
    }

    /// The handler that the choice would start, if it does not carry one on.
    pub fn starts(&self, choice: Choice) -> Option<u8> {
        let is_new =
            |&handler: &u8| choice == Choice::Reenter(handler) || !self.is_running(handler);
        choice.handler().filter(is_new)
    }

    /// Whether the scheduler's rules allow it. The code may have conditions of its own.
    pub fn allows(&self, wiring: Wiring<'_>, choice: Choice) -> bool {
        let copies = |handler: u8| self.cpu.active().iter().filter(|&&own| own == handler).count();
        match choice {
            _ if choice.handler().is_some_and(|own| usize::from(own) >= wiring.lines.len()) => {
                false
            }
            Choice::Main if wiring.core == Core::Two => true,
            Choice::Main => self.cpu.running() == Actor::Main && self.may_go_on(wiring),
            Choice::Run(handler) | Choice::Step(handler) if self.is_running(handler) => {
                self.may_go_on(wiring)
            }
            Choice::Run(handler) if self.would_defer(wiring, handler) => {
                copies(handler) == 0
                    && !self.cpu.is_pending(handler)
                    && self.request(wiring, handler) == Request::AnyTime
            }
            Choice::Run(handler) | Choice::Step(handler) | Choice::Burst { handler, .. } => {
                copies(handler) == 0 && self.can_start(wiring, handler)
            }
            Choice::Reenter(handler) => {
                let is_due = self.request(wiring, handler) == Request::Due;
                copies(handler) > 0
                    && (copies(handler) < MOST_COPIES || is_due)
                    && self.can_start(wiring, handler)
            }
            Choice::Device(device) => self.devices.can_act(device),
            Choice::OtherWay | Choice::Flush | Choice::Input(_) => self.may_go_on(wiring),
            Choice::Drain(_) => wiring.core == Core::Two,
        }
    }

    /// Adds the choices that between them reach every state, apart from the code's own.
    pub fn choices(&self, wiring: Wiring<'_>, choices: &mut Vec<Choice>) {
        let wiring = Wiring { keeps_pending: false, ..wiring };
        let mut offer = |choice| choices.extend(self.allows(wiring, choice).then_some(choice));
        offer(Choice::Main);
        for handler in 0..wiring.lines.len() as u8 {
            offer(if wiring.stepped >> handler & 1 == 1 {
                Choice::Step(handler)
            } else {
                Choice::Run(handler)
            });
        }
        self.cpu.active().iter().enumerate().for_each(|(depth, &handler)| {
            if !self.cpu.active()[..depth].contains(&handler) {
                offer(Choice::Reenter(handler));
            }
        });
        (0..Devices::COUNT).map(Choice::Device).for_each(offer);
    }

    /// Whether any handler could start at this moment.
    pub fn can_be_interrupted(&self, wiring: Wiring<'_>) -> bool {
        !self.cpu.is_masked && (0..wiring.lines.len() as u8).any(|own| self.can_start(wiring, own))
    }

    /// The handler that the CPU must take next, since its interrupt is waiting and nothing holds it off.
    pub fn due(&self, wiring: Wiring<'_>) -> Option<u8> {
        (0..wiring.lines.len() as u8).find(|&handler| {
            self.request(wiring, handler) == Request::Due && self.can_start(wiring, handler)
        })
    }

    /// Turns all interrupts off or on, as the running code does.
    pub fn mask(&mut self, wiring: Wiring<'_>, is_masked: bool) {
        if std::mem::replace(&mut self.cpu.is_masked, is_masked) && !is_masked {
            self.interrupts_come_on(wiring);
        }
    }

    /// The running context's next step belongs to the same instruction as its last.
    pub fn prolong_step(&mut self, wiring: Wiring<'_>) {
        self.cpu.owes_a_step = self.due(wiring).is_some();
    }

    pub fn can_start(&self, wiring: Wiring<'_>, handler: u8) -> bool {
        self.cpu.admits(wiring.core, handler)
            && self.cpu.active().len() < Cpu::MOST_DEPTH
            && self.request(wiring, handler) != Request::None
    }

    /// Whether the running context may take a step, and need not give way to a handler that is due.
    pub fn may_go_on(&self, wiring: Wiring<'_>) -> bool {
        self.cpu.is_masked || self.cpu.owes_a_step || self.due(wiring).is_none()
    }

    pub fn write_key(&self, wiring: Wiring<'_>, key: &mut Vec<u8>) {
        self.cpu.write_key(wiring.core, wiring.lines.len(), key);
        self.devices.write_key(key);
    }

    fn is_running(&self, handler: u8) -> bool {
        self.cpu.running() == Actor::Handler(handler)
    }

    fn request(&self, wiring: Wiring<'_>, handler: u8) -> Request {
        match self.cpu.is_pending(handler) {
            true => Request::Due,
            false => self.devices.request(wiring.lines[usize::from(handler)]),
        }
    }

    fn would_defer(&self, wiring: Wiring<'_>, handler: u8) -> bool {
        wiring.keeps_pending && !self.is_running(handler) && !self.cpu.admits(wiring.core, handler)
    }

    fn interrupts_come_on(&mut self, wiring: Wiring<'_>) {
        self.devices.interrupts_come_on();
        self.cpu.owes_a_step = wiring.core == Core::Avr && self.due(wiring).is_some();
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::device::Timer;

    /// Each handler returns at its second step.
    #[derive(Default)]
    struct TwoSteps(Chip, Vec<u8>);

    impl Code for TwoSteps {
        type Error = ();

        fn chip(&mut self) -> &mut Chip {
            &mut self.0
        }

        fn begin(&mut self, _: u8) -> Result<(), ()> {
            self.1.push(0);
            Ok(())
        }

        fn step(&mut self, _: Actor, _: Choice) -> Result<bool, ()> {
            let has_stepped = self.1.pop() == Some(1);
            self.1.extend((!has_stepped).then_some(1));
            Ok(has_stepped)
        }

        fn observe(&mut self, _: Action) -> Result<(), ()> {
            Ok(())
        }
    }

    fn wired(core: Core) -> Wiring<'static> {
        Wiring { core, lines: &[Timer::TICK; 3], stepped: 0b111, keeps_pending: false }
    }

    fn open(code: &TwoSteps, wiring: Wiring<'_>) -> Vec<Choice> {
        let mut choices = Vec::new();
        code.0.choices(wiring, &mut choices);
        choices
    }

    #[test]
    fn an_avr_handler_is_alone_until_it_turns_interrupts_on() {
        let (mut code, avr) = (TwoSteps::default(), wired(Core::Avr));
        make(&mut code, avr, Choice::Step(1)).unwrap();
        assert_eq!(open(&code, avr), [Choice::Step(1)]);
        code.0.mask(avr, false);
        assert_eq!(
            open(&code, avr),
            [0, 1, 2].map(Choice::Step).into_iter().chain([Choice::Reenter(1)]).collect::<Vec<_>>()
        );
        make(&mut code, avr, Choice::Step(1)).unwrap();
        assert_eq!((code.0.cpu.running(), code.0.cpu.is_masked), (Actor::Main, false));
    }

    #[test]
    fn only_a_more_urgent_handler_pre_empts_and_each_mask_holds_off_its_own() {
        let (mut code, cortex) = (TwoSteps::default(), wired(Core::Prioritised));
        code.0.cpu.priorities[..3].copy_from_slice(&[0x20, 0x50, 0x50]);
        code.0.cpu.has_reservation = true;
        make(&mut code, cortex, Choice::Step(1)).unwrap();
        assert_eq!(open(&code, cortex), [Choice::Step(0), Choice::Step(1)]);
        assert!(!code.0.cpu.has_reservation);
        make(&mut code, cortex, Choice::Step(1)).unwrap();
        code.0.cpu.base_priority = 0x50;
        assert_eq!(open(&code, cortex), [Choice::Main, Choice::Step(0)]);
        code.0.cpu.enable(0, false);
        assert_eq!(open(&code, cortex), [Choice::Main]);
    }
}

//! The machine view: real instructions, registers and SRAM.

use super::emulator::{Command, Snapshot};
use super::program::{Instruction, Listing, Program};
use crate::figures::ring_alone;
use crate::widgets::hooks::use_kept_in_view;
use crate::widgets::{block, button, facts, status, text, when};
use ringside_scene::{Ring, SlotState};
use std::rc::Rc;
use yew::prelude::*;

const TIMER0_VECTOR: u32 = 0x40;

pub fn ring_in_sram(listing: &Listing, chip: &Snapshot) -> Html {
    let (head, tail, length) = listing.indices(chip);
    let bytes = |slot: u16| {
        [0, 1, 2].map(|byte| chip.data[listing.ring + 2 + 3 * usize::from(slot) + byte])
    };
    let mut ring = Ring::at_rest(listing.slots, head, length, |slot, _| bytes(slot));
    if listing.produce.iter().any(|line| line.publishes() && line.address == chip.address) {
        let slot = &mut ring.slots[usize::from(tail)];
        (slot.state, slot.colour) = (SlotState::Writing, Some(bytes(tail)));
    }
    ring_alone(&ring)
}

pub fn machine_view(program: &Rc<Program>, chip: &Snapshot, send: &Callback<Command>) -> Html {
    let stops = |wanted: fn(&Instruction) -> bool| {
        let addresses =
            program.listing.iter().flat_map(Listing::instructions).filter(|line| wanted(line));
        Command::RunTo { addresses: addresses.map(|line| line.address).collect() }
    };
    let has_listing = program.listing.is_some();
    let controls = [
        button("Run to the publishing store")
            .class("solid main")
            .enabled(has_listing)
            .sends(send, stops(Instruction::publishes)),
        button("Next ring access")
            .enabled(has_listing)
            .sends(send, stops(|line| line.access.is_some())),
        button("Step one instruction").sends(send, Command::Step),
        button("Raise the timer interrupt").class("tinted isr").sends(send, Command::Interrupt),
    ];
    let address = (!chip.is_running).then_some(chip.address);
    let panes = when(has_listing, || {
        block(
            "panes",
            [false, true].map(
                |is_isr| html! { <Disassembly program={program.clone()} {is_isr} {address} /> },
            ),
        )
    });
    block(
        "stack machine",
        [
            block("group", controls),
            status("narration", text("p", "", sentence(program, chip))),
            panes,
            registers(chip),
        ],
    )
}

fn sentence(program: &Program, chip: &Snapshot) -> String {
    if chip.is_running {
        return "Running. Pause, or press any button above, to look inside.".into();
    }
    let lines = || program.listing.iter().flat_map(Listing::instructions);
    let follows_publish = lines()
        .zip(lines().skip(1))
        .any(|(before, line)| before.publishes() && line.address == chip.address);
    match lines().find(|line| line.address == chip.address) {
        Some(line) if line.publishes() => {
            format!("Next is “{}”: the one instruction that publishes. The item is already in its slot. Step, and watch tail.", line.text)
        }
        _ if follows_publish => "tail has moved, in one instruction and with interrupts on. No interrupt can land inside an instruction.".into(),
        Some(Instruction { text, access: Some(access), .. }) => format!("Next is “{text}”, which {access}."),
        Some(line) => format!("Next is “{}”.", line.text),
        None if chip.address == TIMER0_VECTOR => "The CPU has taken the interrupt: it saved main's place, cleared I, and is at the timer's vector.".into(),
        None if program.listing.is_some() => format!("Paused at 0x{:04X}, outside enqueue and the ISR.", chip.address),
        None => format!("Paused at 0x{:04X}. A HEX file has no symbols, so there is no listing and no ring to show.", chip.address),
    }
}

fn registers(chip: &Snapshot) -> Html {
    let show = |value: String| if chip.is_running { "··".to_owned() } else { value };
    let general = chip.data[..32].iter().enumerate().map(|(number, value)| {
        block(
            "register",
            [
                text("span", "muted", format!("r{number}")),
                text("b", "", show(format!("{value:02X}"))),
            ],
        )
    });
    let flag = if chip.takes_interrupts() { "1: interrupts on" } else { "0: interrupts off" };
    let special = facts(
        "facts",
        [("PC", show(format!("0x{:04X}", chip.address))), ("I flag", show(flag.into()))],
    );
    block("cpu card", [special, block("register-file", general)])
}

#[derive(Properties, PartialEq)]
struct DisassemblyProps {
    program: Rc<Program>,
    is_isr: bool,
    address: Option<u32>,
}

#[component]
fn Disassembly(DisassemblyProps { program, is_isr, address }: &DisassemblyProps) -> Html {
    let node = use_kept_in_view(".latest");
    let (class, name, note) = if *is_isr {
        ("pane card isr", "ISR", "with the trace recorder")
    } else {
        ("pane card main", "main()", "offer and enqueue")
    };
    let lines = program
        .listing
        .iter()
        .flat_map(|listing| if *is_isr { &listing.isr } else { &listing.produce });
    let line = |line: &Instruction| {
        let remark = if line.publishes() {
            "★ publishes"
        } else {
            line.access.as_deref().unwrap_or_default()
        };
        let class = if Some(line.address) == *address {
            "line instruction latest"
        } else {
            "line instruction"
        };
        block(
            class,
            [
                text("span", "comment", format!("{:04X}", line.address)),
                text("span", "", line.text.clone()),
                text("b", "", remark.to_owned()),
            ],
        )
    };
    let code = html! { <div class="code" ref={node} tabindex="0" role="region" aria-label={format!("Machine code of {name}")}>{for lines.map(line)}</div> };
    block(
        class,
        [block("pane-title", [text("strong", "", name), text("span", "muted", note)]), code],
    )
}

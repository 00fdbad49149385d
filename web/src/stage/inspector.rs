use crate::naming::Naming;
use crate::widgets::{block, text, when};
use ringside_sim::stepper::Run;
use ringside_sim::view::{invariants, registers};
use yew::prelude::*;

pub fn inspector(run: &Run, naming: Naming) -> Html {
    let copies = registers(run.machine());
    let nothing =
        when(copies.is_empty(), || text("span", "muted", "No copies: main is between calls."));
    let copies = copies.into_iter().map(|(name, value)| {
        text("span", "variable main copy", naming.apply(&format!("{name} {value}")))
    });
    let rules = invariants(run).map(|(rule, holds)| match holds {
        true => text("span", "holds", format!("✓ {rule}")),
        false => text("span", "violated", format!("✗ Not true: {}", rule.to_ascii_lowercase())),
    });
    block(
        "inspector card",
        [
            block(
                "registers",
                [
                    text("strong", "", "Main's registers"),
                    block("variables", copies.chain([nothing])),
                ],
            ),
            block("rules", rules),
        ],
    )
}

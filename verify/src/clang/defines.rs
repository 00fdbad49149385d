//! The macros that the user's own build would define, and those by which our headers learn of their code.

use super::build::Compilation;
use super::stand_ins::CORE_CLASSES;
use crate::board::{Board, build_defines, chip_defines, project_defines};
use crate::job::File;

const SERIAL_EVENTS: [&str; 4] = ["serialEvent", "serialEvent1", "serialEvent2", "serialEvent3"];
/// What an RP2040's core runs on the second core.
const SECOND_CORE: [&str; 2] = ["setup1", "loop1"];

impl Compilation<'_> {
    pub(super) fn is_for_arduino(&self) -> bool {
        self.is_a_sketch()
            || self.tree.is_program
                && self.users_files().any(|file| file.text.contains("Arduino.h"))
    }

    /// The user's come last, and so win.
    pub(super) fn all_defines(&self) -> Vec<String> {
        let mut usual = vec!["F_CPU=16000000UL"];
        if self.is_for_arduino() {
            usual.extend(self.board.arduino_defines());
        }
        if self.board == Board::Arduino32 {
            usual.extend(chip_defines(&self.job.files));
        }
        let is_a_device = |define: &String| define.starts_with("STM32");
        let mut all: Vec<_> =
            usual.into_iter().map(str::to_owned).chain(self.defines_for_our_headers()).collect();
        let guessed =
            if self.board.is_stm32() { project_defines(&self.tree.originals) } else { Vec::new() };
        for defines in [guessed, build_defines(&self.job.files), self.job.defines.clone()] {
            if defines.iter().any(is_a_device) {
                all.retain(|define| !is_a_device(define));
            }
            all.extend(defines);
        }
        all
    }

    fn defines_for_our_headers(&self) -> Vec<String> {
        let calls = |functions: &[&str], call: fn(&str) -> String| -> String {
            functions
                .iter()
                .filter(|name| self.defines_function(name))
                .map(|name| call(name))
                .collect()
        };
        let serial_events =
            calls(&SERIAL_EVENTS, |name| format!("if(Serial.available()){name}();"));
        let second_core = if self.board == Board::Arduino32 { &SECOND_CORE[..] } else { &[] };
        let second_core = calls(second_core, |name| format!("multicore_launch_core1({name});"));
        let mut defines = vec![
            format!("RINGSIDE_SERIAL_EVENTS={serial_events}"),
            format!("RINGSIDE_SECOND_CORE={second_core}"),
        ];
        let own_classes = CORE_CLASSES
            .into_iter()
            .filter(|class| self.users_files().any(|file| defines_class(file, class)));
        defines.extend(own_classes.map(|class| format!("RINGSIDE_OWN_{class}")));
        defines.extend(self.defines_function("yield").then(|| "RINGSIDE_OWN_YIELD".into()));
        let needs_init = self.defines_function("main") && !self.defines_function("init");
        defines.extend(needs_init.then(|| "RINGSIDE_NEEDS_INIT".into()));
        let mentions = |words: &str| self.users_files().any(|file| file.text.contains(words));
        let needs_nvic_init = mentions("NVIC_InitTypeDef") && !mentions("(NVIC_InitTypeDef");
        defines.extend(needs_nvic_init.then(|| "RINGSIDE_NEEDS_NVIC_INIT".into()));
        defines
    }
}

fn defines_class(file: &File, class: &str) -> bool {
    let opens = |rest: &str| rest.trim_start().starts_with(['{', ':']);
    ["class", "struct"]
        .iter()
        .any(|word| file.text.split(&format!("{word} {class}")).skip(1).any(opens))
}

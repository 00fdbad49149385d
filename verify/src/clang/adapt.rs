//! Code that fails to compile for a reason that is not the user's gets another try.

use super::build::{Compilation, Part};
use super::command::{Glue, Product};
use super::diagnostics::{self, Message};
use super::{foreign, permissive};
use crate::board::Cpu;
use crate::report::Refusal;
use crate::source::{
    Language, bare_code, defines_function, header_declaring, is_header, is_ours, occurrences,
};

const MOST_ROUNDS: usize = 24;

impl Compilation<'_> {
    pub(super) fn compile(
        &mut self,
        part: usize,
        glue: Glue<'_>,
        product: Product<'_>,
    ) -> Result<Vec<u8>, Refusal> {
        let before = self.parts[part].clone();
        let result = self.compile_adapting(part, glue, product);
        if result.is_err() {
            self.parts[part] = before;
        }
        result
    }

    fn compile_adapting(
        &mut self,
        part: usize,
        glue: Glue<'_>,
        product: Product<'_>,
    ) -> Result<Vec<u8>, Refusal> {
        let (was_cpp, mut failure) = (self.parts[part].unit.is_cpp, None);
        self.supply_isr(part);
        for _ in 0..MOST_ROUNDS {
            let output = self.run_clang(part, glue, product)?;
            for header in diagnostics::missing_headers(&output.messages) {
                if !self.missing_headers.iter().any(|known| known == header) {
                    self.missing_headers.push(header.into());
                }
            }
            let messages = diagnostics::parse(&output.messages);
            if self.supply_headers(part, &messages, glue) {
                continue;
            }
            if output.succeeded {
                return Ok(output.product);
            }
            // The errors of C that was tried as C++ would only confuse.
            let latest = diagnostics::refusal(&output.messages);
            // Nor do those in Ringside's own files help, if there were others before.
            let is_only_ours =
                latest.errors.is_empty() && messages.iter().any(|message| message.is_an_error);
            if self.parts[part].unit.is_cpp == was_cpp && (failure.is_none() || !is_only_ours) {
                failure = Some(latest);
            }
            if !self.adapt(part, &output.messages, &messages)? {
                break;
            }
        }
        Err(failure.unwrap_or_else(|| diagnostics::refusal("")))
    }

    /// Without its header, C takes `ISR(…) {…}` for a function of that name, and says nothing.
    fn supply_isr(&mut self, part: usize) {
        const HEADER: &str = "avr/interrupt.h";
        let Part { unit, supplied, .. } = &mut self.parts[part];
        let texts = unit.texts(&self.tree);
        let has_an_isr = || {
            texts.iter().any(|text| {
                text.contains("_vect") && occurrences(&bare_code(text), "ISR").next().is_some()
            })
        };
        let has_the_macro = unit.is_sketch
            || texts.iter().any(|text| {
                [HEADER, "define ISR", "Arduino.h"].iter().any(|sign| text.contains(sign))
            });
        if self.board.cpu() == Cpu::Avr
            && !supplied.contains(&HEADER)
            && !has_the_macro
            && has_an_isr()
        {
            supplied.push(HEADER);
        }
    }

    /// Articles print code without its `#include` lines. `false` if no error shows that.
    fn supply_headers(&mut self, part: usize, messages: &[Message<'_>], glue: Glue<'_>) -> bool {
        let helpers = match glue {
            Glue::None => "",
            Glue::HelpersOf(file) | Glue::Whole(file) => &file.text,
        };
        let in_users_code = messages.iter().filter(|message| {
            !is_ours(message.file) && self.tree.number_of(message.file).is_some()
        });
        let names = in_users_code.filter_map(Message::undeclared_name);
        // Glue or another file may define its own function of a standard name.
        let is_defined =
            |name: &str| defines_function(helpers, name) || self.defines_function(name);
        let is_the_vendors = |header: &&str| *header == "cmsis.h" && self.tree.has_own_registers;
        let wanted = names
            .filter_map(|name| header_declaring(&name, self.board).filter(|_| !is_defined(&name)));
        let wanted: Vec<_> = wanted.filter(|header| !is_the_vendors(header)).collect();
        let Part { unit, supplied, .. } = &mut self.parts[part];
        let before = supplied.len();
        for header in wanted.into_iter().filter(|header| unit.is_cpp || header.ends_with(".h")) {
            if !supplied.contains(&header) {
                supplied.push(header);
            }
        }
        supplied.len() > before
    }

    /// Changes one thing that could be why the unit failed. `false` if there is nothing left to try.
    fn adapt(
        &mut self,
        part: usize,
        printed: &str,
        messages: &[Message<'_>],
    ) -> Result<bool, Refusal> {
        let is_program = self.tree.is_program;
        let is_partial =
            !self.missing_headers.is_empty() || is_program && self.board.cpu() != Cpu::Avr;
        let Part { unit, expects_more, .. } = &mut self.parts[part];
        let is_loose = unit.files.iter().all(|&file| is_header(&self.tree.originals[file].name));
        if !*expects_more && (is_partial || is_loose) {
            *expects_more = true;
            return Ok(true);
        }
        let calls_before_defining =
            !unit.is_cpp && messages.iter().any(Message::follows_an_implicit_declaration);
        Ok(calls_before_defining && self.add_prototypes(part)?
            || is_program && is_partial && self.make_up_names(part, printed, messages)?
            || self.amend(part, messages)
            || self.try_as_cpp(part))
    }

    /// The error is a name that is rather the user's typing error.
    fn make_up_names(
        &mut self,
        part: usize,
        printed: &str,
        messages: &[Message<'_>],
    ) -> Result<bool, Refusal> {
        let users = self.tree.originals.iter().filter(|file| !is_ours(&file.name));
        let texts: Vec<_> = users.map(|file| file.text.as_str()).collect();
        let Part { unit, stand_ins, .. } = &mut self.parts[part];
        if !stand_ins.learn(printed, &texts, unit.is_cpp) {
            return Ok(false);
        }
        let is_in_the_program = |message: &&Message<'_>| {
            !is_ours(message.file) && self.tree.libraries.holding(message.file).is_none()
        };
        let own_texts: Vec<_> = unit
            .files_seen(&self.tree)
            .filter(|file| self.tree.libraries.holding(&file.name).is_none())
            .map(|file| file.text.as_str())
            .collect();
        let typos = stand_ins.typing_errors(&own_texts);
        let mut errors = messages.iter().filter(is_in_the_program);
        let found =
            errors.find_map(|error| Some((error, typos.get(error.undeclared_name()?.as_str())?)));
        found.map_or(Ok(true), |(error, meant)| Err(diagnostics::typing_error(error, meant)))
    }

    /// Edits what the user's own compiler lets pass, and what fails only because a name was made up.
    fn amend(&mut self, part: usize, messages: &[Message<'_>]) -> bool {
        let mut edits = foreign::edits(&self.tree, messages, !self.missing_headers.is_empty());
        if self.parts[part].unit.is_cpp {
            edits.extend(permissive::edits(&self.tree, messages, self.is_for_arduino()));
        }
        edits
            .into_iter()
            .fold(false, |is_news, (file, edits)| self.tree.edit(file, edits) || is_news)
    }

    fn try_as_cpp(&mut self, part: usize) -> bool {
        // C++ would mangle the names by which other files, and a Cortex-M's vectors, find its functions.
        let names_matter =
            self.tree.is_program && (self.parts.len() > 1 || self.board.cpu() != Cpu::Avr);
        let unit = &mut self.parts[part].unit;
        let may_be_cpp =
            unit.files.iter().all(|&file| Language::may_be_cpp(&self.tree.originals[file]));
        let is_worth_trying = !unit.is_cpp && may_be_cpp && !names_matter;
        unit.is_cpp |= is_worth_trying;
        is_worth_trying
    }
}

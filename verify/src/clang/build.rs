//! The commands that compile a job's files into one module, and what is added when they do not compile.

use super::stand_ins::{CORE_CLASSES, StandIns};
use super::units::{Unit, units};
use super::{Clang, Output, diagnostics};
use crate::board::{Board, Cpu, project_defines};
use crate::ir::{self, Entries};
use crate::job::{File, Job};
use crate::program::{Program, Straddle};
use crate::report::Refusal;
use crate::source::{
    Language, OURS, Tree, defines_function, expected_of, is_header, is_ours, occurrences,
    swallowing_comments, words,
};
use std::rc::Rc;

const PRELUDE: &str = include_str!("../../include/prelude.h");
const DRIVER: &str = include_str!("../../include/driver.h");
const SKETCH_MAIN: &str = include_str!("../../include/program.h");

/// Without `-fno-finite-loops`, clang assumes that a wait on a plain variable ends, and the hang vanishes.
/// Without a compilation folder, it cuts from each path what that shares with the folder where it runs.
const FLAGS: &str = "-ffreestanding -fbuiltin -nostdinc -fno-finite-loops -fno-vectorize -fno-slp-vectorize -fno-common -ffp-contract=off -fstandalone-debug \
    -fno-strict-return -fno-spell-checking -fms-extensions -Wno-everything -W#pragma-messages -fno-color-diagnostics -fno-crash-diagnostics \
    -fdebug-compilation-dir=.";
const CPP_FLAGS: &str = "-xc++ -std=gnu++20 -fno-char8_t -fno-exceptions -fno-rtti -fno-threadsafe-statics -fno-c++-static-destructors";
/// As -O0 would, but with the bodies of C's `inline` functions kept.
const UNTOUCHED: &str = "-Xclang -disable-llvm-passes -Xclang -disable-lifetime-markers";
/// Working out a loop's last value can need integers wider than 64 bits.
const INLINED: &str = "-mllvm -inline-threshold=5000 -mllvm -replexitval=never";
/// Only from clang 21 on. It keeps the dump of the declarations small.
const NO_BODIES: &str = "-Xclang -skip-function-bodies ";
const SERIAL_EVENTS: [&str; 4] = ["serialEvent", "serialEvent1", "serialEvent2", "serialEvent3"];
const MOST_ROUNDS: usize = 12;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Build {
    AsWritten,
    /// Everything is inlined into main's loop, as Arduino's link-time optimisation does.
    Optimised,
}

impl Build {
    pub fn name(self) -> &'static str {
        if self == Self::AsWritten { "as-written" } else { "optimised" }
    }
}

/// A unit, and what it has turned out to need.
#[derive(Clone, Default)]
struct Part {
    unit: Unit,
    /// What its includer, or a header that is missing, would have declared.
    expects_more: bool,
    stand_ins: StandIns,
    bitcode: Option<Vec<u8>>,
}

pub struct Compilation<'a> {
    pub tree: Tree,
    pub board: Board,
    job: &'a Job,
    clang: &'a mut dyn Clang,
    /// The glue goes at the end of the last.
    parts: Vec<Part>,
    pub missing_headers: Vec<String>,
    defines: Vec<String>,
}

impl<'a> Compilation<'a> {
    pub fn new(
        job: &'a Job,
        board: Board,
        is_program: bool,
        clang: &'a mut dyn Clang,
    ) -> Result<Self, Refusal> {
        let tree = Tree::new(&job.files, board, is_program, &mut |name, beside| {
            clang.find_header(name, beside)
        })?;
        if job.files.iter().all(|file| file.text.trim().is_empty()) {
            return Err("There is no code to check.".to_owned().into());
        }
        let parts = units(&tree, job.files.len(), job.glue.as_ref())
            .into_iter()
            .map(|unit| Part { unit, ..Part::default() })
            .collect();
        let compilation = Self {
            tree,
            board,
            job,
            clang,
            parts,
            missing_headers: Vec::new(),
            defines: Vec::new(),
        };
        Ok(Self { defines: compilation.defines(), ..compilation })
    }

    pub fn unit_count(&self) -> usize {
        self.parts.len()
    }

    /// Glue sees the statics of one unit. This gives it the next to try.
    pub fn rotate_units(&mut self) {
        self.parts.rotate_right(1);
    }

    /// Puts the glue after the unit that has most of the names in it.
    pub fn choose_unit_for(&mut self, glue: &str) {
        let mut names: Vec<_> = words(glue).filter(|word| word.len() > 1).collect();
        names.sort_unstable();
        names.dedup();
        let needs_cpp = self.parts.last().is_some_and(|part| part.unit.is_cpp);
        let score = |part: &Part| {
            let is_seen = |file: &usize| {
                part.unit.files.iter().any(|&own| own == *file || self.tree.reaches(own, *file))
            };
            let texts: Vec<_> = (0..self.tree.originals.len())
                .filter(is_seen)
                .map(|file| &self.tree.originals[file])
                .filter(|file| !is_ours(&file.name))
                .collect();
            let has = |name: &&&str| {
                texts.iter().any(|file| occurrences(&file.text, name).next().is_some())
            };
            (
                texts.iter().any(|file| file.text.contains("ringside_put")),
                part.unit.is_cpp || !needs_cpp,
                names.iter().filter(has).count(),
            )
        };
        let best = (0..self.parts.len()).max_by_key(|&at| score(&self.parts[at])).unwrap_or(0);
        let chosen = self.parts.remove(best);
        self.parts.push(chosen);
    }

    pub fn is_a_sketch(&self) -> bool {
        self.parts.iter().any(|part| part.unit.is_sketch)
    }

    fn users_files(&self) -> impl Iterator<Item = &File> {
        self.tree.originals.iter().filter(|file| !is_ours(&file.name))
    }

    /// The user's come last, and so win.
    fn defines(&self) -> Vec<String> {
        let is_arduino = self.is_a_sketch()
            || self.tree.is_program
                && self.users_files().any(|file| file.text.contains("Arduino.h"));
        let arduinos = self
            .board
            .arduino_defines()
            .iter()
            .filter(|_| is_arduino)
            .map(|&define| define.to_owned());
        let defines = |class: &&str| {
            let opens = |rest: &str| rest.trim_start().starts_with(['{', ':']);
            let has = |file: &File| {
                ["class", "struct"]
                    .iter()
                    .any(|word| file.text.split(&format!("{word} {class}")).skip(1).any(opens))
            };
            self.users_files().any(has)
        };
        let own_classes =
            CORE_CLASSES.into_iter().filter(defines).map(|class| format!("RINGSIDE_OWN_{class}"));
        let has_chosen = self.job.defines.iter().any(|define| define.starts_with("STM32"));
        let projects =
            if self.board.is_stm32() { project_defines(&self.tree.originals) } else { Vec::new() };
        let projects =
            projects.into_iter().filter(|define| !(has_chosen && define.starts_with("STM32")));
        let has = |name: &&str| self.users_files().any(|file| defines_function(&file.text, name));
        let calls = SERIAL_EVENTS
            .into_iter()
            .filter(has)
            .map(|name| format!("if(Serial.available()){name}();"));
        let own_yield = has(&"yield").then(|| "RINGSIDE_OWN_YIELD".into());
        let usual = [
            "F_CPU=16000000UL".to_owned(),
            format!("RINGSIDE_SERIAL_EVENTS={}", calls.collect::<String>()),
        ];
        usual
            .into_iter()
            .chain(arduinos)
            .chain(own_classes)
            .chain(own_yield)
            .chain(projects)
            .chain(self.job.defines.iter().cloned())
            .collect()
    }

    /// What was assumed in order to compile it.
    pub fn notes(&self) -> Vec<String> {
        let headers = self.missing_headers.iter().filter(|_| !self.tree.is_program);
        let headers =
            headers.map(|header| format!("{header} was not found, so it was taken to be empty."));
        // Many libraries lock only when they are built by Arduino, and a guess either way could mislead.
        let is_undecided =
            self.users_files().flat_map(|file| file.text.lines()).any(|line| {
                line.trim_start().starts_with("#if") && line.contains("ARDUINO_ARCH_AVR")
            }) && self.board.cpu() == Cpu::Avr
                && !self.defines.iter().any(|define| define.starts_with("ARDUINO"));
        let arduino = "The code tests whether Arduino builds it, and was checked as if not. If Arduino does, define ARDUINO=10819 and ARDUINO_ARCH_AVR.";
        let swallowed = self.users_files().flat_map(|file| {
            swallowing_comments(&file.text).map(|line| {
                format!(
                    "{}:{line}: This comment ends in a character whose last byte is a backslash, as some in Shift-JIS do. The compiler takes the next line \
                     as part of the comment. Save the file as UTF-8, or add a full stop.",
                    file.name
                )
            })
        });
        headers.chain(is_undecided.then(|| arduino.into())).chain(swallowed).collect()
    }

    /// Whether a missing header would have given the size of something.
    pub fn has_made_up_sizes(&self) -> bool {
        self.parts.iter().any(|part| part.stand_ins.has_sizes())
    }

    /// The user's classes that have an absent one as their base.
    pub fn heirs(&self) -> Vec<String> {
        self.parts.iter().flat_map(|part| part.stand_ins.heirs.iter().cloned()).collect()
    }

    /// The declarations that glue can see, as clang's JSON.
    pub fn declarations(&mut self, given: &File) -> Result<Vec<u8>, Refusal> {
        let (last, flags) = (self.parts.len() - 1, "-O1 -fsyntax-only -Xclang -ast-dump=json");
        // This settles what the unit needs, and is where code that does not compile is told so.
        self.compile(last, None, &given.text, "-fsyntax-only")?;
        self.compile(last, None, &given.text, &format!("{NO_BODIES}{flags}"))
            .or_else(|_| self.compile(last, None, &given.text, flags))
    }

    /// The whole program as one module of textual IR.
    pub fn ir(&mut self, glue: &File, build: Build) -> Result<String, Refusal> {
        let last = self.parts.len() - 1;
        for at in 0..last {
            if self.parts[at].bitcode.is_none() {
                self.parts[at].bitcode = Some(self.compile(
                    at,
                    None,
                    &glue.text,
                    &format!("-Os {UNTOUCHED} -g -c -emit-llvm -o out"),
                )?);
            }
        }
        let level = if build == Build::AsWritten { UNTOUCHED } else { INLINED };
        let linked: String = (0..last)
            .map(|number| format!(" -Xclang -mlink-bitcode-file -Xclang {number}.bc"))
            .collect();
        let ir = self.compile(
            last,
            Some(glue),
            &glue.text,
            &format!("-Os {level}{linked} -g -S -emit-llvm -o out"),
        )?;
        Ok(String::from_utf8_lossy(&ir).into_owned())
    }

    pub fn read(
        &self,
        ir: &str,
        entries: Entries,
        straddle: Option<Straddle>,
    ) -> Result<Rc<Program>, Refusal> {
        let program = ir::read(ir, self.board.cpu(), entries, straddle);
        Ok(program
            .map_err(|cause| format!("The compiled program cannot be checked. {cause}."))?
            .into())
    }

    /// Code that fails for a reason that is not the user's gets another try.
    fn compile(
        &mut self,
        part: usize,
        glue: Option<&File>,
        helpers: &str,
        flags: &str,
    ) -> Result<Vec<u8>, Refusal> {
        let (before, mut failure) = (self.parts[part].clone(), None::<Refusal>);
        for _ in 0..MOST_ROUNDS {
            let output = self.run_clang(part, glue, helpers, flags)?;
            for header in diagnostics::missing_headers(&output.messages) {
                self.missing_headers.extend(
                    (!self.missing_headers.iter().any(|own| own == header)).then(|| header.into()),
                );
            }
            if output.succeeded {
                return Ok(output.product);
            }
            let was_cpp = self.parts[part].unit.is_cpp;
            let (latest, may_help) =
                (diagnostics::refusal(&output.messages), self.adapt(part, &output.messages)?);
            // The errors of C that was tried as C++ would only confuse.
            if was_cpp == before.unit.is_cpp && (failure.is_none() || !latest.errors.is_empty()) {
                failure = Some(latest);
            }
            if !may_help {
                break;
            }
        }
        self.parts[part] = before;
        Err(failure.unwrap_or_else(|| diagnostics::refusal("")))
    }

    /// Changes one thing that could be why the unit failed. `false` if there is nothing left to try.
    fn adapt(&mut self, part: usize, messages: &str) -> Result<bool, Refusal> {
        if let Some((error, header)) = diagnostics::unresolved_include(messages) {
            return Ok(self.tree.learn_include(
                &error.file,
                error.line,
                &header,
                &mut |name, beside| self.clang.find_header(name, beside),
            )?);
        }
        let is_partial = !self.missing_headers.is_empty()
            || self.tree.is_program && self.board.cpu() != Cpu::Avr;
        let texts: Vec<_> = self
            .tree
            .originals
            .iter()
            .filter(|file| !is_ours(&file.name))
            .map(|file| file.text.as_str())
            .collect();
        let Part { unit, expects_more, stand_ins, .. } = &mut self.parts[part];
        let files = || unit.files.iter().map(|&file| &self.tree.originals[file]);
        let is_loose = files().all(|file| is_header(&file.name));
        if !*expects_more && (is_partial || is_loose) {
            *expects_more = true;
        } else if self.tree.is_program
            && is_partial
            && stand_ins.learn(messages, &texts, unit.is_cpp)
        {
        } else if !unit.is_cpp && files().all(Language::may_be_cpp) {
            unit.is_cpp = true;
        } else {
            return Ok(false);
        }
        Ok(true)
    }

    fn run_clang(
        &mut self,
        part: usize,
        glue: Option<&File>,
        helpers: &str,
        flags: &str,
    ) -> Result<Output, Refusal> {
        let (Part { unit, expects_more, stand_ins, .. }, is_program) =
            (&self.parts[part], self.tree.is_program);
        let (mut tree, defines) = (self.tree.clone(), &self.defines);
        let is_for_arduino = is_program && self.is_a_sketch();
        let has_own_registers = tree.has_own_registers;
        let uses_our_hal = is_program
            && self.board.is_stm32()
            && tree.originals.iter().any(|file| is_ours(&file.name) && file.name.contains("stm32"));
        let has_sketch_main = is_program
            && unit.files.iter().any(|&file| defines_function(&tree.originals[file].text, "loop"))
            && !self.users_files().any(|file| defines_function(&file.text, "main"));
        let clang = &mut *self.clang;
        let mut add = |name: &str, text: &str| {
            tree.add(name, text, &mut |name, beside| clang.find_header(name, beside))
        };
        let ours = |name: &str| format!("{OURS}{name}");
        let mut files = vec![add(&ours("prelude.h"), PRELUDE)?];
        if unit.is_sketch {
            files.push(add(&ours("sketch.h"), "#include <Arduino.h>")?);
        }
        if *expects_more {
            let platform = match self.board {
                _ if is_for_arduino => "#include <Arduino.h>\n",
                Board::Esp32 => "",
                board if board.is_stm32() && is_program && has_own_registers => "",
                board if board.is_stm32() && is_program => "#include <ringside/stm32.h>\n",
                board if board.is_stm32() => "#include <cmsis.h>\n",
                _ => "#include <avr/interrupt.h>\n",
            };
            let platform =
                if self.missing_headers.is_empty() && !uses_our_hal { "" } else { platform };
            files.push(add(
                &ours("expected.h"),
                &format!("{platform}{}\n{}", expected_of(helpers), stand_ins.text(unit.is_cpp)),
            )?);
        }
        files.extend(&unit.files);
        if has_sketch_main {
            files.push(add(&ours("main.h"), SKETCH_MAIN)?);
        }
        if let Some(glue) = glue.filter(|_| !is_program) {
            files.extend([
                add(&ours("types.h"), "#include <stdint.h>\n#include <stdbool.h>")?,
                add(&glue.name, &glue.text)?,
                add(&ours("driver.h"), DRIVER)?,
            ]);
        }
        let includes: String = files
            .into_iter()
            .map(|file| format!("#include \"{}\"\n", Tree::flat_name(file)))
            .collect();
        let root = format!("#line 1 \"{OURS}unit\"\n{includes}");

        let language = if unit.is_cpp { CPP_FLAGS } else { "-xc -std=gnu17" };
        // A ring's unused functions are wanted too, in order to say that they were not checked.
        // So are a program's, if a class that is absent may call them.
        let extent = if is_program && unit.is_cpp && *expects_more && flags.contains(UNTOUCHED) {
            "-ferror-limit=200 -fcommon -femit-all-decls"
        } else if is_program {
            "-ferror-limit=200 -fcommon"
        } else if flags.contains(UNTOUCHED) {
            "-ferror-limit=8 -femit-all-decls"
        } else {
            "-ferror-limit=8"
        };
        let all = [&self.board.flags(), FLAGS, extent, flags, language];
        let mut arguments: Vec<_> =
            all.iter().flat_map(|flags| flags.split_whitespace()).map(str::to_owned).collect();
        arguments
            .extend(defines.iter().map(|define| format!("-D{define}")).chain(["unit.txt".into()]));

        let texts = tree
            .rewritten
            .iter()
            .enumerate()
            .map(|(number, text)| (Tree::flat_name(number), text.as_bytes()));
        let others = self.parts.iter().enumerate().filter(|_| glue.is_some());
        let bitcode = others
            .filter_map(|(number, part)| Some((format!("{number}.bc"), part.bitcode.as_deref()?)));
        let files: Vec<_> =
            texts.chain(bitcode).chain([("unit.txt".into(), root.as_bytes())]).collect();
        Ok(clang.run(&arguments, &files)?)
    }
}

//! One run of clang: the files of a unit with ours around them, and the flags.

use super::build::{Build, Compilation, Part};
use super::{Output, diagnostics};
use crate::board::Board;
use crate::job::{Deadline, File};
use crate::report::Refusal;
use crate::source::{OURS, Reached, Tree, defines_function, expected_of, is_ours};

const PRELUDE: &str = include_str!("../../include/prelude.h");
const DRIVER: &str = include_str!("../../include/driver.h");
const SKETCH_MAIN: &str = include_str!("../../include/program.h");

/// Without `-fno-finite-loops`, clang assumes that a wait on a plain variable ends, and the hang vanishes.
/// Without a compilation folder, it cuts from each path what that shares with the folder where it runs.
const FLAGS: &str = "-fbuiltin -nostdinc -fno-finite-loops -fno-vectorize -fno-slp-vectorize -fno-common -ffp-contract=off -fstandalone-debug \
    -fno-strict-return -fno-spell-checking -fms-extensions -Wno-everything -W#pragma-messages -fno-color-diagnostics -fno-crash-diagnostics \
    -fdiagnostics-print-source-range-info -fdebug-compilation-dir=.";
/// A call of what is not declared may show that a standard header was left out.
const C_FLAGS: &str =
    "-xc -std=gnu17 -Wimplicit-function-declaration -Wno-error=implicit-function-declaration";
const CPP_FLAGS: &str = "-xc++ -std=gnu++20 -fno-char8_t -fno-exceptions -fno-rtti -fno-threadsafe-statics -fno-c++-static-destructors";
/// As -O0 would, but with the bodies of C's `inline` functions kept.
const UNTOUCHED: &str = "-Xclang -disable-llvm-passes -Xclang -disable-lifetime-markers";
/// Working out a loop's last value can need integers wider than 64 bits.
const INLINED: &str = "-mllvm -inline-threshold=5000 -mllvm -replexitval=never";
const MOST_COMPUTED_INCLUDES: usize = 12;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Product<'a> {
    /// Text with the markers of `Tree::marked` in it.
    Preprocessed,
    Nothing,
    /// Only from clang 21 on can bodies be left out, which keeps the dump small.
    Declarations {
        has_bodies: bool,
    },
    /// The dump of the declarations whose full names have `filter` in them.
    Syntax {
        filter: &'a str,
    },
    Bitcode,
    /// With every other unit's bitcode.
    Linked(Build),
}

#[derive(Clone, Copy)]
pub(super) enum Glue<'a> {
    None,
    /// What it defines for a missing header is declared, and no more.
    HelpersOf(&'a File),
    Whole(&'a File),
}

impl Compilation<'_> {
    /// Asks clang which files, and which branches of them, a unit has. An error here shows again when it is compiled.
    pub(super) fn preprocess(&mut self, part: usize) -> Result<Reached, Refusal> {
        let output = self.run_clang(part, Glue::None, Product::Preprocessed)?;
        Ok(Reached::read(&String::from_utf8_lossy(&output.product)))
    }

    pub(super) fn run_clang(
        &mut self,
        part: usize,
        glue: Glue<'_>,
        product: Product<'_>,
    ) -> Result<Output, Refusal> {
        let deadline = Deadline::of(self.job);
        if self.tree.is_program && deadline.has_passed() {
            let seconds = deadline.seconds;
            let words =
                format!("The check met its limit of {seconds} s before the code was compiled.");
            return Err(Refusal { kind: Refusal::OUT_OF_TIME, ..words.into() });
        }
        let mut output = self.run_once(part, glue, product)?;
        for _ in 0..MOST_COMPUTED_INCLUDES {
            match diagnostics::unresolved_include(&output.messages) {
                Some((error, header))
                    if self.tree.learn_include(&error.file, error.line, &header)? =>
                {
                    output = self.run_once(part, glue, product)?;
                }
                _ => break,
            }
        }
        Ok(output)
    }

    fn run_once(
        &mut self,
        part: usize,
        glue: Glue<'_>,
        product: Product<'_>,
    ) -> Result<Output, String> {
        let mut tree =
            if product == Product::Preprocessed { self.tree.marked() } else { self.tree.clone() };
        let includes =
            self.unit_files(&self.parts[part], glue, &mut tree)?.into_iter().map(Tree::flat_name);
        let includes: String = includes.map(|name| format!("#include \"{name}\"\n")).collect();
        let root = format!("#line 1 \"{OURS}unit\"\n{includes}");

        let texts = tree
            .rewritten
            .iter()
            .enumerate()
            .map(|(number, text)| (Tree::flat_name(number), text.as_bytes()));
        let others =
            self.parts[..part].iter().enumerate().filter(|_| matches!(product, Product::Linked(_)));
        let bitcode = others.filter_map(|(number, other)| {
            Some((format!("{number}.bc"), other.bitcode.as_deref()?))
        });
        let files: Vec<_> =
            texts.chain(bitcode).chain([("unit.txt".into(), root.as_bytes())]).collect();

        let mut arguments: Vec<_> =
            self.flags(part, product).split_whitespace().map(str::to_owned).collect();
        arguments.extend(self.defines.iter().map(|define| format!("-D{define}")));
        arguments.push("unit.txt".into());
        self.clang.run(&arguments, &files)
    }

    /// Adds our own to the tree, and gives the numbers of all in their order.
    fn unit_files(
        &self,
        part: &Part,
        glue: Glue<'_>,
        tree: &mut Tree,
    ) -> Result<Vec<usize>, String> {
        let ours = |name: &str| format!("{OURS}{name}");
        let mut files = vec![tree.add(&ours("prelude.h"), PRELUDE)?];
        let core = part.unit.is_sketch.then_some("Arduino.h");
        for header in core.iter().chain(&part.supplied) {
            files.push(tree.add(&ours("supplied.h"), &format!("#include <{header}>"))?);
        }
        if part.expects_more {
            let helpers = match glue {
                Glue::None => "",
                Glue::HelpersOf(file) | Glue::Whole(file) => &file.text,
            };
            let platform = self.expected_platform().map(|header| format!("#include <{header}>\n"));
            let stand_ins = part.stand_ins.text(part.unit.is_cpp);
            let text =
                format!("{}{}\n{stand_ins}", platform.unwrap_or_default(), expected_of(helpers));
            files.push(tree.add(&ours("expected.h"), &text)?);
        }
        files.extend(&part.unit.files);

        let defines = |name| {
            part.unit
                .files
                .iter()
                .any(|&file| defines_function(&self.tree.originals[file].text, name))
        };
        let is_a_librarys =
            part.unit.files.iter().any(|&file| self.tree.library_of(file).is_some());
        if self.tree.is_program
            && !is_a_librarys
            && defines("loop")
            && !self.defines_function("main")
        {
            let setup = if defines("setup") { "" } else { "void setup(void);\n" };
            files.push(tree.add(&ours("main.h"), &format!("{setup}{SKETCH_MAIN}"))?);
        }
        if let (Glue::Whole(glue), false) = (glue, self.tree.is_program) {
            files.extend([
                tree.add(&ours("types.h"), "#include <stdint.h>\n#include <stdbool.h>")?,
                tree.add(&glue.name, &glue.text)?,
                tree.add(&ours("driver.h"), DRIVER)?,
            ]);
        }
        Ok(files)
    }

    /// The header that a missing one would have included.
    fn expected_platform(&self) -> Option<&'static str> {
        let is_program = self.tree.is_program;
        let is_our_hal = |file: &File| is_ours(&file.name) && file.name.contains("stm32");
        let uses_our_hal =
            is_program && self.board.is_stm32() && self.tree.originals.iter().any(is_our_hal);
        match self.board {
            _ if self.missing_headers.is_empty() && !uses_our_hal => None,
            _ if is_program && self.is_for_arduino() => Some("Arduino.h"),
            Board::Esp32 => is_program.then_some("ringside/esp32.h"),
            Board::Stm32 | Board::Stm32M0 if is_program => {
                (!self.tree.has_own_registers).then_some("ringside/stm32.h")
            }
            Board::Stm32 | Board::Stm32M0 | Board::Arduino32 => Some("cmsis.h"),
            _ => Some("avr/interrupt.h"),
        }
    }

    fn flags(&self, part: usize, product: Product<'_>) -> String {
        let Part { unit, expects_more, .. } = &self.parts[part];
        let is_program = self.tree.is_program;
        let language = if unit.is_cpp { CPP_FLAGS } else { C_FLAGS };
        // Freestanding C++ takes `main` for an ordinary function, and mangles its name.
        let host = if is_program && unit.is_cpp { "" } else { "-ffreestanding" };
        // A program's errors show what a missing header would have declared.
        let extent = if is_program { "-ferror-limit=2000 -fcommon" } else { "-ferror-limit=8" };
        // A ring's unused functions are wanted too, in order to say that they were not checked.
        // So are a program's, if a class that is absent may call them.
        let unused =
            if !is_program || unit.is_cpp && *expects_more { "-femit-all-decls" } else { "" };
        let links = || -> String {
            (0..part)
                .map(|number| format!(" -Xclang -mlink-bitcode-file -Xclang {number}.bc"))
                .collect()
        };
        let goal = match product {
            Product::Preprocessed => "-Os -E -P".into(),
            Product::Nothing => "-fsyntax-only".into(),
            Product::Declarations { has_bodies } => {
                let bodies = if has_bodies { "" } else { "-Xclang -skip-function-bodies" };
                format!("{bodies} -O1 -fsyntax-only -Xclang -ast-dump=json")
            }
            Product::Syntax { filter } => {
                format!(
                    "-Os -fsyntax-only -Xclang -ast-dump=json -Xclang -ast-dump-filter={filter}"
                )
            }
            Product::Bitcode => format!("{unused} -Os {UNTOUCHED} -g -c -emit-llvm -o out"),
            Product::Linked(Build::AsWritten) => {
                format!("{unused} -Os {UNTOUCHED} {} -g -S -emit-llvm -o out", links())
            }
            Product::Linked(Build::Optimised) => {
                format!("-Os {INLINED} {} -g -S -emit-llvm -o out", links())
            }
        };
        format!("{} {host} {FLAGS} {extent} {goal} {language}", self.board.flags())
    }
}

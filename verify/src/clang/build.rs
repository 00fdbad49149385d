//! Compiles a job's files into one module.

use super::Clang;
use super::command::{Glue, Product};
use super::stand_ins::StandIns;
use super::units::{Unit, units};
use crate::board::Board;
use crate::ir::{self, Entries};
use crate::job::{File, Job};
use crate::program::{Program, Straddle};
use crate::report::Refusal;
use crate::source::{Tree, defines_function, is_ours, occurrences, words};
use std::rc::Rc;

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
pub(super) struct Part {
    pub unit: Unit,
    /// The standard headers that it uses and does not include.
    pub supplied: Vec<&'static str>,
    /// What its includer, or a header that is missing, would have declared.
    pub expects_more: bool,
    pub stand_ins: StandIns,
    pub bitcode: Option<Vec<u8>>,
}

pub struct Compilation<'a> {
    pub tree: Tree,
    pub board: Board,
    pub(super) job: &'a Job,
    pub(super) clang: &'a mut dyn Clang,
    /// The glue goes at the end of the last.
    pub(super) parts: Vec<Part>,
    pub missing_headers: Vec<String>,
    pub(super) defines: Vec<String>,
    /// The libraries that did not compile, each by its number and with the first error.
    pub(super) unusable: Vec<(usize, String)>,
}

impl<'a> Compilation<'a> {
    pub fn new(
        job: &'a Job,
        board: Board,
        is_program: bool,
        clang: &'a mut dyn Clang,
    ) -> Result<Self, Refusal> {
        let tree = Tree::new(job, board, is_program, &[])?;
        if tree.originals[..tree.given].iter().all(|file| file.text.trim().is_empty()) {
            return Err("There is no code to check.".to_owned().into());
        }
        let mut compilation = Self {
            tree,
            board,
            job,
            clang,
            parts: Vec::new(),
            missing_headers: Vec::new(),
            defines: Vec::new(),
            unusable: Vec::new(),
        };
        compilation.prepare()?;
        Ok(compilation)
    }

    /// Settles which files are compiled, and gives a sketch its prototypes.
    pub(super) fn prepare(&mut self) -> Result<(), Refusal> {
        self.divide();
        if self.leave_out_unused_libraries()? {
            self.divide();
        }
        if let Some(sketch) = self.parts.iter().position(|part| part.unit.is_sketch) {
            self.add_prototypes(sketch)?;
        }
        Ok(())
    }

    fn divide(&mut self) {
        let units = units(&self.tree, self.job.glue.as_ref());
        self.parts = units.into_iter().map(|unit| Part { unit, ..Part::default() }).collect();
        self.defines = self.all_defines();
        self.missing_headers.clear();
    }

    /// `false` if the unit needs no more.
    pub(super) fn add_prototypes(&mut self, part: usize) -> Result<bool, Refusal> {
        let files = self.parts[part].unit.files.clone();
        let has_conditionals = files.iter().any(|&file| self.tree.has_conditionals(file));
        let reached = has_conditionals.then(|| self.preprocess(part)).transpose()?;
        Ok(self.tree.add_prototypes(&files, reached.as_ref()))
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
            let texts = part.unit.texts(&self.tree);
            let has =
                |name: &&&str| texts.iter().any(|text| occurrences(text, name).next().is_some());
            (
                texts.iter().any(|text| text.contains("ringside_put")),
                part.unit.is_cpp || !needs_cpp,
                names.iter().filter(has).count(),
            )
        };
        let best = (0..self.parts.len()).max_by_key(|&at| score(&self.parts[at])).unwrap_or(0);
        let chosen = self.parts.remove(best);
        self.parts.push(chosen);
    }

    /// Whether it is an `.ino`, or a program that the Arduino core starts.
    pub fn is_a_sketch(&self) -> bool {
        self.parts.iter().any(|part| part.unit.is_sketch)
            || self.tree.is_program && !self.defines_function("main") && !self.is_for_esp_idf()
    }

    fn is_for_esp_idf(&self) -> bool {
        self.defines_function("app_main") && !self.defines_function("loop")
    }

    pub(super) fn users_files(&self) -> impl Iterator<Item = &File> {
        self.tree.originals.iter().filter(|file| !is_ours(&file.name))
    }

    /// Whether the program does, outside its libraries.
    pub(super) fn defines_function(&self, name: &str) -> bool {
        let mut files =
            self.users_files().filter(|file| self.tree.libraries.holding(&file.name).is_none());
        files.any(|file| defines_function(&file.text, name))
    }

    /// Whether a missing header would have given the size of something.
    pub fn has_made_up_sizes(&self) -> bool {
        self.parts.iter().any(|part| part.stand_ins.has_sizes())
    }

    pub fn made_up_numbers(&self) -> Vec<u64> {
        self.parts.iter().flat_map(|part| part.stand_ins.numbers()).collect()
    }

    /// The user's classes that have an absent one as their base.
    pub fn heirs(&self) -> Vec<String> {
        self.parts.iter().flat_map(|part| part.stand_ins.heirs.iter().cloned()).collect()
    }

    /// The declarations that glue can see, as clang's JSON.
    pub fn declarations(&mut self, given: &File) -> Result<Vec<u8>, Refusal> {
        let (last, glue) = (self.parts.len() - 1, Glue::HelpersOf(given));
        // This settles what the unit needs, and is where code that does not compile is told so.
        self.compile(last, glue, Product::Nothing)?;
        self.compile(last, glue, Product::Declarations { has_bodies: false })
            .or_else(|_| self.compile(last, glue, Product::Declarations { has_bodies: true }))
    }

    /// The whole program as one module of textual IR.
    pub fn ir(&mut self, glue: &File, build: Build) -> Result<String, Refusal> {
        loop {
            match self.linked(glue, build) {
                Err(refusal) if self.set_aside_library_at_fault(&refusal)? => {}
                result => return result,
            }
        }
    }

    fn linked(&mut self, glue: &File, build: Build) -> Result<String, Refusal> {
        let last = self.parts.len() - 1;
        for part in 0..last {
            if self.parts[part].bitcode.is_none() {
                self.parts[part].bitcode =
                    Some(self.compile(part, Glue::HelpersOf(glue), Product::Bitcode)?);
            }
        }
        let ir = self.compile(last, Glue::Whole(glue), Product::Linked(build))?;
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
}

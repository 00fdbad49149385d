mod branches;

pub use branches::Reached;

use super::directives::{Directive, Included, directives};
use super::edit::{Edit, edited, original_line};
use super::lookup::{Lookup, base_name};
use super::scan::{defines_function, occurrences};
use super::text::{TOO_MUCH_SOURCE, cleaned};
use super::{Language, Libraries, MOST_SOURCE_BYTES, Purpose, is_ours};
use crate::board::Board;
use crate::job::{File, Job};
use rustc_hash::FxHashSet;
use std::rc::Rc;

const MOST_FILES: usize = 3_000;

/// Every file that a compilation can reach, in one flat folder and named by number. Each starts with
/// a `#line` that gives clang its real name, so that messages and debug information use that.
#[derive(Clone)]
pub struct Tree {
    pub is_program: bool,
    /// An STM32's registers are declared by the user's files, so ours must keep out.
    pub has_own_registers: bool,
    /// The job's code as the user wrote it, and then the headers that it includes.
    pub originals: Vec<File>,
    /// How many of those are the job's.
    pub given: usize,
    pub rewritten: Vec<Rc<str>>,
    /// Kept for its lines, once it is known.
    pub glue: Option<File>,
    pub libraries: Libraries,
    lookup: Rc<Lookup>,
    /// For each file.
    changes: Vec<Changes>,
}

#[derive(Clone, Default)]
struct Changes {
    directives: Rc<[Directive]>,
    edits: Vec<Edit>,
    /// The files that it includes.
    includes: Vec<usize>,
}

impl Tree {
    /// The libraries with the numbers in `left_out` are taken not to be there.
    pub fn new(
        job: &Job,
        board: Board,
        is_program: bool,
        left_out: &[usize],
    ) -> Result<Self, String> {
        let libraries = Libraries::of(&job.files);
        let is_there = |file: &&File| {
            libraries.holding(&file.name).is_none_or(|number| !left_out.contains(&number))
        };
        let is_code = |file: &&File| Purpose::of(&file.name).is_none_or(Purpose::is_code);
        let originals: Vec<_> =
            job.files.iter().filter(is_code).filter(is_there).cloned().collect();
        check_limits(&originals)?;
        let lookup = Lookup::new(
            originals.iter().chain(job.headers.iter().filter(is_there)),
            job,
            board,
            is_program,
        );
        let mut tree = Self {
            is_program,
            has_own_registers: lookup.has_own_registers,
            given: originals.len(),
            originals,
            rewritten: Vec::new(),
            glue: None,
            libraries,
            lookup: lookup.into(),
            changes: Vec::new(),
        };
        tree.resolve()?;
        Ok(tree)
    }

    pub fn flat_name(number: usize) -> String {
        format!("{number}.txt")
    }

    pub fn number_of(&self, file: &str) -> Option<usize> {
        self.originals.iter().position(|original| original.name == file)
    }

    pub fn library_of(&self, file: usize) -> Option<usize> {
        self.libraries.holding(&self.originals[file].name)
    }

    /// Adds a file, and gives its number.
    pub fn add(&mut self, name: &str, text: &str) -> Result<usize, String> {
        let number = self.originals.len();
        self.originals.push(File { name: name.into(), text: cleaned(text) });
        self.resolve().map(|()| number)
    }

    /// Changes what clang is given for a file. `false` if that is no news.
    pub fn edit(&mut self, file: usize, edits: Vec<Edit>) -> bool {
        let Changes { directives, edits: made, .. } = &mut self.changes[file];
        if edits.iter().all(|edit| made.contains(edit)) {
            return false;
        }
        made.extend(edits);
        self.rewritten[file] = edited(&self.originals[file], directives, made.clone()).into();
        true
    }

    /// Learns from clang which header an `#include MACRO` means. `false` if that is no news.
    pub fn learn_include(&mut self, file: &str, line: u32, header: &str) -> Result<bool, String> {
        let place = self.number_of(file).and_then(|file| Some((file, self.offset(file, line, 1)?)));
        let Some((file, at)) = place else { return Ok(false) };
        let directives = self.changes[file].directives.clone();
        let directive = directives.iter().find(|directive| directive.span.contains(&at));
        let Some(include) =
            directive.and_then(|directive| directive.include(&self.originals[file].text))
        else {
            return Ok(false);
        };
        let found = self.header(header, true, file);
        self.changes[file].includes.push(found);
        self.resolve()?;
        Ok(self.edit(
            file,
            vec![Edit { span: include.span, text: format!("\"{}\"", Self::flat_name(found)) }],
        ))
    }

    /// Each given file's. Beside a `main`, only an `.ino` is a sketch.
    pub fn languages(&self) -> Vec<Language> {
        let given = &self.originals[..self.given];
        let has_a_tab = given.iter().any(|file| Purpose::of(&file.name) == Some(Purpose::Tab));
        let defines = |name| given.iter().any(|file| defines_function(&file.text, name));
        let has_a_start = has_a_tab || defines("main") || defines("app_main") && !defines("loop");
        let with_loop = given.iter().position(|file| defines_function(&file.text, "loop"));
        let may_be_a_sketch =
            |file: usize| !has_a_start && with_loop.is_none_or(|with_loop| with_loop == file);
        (0..self.given).map(|file| Language::of(&given[file], may_be_a_sketch(file))).collect()
    }

    /// Puts tabs in the order in which the Arduino IDE joins them: the main one, and then the rest by name.
    pub fn order_tabs(&self, tabs: &mut [usize]) {
        tabs.sort_by_cached_key(|&tab| self.originals[tab].name.to_ascii_lowercase());
        let is_named_after_its_folder = |&tab: &usize| {
            let mut parts = self.originals[tab].name.rsplit(['/', '\\']);
            parts.next().and_then(|base| Some(base.rsplit_once('.')?.0)) == parts.next()
        };
        let has_setup = |&tab: &usize| defines_function(&self.originals[tab].text, "setup");
        let main = tabs.iter().position(is_named_after_its_folder);
        if let Some(main) = main.or_else(|| tabs.iter().position(has_setup)) {
            tabs[..=main].rotate_right(1);
        }
    }

    /// The files that one includes, directly or not, under any `#if`.
    pub fn included_by(&self, file: usize) -> FxHashSet<usize> {
        let (mut included, mut unread) = (FxHashSet::default(), vec![file]);
        while let Some(next) = unread.pop() {
            unread.extend(
                self.changes[next].includes.iter().filter(|&&header| included.insert(header)),
            );
        }
        included
    }

    pub fn line(&self, file: &str, number: u32) -> Option<&str> {
        self.lines(file).nth(number.checked_sub(1)? as usize)
    }

    pub fn lines(&self, file: &str) -> std::str::Lines<'_> {
        let mut files = self.originals.iter().chain(&self.glue);
        files.find(|original| original.name == file).map_or("", |original| &original.text).lines()
    }

    /// Where a line and a column are in the user's text.
    pub fn offset(&self, file: usize, line: u32, column: u32) -> Option<usize> {
        let text = &self.originals[file].text;
        let mut lines = text.split_inclusive('\n');
        let start: usize = lines.by_ref().take(line.checked_sub(1)? as usize).map(str::len).sum();
        let column = Some(column.checked_sub(1)? as usize)
            .filter(|&column| lines.next().is_some_and(|line| column <= line.len()));
        Some(start + column?).filter(|&at| text.is_char_boundary(at))
    }

    /// The same for the end of one of clang's ranges, which pay no heed to `#line`.
    pub fn offset_of_raw(&self, file: usize, line: u32, column: u32) -> Option<usize> {
        self.offset(file, original_line(&self.rewritten[file], line)?, column)
    }

    /// Rewrites each file that has not been, and adds what it includes.
    fn resolve(&mut self) -> Result<(), String> {
        while let Some(file) = self.originals.get(self.rewritten.len()).cloned() {
            let number = self.rewritten.len();
            let mut changes =
                Changes { directives: directives(&file.text).into(), ..Changes::default() };
            for directive in changes.directives.iter() {
                changes.edits.extend(self.answers_to_has_include(directive, &file));
                let Some(include) = directive.include(&file.text) else { continue };
                if let Included::Named { name, is_quoted } = include.header {
                    let found = self.header(&name, is_quoted, number);
                    changes.includes.push(found);
                    changes.edits.push(Edit {
                        span: include.span,
                        text: format!("\"{}\"", Self::flat_name(found)),
                    });
                }
            }
            check_limits(&self.originals)?;
            self.rewritten.push(edited(&file, &changes.directives, changes.edits.clone()).into());
            self.changes.push(changes);
        }
        Ok(())
    }

    /// clang sees no file by its own name, and would say no to each.
    fn answers_to_has_include(&self, directive: &Directive, file: &File) -> Vec<Edit> {
        let text = &file.text[directive.span.clone()];
        let answer = |at: usize| {
            let call = &text[at..=at + text[at..].find(')')?];
            let header = call.split(['"', '<', '>']).nth(1)?;
            self.lookup.users(header, call.contains('"'), &file.name)?;
            let start = directive.span.start + at;
            Some(Edit { span: start..start + call.len(), text: "1".into() })
        };
        occurrences(text, "__has_include").filter_map(answer).collect()
    }

    /// Two copies of one header are one file, so that `#pragma once` works.
    fn header(&mut self, name: &str, is_quoted: bool, includer: usize) -> usize {
        let found = self.lookup.find(name, is_quoted, &self.originals[includer].name);
        let is_same = |known: &File| {
            let is_alike = base_name(&known.name) == base_name(&found.name)
                || is_ours(&known.name) && is_ours(&found.name);
            known.name == found.name || is_alike && known.text == found.text
        };
        self.originals.iter().position(is_same).unwrap_or_else(|| {
            self.originals.push(found);
            self.originals.len() - 1
        })
    }
}

fn check_limits(files: &[File]) -> Result<(), String> {
    let bytes: usize = files.iter().map(|file| file.text.len()).sum();
    if files.len() <= MOST_FILES && bytes <= MOST_SOURCE_BYTES {
        Ok(())
    } else {
        Err(TOO_MUCH_SOURCE.into())
    }
}

//! Which files make up which translation units.

use crate::job::File;
use crate::source::{Language, Tree, is_header};

#[derive(Clone, Default)]
pub struct Unit {
    /// By their numbers in the tree.
    pub files: Vec<usize>,
    pub is_cpp: bool,
    pub is_sketch: bool,
}

/// The last is the likeliest place for glue, and has the headers that nothing includes.
pub fn units(tree: &Tree, given: usize, glue: Option<&File>) -> Vec<Unit> {
    let files = || tree.originals[..given].iter().enumerate();
    // A file that another includes is compiled as part of that one.
    let is_alone = |number: usize| {
        files().all(|(other, _)| {
            other == number
                || !tree.reaches(other, number)
                || tree.reaches(number, other) && other > number
        })
    };
    let sources = files().filter(|(number, file)| {
        !is_header(&file.name) && Language::of(file) != Language::Sketch && is_alone(*number)
    });
    let mut units: Vec<_> = sources
        .map(|(number, file)| Unit {
            files: vec![number],
            is_cpp: Language::of(file) != Language::C,
            is_sketch: false,
        })
        .collect();
    let tabs: Vec<_> =
        tree.sketch_tabs().into_iter().filter(|&tab| tab < given && is_alone(tab)).collect();
    units.extend((!tabs.is_empty()).then_some(Unit { files: tabs, is_cpp: true, is_sketch: true }));

    let is_cpp = |file: &File| Language::of(file) != Language::C;
    let wants_cpp = glue
        .is_some_and(|glue| is_cpp(glue) && Language::of_code(&glue.text) != Language::Sketch)
        || files().any(|(_, file)| is_header(&file.name) && is_cpp(file));
    let last =
        units.iter().rposition(|unit| unit.is_cpp || !wants_cpp).or(units.len().checked_sub(1));
    let mut last = last.map_or_else(Unit::default, |at| units.remove(at));
    last.is_cpp |= wants_cpp && !tree.is_program;
    for (number, _) in files().filter(|(_, file)| is_header(&file.name) && !tree.is_program) {
        let is_included = |by: usize| tree.reaches(by, number);
        let by_header = files().any(|(other, file)| {
            is_header(&file.name) && is_included(other) && !tree.reaches(number, other)
        });
        if !by_header && !last.files.iter().any(|&file| is_included(file)) {
            last.files.push(number);
        }
    }
    units.push(last);
    units
}

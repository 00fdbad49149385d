//! The draft while it is being edited.

use super::draft::{Draft, name_of};
use super::files::{Choice, Folder, Opened};
use super::origin::{Origin, STARTER};
use crate::state::route::Query;
use ringside_verify::{Board, Cpu, File, Job, MOST_SOURCE_BYTES, Repair, Role};
use std::rc::Rc;
use yew::prelude::*;

#[derive(Clone, PartialEq)]
pub struct Desk {
    pub origin: Origin,
    pub draft: Rc<Draft>,
    /// The file in the editor.
    pub shown: usize,
    /// Goes up when files change places, so that an undo never brings back another file's text.
    generation: usize,
    applied: Option<Rc<Applied>>,
    pub problem: Option<String>,
    pub choice: Option<Choice>,
}

/// A repair, the files as they were before it, and the job that it made.
#[derive(PartialEq)]
struct Applied {
    repair: Rc<Repair>,
    before: Vec<File>,
    after: Job,
}

#[derive(Clone)]
pub enum Edit {
    Text(String),
    Show(usize),
    Rename(String),
    AddBlank,
    Remove,
    Open(Vec<File>),
    OpenFolder(Folder),
    CloseFolder,
    Repair(Rc<Repair>),
    UndoRepair,
    Board(Option<Board>),
    OpenShared(Draft),
    Glue(Option<String>),
    Cpu(Cpu),
    Role(Option<Role>),
    Defines(String),
    StartAgain,
    KeepAsOwn,
    Complain(String),
}

const NOT_SAVED: &str = "The browser would not save this, so it lasts only until you leave the page. Use Share to keep a copy.";

impl Desk {
    pub fn new(query: &Query) -> Self {
        let (origin, draft, problem) = Origin::open(query);
        Self {
            origin,
            draft: draft.into(),
            shown: 0,
            generation: 0,
            applied: None,
            problem,
            choice: None,
        }
    }

    pub fn file(&self) -> &File {
        &self.draft.files[self.shown]
    }

    /// Tells the editor one document from another.
    pub fn document(&self) -> u32 {
        (self.generation << 12 | self.shown) as u32
    }

    pub fn position_of(&self, name: &str) -> Option<usize> {
        self.draft.files.iter().position(|file| name_of(file) == name)
    }

    /// The repair that was applied last, unless an undo would now throw away the user's own changes.
    pub fn applied_repair(&self) -> Option<&Repair> {
        let applied = self.applied.as_ref().filter(|applied| applied.after == self.draft.job())?;
        Some(&applied.repair)
    }

    fn repair(&mut self, repair: Rc<Repair>) {
        let before = self.draft.files.clone();
        for change in repair.changes() {
            if let Some(position) = self.position_of(&change.file) {
                Rc::make_mut(&mut self.draft).files[position].text = change.text.clone();
            }
        }
        self.shown = self.position_of(&repair.change.file).unwrap_or(self.shown);
        self.applied = Some(Applied { repair, before, after: self.draft.job() }.into());
    }

    fn apply(&mut self, edit: Edit) {
        let draft = Rc::make_mut(&mut self.draft);
        match edit {
            Edit::Text(text) => draft.files[self.shown].text = text,
            Edit::Show(position) => self.shown = position,
            Edit::Rename(name) => draft.files[self.shown].name = name,
            Edit::AddBlank => {
                let is_unused =
                    |name: &String| draft.files.iter().all(|file| name_of(file) != name);
                let name = (1..)
                    .map(|number| format!("file{number}.h"))
                    .find(is_unused)
                    .unwrap_or_default();
                self.shown = draft.files.len();
                draft.files.push(File { name, text: String::new() });
            }
            Edit::Remove => {
                draft.files.remove(self.shown);
                let rest = draft.clone().with_a_file();
                self.replace(rest);
            }
            Edit::Open(files) => self.open(files),
            Edit::OpenShared(shared) => {
                self.origin = Origin::Shared;
                self.replace(shared);
            }
            Edit::OpenFolder(folder) => match folder.open(draft) {
                Ok(Opened::Libraries(files)) => self.open(files),
                Ok(Opened::Project(files)) => self.open_project(files),
                Ok(Opened::Several(choice)) => self.choice = Some(choice),
                Err(problem) => self.problem = Some(problem),
            },
            Edit::Repair(repair) => self.repair(repair),
            Edit::UndoRepair => {
                if let Some(applied) = self.applied.take() {
                    draft.files = applied.before.clone();
                }
            }
            Edit::CloseFolder => {
                *self = Self { generation: self.generation + 1, ..Self::new(&Query::default()) }
            }
            Edit::Board(board) => draft.board = board,
            Edit::Glue(glue) => draft.glue = glue,
            Edit::Cpu(cpu) => (draft.cpu, draft.board) = (cpu, None),
            Edit::Role(role) => draft.role = role,
            Edit::Defines(defines) => draft.defines = defines,
            Edit::StartAgain => self.replace(self.origin.fresh()),
            Edit::KeepAsOwn => {
                (self.origin, draft.run, draft.is_a_ring) = (Origin::Own, None, false);
                draft.has_earlier_steps = false;
            }
            Edit::Complain(problem) => self.problem = Some(problem),
        }
    }

    fn open_project(&mut self, files: Vec<File>) {
        self.origin = Origin::Folder;
        self.replace(Job { files, ..Job::default() }.into());
        let is_the_start =
            |file: &File| file.name.ends_with("/main.c") || file.text.contains("void loop(");
        self.shown = self.draft.files.iter().position(is_the_start).unwrap_or(0);
    }

    fn replace(&mut self, draft: Draft) {
        (self.draft, self.shown, self.generation) = (draft.into(), 0, self.generation + 1);
    }

    /// A file takes the place of one with its name, or of the sketch that the page starts with.
    fn open(&mut self, files: Vec<File>) {
        // Beside an example, the user's ring might not be the one that is checked.
        if matches!(self.origin, Origin::Example(_)) {
            *self = Self { generation: self.generation + 1, ..Self::new(&Query::default()) };
        }
        let mut draft = Draft::clone(&self.draft);
        let mut shown = self.shown;
        for file in files {
            let is_replaced = |own: &File| {
                own.name == file.name
                    || own.name.is_empty() && (own.text.trim().is_empty() || own.text == STARTER)
            };
            if file.name.contains("glue") && file.text.contains("ringside_") {
                draft.glue = Some(file.text);
            } else if let Some(position) = draft.files.iter().position(is_replaced) {
                (draft.files[position], shown) = (file, position);
            } else {
                shown = draft.files.len();
                draft.files.push(file);
            }
        }
        if draft.files.iter().map(|file| file.text.len()).sum::<usize>() > MOST_SOURCE_BYTES {
            self.problem =
                Some("Those files were not opened: together they pass the limit of 20 MB.".into());
        } else {
            (self.draft, self.shown) = (draft.into(), shown);
        }
    }
}

impl Reducible for Desk {
    type Action = Edit;

    fn reduce(self: Rc<Self>, edit: Edit) -> Rc<Self> {
        let mut next = Self { problem: None, choice: None, ..Self::clone(&self) };
        next.apply(edit);
        if (next.origin, &next.draft) != (self.origin, &self.draft)
            && !next.origin.save(&next.draft)
        {
            next.problem = Some(NOT_SAVED.into());
        }
        next.into()
    }
}

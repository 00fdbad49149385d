//! Where the code in the editor came from. Each origin is saved apart, so none overwrites another.

use super::draft::Draft;
use crate::browser::storage;
use crate::state::links::{LinkReader, new_query};
use crate::state::route::{Page, Query, href};
use ringside_stepper::Side;
use ringside_teaching::lessons::{self, Lesson};
use ringside_verify::{File, Job};

#[derive(Debug, PartialEq)]
pub struct Example {
    pub title: &'static str,
    file: &'static str,
    text: &'static str,
}

macro_rules! example {
    ($title:literal, $file:literal) => {
        Example {
            title: $title,
            file: $file,
            text: include_str!(concat!("../../../your-code/examples/", $file)),
        }
    };
}

pub const EXAMPLES: &[Example] = &[
    example!("A pulse counter", "pulses.ino"),
    example!("A plain C ring", "plain.c"),
    example!("A C++ template", "template.hpp"),
    example!("A sketch with a ring", "sketch.ino"),
    example!("A serial driver", "serial.c"),
];

/// What the editor holds until the user has a draft.
pub const STARTER: &str = EXAMPLES[0].text;

impl Example {
    pub fn href(&self) -> String {
        let mut query = new_query();
        query.add("example", self.file);
        href(Page::YourCode, &query)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Origin {
    Own,
    Example(&'static Example),
    Lesson(&'static Lesson, Side),
    /// A link or a file from somebody else.
    Shared,
    /// A project, which is too large to save and is safe where it is.
    Folder,
}

impl Origin {
    /// The origin that an address names, its draft, and anything that was wrong with either.
    pub fn open(query: &Query) -> (Self, Draft, Option<String>) {
        let mut link = LinkReader::new(query);
        let producer = link.read("producer", Side::from_key);
        let lesson = link.read("lesson", |id| {
            let lesson = lessons::find(id)?;
            let side =
                producer.filter(|side| lesson.roles.contains(side)).unwrap_or(lesson.roles[0]);
            lesson.setup(side).for_verifying().map(|_| Self::Lesson(lesson, side))
        });
        let example =
            link.read("example", |file| EXAMPLES.iter().find(|example| example.file == file));
        let problem = match link.read("ring", |packed| Some(Draft::unpacked(packed))) {
            Some(Ok(draft)) => return (Self::Shared, draft, None),
            Some(Err(cause)) => Some(format!(
                "This link could not be opened, because {cause}. Your own draft is shown."
            )),
            None => link.problem,
        };
        let origin = lesson.or(example.map(Self::Example)).unwrap_or(Self::Own);
        match origin.load() {
            Ok(draft) => (origin, draft, problem),
            Err(cause) => (
                origin,
                origin.fresh(),
                Some(format!(
                    "Your saved draft could not be opened, because {cause}. It has been set aside."
                )),
            ),
        }
    }

    pub fn fresh(self) -> Draft {
        Draft::from(match self {
            Self::Shared | Self::Folder => Job::default(),
            Self::Own => Job {
                files: vec![File { name: String::new(), text: STARTER.into() }],
                ..Job::default()
            },
            Self::Example(Example { file, text, .. }) => Job {
                files: vec![File { name: (*file).into(), text: (*text).into() }],
                ..Job::default()
            },
            Self::Lesson(lesson, side) => Job::of_lesson(&lesson.setup(side)).unwrap_or_default(),
        })
    }

    /// The text that Ringside put in the editor only as something to try.
    pub fn example(self) -> &'static str {
        match self {
            Self::Own => STARTER,
            Self::Example(example) => example.text,
            _ => "",
        }
    }

    fn key(self) -> Option<String> {
        let suffix = match self {
            Self::Own => String::new(),
            Self::Example(example) => format!(".example.{}", example.file),
            Self::Lesson(lesson, side) => format!(".lesson.{}.{}", lesson.id, side.key()),
            Self::Shared | Self::Folder => return None,
        };
        Some(format!("ringside.draft{suffix}"))
    }

    fn load(self) -> Result<Draft, &'static str> {
        let Some((storage, key)) = storage().zip(self.key()) else { return Ok(self.fresh()) };
        let Ok(Some(json)) = storage.get_item(&key) else { return Ok(self.fresh()) };
        Draft::from_json(&json)
            .inspect_err(|_| drop(storage.set_item(&format!("{key}.unreadable"), &json)))
    }

    /// Whether it is kept. A shared ring is kept by its address.
    pub fn save(self, draft: &Draft) -> bool {
        self.key().is_none_or(|key| {
            storage().is_some_and(|storage| storage.set_item(&key, &draft.to_json()).is_ok())
        })
    }
}

use super::scan::included;
use super::text::cleaned;
use super::{Language, MOST_SOURCE_BYTES, OURS, headers, prototypes};
use crate::board::Board;
use crate::job::File;

/// What the stand-in for a missing header makes clang say, if it is really included.
pub const MISSING: &str = "ringside-missing ";
const MOST_FILES: usize = 3_000;

/// Every file that a compilation can reach, in one flat folder and named by number. Each starts with
/// a `#line` that gives clang its real name, so that messages and debug information use that.
#[derive(Clone)]
pub struct Tree {
    board: Board,
    pub is_program: bool,
    /// An STM32's registers are declared by the user's files, so ours must keep out.
    pub has_own_registers: bool,
    /// As the user wrote them, and then the headers that they include.
    pub originals: Vec<File>,
    pub rewritten: Vec<std::rc::Rc<str>>,
    /// Kept for its lines, once it is known.
    pub glue: Option<File>,
    /// Which files each one includes.
    includes: Vec<Vec<usize>>,
    /// Each tab of the sketch, with its prototypes.
    tabs: Vec<(usize, String)>,
    /// The file, line and header of each `#include MACRO` that has been worked out.
    computed: Vec<(String, u32, String)>,
}

pub fn base_name(path: &str) -> &str {
    path.rsplit(['/', '\\']).next().unwrap_or(path)
}

/// Looks for one of the user's headers that is not among the files: by its name, and the file that
/// includes it if that file's folder is to be looked in.
pub type Finder<'a> = &'a mut dyn FnMut(&str, Option<&str>) -> Result<Option<File>, String>;

impl Tree {
    pub fn new(
        files: &[File],
        board: Board,
        is_program: bool,
        find: Finder<'_>,
    ) -> Result<Self, String> {
        let mut tree = Self {
            board,
            is_program,
            has_own_registers: is_program
                && files.iter().any(|file| file.text.contains("USART_TypeDef;")),
            originals: files.to_vec(),
            rewritten: Vec::new(),
            glue: None,
            includes: Vec::new(),
            tabs: Vec::new(),
            computed: Vec::new(),
        };
        tree.check_limits()?;
        let order = tree.sketch_tabs();
        let texts: Vec<_> = order.iter().map(|&tab| files[tab].text.as_str()).collect();
        tree.tabs = order.into_iter().zip(prototypes::with_prototypes(&texts)).collect();
        tree.resolve(find)?;
        Ok(tree)
    }

    /// In the order in which the Arduino IDE joins them: the main one, and then the rest by name.
    pub fn sketch_tabs(&self) -> Vec<usize> {
        let is_tab = |&at: &usize| {
            !self.originals[at].name.starts_with(OURS)
                && Language::of(&self.originals[at]) == Language::Sketch
        };
        let mut tabs: Vec<_> = (0..self.originals.len()).filter(is_tab).collect();
        tabs.sort_by_cached_key(|&tab| self.originals[tab].name.to_ascii_lowercase());
        let is_named_after_its_folder = |&tab: &usize| {
            let mut parts = self.originals[tab].name.rsplit(['/', '\\']);
            parts.next().and_then(|base| Some(base.rsplit_once('.')?.0)) == parts.next()
        };
        let has_setup =
            |&tab: &usize| super::scan::defines_function(&self.originals[tab].text, "setup");
        let main = tabs.iter().position(is_named_after_its_folder);
        if let Some(main) = main.or_else(|| tabs.iter().position(has_setup)) {
            tabs[..=main].rotate_right(1);
        }
        tabs
    }

    /// Learns from clang which header an `#include MACRO` means. `false` if that is no news.
    pub fn learn_include(
        &mut self,
        file: &str,
        line: u32,
        header: &str,
        find: Finder<'_>,
    ) -> Result<bool, String> {
        let learnt = (file.to_owned(), line, header.to_owned());
        if self.computed.contains(&learnt) {
            return Ok(false);
        }
        self.computed.push(learnt);
        (self.rewritten, self.includes) = Default::default();
        self.resolve(find).map(|()| true)
    }

    pub fn flat_name(number: usize) -> String {
        format!("{number}.txt")
    }

    /// Adds a file, and gives its number.
    pub fn add(&mut self, name: &str, text: &str, find: Finder<'_>) -> Result<usize, String> {
        let number = self.originals.len();
        self.originals.push(File { name: name.into(), text: cleaned(text) });
        self.resolve(find).map(|()| number)
    }

    /// Whether `from` includes `wanted`, directly or not.
    pub fn reaches(&self, from: usize, wanted: usize) -> bool {
        let mut reached = vec![from];
        for next in 0..self.includes.len() {
            let Some(&file) = reached.get(next) else { break };
            for &own in &self.includes[file] {
                reached.extend((!reached.contains(&own)).then_some(own));
            }
        }
        reached[1..].contains(&wanted)
    }

    pub fn line(&self, file: &str, number: u32) -> Option<&str> {
        self.lines(file).nth(number.checked_sub(1)? as usize)
    }

    pub fn lines(&self, file: &str) -> std::str::Lines<'_> {
        self.originals
            .iter()
            .chain(&self.glue)
            .find(|own| own.name == file)
            .map_or("", |own| &own.text)
            .lines()
    }

    fn check_limits(&self) -> Result<(), String> {
        let bytes: usize = self.originals.iter().map(|file| file.text.len()).sum();
        let megabytes = MOST_SOURCE_BYTES / 1_000_000;
        (self.originals.len() <= MOST_FILES && bytes <= MOST_SOURCE_BYTES).then_some(()).ok_or_else(|| {
            format!("The source is past the limit of {megabytes} MB in {MOST_FILES} files. Give only the files that matter.")
        })
    }

    fn resolve(&mut self, find: Finder<'_>) -> Result<(), String> {
        while let Some(File { name, text }) = self.originals.get(self.rewritten.len()).cloned() {
            self.check_limits()?;
            let mut lines: Vec<_> = text.lines().collect();
            let tab =
                self.tabs.iter().find(|tab| tab.0 == self.rewritten.len()).map(|tab| tab.1.clone());
            let computed: Vec<_> = self
                .computed
                .iter()
                .filter(|own| own.0 == name)
                .filter_map(|(_, line, header)| {
                    Some((*lines.get(*line as usize - 1)?, format!("#include \"{header}\"")))
                })
                .collect();
            if let Some(tab) = &tab {
                lines = tab.lines().collect();
            }
            let mut rewritten = format!(
                "#line 1 \"{}\"\n",
                name.replace('\\', "\\\\").replace('"', "\\\"").replace('\n', "\\n")
            );
            let mut includes = Vec::new();
            for line in lines {
                let line = computed.iter().find(|own| own.0 == line).map_or(line, |own| &own.1);
                match included(line) {
                    Some((header, is_quoted)) => {
                        let number = self.header(header, is_quoted, &name, find)?;
                        includes.push(number);
                        // What follows the name stays, since a comment may open or close there.
                        let after = line
                            .find(['"', '<'])
                            .and_then(|start| line.get(start + header.len() + 2..))
                            .unwrap_or_default();
                        rewritten += &format!("#include \"{}\"{after}\n", Self::flat_name(number));
                    }
                    None => rewritten.extend([line, "\n"]),
                }
            }
            self.rewritten.push(rewritten.into());
            self.includes.push(includes);
        }
        Ok(())
    }

    /// The user's own copy wins, then ours, and then a file of theirs whose last name is the same.
    fn header(
        &mut self,
        name: &str,
        is_quoted: bool,
        includer: &str,
        find: Finder<'_>,
    ) -> Result<usize, String> {
        let beside = is_quoted.then_some(includer).filter(|includer| !includer.starts_with(OURS));
        let users = |matches: &dyn Fn(&str) -> bool| {
            self.originals
                .iter()
                .find(|file| {
                    file.name != includer && !file.name.starts_with(OURS) && matches(&file.name)
                })
                .cloned()
        };
        let ours = |text: &str, own_name: &str| File {
            name: format!("{OURS}{own_name}"),
            text: text.into(),
        };
        let found = match find(name, beside)? {
            Some(file) => file,
            None => match (
                users(&|own| own == name || own.ends_with(&format!("/{name}"))),
                headers::find(name, self.board, self.is_program)
                    .filter(|_| !(self.has_own_registers && name.starts_with("stm32"))),
            ) {
                (Some(file), _) => file,
                (None, Some(text)) => ours(&text, name),
                (None, None) => {
                    match users(&|own| base_name(own).eq_ignore_ascii_case(base_name(name))) {
                        Some(file) => file,
                        None => find(base_name(name), beside)?
                            .filter(|file| file.name != includer)
                            .unwrap_or_else(|| {
                                ours(
                                    &format!(
                                        "#pragma once\n#pragma message \"{MISSING}{}\"",
                                        name.replace('\\', "/")
                                    ),
                                    name,
                                )
                            }),
                    }
                }
            },
        };
        let is_same = |own: &File| {
            own.name == found.name
                || own.text == found.text
                    && (base_name(&own.name) == base_name(&found.name)
                        || own.name.starts_with(OURS) && found.name.starts_with(OURS))
        };
        Ok(self.originals.iter().position(is_same).unwrap_or_else(|| {
            self.originals.push(found);
            self.originals.len() - 1
        }))
    }
}

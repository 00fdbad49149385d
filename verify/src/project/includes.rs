//! Follows every `#include`, whatever `#if` it stands under. Which of them count is for clang to say.

use super::layout::{Layout, is_used, purpose};
use super::libraries::{Library, has_a_manifest};
use super::store::{MOST_FOLDER_BYTES, Store, name, parent, tidied};
use super::{Project, Request};
use crate::board::{architecture, device_headers};
use crate::job::File;
use crate::source::{
    Included, MOST_SOURCE_BYTES, Purpose, TOO_MUCH_SOURCE, has_our_own, includes, is_a_program,
};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::VecDeque;
use std::path::{Path, PathBuf};

/// Which of a project's two lists a file goes in.
#[derive(Clone, Copy, PartialEq)]
enum List {
    Files,
    Headers,
}

pub struct Gatherer<'a> {
    store: &'a dyn Store,
    layout: Layout,
    request: &'a Request<'a>,
    /// A ring is checked with no more sources than it is given.
    pub wants_libraries: bool,
    architecture: &'static str,
    libraries: Vec<Library>,
    used: Vec<Library>,
    /// The library that each header was found in, if any.
    searched: FxHashMap<String, Option<Library>>,
    project: Project,
    seen: FxHashSet<PathBuf>,
    unscanned: VecDeque<(File, List)>,
    /// For each list.
    bytes: [usize; 2],
}

impl<'a> Gatherer<'a> {
    pub fn new(store: &'a dyn Store, layout: Layout, request: &'a Request<'a>) -> Self {
        Self {
            store,
            libraries: Library::all(store, &layout),
            layout,
            request,
            wants_libraries: false,
            architecture: "",
            used: Vec::new(),
            searched: FxHashMap::default(),
            project: Project::default(),
            seen: FxHashSet::default(),
            unscanned: VecDeque::new(),
            bytes: [0; 2],
        }
    }

    /// The error is a sentence.
    pub fn run(mut self) -> Result<Project, String> {
        for source in self.layout.sources.clone() {
            self.add(&source, List::Files)?;
        }
        self.wants_libraries |= self.layout.has_a_sketch()
            || !self.request.is_a_ring && is_a_program(&self.project.files);
        self.architecture = architecture(&self.project.files);
        if let Some(glue) = self.request.glue {
            self.layout.roots.push(parent(Path::new(&glue.name)));
            self.unscanned.push_back((glue.clone(), List::Headers));
        }
        while let Some((file, list)) = self.unscanned.pop_front() {
            self.scan(&file, if self.wants_libraries { list } else { List::Headers })?;
        }
        Ok(self.project)
    }

    fn add(&mut self, path: &Path, list: List) -> Result<(), String> {
        if !self.seen.insert(self.store.real_path(path).unwrap_or(path.to_owned())) {
            return Ok(());
        }
        let file = self.store.read(path)?;
        self.bytes[list as usize] += file.text.len();
        if self.bytes[list as usize] > [MOST_SOURCE_BYTES, MOST_FOLDER_BYTES][list as usize] {
            return Err(TOO_MUCH_SOURCE.into());
        }
        if purpose(path).is_none_or(Purpose::is_code) {
            self.unscanned.push_back((file.clone(), list));
        }
        [&mut self.project.files, &mut self.project.headers][list as usize].push(file);
        Ok(())
    }

    fn scan(&mut self, file: &File, list: List) -> Result<(), String> {
        let folder = parent(Path::new(&file.name));
        let other_devices = self.other_devices(file, &folder);
        for include in includes(&file.text) {
            match include.header {
                Included::Named { name, .. } if other_devices.contains(&name) => {}
                Included::Named { name, .. } => {
                    self.follow(&name.replace('\\', "/"), &folder, list)?
                }
                Included::Computed => self.add_every_header_near(&folder),
            }
        }
        Ok(())
    }

    /// An STM32 family's header names one of about a megabyte for each device. Only one is wanted.
    fn other_devices(&self, family: &File, folder: &Path) -> Vec<String> {
        let mut devices = device_headers(family);
        let is_chosen = |device: &str| {
            self.request.defines.iter().any(|define| define == device)
                || self.project.files.iter().any(|file| file.text.contains(device))
        };
        let size =
            |header: &str| self.store.read(&folder.join(header)).map_or(0, |file| file.text.len());
        // Failing that, the device with the longest header has the most peripherals.
        let chosen = devices.iter().position(|device| is_chosen(device.name));
        let chosen =
            chosen.or_else(|| (0..devices.len()).max_by_key(|&at| size(devices[at].header)));
        if let Some(kept) = chosen.map(|at| devices[at].header) {
            devices.retain(|device| device.header != kept);
        }
        devices.into_iter().map(|device| device.header.to_owned()).collect()
    }

    fn follow(&mut self, header: &str, folder: &Path, list: List) -> Result<(), String> {
        if let Some(path) = self.nearby(header, folder) {
            return self.add_header(&path, header, list);
        }
        if has_our_own(header) {
            return Ok(());
        }
        if let Some(library) = self.library_with(header) {
            let path = library.header(self.store, header);
            self.add_library(library)?;
            return path.map_or(Ok(()), |path| self.add(&path, list));
        }
        // The folders in its name, or its capitals, may be those of another computer.
        let file_name = name(Path::new(header));
        let folders =
            [folder].into_iter().chain(self.layout.include_folders.iter().map(PathBuf::as_path));
        let files: Vec<_> = folders.flat_map(|folder| self.store.files_in(folder)).collect();
        match files.into_iter().find(|file| name(file).eq_ignore_ascii_case(&file_name)) {
            Some(path) => self.add_header(&path, header, list),
            None => Ok(()),
        }
    }

    /// Beside its includer, in an include folder, or among a vendor's headers.
    fn nearby(&self, header: &str, folder: &Path) -> Option<PathBuf> {
        let of_libraries = self.used.iter().flat_map(|library| &library.include_folders);
        let folders = self.layout.include_folders.iter().chain(of_libraries).map(PathBuf::as_path);
        let mut paths =
            [folder].into_iter().chain(folders).map(|folder| tidied(&folder.join(header)));
        let mut known = self.layout.sources.iter().chain(&self.layout.vendor_headers);
        paths
            .find(|path| self.store.is_file(path))
            .or_else(|| known.find(|path| path.ends_with(header)).cloned())
    }

    fn may_read(&self, path: &Path) -> bool {
        let Layout { roots, include_folders, .. } = &self.layout;
        let libraries = self.libraries.iter().map(|library| &library.folder);
        let is_code = purpose(path).is_some_and(Purpose::is_code);
        let mut places = roots.iter().chain(include_folders).chain(libraries.filter(|_| is_code));
        places.any(|place| self.store.is_inside(path, place))
    }

    fn add_header(&mut self, path: &Path, header: &str, list: List) -> Result<(), String> {
        if !self.may_read(path) {
            self.forbid(path);
            return Ok(());
        }
        let is_a_vendors = self.layout.vendor_headers.iter().any(|vendors| vendors == path);
        let is_listed = purpose(path) == Some(Purpose::Header) && !is_a_vendors;
        let is_new = !self.store.real_path(path).is_some_and(|real| self.seen.contains(&real));
        self.add(path, if is_listed { list } else { List::Headers })?;
        if is_new && is_listed && self.wants_libraries && !has_our_own(header) {
            self.add_what_defines(path)?;
        }
        Ok(())
    }

    /// Something stands in for the file, so that it matters only if it is really included.
    fn forbid(&mut self, path: &Path) {
        let name = path.display().to_string();
        let text = "#error This file is outside the program's folders, so Ringside did not read it. \
                    If it is part of the program, give its folder with -I\n";
        if self.project.headers.iter().all(|header| header.name != name) {
            self.project.headers.push(File { name, text: text.into() });
        }
    }

    /// A header outside the project brings its library, or else the source of its own name beside it.
    fn add_what_defines(&mut self, header: &Path) -> Result<(), String> {
        let sources = ["cpp", "c", "cc"].map(|extension| header.with_extension(extension));
        let source =
            sources.into_iter().find(|source| self.store.is_file(source) && self.may_read(source));
        let holders = self.libraries.iter().filter(|library| header.starts_with(&library.folder));
        let holder = holders.max_by_key(|library| library.folder.components().count()).cloned();
        // A folder that holds the program itself is no library, whatever else is in it.
        let holds_the_header_alone = |library: &Library| {
            has_a_manifest(self.store, &library.folder)
                || source.is_some()
                    && !self.layout.sources.iter().any(|file| file.starts_with(&library.folder))
        };
        match (holder.filter(holds_the_header_alone), source) {
            (Some(library), _) => self.add_library(library),
            _ if self.layout.lists_every_source => Ok(()),
            (None, Some(source)) if !super::programs::starts_a_program(self.store, &source) => {
                self.add(&source, List::Files)
            }
            _ => Ok(()),
        }
    }

    fn library_with(&mut self, header: &str) -> Option<Library> {
        let (store, architecture) = (self.store, self.architecture);
        let search = || {
            let holders =
                self.libraries.iter().filter(|library| library.header(store, header).is_some());
            holders.min_by_key(|library| library.priority(store, header, architecture)).cloned()
        };
        self.searched.entry(header.into()).or_insert_with(search).clone()
    }

    fn add_library(&mut self, library: Library) -> Result<(), String> {
        if self.used.iter().any(|used| used.folder == library.folder) {
            return Ok(());
        }
        if self.wants_libraries {
            self.project.files.push(library.manifest(self.store));
            for source in library.sources(self.store) {
                self.add(&source, List::Files)?;
            }
        }
        self.used.push(library);
        Ok(())
    }

    /// Only clang can tell which header `#include MACRO` means.
    fn add_every_header_near(&mut self, folder: &Path) {
        let folders = [folder.to_owned()].into_iter().chain(self.layout.include_folders.clone());
        for file in folders.flat_map(|folder| self.store.files_under(&folder, is_used)) {
            if purpose(&file) == Some(Purpose::Header) && self.may_read(&file) {
                // One that cannot be read is reported as missing, if it is the one.
                let _ = self.add(&file, List::Headers);
            }
        }
    }
}

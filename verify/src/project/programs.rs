//! Which program a file belongs to, and which programs a folder holds.

use super::layout::{Layout, in_any_capitals, is_used, purpose};
use super::store::{Store, ancestors, name, parent, tidied};
use super::{NotGathered, PlatformIo, Request, is_an_archive};
use crate::source::{Purpose, defines_function, unconditional_code};
use std::path::{Path, PathBuf};

const MOST_DEPTH: usize = 6;
/// Where CubeMX writes its sources.
const CUBES_SOURCES: [&str; 2] = ["Core/Src", "Src"];

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    PlatformIo,
    Sketch,
    CubeMx,
}

impl Kind {
    fn of(store: &dyn Store, folder: &Path) -> Option<Self> {
        let files = store.files_in(folder);
        let folder_name = store.name_of(folder).to_lowercase();
        // A download from GitHub has its branch after its name.
        let sketch_name = folder_name.trim_end_matches("-master").trim_end_matches("-main");
        let is_main_tab = |file: &PathBuf| {
            let stem = file.file_stem().unwrap_or_default().to_string_lossy().to_lowercase();
            purpose(file) == Some(Purpose::Tab) && (stem == folder_name || stem == sketch_name)
        };
        let has = |inner: &str| store.is_folder(&in_any_capitals(store, folder.join(inner)));
        let is_a_sketch = files.iter().any(is_main_tab);
        let has_platformio = files.iter().any(|file| name(file) == PlatformIo::FILE);
        let has_an_ioc = files.iter().any(|file| name(file).ends_with(".ioc"));
        if has_platformio
            && !is_a_library(store, folder)
            && (has("src") || !is_a_sketch || names_its_src(store, folder))
        {
            Some(Self::PlatformIo)
        } else if is_a_sketch {
            Some(Self::Sketch)
        } else {
            let has_cubes_folders = has("Core") || store.is_folder(&folder.join("Src"));
            (has_an_ioc && has_cubes_folders || has_cubes_handlers(store, folder))
                .then_some(Self::CubeMx)
        }
    }

    fn layout(self, store: &dyn Store, folder: &Path) -> Result<Layout, String> {
        match self {
            Self::PlatformIo => Layout::of_platformio(store, folder),
            Self::Sketch => Ok(Layout::of_sketch(store, folder)),
            Self::CubeMx => Ok(Layout::of_plain_folder(store, folder)),
        }
    }
}

/// A project is often shared without its `.ioc`. `Core` is only a part of one.
fn has_cubes_handlers(store: &dyn Store, folder: &Path) -> bool {
    let mut files = CUBES_SOURCES.iter().flat_map(|inner| store.files_in(&folder.join(inner)));
    store.name_of(folder) != "Core"
        && files.any(|file| name(&file).starts_with("stm32") && name(&file).ends_with("_it.c"))
}

fn names_its_src(store: &dyn Store, folder: &Path) -> bool {
    let project =
        store.read(&folder.join(PlatformIo::FILE)).and_then(|file| PlatformIo::read(&file));
    project.is_ok_and(|project| project.project_option("src_dir").is_some())
}

/// A library may have a `platformio.ini` of its own, for its tests.
fn is_a_library(store: &dyn Store, folder: &Path) -> bool {
    super::libraries::has_a_manifest(store, folder) && store.is_folder(&folder.join("examples"))
}

pub fn is_a_project(store: &dyn Store, folder: &Path) -> bool {
    Kind::of(store, folder).is_some() || !loose_sketches(store, folder).is_empty()
}

/// An archive often holds nothing but one folder.
pub fn unwrapped(store: &dyn Store, folder: &Path) -> PathBuf {
    match &store.folders_in(folder)[..] {
        [only] if store.files_in(folder).is_empty() && name(only) != "src" => {
            unwrapped(store, only)
        }
        _ => folder.to_owned(),
    }
}

pub fn unwrapped_archive(store: &dyn Store, folder: &Path) -> PathBuf {
    if is_an_archive(&name(folder)) { unwrapped(store, folder) } else { folder.to_owned() }
}

pub fn layout_of(
    store: &dyn Store,
    path: &Path,
    request: &Request<'_>,
) -> Result<Layout, NotGathered> {
    let path = tidied(path);
    if !store.is_folder(&path) {
        return Ok(of_file(store, &path, request.is_a_ring)?);
    }
    let folder = unwrapped(store, &path);
    let layout = match Kind::of(store, &folder) {
        Some(Kind::CubeMx) => of_cube_project(store, &folder)?,
        Some(kind) => kind.layout(store, &folder)?,
        None => of_unmarked_folder(store, &folder, request)?,
    };
    let is_code = |file: &PathBuf| purpose(file).is_some_and(Purpose::is_code);
    if !layout.sources.iter().any(is_code) {
        return Err(format!(
            "The folder “{}” has no C, C++ or .ino files in it.",
            store.name_of(&path)
        )
        .into());
    }
    Ok(layout)
}

/// Of several files with a `main`, the one that CubeMX wrote is the program's.
fn of_cube_project(store: &dyn Store, folder: &Path) -> Result<Layout, NotGathered> {
    let mut layout = Layout::of_plain_folder(store, folder);
    let starts = starts_among(store, &layout.sources);
    let is_cubes = |start: &&PathBuf| {
        let homes = CUBES_SOURCES.map(|inner| folder.join(inner));
        homes.contains(&parent(start)) && start.file_stem().is_some_and(|stem| stem == "main")
    };
    match starts.iter().filter(is_cubes).collect::<Vec<_>>()[..] {
        _ if starts.len() <= 1 => {}
        [own] => leave_out_rivals(&mut layout, own, &starts, folder),
        _ => return Err(NotGathered::Several(starts)),
    }
    Ok(layout)
}

fn starts_among(store: &dyn Store, files: &[PathBuf]) -> Vec<PathBuf> {
    let sources = files.iter().filter(|file| purpose(file) == Some(Purpose::Source));
    sources.filter(|file| starts_a_program(store, file)).cloned().collect()
}

/// Each other start goes, with the files beside it if the chosen one lies elsewhere.
fn leave_out_rivals(layout: &mut Layout, chosen: &Path, starts: &[PathBuf], top: &Path) {
    for rival in starts.iter().filter(|start| *start != chosen) {
        let home = parent(rival);
        let is_its_own = home != top && !chosen.starts_with(&home);
        let is_cubes = CUBES_SOURCES.iter().any(|inner| home == top.join(inner));
        let left_out = if is_its_own && !is_cubes { &home } else { rival };
        layout.sources.retain(|file| !file.starts_with(left_out));
    }
}

/// A file brings the project that builds it.
fn of_file(store: &dyn Store, file: &Path, is_a_ring: bool) -> Result<Layout, String> {
    let is_alone = is_a_ring && purpose(file) != Some(Purpose::Tab);
    let real = store.real_path(file);
    for folder in ancestors(&parent(file)) {
        let kind = Kind::of(store, &folder);
        let mut layout = match kind.map(|kind| kind.layout(store, &folder)) {
            Some(Ok(layout)) => layout,
            Some(Err(cause)) if !is_alone && store.is_inside(file, &folder.join("src")) => {
                return Err(cause);
            }
            _ => continue,
        };
        let named = layout.sources.iter().find(|source| store.real_path(source) == real);
        if let Some(named) = named.cloned() {
            let starts = starts_among(store, &layout.sources);
            if kind == Some(Kind::CubeMx) && starts.contains(&named) {
                leave_out_rivals(&mut layout, &named, &starts, &folder);
            }
            let sources = if is_alone { vec![file.to_owned()] } else { layout.sources };
            return Ok(Layout { sources, ..layout });
        }
    }
    Ok(Layout::of_loose_file(store, file))
}

/// No file in it says what kind of project it is.
fn of_unmarked_folder(
    store: &dyn Store,
    folder: &Path,
    request: &Request<'_>,
) -> Result<Layout, NotGathered> {
    let sketches = loose_sketches(store, folder);
    let has_tabs = store.files_in(folder).iter().any(|file| purpose(file) == Some(Purpose::Tab));
    if has_tabs && sketches.len() <= 1 {
        return Ok(Layout::of_sketch(store, folder));
    }
    let plain = Layout::of_plain_folder(store, folder);
    if request.is_a_ring || request.paths.len() > 1 {
        return Ok(plain);
    }
    let mut programs = projects_below(store, folder, 0);
    let is_outside_them =
        |file: &&PathBuf| !programs.iter().any(|program| file.starts_with(program));
    let is_a_source = |file: &&PathBuf| purpose(file) == Some(Purpose::Source);
    let sources = plain.sources.iter().filter(is_outside_them).filter(is_a_source);
    let starts: Vec<_> = sources.filter(|file| starts_a_program(store, file)).cloned().collect();
    // Beside a program of the folder's own, examples and tests are no rivals.
    if !starts.is_empty() {
        let is_in_use = |program: &PathBuf| {
            let inside = program.strip_prefix(folder).unwrap_or(program);
            inside.iter().all(|part| is_used(&part.to_string_lossy().to_lowercase()))
        };
        programs.retain(is_in_use);
    }
    match (&programs[..], &starts[..]) {
        ([], [] | [_]) => Ok(plain),
        ([only], []) => layout_of(store, only, request),
        _ => {
            programs.extend(starts.iter().map(|start| own_folder(start, &starts, folder)));
            programs.sort();
            Err(NotGathered::Several(programs))
        }
    }
}

/// The largest folder below `top` that holds this start and no other, or else the file itself.
fn own_folder(start: &Path, starts: &[PathBuf], top: &Path) -> PathBuf {
    let is_its_own = |path: &&Path| {
        *path != top && starts.iter().filter(|other| other.starts_with(path)).count() == 1
    };
    start.ancestors().take_while(is_its_own).last().unwrap_or(start).to_owned()
}

pub fn starts_a_program(store: &dyn Store, file: &Path) -> bool {
    store.read(file).is_ok_and(|file| {
        let code = unconditional_code(&file.text);
        let defines = |function| defines_function(&code, function);
        // A `main` elsewhere may be what calls a C file's `setup` and `loop`.
        let is_arduinos =
            purpose(Path::new(&file.name)) == Some(Purpose::Tab) || code.contains("Arduino.h");
        defines("main") || defines("app_main") || is_arduinos && defines("setup")
    })
}

fn loose_sketches(store: &dyn Store, folder: &Path) -> Vec<PathBuf> {
    let mut files = store.files_in(folder);
    files.retain(|file| purpose(file) == Some(Purpose::Tab) && starts_a_program(store, file));
    files
}

/// A project's folder, or a sketch that lies among others.
fn projects_below(store: &dyn Store, folder: &Path, depth: usize) -> Vec<PathBuf> {
    let mut found = loose_sketches(store, folder);
    if Kind::of(store, folder).is_some() || found.len() == 1 {
        return vec![folder.to_owned()];
    }
    // The examples of a sketchbook's libraries are not the user's programs.
    let is_searched = |inner: &PathBuf| depth < MOST_DEPTH && name(inner) != "libraries";
    for inner in store.folders_in(folder).into_iter().filter(is_searched) {
        found.extend(projects_below(store, &inner, depth + 1));
    }
    found
}

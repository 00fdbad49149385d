//! Where each kind of project keeps its sources, its settings, its headers and its libraries.

use super::PlatformIo;
use super::libraries::has_a_manifest;
use super::store::{Store, ancestors, name, parent, tidied};
use crate::source::Purpose;
use std::path::{Path, PathBuf};

/// These hold other programs, or what a build has left.
const UNUSED_FOLDERS: [&str; 12] = [
    "examples", "example", "extras", "test", "tests", "build", "debug", "release", "dsp",
    "dsp_lib", "nn", "core_a",
];
const VENDOR_FILES: [&str; 4] = ["system_stm32", "syscalls.c", "sysmem.c", "startup_"];
const CUBES_HEADERS: &str = "Inc";

#[derive(Default)]
pub struct Layout {
    /// The project's own code, and its settings.
    pub sources: Vec<PathBuf>,
    /// They count only if they are included.
    pub vendor_headers: Vec<PathBuf>,
    pub include_folders: Vec<PathBuf>,
    /// Each is one library.
    pub libraries: Vec<PathBuf>,
    /// Each holds libraries. The first has the highest priority.
    pub library_folders: Vec<PathBuf>,
    pub ignored_libraries: Vec<String>,
    /// Its build compiles no other source of its own, whatever lies beside a header.
    pub lists_every_source: bool,
    /// An `#include` may read from these, from the include folders and from libraries, and from nowhere else.
    pub roots: Vec<PathBuf>,
}

pub fn is_used(folder: &str) -> bool {
    !UNUSED_FOLDERS.contains(&folder)
}

pub fn purpose(path: &Path) -> Option<Purpose> {
    Purpose::of(&name(path))
}

/// Windows and macOS find `Src` where a build asks for `src`.
pub fn in_any_capitals(store: &dyn Store, folder: PathBuf) -> PathBuf {
    if store.is_folder(&folder) {
        return folder;
    }
    let is_alike = |other: &PathBuf| name(other).eq_ignore_ascii_case(&name(&folder));
    store.folders_in(&parent(&folder)).into_iter().find(is_alike).unwrap_or(folder)
}

/// By its path inside the project.
fn is_a_vendors(path: &Path) -> bool {
    let lower = path.to_string_lossy().to_lowercase().replace('\\', "/");
    let (folders, file) = lower.rsplit_once('/').unwrap_or(("", &lower));
    let is_in = |wanted: &str| folders.split('/').any(|folder| folder == wanted);
    // The Standard Peripheral Library sets priorities in this file.
    if folders.contains("stdperiph") && file.ends_with("misc.c") {
        return false;
    }
    is_in("middlewares")
        || is_in("cmsis")
        || is_in("drivers") && lower.contains("stm32")
        || file == "startup.s"
        || VENDOR_FILES.iter().any(|start| file.starts_with(start))
}

impl Layout {
    /// Nothing but the file, and a Makefile beside it.
    pub fn of_loose_file(store: &dyn Store, file: &Path) -> Self {
        let folder = parent(file);
        let mut layout = Self::rooted_at(&folder);
        layout.sources.push(file.to_owned());
        if purpose(file) == Some(Purpose::Tab) {
            layout.add_sketchbook(store, &folder);
        } else {
            let is_a_makefile = |beside: &PathBuf| name(beside).eq_ignore_ascii_case("makefile");
            layout.sources.extend(store.files_in(&folder).into_iter().filter(is_a_makefile));
        }
        layout
    }

    /// Its tabs and the files beside them, and everything in `src`.
    pub fn of_sketch(store: &dyn Store, folder: &Path) -> Self {
        let mut layout = Self::rooted_at(folder);
        layout.add_code(folder, store.files_in(folder));
        if store.is_inside(&folder.join("src"), folder) {
            let mut below = store.files_under(&folder.join("src"), |_| true);
            below.retain(|file| purpose(file) != Some(Purpose::Tab));
            layout.add_code(folder, below);
        }
        layout.add_settings(store, folder);
        // The IDE does not look in these, but people keep copies of their libraries there.
        layout.library_folders =
            [folder.to_owned(), folder.join("libraries"), folder.join("lib")].into();
        layout.library_folders.retain(|inner| store.is_inside(inner, folder));
        layout.add_sketchbook(store, folder);
        layout
    }

    /// The error is a sentence.
    pub fn of_platformio(store: &dyn Store, root: &Path) -> Result<Self, String> {
        let settings = root.join(PlatformIo::FILE);
        let project = PlatformIo::read(&store.read(&settings)?)?;
        let inside = |path: &str| {
            let path = path.trim_start_matches("$PROJECT_DIR").trim_start_matches('/');
            let folder = in_any_capitals(store, tidied(&root.join(path)));
            Some(folder).filter(|folder| store.is_inside(folder, root))
        };
        let folder =
            |key: &str, usual: &str| inside(&project.project_option(key).unwrap_or(usual.into()));
        let src = folder("src_dir", "src").ok_or_else(|| {
            format!(
                "{} has no src folder beside it, so there is nothing to check.",
                settings.display()
            )
        })?;

        let mut layout = Self::rooted_at(root);
        let include = folder("include_dir", "include").or_else(|| inside(CUBES_HEADERS));
        let flagged = project.flags("-I").into_iter().filter_map(|path| inside(&path));
        layout.include_folders = include.into_iter().chain([src.clone()]).chain(flagged).collect();
        let extra = project.list(project.option("lib_extra_dirs"));
        layout.library_folders.extend(folder("lib_dir", "lib"));
        layout.library_folders.extend(extra.iter().filter_map(|path| inside(path)));
        let installed = folder("libdeps_dir", ".pio/libdeps");
        layout.library_folders.extend(installed.map(|folder| folder.join(&project.environment)));
        layout.library_folders.retain(|folder| store.is_inside(folder, root));
        layout.ignored_libraries = project.list(project.option("lib_ignore"));

        let mut code = store.files_under(&src, if src == root { is_used } else { |_| true });
        code.retain(|file| {
            let path = file.strip_prefix(&src).unwrap_or(file).to_string_lossy().replace('\\', "/");
            let is_a_librarys =
                layout.library_folders.iter().any(|folder| file.starts_with(folder));
            project.builds(&path) && !is_a_librarys
        });
        layout.add_code(root, code);
        layout.sources.push(settings);
        layout.lists_every_source = true;
        Ok(layout)
    }

    /// Every source below it, as in a CubeMX project or one with a Makefile.
    pub fn of_plain_folder(store: &dyn Store, folder: &Path) -> Self {
        let mut layout = Self::rooted_at(folder);
        layout.add_code(folder, store.files_under(folder, is_used));
        layout.add_settings(store, folder);
        layout
    }

    fn rooted_at(folder: &Path) -> Self {
        let only = vec![folder.to_owned()];
        Self { roots: only.clone(), include_folders: only, ..Self::default() }
    }

    /// A vendor's headers are wanted, but not its sources: what they do is modelled.
    fn add_code(&mut self, root: &Path, files: Vec<PathBuf>) {
        for file in files {
            match (purpose(&file), is_a_vendors(file.strip_prefix(root).unwrap_or(&file))) {
                (Some(Purpose::Header), true) => self.vendor_headers.push(file),
                (Some(Purpose::Settings | Purpose::Manifest) | None, _) | (_, true) => {}
                _ => self.sources.push(file),
            }
        }
    }

    fn add_settings(&mut self, store: &dyn Store, folder: &Path) {
        let is_wanted = |file: &PathBuf| purpose(file) == Some(Purpose::Settings);
        self.sources.extend(store.files_in(folder).into_iter().filter(is_wanted));
    }

    /// The nearest folder above that has `libraries` in it. An example also gets the library that it is in.
    fn add_sketchbook(&mut self, store: &dyn Store, folder: &Path) {
        let is_examples =
            |above: &PathBuf| store.name_of(above).to_lowercase().starts_with("example");
        let library = ancestors(folder).find(is_examples).map(|examples| parent(&examples));
        self.libraries.extend(library);
        let has_libraries = |above: &PathBuf| store.is_inside(&above.join("libraries"), above);
        let sketchbook = ancestors(folder).find(has_libraries);
        self.library_folders.extend(sketchbook.map(|sketchbook| sketchbook.join("libraries")));
    }

    /// As `-I` does.
    pub fn add_include_folder(&mut self, store: &dyn Store, folder: &Path) {
        let folder = super::programs::unwrapped_archive(store, &tidied(folder));
        let above = parent(&folder);
        let is_a_librarys_src = name(&folder) == "src" && has_a_manifest(store, &above);
        self.libraries.push(if is_a_librarys_src { above } else { folder.clone() });
        self.library_folders.insert(0, folder.clone());
        self.include_folders.push(folder);
    }

    pub fn has_a_sketch(&self) -> bool {
        self.sources.iter().any(|file| purpose(file) == Some(Purpose::Tab))
    }

    pub fn join(&mut self, other: Self) {
        for (all, more) in [
            (&mut self.sources, other.sources),
            (&mut self.vendor_headers, other.vendor_headers),
            (&mut self.include_folders, other.include_folders),
            (&mut self.libraries, other.libraries),
            (&mut self.library_folders, other.library_folders),
            (&mut self.roots, other.roots),
        ] {
            let new: Vec<_> = more.into_iter().filter(|path| !all.contains(path)).collect();
            all.extend(new);
        }
        self.ignored_libraries.extend(other.ignored_libraries);
        self.lists_every_source |= other.lists_every_source;
    }
}

//! The files that the arguments name. A folder stands for the sources in it.

use ringside_verify::{File, Installed, MOST_SOURCE_BYTES, project_files};
use std::path::{Path, PathBuf};

const MOST_DEPTH: usize = 8;

pub fn read_all(paths: &[PathBuf]) -> Result<Vec<File>, String> {
    let (mut files, mut bytes) = (Vec::new(), 0);
    for path in paths {
        let named = if path.is_dir() { sources_in(path)? } else { vec![path.clone()] };
        for path in named {
            let file = Installed::read(&path)?;
            bytes += file.text.len();
            if bytes > MOST_SOURCE_BYTES {
                return Err(format!(
                    "The source is past the limit of {} MB. Give only the files that matter.",
                    MOST_SOURCE_BYTES / 1_000_000
                ));
            }
            files.push(file);
        }
    }
    Ok(files)
}

fn sources_in(folder: &Path) -> Result<Vec<PathBuf>, String> {
    let is_shown = |entry: &walkdir::DirEntry| {
        entry.depth() == 0 || !entry.file_name().to_string_lossy().starts_with('.')
    };
    let mut found = Vec::new();
    for entry in walkdir::WalkDir::new(folder)
        .max_depth(MOST_DEPTH)
        .sort_by_file_name()
        .into_iter()
        .filter_entry(is_shown)
    {
        let path = entry
            .map_err(|error| format!("{} cannot be read: {error}.", folder.display()))?
            .into_path();
        found.extend(path.is_file().then_some(path));
    }
    let found = project_files(found, |path| {
        path.strip_prefix(folder).unwrap_or(path).to_string_lossy().into_owned()
    });
    if found.is_empty() {
        return Err(format!("{} has no C, C++ or .ino files in it.", folder.display()));
    }
    Ok(found)
}

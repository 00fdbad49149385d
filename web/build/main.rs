//! Prepares the page's text.
//!
//! Each file at the top of `content/` becomes a static, so that a build carries only the text of its own
//! pages. The course, the lessons and the listings become bundles, which the page fetches when it needs them.

use ringside_prose::{Medium, Section};
use std::error::Error;
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs};

const TEACHING: &str = "../teaching/src";
const LISTING: &str = "../stepper/src/listing";
const SERIAL: &str = "../stepper/src/serial";
const CORE: [&str; 2] = ["../core/src/queue.rs", "../core/src/pacing.rs"];
const SKETCHES: [&str; 2] =
    ["../firmware/sketch/Colours/Colours.ino", "../firmware/examples/colours.rs"];
const LATER_CHAPTERS: [&str; 4] = ["later-chapters", "no-lock", "side-steps", "steady-pace"];
/// Trunk's hook cannot know Cargo's own folder for a build script's output, so it copies them from here.
const BUNDLES: &str = "../target/texts";

type Outcome<T> = Result<T, Box<dyn Error>>;

fn main() -> Outcome<()> {
    for source in ["content", TEACHING, LISTING, SERIAL].iter().chain(&CORE).chain(&SKETCHES) {
        println!("cargo::rerun-if-changed={source}");
    }
    let lessons: Vec<_> =
        sorted(&format!("{TEACHING}/lessons"))?.into_iter().filter(|own| own.is_dir()).collect();
    let bundles = bundles(&lessons)?;
    let edition = edition(&bundles);
    fs::create_dir_all(BUNDLES)?;
    for (name, bundle) in &bundles {
        fs::write(format!("{BUNDLES}/{name}.txt"), format!("{edition}{bundle}"))?;
    }
    let output = PathBuf::from(env::var("OUT_DIR")?);
    fs::write(output.join("prose.rs"), statics(&lessons)?)?;
    fs::write(output.join("bundles.rs"), format!("&{bundles:?}"))?;
    println!("cargo::rustc-env=TEXTS_EDITION={edition}");
    Ok(())
}

/// Every compiler must give the same, since they all write to one folder. The standard hasher does not promise that.
fn edition(bundles: &[(String, String)]) -> String {
    let bytes = bundles.iter().flat_map(|bundle| bundle.1.bytes());
    format!(
        "{:016x}",
        bytes.fold(0u64, |hash, byte| hash.wrapping_mul(257).wrapping_add(byte.into()))
    )
}

fn statics(lessons: &[PathBuf]) -> Outcome<String> {
    let (mut code, mut names) = (String::new(), Vec::new());
    let mut add = |name: String, sections: Vec<Section>| {
        let entry = |Section { key, title, markup }: &Section| {
            format!("({key:?}, Section {{ title: {title:?}, markup: {markup:?} }}),")
        };
        let entries: String = sections.iter().map(entry).collect();
        code += &format!("pub static {name}: BuiltIn = &[{entries}];\n");
        names.push(name);
    };
    for file in sorted("content")?.iter().filter(|file| has_extension(file, "md")) {
        add(stem(file).to_ascii_uppercase(), sections(&read(file)?));
    }
    let mut symptoms = Vec::new();
    for folder in lessons {
        let all = sections(&read(&folder.join("lesson.md"))?);
        let symptom = all.into_iter().find(|section| section.key == "symptom");
        symptoms.extend(symptom.map(|own| Section { key: lesson_id(folder), ..own }));
    }
    add("SYMPTOMS".into(), symptoms);
    writeln!(code, "#[cfg(test)] static PAGES: &[BuiltIn] = &[{}];", names.join(", "))?;
    Ok(code)
}

/// Each one's name and content.
fn bundles(lessons: &[PathBuf]) -> Outcome<Vec<(String, String)>> {
    let ring = listings(CORE)?
        + &listings_in(Path::new(LISTING))?
        + &listings_in(&Path::new(TEACHING).join("course/colour"))?;
    let mut variants = listings_in(Path::new(SERIAL))?;
    let mut bundles = Vec::new();
    for folder in lessons {
        variants += &listings_in(folder)?;
        let id = lesson_id(folder);
        bundles.push((format!("lesson-{id}"), prose(&id, &folder.join("lesson.md"))?));
    }
    let course = |name: &str| prose("course", Path::new(&format!("content/course/{name}.md")));
    let sketches = SKETCHES.map(|file| Ok(entry(&name_of(file.as_ref()), &read(file.as_ref())?)));
    let sketches = sketches.into_iter().collect::<Outcome<String>>()?;
    let later_chapters = LATER_CHAPTERS.map(course).into_iter().collect::<Outcome<String>>()?;
    let others = [
        ("ring", ring),
        ("variants", variants),
        ("first-chapter", course("first-chapter")?),
        ("later-chapters", later_chapters + &sketches),
    ];
    bundles.extend(others.map(|(name, bundle)| (name.into(), bundle)));
    Ok(bundles)
}

fn sections(text: &str) -> Vec<Section> {
    ringside_prose::sections(text, Medium::App)
}

/// As `ringside_stepper::texts` reads it.
fn entry(name: &str, text: &str) -> String {
    format!("{name}\x1f{text}\x1f")
}

fn prose(document: &str, file: &Path) -> Outcome<String> {
    let one = |own: &Section| {
        entry(&format!("/{document}/{}", own.key), &format!("{}\n{}", own.title, own.markup))
    };
    Ok(sections(&read(file)?).iter().map(one).collect())
}

/// Each C file, and the Rust file beside it.
fn listings_in(folder: &Path) -> Outcome<String> {
    let c = sorted(&folder.to_string_lossy())?.into_iter().filter(|file| has_extension(file, "c"));
    listings(c.flat_map(|file| [file.with_extension("rs"), file]).filter(|file| file.exists()))
}

/// A listing never shows documentation or imports. Their lines stay, empty, since a step knows its line by number.
fn listings(files: impl IntoIterator<Item = impl AsRef<Path>>) -> Outcome<String> {
    let is_shown = |line: &&str| {
        !["//!", "///", "use "].iter().any(|start| line.trim_start().starts_with(start))
    };
    let one = |file: &Path| {
        let text = read(file)?;
        let lines: Vec<_> =
            text.lines().map(|line| Some(line).filter(is_shown).unwrap_or("")).collect();
        Ok(entry(&name_of(file), &(lines.join("\n") + "\n")))
    };
    files.into_iter().map(|file| one(file.as_ref())).collect()
}

/// Such as `/colour/plain.c`.
fn name_of(file: &Path) -> String {
    let folder = stem(file.parent().unwrap_or(file));
    format!("/{folder}/{}", file.file_name().unwrap_or_default().display())
}

fn lesson_id(folder: &Path) -> String {
    stem(folder).replace('_', "-")
}

fn stem(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
}

fn has_extension(file: &Path, extension: &str) -> bool {
    file.extension().is_some_and(|own| own == extension)
}

fn read(file: &Path) -> Outcome<String> {
    Ok(fs::read_to_string(file).map_err(|error| format!("{}: {error}", file.display()))?)
}

fn sorted(folder: &str) -> std::io::Result<Vec<PathBuf>> {
    let mut paths = fs::read_dir(folder)?
        .map(|entry| Ok(entry?.path()))
        .collect::<std::io::Result<Vec<_>>>()?;
    paths.sort();
    Ok(paths)
}

//! What kind of source a file is, by its name and, where that says too little, by its code.

use super::scan::{bare_code, defines_function, included_headers, occurrences, words};
use crate::job::File;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Language {
    C,
    Cpp,
    Sketch,
}

const ARDUINO_WORDS: &str = "byte boolean Serial digitalWrite digitalRead analogRead pinMode attachInterrupt noInterrupts millis micros";

pub fn extension(name: &str) -> String {
    let base = name.rsplit(['/', '\\']).next().unwrap_or(name);
    base.rsplit_once('.').map_or("", |parts| parts.1).to_ascii_lowercase()
}

pub fn is_header(name: &str) -> bool {
    ["h", "hh", "hpp", "hxx", "tpp", "ipp", "inl", "inc"].contains(&extension(name).as_str())
}

/// Whether a file is one to read, by its path inside a project's folder. A vendor's headers are
/// wanted, but not its sources, nor a library's examples, nor what a build has left.
fn belongs_to_the_project(path: &str) -> bool {
    const UNUSED: [&str; 12] = [
        "examples", "example", "extras", "test", "tests", "build", "debug", "release", "dsp",
        "dsp_lib", "nn", "core_a",
    ];
    const VENDORS: [&str; 3] = ["drivers", "middlewares", "cmsis"];
    let lower = path.to_ascii_lowercase();
    let mut folders = lower.split(['/', '\\']).rev();
    let name = folders.next().unwrap_or_default();
    let is_vendors = folders.clone().any(|folder| {
        VENDORS.contains(&folder) && lower.contains("stm32")
            || ["middlewares", "cmsis"].contains(&folder)
    }) || ["system_stm32", "syscalls.c", "sysmem.c", "startup_", "core_cm"]
        .iter()
        .any(|start| name.starts_with(start));
    let is_code = ["c", "cc", "cpp", "cxx", "ino", "pde"].contains(&extension(name).as_str());
    !folders.any(|folder| UNUSED.contains(&folder) || folder.starts_with('.'))
        && (is_header(name) || is_code && !is_vendors)
}

/// Of these paths inside a project's folder, the ones to read. As in the Arduino IDE, a sketch in a
/// folder below another is no part of it.
pub fn project_files<T>(mut all: Vec<T>, path: impl Fn(&T) -> String) -> Vec<T> {
    let depth_of_a_tab = |own: &T| {
        let path = path(own);
        ["ino", "pde"]
            .contains(&extension(&path).as_str())
            .then(|| path.matches(['/', '\\']).count())
    };
    all.retain(|own| belongs_to_the_project(&path(own)));
    let top = all.iter().filter_map(depth_of_a_tab).min();
    all.retain(|own| depth_of_a_tab(own) <= top);
    all
}

impl Language {
    pub fn of(file: &File) -> Self {
        match extension(&file.name).as_str() {
            "ino" | "pde" => Self::Sketch,
            "h" => Self::of_code(&file.text).min(Self::Cpp),
            "c" | "" | "txt" => Self::of_code(&file.text),
            _ => Self::Cpp,
        }
    }

    pub fn of_code(text: &str) -> Self {
        let code = bare_code(text);
        let follows = |word: &str, test: fn(&str) -> bool| {
            occurrences(&code, word).any(|at| test(code[at + word.len()..].trim_start()))
        };
        let starts_a_name = |rest: &str| rest.starts_with(|c: char| c.is_alphabetic() || c == '_');
        let has_own_headers =
            included_headers(text).any(|header| !super::headers::is_standard(header));
        let is_arduinos = |word: &str| match word {
            "byte" | "boolean" => {
                follows(word, starts_a_name)
                    && !text.lines().any(|line| {
                        (line.contains("typedef") || line.contains("#define"))
                            && words(line).any(|own| own == word)
                    })
            }
            _ => {
                follows(word, |rest| rest.starts_with(['(', '.']))
                    && !defines_function(text, word)
                    && !is_declared(&code, word)
            }
        };
        let is_a_sketch = ["setup", "loop"].iter().all(|name| defines_function(text, name));
        if !defines_function(text, "main")
            && (is_a_sketch || !has_own_headers && ARDUINO_WORDS.split(' ').any(is_arduinos))
        {
            return Self::Sketch;
        }
        let is_cpp = ["class", "namespace"].iter().any(|word| follows(word, starts_a_name))
            || follows("template", |rest| rest.starts_with('<'))
            || ["public", "private"].iter().any(|word| follows(word, |rest| rest.starts_with(':')));
        let is_guarded = text.contains("__cplusplus") && !text.contains("template");
        if is_cpp && !is_guarded { Self::Cpp } else { Self::C }
    }

    /// Whether its name leaves the language open.
    pub(crate) fn may_be_cpp(file: &File) -> bool {
        extension(&file.name) != "c"
            || ["::", " &", "public", "constexpr", "nullptr"]
                .iter()
                .any(|sign| bare_code(&file.text).contains(sign))
    }

    pub fn extension(self) -> &'static str {
        ["c", "cpp", "ino"][self as usize]
    }
}

/// Whether the file has a prototype of it.
fn is_declared(code: &str, function: &str) -> bool {
    super::scan::items(code).iter().any(|item| {
        let text = &code[item.span.clone()];
        !text.contains(['{', '=']) && occurrences(text, function).next().is_some()
    })
}

/// Whether the files together have somewhere to start.
pub fn is_a_program(files: &[File]) -> bool {
    let defines = |name: &str| {
        files.iter().any(|file| {
            !is_header(&file.name) && file.text.contains(name) && defines_function(&file.text, name)
        })
    };
    defines("main") || defines("setup") && defines("loop")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_folder_gives_its_own_tabs_and_libraries_but_no_other_sketch() {
        let all =
            ["Old/Old.ino", "a.ino", "b.ino", "src/lib.cpp", "src/examples/c.cpp", "notes.md"];
        assert_eq!(
            project_files(all.to_vec(), |&path| path.into()),
            ["a.ino", "b.ino", "src/lib.cpp"]
        );
    }

    #[test]
    fn the_language_shows_in_the_code() {
        let cases = [
            ("volatile byte head;", Language::Sketch),
            ("void put(uint8_t byte) { slot = byte; } // Serial.print", Language::C),
            ("typedef unsigned char byte; byte head;", Language::C),
            ("void setup() {}\nvoid loop() {}", Language::Sketch),
            ("long millis(void); void f(void) { millis(); }", Language::C),
            ("template <int N> struct Ring {};", Language::Cpp),
        ];
        for (text, language) in cases {
            assert_eq!(Language::of_code(text), language, "{text}");
        }
    }
}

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

/// What a build does with a file, going by its name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    /// Of a sketch.
    Tab,
    Source,
    Header,
    Assembly,
    /// They name the chip, or define macros.
    Settings,
    /// It describes a library.
    Manifest,
}

impl Purpose {
    pub fn of(file: &str) -> Option<Self> {
        let name = super::base_name(file).to_ascii_lowercase();
        match (name.as_str(), extension(file).as_str()) {
            (_, "ino" | "pde") => Some(Self::Tab),
            (_, "c" | "cc" | "cpp" | "cxx") => Some(Self::Source),
            (_, "h" | "hh" | "hpp" | "hxx" | "tpp" | "ipp" | "inl" | "inc") => Some(Self::Header),
            (_, "s") => Some(Self::Assembly),
            ("platformio.ini" | "sketch.yaml" | "sketch.yml" | "makefile", _) | (_, "ioc") => {
                Some(Self::Settings)
            }
            (super::MANIFEST | "library.json", _) => Some(Self::Manifest),
            _ => None,
        }
    }

    pub fn is_code(self) -> bool {
        matches!(self, Self::Tab | Self::Source | Self::Header)
    }
}

pub fn is_header(name: &str) -> bool {
    Purpose::of(name) == Some(Purpose::Header)
}

impl Language {
    /// With `may_be_a_sketch`, code that reads as a sketch is one, whatever it was saved as.
    pub(crate) fn of(file: &File, may_be_a_sketch: bool) -> Self {
        let is_a_sketch = || {
            let has_the_core =
                included_headers(&file.text).any(|header| header.eq_ignore_ascii_case("Arduino.h"));
            may_be_a_sketch && !has_the_core && defines_setup_and_loop(&file.text)
        };
        match extension(&file.name).as_str() {
            "ino" | "pde" => Self::Sketch,
            "h" => Self::of_code(&file.text).min(Self::Cpp),
            "c" if !may_be_a_sketch => Self::c_or_cpp(&file.text),
            "c" | "" | "txt" => Self::of_code(&file.text),
            _ if is_a_sketch() && !is_header(&file.name) => Self::Sketch,
            _ => Self::Cpp,
        }
    }

    pub fn of_code(text: &str) -> Self {
        let code = bare_code(text);
        let follows = |word: &str, test: fn(&str) -> bool| is_followed(&code, word, test);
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
        let is_a_sketch = defines_setup_and_loop(text);
        if !defines_function(text, "main")
            && (is_a_sketch || !has_own_headers && ARDUINO_WORDS.split(' ').any(is_arduinos))
        {
            return Self::Sketch;
        }
        Self::c_or_cpp(text)
    }

    fn c_or_cpp(text: &str) -> Self {
        let code = bare_code(text);
        let is_cpp =
            ["class", "namespace"].iter().any(|word| is_followed(&code, word, starts_a_name))
                || is_followed(&code, "template", |rest| rest.starts_with('<'))
                || ["public", "private"]
                    .iter()
                    .any(|word| is_followed(&code, word, |rest| rest.starts_with(':')))
                || occurrences(&code, "extern").any(|at| text[at..].starts_with("extern \"C\""));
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

fn is_followed(code: &str, word: &str, test: fn(&str) -> bool) -> bool {
    occurrences(code, word).any(|at| test(code[at + word.len()..].trim_start()))
}

fn starts_a_name(rest: &str) -> bool {
    rest.starts_with(|c: char| c.is_alphabetic() || c == '_')
}

fn defines_setup_and_loop(text: &str) -> bool {
    defines_function(text, "setup") && defines_function(text, "loop")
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
        let is_compiled = |file: &&File| {
            matches!(Purpose::of(&file.name), None | Some(Purpose::Tab | Purpose::Source))
        };
        files.iter().filter(is_compiled).any(|file| defines_function(&file.text, name))
    };
    defines("main") || defines("app_main") || defines("setup") && defines("loop")
}

#[cfg(test)]
mod tests {
    use super::*;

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

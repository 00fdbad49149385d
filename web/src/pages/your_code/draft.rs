//! The user's files and settings, as they are saved and shared.

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use ringside_verify::{Board, Cpu, File, Job, Language, MOST_SOURCE_BYTES, Role};
use serde::{Deserialize, Serialize};

const VERSION: u32 = 3;
/// JSON may write each character of source as several.
pub const MOST_JSON_BYTES: usize = 2 * MOST_SOURCE_BYTES;
pub const GLUE: &str = "glue";

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Draft {
    version: u32,
    /// There is always one. Pasted text has no name until the user gives it one.
    pub files: Vec<File>,
    /// Without it, it is guessed.
    pub glue: Option<String>,
    pub cpu: Cpu,
    pub role: Option<Role>,
    #[serde(default)]
    pub board: Option<Board>,
    /// Format 1 knew only rings, so a run that it stored is a ring's, even in a whole sketch.
    #[serde(default)]
    pub is_a_ring: bool,
    /// As a compiler's command line has them, with or without `-D`.
    pub defines: String,
    /// In a link: the schedule that was on the stage, and the place in it.
    pub run: Option<(String, usize)>,
    /// The run is from format 2, in which a whole program had fewer steps.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub has_earlier_steps: bool,
}

impl From<Job> for Draft {
    fn from(job: Job) -> Self {
        let Job { files, glue, cpu, role, board, is_a_ring, defines, .. } = job;
        let glue = glue.map(|glue| glue.text);
        Self {
            version: VERSION,
            files,
            glue,
            cpu,
            role,
            board,
            is_a_ring,
            defines: defines.join(" "),
            run: None,
            has_earlier_steps: false,
        }
        .with_a_file()
    }
}

/// A name decides the language, so nameless text gets the one that suits it.
pub fn name_of(file: &File) -> &str {
    let has_cpp = || {
        ["std::", "constexpr ", "nullptr", "static_cast<", "this->"]
            .iter()
            .any(|sign| file.text.contains(sign))
    };
    if !file.name.is_empty() {
        return &file.name;
    }
    match Language::of_code(&file.text) {
        Language::Sketch => "sketch.ino",
        Language::C if !has_cpp() => "code.c",
        _ => "code.cpp",
    }
}

impl Draft {
    pub fn with_a_file(mut self) -> Self {
        let blank = File { name: String::new(), text: String::new() };
        self.files.extend(self.files.is_empty().then_some(blank));
        self
    }

    pub fn job(&self) -> Job {
        let named = |file: &File| File { name: name_of(file).into(), text: file.text.clone() };
        let defines = self.defines.split_whitespace().map(|define| define.trim_start_matches("-D"));
        Job {
            files: self.files.iter().map(named).collect(),
            glue: self
                .glue
                .clone()
                .filter(|text| !text.trim().is_empty())
                .map(|text| File { name: GLUE.into(), text }),
            cpu: self.cpu,
            role: self.role,
            board: self.board,
            is_a_ring: self.is_a_ring,
            defines: defines.filter(|define| !define.is_empty()).map(str::to_owned).collect(),
            ..Job::default()
        }
    }

    pub fn to_json(&self) -> String {
        serde_json::to_string(self).unwrap_or_default()
    }

    /// The error completes "It could not be opened, because".
    pub fn from_json(json: &str) -> Result<Self, &'static str> {
        #[derive(Deserialize)]
        struct Stamp {
            version: u32,
        }
        const DAMAGED: &str = "it is damaged or cut short";
        let version = serde_json::from_str::<Stamp>(json).map_err(|_| DAMAGED)?.version;
        if !(1..=VERSION).contains(&version) {
            return Err("it is from a newer release of Ringside");
        }
        let draft = serde_json::from_str(json).map(Self::with_a_file).map_err(|_| DAMAGED)?;
        Ok(Self {
            version: VERSION,
            is_a_ring: draft.is_a_ring || version == 1 && draft.run.is_some(),
            has_earlier_steps: draft.has_earlier_steps || version == 2 && draft.run.is_some(),
            ..draft
        })
    }

    pub fn packed(&self) -> String {
        URL_SAFE_NO_PAD
            .encode(miniz_oxide::deflate::compress_to_vec_zlib(self.to_json().as_bytes(), 9))
    }

    pub fn unpacked(text: &str) -> Result<Self, &'static str> {
        use miniz_oxide::inflate::{TINFLStatus, decompress_to_vec_zlib_with_limit};
        let bytes =
            URL_SAFE_NO_PAD.decode(text.trim_end_matches(['.', ')', '>'])).unwrap_or_default();
        match decompress_to_vec_zlib_with_limit(&bytes, MOST_JSON_BYTES) {
            Err(error) if error.status == TINFLStatus::HasMoreOutput => {
                Err("it holds more than the limit of 20 MB of source")
            }
            json => Self::from_json(&String::from_utf8_lossy(&json.unwrap_or_default())),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const FORMAT_1: &str = r#"{"version":1,"files":[{"name":"","text":"class A; // é"}],"glue":"x","cpu":"cortex-m","role":"isr","defines":"-DN=4 B","run":["m3i",2]}"#;

    #[test]
    fn a_version_1_draft_and_its_link_open_whole() {
        let draft = Draft::from_json(FORMAT_1).unwrap();
        let migrated = FORMAT_1
            .replace(":1,", ":3,")
            .replace(r#""defines""#, r#""board":null,"is_a_ring":true,"defines""#);
        assert_eq!(draft.to_json(), migrated);
        assert_eq!(
            (draft.job().files[0].name.as_str(), draft.job().defines),
            ("code.cpp", vec!["N=4".into(), "B".into()])
        );
        assert_eq!(
            Draft::unpacked(
                "eJyrVipLLSrOzM9TsjLUUUrLzEktVrKKrlbKS8xNVbJSUtJRKkmtKAGyknMSi4sVHK0V9PUVDq9Uqo3VUUrPKQWpqQAqSi4oBanJLwKq1s0FChTl54DkMouLgJyU1LTMPJDBSroufrYmCk4gBaVAK6OVco0zlXSMYmsBUpUpEw"
            ),
            Ok(draft.clone())
        );
        assert_eq!(Draft::unpacked(&draft.packed()), Ok(draft));
    }

    #[test]
    fn the_run_of_a_version_2_draft_is_marked_until_it_has_been_refitted() {
        let draft = Draft::from_json(&FORMAT_1.replace(":1,", ":2,")).unwrap();
        assert!(draft.has_earlier_steps && !draft.is_a_ring);
        assert_eq!(Draft::unpacked(&draft.packed()), Ok(draft));
    }

    #[test]
    fn a_link_that_cannot_be_opened_says_why() {
        let mut draft = Draft::from_json(FORMAT_1).unwrap();
        assert!(Draft::unpacked(&draft.packed()[..60]).unwrap_err().contains("cut short"));
        assert!(Draft::from_json(r#"{"version":4}"#).unwrap_err().contains("newer"));
        draft.defines = " ".repeat(MOST_JSON_BYTES);
        assert!(Draft::unpacked(&draft.packed()).unwrap_err().contains("limit"));
    }
}

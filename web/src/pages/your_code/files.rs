//! The tabs above the editor, and the ways that files get there.

use super::desk::{Desk, Edit};
use super::draft::{Draft, MOST_JSON_BYTES, name_of};
use super::script::Script;
use crate::browser::{self, files};
use crate::widgets::{TextField, block, button, file_picker, select, text, when};
use ringside_verify::{
    File, MOST_FOLDER_BYTES, MOST_SOURCE_BYTES, Memory, NotGathered, Request, decode, gather,
    is_an_archive, is_worth_reading, libraries_for,
};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use yew::prelude::*;

/// More files than this go into a list.
const MOST_TABS: usize = 8;

/// A folder or an archive that has been read, and the part of it to open.
#[derive(Clone, PartialEq)]
pub struct Folder {
    files: Rc<Memory>,
    /// Without it, all of it.
    program: Option<PathBuf>,
}

/// A folder that holds several programs.
#[derive(Clone, PartialEq)]
pub struct Choice {
    files: Rc<Memory>,
    programs: Vec<PathBuf>,
}

pub enum Opened {
    /// They join the draft, which includes them.
    Libraries(Vec<File>),
    Project(Vec<File>),
    Several(Choice),
}

impl Folder {
    fn whole(files: Memory) -> Self {
        Self { files: files.into(), program: None }
    }

    /// The error is a sentence.
    pub fn open(self, draft: &Draft) -> Result<Opened, String> {
        if self.program.is_none() {
            let libraries = libraries_for(&draft.job().files, &self.files)?;
            if !libraries.is_empty() {
                return Ok(Opened::Libraries(libraries));
            }
        }
        let paths = [self.program.unwrap_or_default()];
        match gather(&*self.files, &Request { paths: &paths, ..Request::default() }) {
            Ok(project) => Ok(Opened::Project([project.files, project.headers].concat())),
            Err(NotGathered::Several(programs)) => {
                Ok(Opened::Several(Choice { files: self.files, programs }))
            }
            Err(NotGathered::Unreadable(cause)) => Err(cause),
        }
    }
}

fn question(choice: &Choice, send: &Callback<Edit>) -> Html {
    let answer = |program: &PathBuf| {
        let folder = Folder { files: choice.files.clone(), program: Some(program.clone()) };
        let inside: PathBuf = program.iter().skip(1).collect();
        let label = if inside.as_os_str().is_empty() { program } else { &inside };
        button(label.display().to_string()).sends(send, Edit::OpenFolder(folder))
    };
    let words = format!(
        "There are {} programs there. Which one do you want to check?",
        choice.programs.len()
    );
    block(
        "toolbar files",
        [text("strong", "", words), block("group", choice.programs.iter().map(answer))],
    )
}

pub fn tabs(script: &Script, desk: &Desk, send: &Callback<Edit>) -> Html {
    let tab = |(position, file): (usize, &File)| {
        button(name_of(file).rsplit('/').next().unwrap_or_default().to_owned())
            .class("tab")
            .pressed(position == desk.shown)
            .sends(send, Edit::Show(position))
    };
    let ways_in = [
        button("New file").sends(send, Edit::AddBlank),
        file_picker("Open files", true, opener(send)),
        button("Open a folder").on({
            let (script, open) = (script.clone(), folder_opener(send));
            move || {
                let (picked, open) = (JsFuture::from(script.pick_folder()), open.clone());
                browser::spawn(async move {
                    picked.await.into_iter().for_each(|files| open.emit(files))
                });
            }
        }),
    ];
    let files = desk.draft.files.iter().enumerate();
    let files = match files.len() {
        0..=MOST_TABS => block("group", files.map(tab)),
        _ => select(
            "File",
            files.map(|(position, file)| (position, name_of(file))),
            &desk.shown,
            send.reform(Edit::Show),
        ),
    };
    let question = desk.choice.as_ref().map(|choice| question(choice, send));
    question.into_iter().chain([block("toolbar files", [files, block("group", ways_in)])]).collect()
}

pub fn name_row(desk: &Desk, send: &Callback<Edit>) -> Html {
    let rename = {
        let (desk, send) = (desk.clone(), send.clone());
        move |name: String| match desk.position_of(name.trim()) {
            Some(other) if other != desk.shown => Err("Another file has that name.".into()),
            _ if !name.contains('.') => {
                Err("End the name in .c, .cpp, .h or .ino. That decides the language.".into())
            }
            _ => {
                send.emit(Edit::Rename(name.trim().into()));
                Ok(())
            }
        }
    };
    let name = name_of(desk.file()).to_owned();
    let remove = when(desk.draft.files.len() > 1, || {
        let (send, question, is_blank) =
            (send.clone(), format!("Remove {name} from this page?"), desk.file().text.is_empty());
        button("Remove this file").on(move || {
            if is_blank || browser::window().confirm_with_message(&question) == Ok(true) {
                send.emit(Edit::Remove);
            }
        })
    });
    block(
        "toolbar files",
        [html! { <TextField label="File name" value={name} commit={rename} /> }, remove],
    )
}

pub fn opener(send: &Callback<Edit>) -> Callback<Vec<web_sys::File>> {
    let send = send.clone();
    Callback::from(move |picked: Vec<web_sys::File>| {
        let send = send.clone();
        browser::spawn(async move { send.emit(read(picked).await.unwrap_or_else(Edit::Complain)) });
    })
}

/// It takes a JavaScript array of files, each named by its path.
fn folder_opener(send: &Callback<Edit>) -> Callback<JsValue> {
    let send = send.clone();
    Callback::from(move |files: JsValue| {
        let (send, all): (_, Vec<web_sys::File>) = (
            send.clone(),
            js_sys::Array::from(&files).iter().map(JsCast::unchecked_into).collect(),
        );
        if !all.is_empty() {
            let wanted = all.into_iter().filter(|file| is_worth_reading(&file.name())).collect();
            browser::spawn(async move {
                send.emit(read_folder(wanted).await.unwrap_or_else(Edit::Complain))
            });
        }
    })
}

/// Each archive among the files counts as a folder.
async fn read_folder(picked: Vec<web_sys::File>) -> Result<Edit, String> {
    if picked.is_empty() {
        return Err("That folder has no C, C++ or .ino files in it.".into());
    }
    if picked.iter().map(|file| file.size()).sum::<f64>() > MOST_FOLDER_BYTES as f64 {
        return Err("That was not opened: it is larger than the limit of 200 MB.".into());
    }
    let mut memory = Memory::default();
    for file in picked {
        let (name, bytes) = (file.name(), files::read(&file).await?);
        match is_an_archive(&name) {
            true => memory.unpack(&bytes, Path::new(&name))?,
            false => memory.insert(name, bytes),
        }
    }
    Ok(Edit::OpenFolder(Folder::whole(memory)))
}

#[hook]
pub fn use_dropped_folders(script: &Script, send: &Callback<Edit>) {
    let (script, open) = (script.clone(), folder_opener(send));
    use_effect_with((), move |()| {
        let on_drop = Closure::new(move |files| open.emit(files));
        let stop = script.watch_for_folders(&on_drop);
        move || drop((stop.call0(&JsValue::NULL), on_drop))
    });
}

async fn read(picked: Vec<web_sys::File>) -> Result<Edit, String> {
    if picked.iter().any(|file| is_an_archive(&file.name())) {
        return read_folder(picked).await;
    }
    let mut opened = Vec::new();
    for file in picked {
        let name = file.name();
        let refusal = |cause: &str| format!("{name} could not be opened, because {cause}.");
        let is_shared = name.ends_with(".json");
        if file.size() > if is_shared { MOST_JSON_BYTES } else { MOST_SOURCE_BYTES } as f64 {
            return Err(refusal("it is larger than the limit of 20 MB"));
        }
        let bytes = files::read(&file).await?;
        if is_shared {
            let json = decode(&bytes).unwrap_or_else(|_| String::from_utf8_lossy(&bytes).into());
            return Draft::from_json(&json).map(Edit::OpenShared).map_err(refusal);
        }
        opened.push(File { text: decode(&bytes).map_err(|cause| refusal(&cause))?, name });
    }
    Ok(Edit::Open(opened))
}

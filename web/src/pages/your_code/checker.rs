//! The page's end of `your-code/worker.js`.

use gloo_events::EventListener;
use ringside_scene::Scene;
use ringside_verify::{Job, Progress, Report};
use serde::{Deserialize, Serialize};
use std::cell::RefCell;
use std::rc::Rc;
use wasm_bindgen::JsCast;
use web_sys::{MessageEvent, Worker, WorkerOptions, WorkerType};
use yew::prelude::*;

/// A schedule as a link writes it, and a place in it.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Moment {
    pub run: String,
    pub cursor: usize,
}

#[derive(Serialize)]
#[serde(rename_all = "kebab-case")]
enum Request<'a> {
    Check(&'a Job),
    Scene(&'a Moment),
    Refit(&'a Moment),
}

#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Mishap {
    Download,
    Memory,
}

#[derive(Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum News {
    Downloading(usize, usize),
    Progress(Progress),
    Report(Box<Report>),
    Scene(Moment, Option<Box<Scene>>),
    Refitted(Moment),
    Failed(Mishap, String),
    #[serde(skip)]
    Asked(Job),
    #[serde(skip)]
    Cancelled,
}

#[derive(Clone, Default, PartialEq)]
pub enum Status {
    #[default]
    Idle,
    Starting,
    Downloading(usize, usize),
    Working(Progress),
    Failed(Mishap, String),
    Done(Rc<Report>),
}

#[derive(Clone, Default)]
pub struct Check {
    pub job: Rc<Job>,
    pub status: Status,
    pub scene: Option<(Moment, Rc<Scene>)>,
    /// An earlier release's run, in today's steps.
    pub refitted: Option<Moment>,
    /// The compiler has been loaded, so another check downloads nothing.
    pub has_compiler: bool,
}

impl Check {
    pub fn is_busy(&self) -> bool {
        matches!(self.status, Status::Starting | Status::Downloading(..) | Status::Working(_))
    }

    pub fn report(&self) -> Option<&Rc<Report>> {
        if let Status::Done(report) = &self.status { Some(report) } else { None }
    }
}

impl Reducible for Check {
    type Action = News;

    fn reduce(self: Rc<Self>, news: News) -> Rc<Self> {
        let mut next = Self::clone(&self);
        match news {
            News::Asked(job) => {
                (next.job, next.status, next.scene) = (job.into(), Status::Starting, None);
                next.refitted = None;
            }
            News::Downloading(done, total) => next.status = Status::Downloading(done, total),
            News::Progress(progress) => {
                (next.status, next.has_compiler) = (Status::Working(progress), true)
            }
            News::Report(report) => next.status = Status::Done(report.into()),
            // One that comes during a check is of the ring before.
            News::Scene(..) | News::Refitted(_) if self.is_busy() => return self,
            News::Scene(moment, scene) => next.scene = scene.map(|scene| (moment, scene.into())),
            News::Refitted(moment) => next.refitted = Some(moment),
            News::Failed(mishap, cause) => next.status = Status::Failed(mishap, cause),
            News::Cancelled => next.status = Status::Idle,
        }
        next.into()
    }
}

struct Thread {
    worker: Worker,
    _listeners: [EventListener; 2],
}

impl Thread {
    fn start(tell: Callback<News>) -> Option<Self> {
        let options = WorkerOptions::new();
        options.set_type(WorkerType::Module);
        let worker = Worker::new_with_options("your-code-worker.js", &options).ok()?;
        let on_error = tell.reform(|()| {
            News::Failed(Mishap::Download, "the checker's own files did not arrive".into())
        });
        let errors = EventListener::new(&worker, "error", move |_| on_error.emit(()));
        let messages = EventListener::new(&worker, "message", move |event| {
            let json = event.unchecked_ref::<MessageEvent>().data().as_string().unwrap_or_default();
            // A page that was left open may meet the worker of a newer release.
            let unreadable = |_| {
                News::Failed(Mishap::Download, "the site has changed, and needs a reload".into())
            };
            tell.emit(serde_json::from_str(&json).unwrap_or_else(unreadable));
        });
        Some(Self { worker, _listeners: [errors, messages] })
    }
}

impl Drop for Thread {
    fn drop(&mut self) {
        self.worker.terminate();
    }
}

#[derive(Clone)]
pub struct Checker {
    pub check: UseReducerHandle<Check>,
    thread: Rc<RefCell<Option<Thread>>>,
}

impl Checker {
    pub fn start(&self, job: Job) {
        if self.check.is_busy() || matches!(self.check.status, Status::Failed(..)) {
            self.thread.take();
        }
        let thread = self.thread.take().or_else(|| Thread::start(self.check.dispatcher().into()));
        let has_thread = thread.is_some();
        self.thread.replace(thread);
        self.send(&Request::Check(&job));
        self.check.dispatch(match has_thread {
            true => News::Asked(job),
            false => News::Failed(Mishap::Download, "this browser would not start a worker".into()),
        });
    }

    pub fn cancel(&self) {
        self.thread.take();
        self.check.dispatch(News::Cancelled);
    }

    pub fn draw(&self, moment: &Moment) {
        self.send(&Request::Scene(moment));
    }

    pub fn refit(&self, moment: &Moment) {
        self.send(&Request::Refit(moment));
    }

    fn send(&self, request: &Request<'_>) {
        if let (Some(thread), Ok(json)) =
            (self.thread.borrow().as_ref(), serde_json::to_string(request))
        {
            let _ = thread.worker.post_message(&json.into());
        }
    }
}

#[hook]
pub fn use_checker() -> Checker {
    let thread = use_mut_ref(|| None);
    use_effect_with((), {
        let thread = thread.clone();
        |()| move || drop(thread.take())
    });
    Checker { check: use_reducer(Check::default), thread }
}

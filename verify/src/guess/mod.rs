//! Writes the glue from the declarations. A guess counts only if it behaves as a queue with no interrupt.

mod ast;
mod blocks;
mod bodies;
mod choose;
mod declarations;
mod glue;
mod item;
mod subject;
mod vocabulary;

use crate::clang::{Build, Compilation};
use crate::job::{Deadline, File, Job, Role};
use crate::program::Program;
use crate::report::Refusal;
use crate::ring::{ENTRIES, roles};
use crate::source::{Language, bare_code, base_name, defines_function, is_ours, words};
use bodies::Ways;
use choose::Bench;
use declarations::Declarations;
use std::rc::Rc;

/// Each costs a compilation.
const MOST_SUBJECTS: usize = 8;
const MOST_INSTANCES: usize = 3;

pub struct Guess {
    pub glue: File,
    /// What it checks that the first guess does not.
    pub extra: Option<String>,
}

struct Guesser<'a, 'c> {
    compilation: &'a mut Compilation<'c>,
    job: &'a Job,
    /// The user's own glue, which supplies only helpers.
    given: &'a File,
    deadline: Deadline,
    /// Why a guess that might have worked could not be tried.
    obstacle: Option<Refusal>,
    /// The best of the guesses that are plainly queues and plainly broken, with its score and its unit.
    broken: Option<(usize, String, usize)>,
    starter: Option<String>,
}

/// The usual way to use the ring, and then each other way in or out. If nothing works, leaves a start in `starter`.
pub fn guess(
    compilation: &mut Compilation<'_>,
    job: &Job,
    given: &File,
    deadline: Deadline,
    starter: &mut String,
) -> Result<Vec<Guess>, Refusal> {
    let mut guesser =
        Guesser { compilation, job, given, deadline, obstacle: None, broken: None, starter: None };
    for unit in 0..guesser.compilation.unit_count() {
        let guesses = guesser.in_this_unit(unit)?;
        if !guesses.is_empty() {
            return Ok(guesses);
        }
        if deadline.has_passed() {
            let seconds = deadline.seconds;
            return Err(format!("Guessing how to use this code as a queue met the limit of {seconds} s. Give a few lines of glue, or allow more with --max-seconds.").into());
        }
        guesser.compilation.rotate_units();
    }
    if let Some((_, text, unit)) = guesser.broken.take() {
        (0..unit).for_each(|_| guesser.compilation.rotate_units());
        return Ok(vec![Guess { glue: guesser.file(&text), extra: None }]);
    }
    let is_no_ring = guesser.obstacle.is_none() || attaches_a_handler(job);
    if let Some(words) = unfinished_program(job).filter(|_| is_no_ring) {
        return Err(words.into());
    }
    *starter = guesser.starter.take().map(|text| guesser.file(&text).text).unwrap_or_default();
    let cause = "Ringside could not work out how to use this code as a queue, so it needs a few lines of glue.";
    Err(guesser.obstacle.map_or(
        Refusal { kind: Refusal::NO_RING, ..cause.to_owned().into() },
        |obstacle| Refusal {
            message: format!("{cause} One guess ended like this: {}", obstacle.message),
            ..obstacle
        },
    ))
}

const ONLY_A_LIBRARY: &str = "This code attaches a handler, but has no setup() and no loop(), so it is only part of a \
    sketch. Give the whole sketch. If this is a library, check a sketch that uses it, and name the library with -I.";

fn attaches_a_handler(job: &Job) -> bool {
    job.files.iter().any(|file| bare_code(&file.text).contains("attachInterrupt"))
}

/// What is missing from code that is plainly part of a program, and no ring.
fn unfinished_program(job: &Job) -> Option<String> {
    let defines = |name| job.files.iter().any(|file| defines_function(&file.text, name));
    let is_arduinos = job
        .files
        .iter()
        .any(|file| Language::of(file, true) == Language::Sketch || file.text.contains("ISR("));
    let has_an_array = job.files.iter().any(|file| bare_code(&file.text).contains('['));
    let missing = match (defines("setup"), defines("loop")) {
        _ if job.role.is_some() || job.glue.is_some() || job.is_a_ring || defines("main") => {
            return None;
        }
        (true, false) => "no loop()",
        (false, true) => "no setup()",
        (false, false) if attaches_a_handler(job) => {
            return Some(ONLY_A_LIBRARY.into());
        }
        (false, false) if is_arduinos && !has_an_array => "no setup() and no loop()",
        _ => return None,
    };
    Some(format!(
        "This code has {missing}, so it is only part of a sketch. Give the whole sketch, with all its tabs."
    ))
}

impl Guesser<'_, '_> {
    fn file(&self, text: &str) -> File {
        let helpers = self.given.text.trim_end();
        File {
            name: self.given.name.clone(),
            text: if helpers.is_empty() { text.into() } else { format!("{helpers}\n\n{text}") },
        }
    }

    fn compiled(&mut self, text: &str) -> Option<Rc<Program>> {
        let ir = self.compilation.ir(&self.file(text), Build::AsWritten).ok()?;
        self.compilation
            .read(&ir, ENTRIES, None)
            .map_err(|refusal| self.obstacle.get_or_insert(refusal))
            .ok()
    }

    fn declarations(&mut self) -> Result<Declarations, Refusal> {
        let json = self.compilation.declarations(self.given)?;
        let files = self.compilation.tree.originals.iter().filter(|file| !is_ours(&file.name));
        let names: rustc_hash::FxHashSet<_> =
            files.clone().flat_map(|file| words(&file.text)).collect();
        let stem =
            |file: &File| base_name(&file.name).split('.').next().map(str::to_ascii_lowercase);
        let all =
            Declarations::read(&json, &|name| names.contains(name) || name.starts_with("__vector"))
                .unwrap_or_default();
        let code = files.map(|file| bare_code(&file.text)).collect();
        Ok(Declarations {
            stems: self.job.files.iter().filter_map(stem).collect(),
            code,
            int_bytes: self.compilation.board.cpu().pointer_bits() / 8,
            ..all
        })
    }

    fn in_this_unit(&mut self, unit: usize) -> Result<Vec<Guess>, Refusal> {
        let (all, board) = (self.declarations()?, self.compilation.board);
        let has = |symbol: &str| {
            !symbol.starts_with('_') || all.functions.iter().any(|function| function.name == symbol)
        };
        let is_driver =
            roles(self.job.role, board, has).iter().any(|role| matches!(role, Role::Tx | Role::Rx));
        let mut candidates: Vec<_> = subject::subjects(&all)
            .into_iter()
            .map(|subject| (Ways::of(&all, &subject), subject))
            .collect();
        candidates.sort_by_key(|(ways, _)| (ways.sides_missing(), ways.unnamed()));

        let (mut guesses, mut instances) = (Vec::new(), Vec::new());
        for (ways, subject) in candidates
            .iter_mut()
            .take(MOST_SUBJECTS)
            .filter(|own| own.0.sides_missing() <= usize::from(is_driver))
        {
            let is_another = subject.instance.is_some()
                && !instances.contains(&subject.instance)
                && instances.len() < MOST_INSTANCES;
            if !guesses.is_empty() && !is_another {
                continue;
            }
            if is_driver && subject.setup.is_none() {
                subject.setup = Some(glue::uart_setup(board, has));
            }
            let Some(program) = self.compiled(&glue::with_every_way(subject, ways)) else {
                continue;
            };
            let mut bench = Bench {
                program,
                board,
                asked: self.job.role,
                deadline: self.deadline,
                ways,
                obstacle: &mut self.obstacle,
            };
            let Some(chosen) = bench.choose() else {
                let broken = bench
                    .most_like_a_queue(subject)
                    .filter(|own| self.broken.as_ref().is_none_or(|best| own.0 > best.0));
                self.broken = broken
                    .map(|(score, picks)| (score, glue::written(subject, ways.bodies(picks)), unit))
                    .or(self.broken.take());
                continue;
            };
            if let Some(whole) = ways.with_whole_items(chosen, &all) {
                return Ok(vec![Guess {
                    glue: self.file(&glue::written(subject, ways.bodies(whole))),
                    extra: None,
                }]);
            }
            let others = bench.other_ways(chosen);
            let takes_blocks = !is_driver && bench.keeps_everything(chosen);
            let extra = subject.instance.clone().filter(|_| !guesses.is_empty());
            guesses.push(Guess {
                glue: self.file(&glue::written(subject, ways.bodies(chosen))),
                extra,
            });
            for &(picks, call) in &others {
                let extra = ways.bodies(picks)[call].map(|body| format!("{}()", body.operation));
                guesses.push(Guess {
                    glue: self.file(&glue::written(subject, ways.bodies(picks))),
                    extra,
                });
            }
            if takes_blocks {
                let pairs = [chosen].into_iter().chain(others.iter().map(|own| own.0));
                guesses.extend(
                    self.blocks(
                        subject,
                        &pairs.map(|picks| ways.bodies(picks)).collect::<Vec<_>>(),
                    ),
                );
            }
            instances.push(subject.instance.clone());
        }
        if guesses.is_empty() && self.starter.is_none() {
            let mut starts = glue::starters(&all, candidates.first());
            let blank = starts.pop();
            self.starter = starts.into_iter().find(|text| self.compiled(text).is_some()).or(blank);
        }
        Ok(guesses)
    }
}

//! From a ring to a report: each way in and out, each role, and both builds.

use super::beside::Beside;
use super::cause::diagnose;
use super::harness::{Junk, NEVER_SET};
use super::plan::{Outcome, Plan, Trouble};
use super::profile::Profile;
use super::scope::scope;
use super::start::Start;
use super::unchecked::Coverage;
use super::view::stage;
use super::warnings::warnings;
use super::{ENTRIES, Machine, Ring, State, roles};
use crate::clang::{Build, Compilation};
use crate::explain::{Stage, steps};
use crate::guess::{Guess, guess};
use crate::job::{Deadline, File, Job, Progress, Role};
use crate::program::{Program, Straddle};
use crate::report::{Fault, Place, Refusal, Report, Verdict};
use ringside_scheduler::encode;
use std::ops::ControlFlow;
use std::rc::Rc;

struct Check<'a, 'c> {
    job: &'a Job,
    compilation: &'a mut Compilation<'c>,
    progress: &'a mut dyn FnMut(Progress),
    report: &'a mut Report,
    coverage: Coverage,
    deadline: Deadline,
}

/// One glue, and its IR in each build once that has been needed.
struct Usage {
    glue: File,
    ir: [Option<Rc<str>>; 2],
}

/// One build in one role.
struct Trial {
    glue: File,
    build: Build,
    machine: Machine,
    reset: State,
    profile: Profile,
    outcome: Outcome,
}

impl Trial {
    fn verdict(&self) -> Verdict {
        match &self.outcome {
            Outcome::Safe(_) => Verdict::Safe,
            Outcome::Unknown(_) | Outcome::OutOfTime => Verdict::Unknown,
            Outcome::Broken(trouble) if trouble.is_hang => Verdict::Hangs,
            Outcome::Broken(_) => Verdict::Fails,
        }
    }

    /// The first of the two, unless the second is worse.
    fn or_worse(self, other: Self) -> Self {
        if other.verdict() > self.verdict() { other } else { self }
    }
}

pub fn examine(
    job: &Job,
    compilation: &mut Compilation<'_>,
    report: &mut Report,
    progress: &mut dyn FnMut(Progress),
) -> Result<Stage, Refusal> {
    let given = job.glue.clone().unwrap_or(File { name: "glue".into(), text: String::new() });
    report.glue.clone_from(&given.text);
    let deadline = Deadline::of(job);
    let glues = if job.has_glue() {
        compilation.choose_unit_for(&given.text);
        vec![Guess { glue: given, extra: None }]
    } else {
        progress(Progress::Guessing);
        report.glue_was_guessed = true;
        guess(compilation, job, &given, deadline, &mut report.glue)?
    };
    let mut check =
        Check { job, compilation, progress, report, coverage: Coverage::default(), deadline };
    let (mut worst, mut first) = (None::<Trial>, None);
    let mut extras = Vec::new();
    for Guess { glue, extra } in glues {
        extras.extend(extra);
        let trial = check.every_role(Usage { glue, ir: [None, None] })?;
        first.get_or_insert((trial.machine.harness.capacity, trial.machine.harness.design));
        worst = Some(match worst {
            Some(earlier) => earlier.or_worse(trial),
            None => trial,
        });
        if worst.as_ref().is_some_and(|worst| {
            worst.verdict() == Verdict::Fails || matches!(worst.outcome, Outcome::OutOfTime)
        }) {
            break;
        }
    }
    let worst = worst.ok_or_else(|| "There is no role to check.".to_owned())?;
    // Where several bytes stand for one item, the first glue has the ring's own measure.
    let first =
        first.filter(|&(capacity, _)| capacity > 0 || !matches!(worst.outcome, Outcome::OutOfTime));
    check.report.capacity = first.map(|own| own.0);
    let needs_no_interrupt =
        matches!(&worst.outcome, Outcome::Broken(trouble) if trouble.quirk.is_some());
    check.report.when_full = first.filter(|_| !needs_no_interrupt).map(|own| own.1.words().into());
    let stage = check.conclude(worst)?;
    if !extras.is_empty() && report.verdict == Verdict::Safe {
        report.scope += &format!(" Other guessed glue was checked too, for {}.", extras.join("; "));
    }
    Ok(stage)
}

/// How many items a ring holds, if the code has one that can be guessed at.
pub fn capacity(job: &Job, compilation: &mut Compilation<'_>) -> Option<usize> {
    let glue = guess(
        compilation,
        job,
        &File { name: "glue".into(), text: String::new() },
        Deadline::of(job),
        &mut String::new(),
    )
    .ok()?
    .into_iter()
    .next()?
    .glue;
    let ir = compilation.ir(&glue, Build::AsWritten).ok()?;
    let program = compilation.read(&ir, ENTRIES, None).ok()?;
    let role =
        *roles(None, compilation.board, |symbol| program.defined(symbol).is_some()).first()?;
    let (mut machine, reset) = Ring::machine(program, compilation.board, role, true, None).ok()?;
    machine.use_real_values();
    machine.measure(&reset).ok().map(|()| machine.harness.capacity)
}

impl Check<'_, '_> {
    fn ir(&mut self, usage: &mut Usage, build: Build) -> Result<Rc<str>, Refusal> {
        if let Some(ir) = &usage.ir[build as usize] {
            return Ok(ir.clone());
        }
        (self.progress)(Progress::Compiling);
        Ok(usage.ir[build as usize].insert(self.compilation.ir(&usage.glue, build)?.into()).clone())
    }

    fn program(
        &mut self,
        usage: &mut Usage,
        build: Build,
        straddle: Option<Straddle>,
    ) -> Result<Rc<Program>, Refusal> {
        let ir = self.ir(usage, build)?;
        self.compilation.read(&ir, ENTRIES, straddle)
    }

    fn every_role(&mut self, mut usage: Usage) -> Result<Trial, Refusal> {
        self.compilation.tree.glue = Some(usage.glue.clone());
        let program = self.program(&mut usage, Build::AsWritten, None)?;
        let mut trials = Vec::new();
        for role in
            roles(self.job.role, self.compilation.board, |symbol| program.defined(symbol).is_some())
        {
            let trial = self.worst_build(&mut usage, program.clone(), role)?;
            match self.report.roles.iter_mut().find(|own| own.0 == role) {
                Some(known) => known.1 = known.1.max(trial.verdict()),
                None => self.report.roles.push((role, trial.verdict())),
            }
            trials.push(trial);
        }
        Ok(trials
            .into_iter()
            .reduce(Trial::or_worse)
            .ok_or_else(|| "There is no role to check.".to_owned())?)
    }

    fn worst_build(
        &mut self,
        usage: &mut Usage,
        program: Rc<Program>,
        role: Role,
    ) -> Result<Trial, Refusal> {
        let optimised =
            Beside::is_possible(self.job).then(|| self.ir(usage, Build::Optimised).ok()).flatten();
        let mut beside = optimised.map(|ir| {
            Beside::start(self.job, ir.to_string(), self.compilation.board, role, self.deadline)
        });
        let mut worst = self.trial(usage, program, Build::AsWritten, role)?;
        self.coverage.add(&worst.machine);
        if worst.verdict() == Verdict::Safe {
            for warning in warnings(&mut worst.machine, &worst.reset, &worst.profile) {
                self.report.warn(warning);
            }
        }
        let placings = worst
            .profile
            .straddles
            .iter()
            .cloned()
            .map(|straddle| (Build::AsWritten, Some(straddle)));
        for (build, straddle) in placings.chain([(Build::Optimised, None)]).collect::<Vec<_>>() {
            if worst.verdict() == Verdict::Fails {
                break;
            }
            if let Some(searched) =
                beside.take_if(|_| build == Build::Optimised).and_then(Beside::if_safe)
            {
                self.report.states += searched.states;
                self.report.searched_in_part |= searched.is_in_part;
                continue;
            }
            match self
                .program(usage, build, straddle)
                .and_then(|program| self.trial(usage, program, build, role))
            {
                Ok(trial) => worst = worst.or_worse(trial),
                Err(refusal) if worst.verdict() != Verdict::Hangs => return Err(refusal),
                Err(_) => {}
            }
        }
        Ok(worst)
    }

    /// Code that uses memory which it never set is tried with a few things that could be there.
    fn trial(
        &mut self,
        usage: &Usage,
        program: Rc<Program>,
        build: Build,
        role: Role,
    ) -> Result<Trial, Refusal> {
        let refusal = match self.trial_with(usage, program.clone(), build, role, None) {
            Err(refusal) if refusal.message == NEVER_SET => refusal,
            other => return other,
        };
        let junks: [Junk; 3] = [|at| 3 - at as u8 % 4, |at| at as u8 % 4, |at| 0xA5 ^ at as u8];
        let mut trials = junks.into_iter().filter_map(|junk| {
            self.trial_with(usage, program.clone(), build, role, Some(junk)).ok()
        });
        let broken = trials.find(|trial| trial.verdict() >= Verdict::Hangs).ok_or(refusal)?;
        self.report.warn(format!(
            "{NEVER_SET} This run shows it with bytes left over from an earlier use."
        ));
        Ok(broken)
    }

    fn trial_with(
        &mut self,
        usage: &Usage,
        program: Rc<Program>,
        build: Build,
        role: Role,
        junk: Option<Junk>,
    ) -> Result<Trial, Refusal> {
        let shortcuts = self.job.shortcuts;
        let (mut machine, reset) =
            Ring::machine(program, self.compilation.board, role, shortcuts.reduces, junk)?;
        let before = self.report.states;
        let progress = &mut |states| {
            (self.progress)(Progress::Searching { states: before + states });
            ControlFlow::Continue(())
        };
        let _ = progress(0);
        let mut plan = Plan::new(&mut machine, &reset, shortcuts, self.job.max_states, progress);
        let outcome = plan.run(self.deadline)?;
        self.report.searched_in_part |= matches!(outcome, Outcome::Safe(Some(_)));
        let Plan { states, profile, .. } = plan;
        self.report.states += states;
        Ok(Trial { glue: usage.glue.clone(), build, machine, reset, profile, outcome })
    }

    fn conclude(&mut self, mut trial: Trial) -> Result<Stage, Refusal> {
        let report = &mut *self.report;
        (report.verdict, report.role, report.unchecked) =
            (trial.verdict(), Some(trial.machine.role()), self.coverage.unchecked());
        report.build =
            Some(if report.verdict == Verdict::Safe { "both" } else { trial.build.name() }.into());
        report.scope = scope(&trial.machine, &trial.outcome, &trial.profile, &report.roles);
        report.glue.clone_from(&trial.glue.text);
        self.compilation.tree.glue = Some(trial.glue);
        let (start, state, schedule) = match &trial.outcome {
            Outcome::Broken(trouble) => {
                self.explain(&mut trial.machine, &trial.reset, trouble, trial.build)?;
                (trouble.start, trouble.state.clone(), trouble.schedule.clone())
            }
            outcome => {
                report.reason = match outcome {
                    Outcome::Unknown(reason) => Some((*reason).into()),
                    Outcome::OutOfTime => Some(format!(
                        "The check met its limit of {} s before it had settled everything. Try a smaller ring, or allow more with --max-seconds.",
                        self.deadline.seconds
                    )),
                    _ => None,
                };
                trial.machine.setting.widening.rules.clear();
                let mut state = trial.reset.clone();
                trial.machine.start(&mut state)?;
                (Start::RESET, state, Vec::new())
            }
        };
        Ok(stage(trial.machine, &trial.reset, start, state, &schedule, &self.compilation.tree))
    }

    fn explain(
        &mut self,
        machine: &mut Machine,
        reset: &State,
        trouble: &Trouble,
        build: Build,
    ) -> Result<(), Refusal> {
        let played = machine.play(&trouble.state, &trouble.schedule);
        let fault = machine
            .harm(&trouble.state, &played)?
            .ok_or_else(|| "The harmful run could not be played again.".to_owned())?;
        let diagnosis =
            diagnose(machine, reset, trouble, &played, &fault, build == Build::Optimised);
        let (report, tree) = (&mut *self.report, &self.compilation.tree);
        report.schedule = steps(machine, &played, diagnosis.step, tree);
        let end = played.last().map_or(&trouble.state, |last| &last.after);
        let location = match played.last() {
            Some(last) if !trouble.is_hang => last.location(&machine.program),
            _ => end.running_thread().location(&machine.program),
        };
        report.fault = Some(Fault {
            kind: fault.kind().into(),
            message: fault.to_string(),
            place: Place::of(tree, location),
        });
        (report.start, report.run) =
            (trouble.start.in_words(), encode(&trouble.schedule[..played.len()]));
        report.lesson =
            diagnosis.finding.as_ref().and_then(|finding| finding.lesson).map(str::to_owned);
        report.cause = diagnosis.finding.map(|finding| finding.text);
        Ok(())
    }
}

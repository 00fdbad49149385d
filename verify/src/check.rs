//! From a job to a report: as a whole program if it is one, and otherwise as a ring.

use crate::board::{Board, Cpu, detect, evidence, unmodelled_chip};
use crate::clang::{Clang, Compilation};
use crate::driver::{Checked, Taken, check};
use crate::job::{Deadline, File, Job, Progress};
use crate::repair::Repairer;
use crate::report::{Report, Verdict};
use crate::source::{is_a_program, tidied};
use crate::{ring, whole};

/// Code with none of these has no handler.
const SIGNS_OF_A_HANDLER: [&str; 8] =
    ["ISR", "SIGNAL", "nterrupt", "Handler", "Callback", "onRe", "Timer2", "PCINT"];

/// A repair, or another board, gets a shorter search than the program itself.
const STATES_IN_A_SECOND_LOOK: usize = 80_000;

impl Job {
    /// Whether it is to be checked as a whole program.
    pub fn is_a_program(&self) -> bool {
        !self.is_a_ring
            && self.glue.is_none()
            && self.role.is_none()
            && is_a_program(&self.files)
            && !self.has_glue()
    }
}

pub fn verify(job: &Job, clang: &mut dyn Clang, progress: &mut dyn FnMut(Progress)) -> Checked {
    progress(Progress::Compiling);
    let originals = &job.files;
    let job = &Job {
        files: job.files.iter().map(tidied).collect(),
        glue: job.glue.as_ref().map(tidied),
        deadline: Some(Deadline::of(job)),
        ..job.clone()
    };
    if !job.is_a_program() {
        return as_ring(job, clang, progress);
    }
    let program = as_program(job, originals, clang, progress);
    let has_no_handler = match program.report.verdict {
        Verdict::Refused => {
            program.report.lesson.is_none()
                && !job
                    .files
                    .iter()
                    .any(|file| SIGNS_OF_A_HANDLER.iter().any(|sign| file.text.contains(sign)))
        }
        _ => program.report.handlers.is_empty() && program.report.shared.is_empty(),
    };
    // Its `main` may be no more than a demonstration of a ring.
    (has_no_handler && is_worth_a_guess(job))
        .then(|| as_ring(job, clang, progress))
        .filter(|ring| ring.report.capacity.is_some_and(|capacity| capacity > 0))
        .unwrap_or(program)
}

/// Guessing at a ring reads every declaration, which takes minutes with a vendor's headers.
fn is_worth_a_guess(job: &Job) -> bool {
    const MOST_BYTES: usize = 300_000;
    let bytes: usize = job.files.iter().chain(&job.headers).map(|file| file.text.len()).sum();
    bytes <= MOST_BYTES && !Deadline::of(job).has_passed()
}

fn usual_board(cpu: Cpu) -> Board {
    if cpu == Cpu::Avr { Board::Uno } else { Board::Stm32 }
}

fn as_program(
    job: &Job,
    originals: &[File],
    clang: &mut dyn Clang,
    progress: &mut dyn FnMut(Progress),
) -> Checked {
    let detected = detect(&job.files).filter(|board| job.cpu == Cpu::Avr || board.cpu() == job.cpu);
    if let Some(words) = unmodelled_chip(&job.files).filter(|_| job.board.is_none()) {
        return Checked::refused(Report::default(), words.into(), None);
    }
    let board = job.board.or(detected).unwrap_or(usual_board(job.cpu));
    let mut checked = check(job, Taken::AsAProgram, board, clang, progress);
    let report = &mut checked.report;
    if job.board.or(detected).is_none() {
        report.assumptions.insert(
            0,
            format!("The code names no board, so it was checked for {}.", board.words()),
        );
    }
    report.assumptions.extend(evidence(&job.files, board).filter(|_| job.board.is_none()));
    let job = &Job {
        max_states: Some(
            job.max_states.unwrap_or(STATES_IN_A_SECOND_LOOK).min(STATES_IN_A_SECOND_LOOK),
        ),
        ..job.clone()
    };
    let deadline = Deadline::of(job);
    let mut repairer = Repairer {
        board,
        clang,
        deadline,
        recheck: &mut |edited, clang| check(edited, Taken::AsAProgram, board, clang, progress),
        // Runs that were cut short would agree whatever the repair does.
        behaviour: &mut |program, clang| {
            whole::behaviour(program, board, clang).filter(|_| !deadline.has_passed())
        },
    };
    report.repair = repairer.repair(job, report, originals);
    if detected.is_none() {
        report.elsewhere = on_another_board(job, report, board, clang, progress);
    }
    if report.shared.iter().any(|row| row.is_array) && is_worth_a_guess(job) {
        report.capacity = Compilation::new(job, board, false, clang)
            .ok()
            .and_then(|mut compilation| ring::capacity(job, &mut compilation));
    }
    report.usual_causes = crate::causes::usual_causes(&job.files, report);
    checked
}

/// A number that tears on an 8-bit board may be whole on a 32-bit one.
fn on_another_board(
    job: &Job,
    report: &Report,
    board: Board,
    clang: &mut dyn Clang,
    progress: &mut dyn FnMut(Progress),
) -> Option<String> {
    let is_torn = |report: &Report| {
        report.verdict == Verdict::Fails
            && report.fault.as_ref().is_some_and(|fault| fault.kind == "torn")
    };
    let mut on = |other| check(job, Taken::AsAProgram, other, clang, progress).report;
    match board.cpu() {
        Cpu::Avr if is_torn(report) && on(Board::Esp32).verdict == Verdict::Safe => {
            Some(format!("It is safe on an ESP32, and torn on {}.", board.words()))
        }
        Cpu::CortexM if report.verdict == Verdict::Safe && is_torn(&on(Board::Uno)) => {
            Some(format!("It is safe on {}, and torn on an Uno.", board.words()))
        }
        _ => None,
    }
}

fn as_ring(job: &Job, clang: &mut dyn Clang, progress: &mut dyn FnMut(Progress)) -> Checked {
    let cpu = job.board.map_or(job.cpu, Board::cpu);
    let detected =
        detect(&job.files).filter(|board| board.cpu() == cpu && *board != Board::Stm32M0);
    let board = job.board.or(detected).unwrap_or(usual_board(cpu));
    check(job, Taken::AsARing, board, clang, progress)
}

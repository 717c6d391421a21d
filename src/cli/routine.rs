//! Runs the user's routine: writes it the cases, and reads its answers.
//!
//! Each of its three pipes has a thread, so it cannot deadlock however it buffers. The threads are
//! never waited for, since a process that it has started may hold a pipe open.

use std::collections::VecDeque;
use std::ffi::OsString;
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, SyncSender};
use std::sync::{Arc, Mutex};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use crate::base::{Fault, Point, lock, printable, quoted};
use crate::inspect::verify::{Answer, Case};

const STDERR_BYTES: usize = 2000;
const STDERR_LINES: usize = 12;
/// Room for two numbers and wordy punctuation.
const BYTES_PER_PIXEL: usize = 64;
/// How long to wait for a dying routine's exit status and standard error.
const GRACE: Duration = Duration::from_millis(300);
const PROTOCOL: &str = "answer each line of input with one line of pixels, as in `1 2 3 4` or `[(1, 2), (3, 4)]`, and write anything else to standard error";

struct Routine {
    child: Child,
    /// `None` for a line that is too long.
    lines: Receiver<Option<Vec<u8>>>,
    stderr_tail: Arc<Mutex<VecDeque<u8>>>,
    stderr_reader: JoinHandle<()>,
    timeout: Duration,
}

/// `command` is the program and its arguments.
pub fn answers(
    command: &[OsString],
    cases: &[Case],
    timeout: Duration,
) -> Result<Vec<Answer>, Fault> {
    let mut routine = Routine::start(command, cases, timeout)?;
    let answers: Result<_, _> = cases.iter().map(|&case| routine.answer(case)).collect();
    let answers = answers.and_then(|answers| routine.finish().map(|()| answers));
    let _ = routine.child.kill().and_then(|()| routine.child.wait());
    answers.map_err(|mut fault: Fault| {
        fault.notes.extend(routine.stderr_notes());
        fault
    })
}

impl Routine {
    fn start(command: &[OsString], cases: &[Case], timeout: Duration) -> Result<Self, Fault> {
        let mut process = Command::new(&command[0]);
        process.args(&command[1..]);
        process.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child = process.spawn().map_err(|error| {
            let help = "name a program and its arguments after --, as in: -- python3 line.py, or -- ./line";
            Fault::new(format!("cannot start {}: {error}", quoted(&command[0].to_string_lossy())), help)
        })?;
        let pipes = (child.stdin.take(), child.stdout.take(), child.stderr.take());
        let (Some(mut stdin), Some(stdout), Some(stderr)) = pipes else {
            unreachable!("all three are piped")
        };

        let input: String = cases.iter().map(|&case| as_line(case) + "\n").collect();
        thread::spawn(move || stdin.write_all(input.as_bytes()));

        let limits: Vec<_> =
            cases.iter().map(|case| case.most_pixels() * BYTES_PER_PIXEL).collect();
        let (sender, lines) = mpsc::sync_channel(16);
        thread::spawn(move || send_lines(stdout, limits, &sender));

        let stderr_tail = Arc::new(Mutex::new(VecDeque::new()));
        let tail = Arc::clone(&stderr_tail);
        let stderr_reader = thread::spawn(move || keep_tail(stderr, &tail));
        Ok(Self { child, lines, stderr_tail, stderr_reader, timeout })
    }

    fn answer(&mut self, case: Case) -> Result<Answer, Fault> {
        const UNFLUSHED: &str = "if it does not flush, a later case may be the cause";
        let fault = match self.lines.recv_timeout(self.timeout) {
            Ok(Some(line)) => match pixels_in(&String::from_utf8_lossy(&line)) {
                Ok(pixels) if pixels.len() <= case.most_pixels() => {
                    return Ok(Answer::new(case, pixels));
                }
                Ok(_) => endless(),
                // If a crash cut the line short, report the crash.
                Err(_) if !line.ends_with(b"\n") && self.has_crashed() => self.ended(),
                Err(why) => {
                    let answer = String::from_utf8_lossy(&line);
                    let message = format!("the routine's answer {why}: {}", quoted(answer.trim()));
                    Fault::new(message, PROTOCOL)
                }
            },
            Ok(None) => endless(),
            Err(RecvTimeoutError::Timeout) => Fault::new(
                format!("the routine gave no answer for {} s", self.timeout.as_secs_f64()),
                format!("look for an endless loop, or raise --timeout; {UNFLUSHED}"),
            ),
            Err(RecvTimeoutError::Disconnected) => self.ended(),
        };
        Err(fault.noting(|| vec![format!("the case was `{}`: the {case}", as_line(case))]))
    }

    fn has_crashed(&mut self) -> bool {
        self.status(GRACE).is_some_and(|status| !status.success())
    }

    fn ended(&mut self) -> Fault {
        match self.status(self.timeout) {
            Some(status) if !status.success() => Fault::new(
                format!("the routine failed ({status})"),
                "run it by hand with this case; if it does not flush, a later case may be the cause",
            ),
            _ => Fault::new(
                "the routine stopped before it had answered every case",
                format!("read until the input ends, and {PROTOCOL}"),
            ),
        }
    }

    fn finish(&mut self) -> Result<(), Fault> {
        let deadline = Instant::now() + self.timeout;
        while let Some(left) = deadline.checked_duration_since(Instant::now()) {
            match self.lines.recv_timeout(left) {
                Ok(Some(line)) if line.trim_ascii().is_empty() => {}
                Ok(_) => {
                    let message = "the routine wrote more lines than there are cases";
                    return Err(Fault::new(message, PROTOCOL));
                }
                Err(_) => break,
            }
        }
        match self.status(deadline.saturating_duration_since(Instant::now())) {
            Some(status) if status.success() => Ok(()),
            Some(status) => Err(Fault::new(
                format!("the routine failed ({status}) after its last answer"),
                "let it exit with 0",
            )),
            None => Err(Fault::new(
                "the routine did not end after its last answer",
                "let it exit when its input ends",
            )),
        }
    }

    fn status(&mut self, patience: Duration) -> Option<ExitStatus> {
        wait_until(patience, || self.child.try_wait().ok().flatten())
    }

    fn stderr_notes(&self) -> Vec<String> {
        wait_until(GRACE, || self.stderr_reader.is_finished().then_some(()));
        let text = String::from_utf8_lossy(lock(&self.stderr_tail).make_contiguous()).into_owned();
        let lines: Vec<_> = text.lines().filter(|line| !line.trim().is_empty()).collect();
        let last = &lines[lines.len().saturating_sub(STDERR_LINES)..];
        last.iter().map(|line| format!("stderr: {}", printable(line))).collect()
    }
}

/// Sends each line of `stdout`, or `None` for one that reaches its limit in bytes.
fn send_lines(stdout: impl Read, limits: Vec<usize>, sender: &SyncSender<Option<Vec<u8>>>) {
    let mut stdout = BufReader::new(stdout);
    for limit in limits.into_iter().chain(std::iter::repeat(1 << 16)) {
        let mut line = Vec::new();
        let Ok(1..) = (&mut stdout).take(limit as u64).read_until(b'\n', &mut line) else { return };
        if sender.send((line.len() < limit).then_some(line)).is_err() {
            return;
        }
    }
}

fn keep_tail(mut stderr: impl Read, tail: &Mutex<VecDeque<u8>>) {
    let mut block = [0; 4096];
    while let Ok(count @ 1..) = stderr.read(&mut block) {
        let mut tail = lock(tail);
        tail.extend(&block[..count]);
        let excess = tail.len().saturating_sub(STDERR_BYTES);
        tail.drain(..excess);
    }
}

fn wait_until<T>(patience: Duration, mut look: impl FnMut() -> Option<T>) -> Option<T> {
    let started = Instant::now();
    loop {
        match look() {
            None if started.elapsed() < patience => thread::sleep(Duration::from_millis(2)),
            found => return found,
        }
    }
}

fn endless() -> Fault {
    Fault::new(
        "the routine's answer seems endless",
        "look for a loop that never ends, and end each answer with a line break",
    )
}

fn as_line(case: Case) -> String {
    Vec::from_iter(case.numbers().iter().map(i64::to_string)).join(" ")
}

/// Integers in any punctuation. Words are passed over, as in `Point(x=1, y=2)` and `np.int64(3)`.
fn pixels_in(line: &str) -> Result<Vec<Point>, &'static str> {
    let mut numbers = Vec::new();
    let mut has_words = false;
    let tokens =
        line.split(|letter: char| !letter.is_alphanumeric() && !matches!(letter, '-' | '.' | '_'));
    let tokens = tokens.map(|token| token.trim_end_matches(['.', '-']));
    for token in tokens.filter(|token| !token.is_empty()) {
        if token.trim_start_matches(['-', '.']).starts_with(|first: char| !first.is_ascii_digit()) {
            has_words = true;
            continue;
        }
        let digits = match token.split_once('.') {
            Some((whole, fraction)) if fraction.bytes().all(|digit| digit == b'0') => whole,
            _ => token,
        };
        let number: i128 = digits.parse().map_err(|_| "has a number that is not whole")?;
        // A number that has wrapped around in 64 bits is a wrong pixel, not a protocol error.
        numbers.push(number.clamp(-(1 << 40), 1 << 40) as i64);
    }
    match numbers.as_chunks() {
        ([], []) if has_words => Err("has no numbers"),
        (pairs, []) => Ok(pairs.iter().map(|&[x, y]| Point::new(x, y)).collect()),
        _ => Err("has an odd count of numbers"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pixels_come_in_any_punctuation() {
        for line in [
            "1 -2 30 4",
            "[(1, -2), (30, 4)]\r\n",
            "1,-2;30,4.",
            "P{x:1, y:-2} -> P{x:30.0, y:+4}",
            "np.int64(1) np.int64(-2) 30 4",
        ] {
            assert_eq!(pixels_in(line), Ok(vec![Point::new(1, -2), Point::new(30, 4)]), "{line}");
        }
        assert_eq!(pixels_in("[]\n"), Ok(Vec::new()));
        assert!(
            ["1 2 3", "1.5 2", ".5 2", "1e3 2", "oops"].iter().all(|line| pixels_in(line).is_err())
        );
    }
}

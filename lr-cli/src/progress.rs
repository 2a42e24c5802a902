//! A line on a terminal's standard error that says what `lr` is doing, once that has taken a second.
//!
//! It is wiped before anything else is written, and ends for good when results start to come.

use std::io::{self, IsTerminal, Write};
use std::sync::{Mutex, MutexGuard, Once, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

static LINE: Mutex<Line> = Mutex::new(Line { doing: String::new(), width: 0, is_over: false });

struct Line {
    doing: String,
    /// How many columns are on the screen.
    width: usize,
    is_over: bool,
}

impl Line {
    fn lock() -> MutexGuard<'static, Self> {
        LINE.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Overwrites with spaces, which needs no escape sequence.
    fn show(&mut self, text: &str) {
        if self.width > 0 || !text.is_empty() {
            _ = write!(io::stderr(), "\r{:1$}\r{text}", "", self.width);
            self.width = text.len();
        }
    }
}

/// Names the work that starts now, in a few ASCII words. The first call starts the clock.
pub fn doing(work: impl Into<String>) {
    static CLOCK: Once = Once::new();
    Line::lock().doing = work.into();
    if io::stderr().is_terminal() {
        CLOCK.call_once(|| _ = thread::Builder::new().spawn(tick));
    }
}

fn tick() {
    let start: Instant = Instant::now();
    loop {
        thread::sleep(Duration::from_secs(1));
        let mut line: MutexGuard<'_, Line> = Line::lock();
        if line.is_over {
            return;
        }
        let text: String = format!("lr: {} ({} s)", line.doing, start.elapsed().as_secs());
        line.show(&text);
    }
}

/// Runs `write` with the line off the screen.
pub fn aside(write: impl FnOnce()) {
    let mut line: MutexGuard<'_, Line> = Line::lock();
    line.show("");
    write();
}

/// Wipes the line for good.
pub fn end() {
    let mut line: MutexGuard<'_, Line> = Line::lock();
    line.show("");
    line.is_over = true;
}

/// A stream of results, whose first write ends the line.
#[derive(Debug)]
pub struct Results<W>(pub W);

impl<W: Write> Write for Results<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        end();
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

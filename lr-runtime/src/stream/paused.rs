//! A parse between two windows of a stream: all that it needs to go on, but for the text that it has yet to read.

use super::buffer::Buffer;
use super::hooks::{InWindow, StreamHooks};
use super::positions::Positions;
use crate::error::Position;
use crate::lex::{self, Cursor, Lexer, Memory, Patterns, Suspended, Window, Windowed};
use crate::machine::Shortcuts;
use crate::parse::{Driver, Failed, Forks, Hooks, Input, Job, Language};
use crate::span::{Span, SpanSlot};
use crate::stack::{Stack, StackMut};
use core::marker::PhantomData;
use lr_tables::{LexerTables, State};

/// How many bytes of captures need no allocator, and how many of indentation.
const REMEMBERED: usize = 256;

/// More bytes than any line break or byte-order mark has.
const LOOK_BEHIND: usize = 4;

/// What comes of a window: the value of the entry rule, if that is complete.
pub type Parsed<'g, H> = Result<Option<<H as Hooks<'g>>::Value>, Failed<'g, H>>;

pub struct Paused<'g, H: StreamHooks<'g>, const N: usize> {
    pub hooks: H,
    stack: Stack<H::Value, H::SpanSlot, N>,
    state: State,
    forks: Forks<'g, H>,
    shortcuts: Shortcuts,
    memory: Memory<N>,
    pub cursor: Cursor,
    pub suspended: Suspended,
    /// Where the window starts.
    pub base: usize,
    indent: Buffer<[u8; REMEMBERED]>,
    captured: Buffer<[u8; REMEMBERED]>,
    positions: Positions<N>,
}

impl<'g, H: StreamHooks<'g>, const N: usize> Paused<'g, H, N> {
    #[inline]
    pub fn new(Job { start, max_depth, hooks }: Job<H, N>) -> Self {
        Self {
            hooks,
            stack: Stack::new(max_depth),
            state: start,
            forks: Default::default(),
            shortcuts: Shortcuts::new(N),
            memory: Memory::new(max_depth),
            cursor: Cursor::default(),
            suspended: Suspended::default(),
            base: 0,
            indent: Buffer::new([0; REMEMBERED]),
            captured: Buffer::new([0; REMEMBERED]),
            positions: Positions::new(),
        }
    }

    #[inline(always)]
    pub fn lexer(&self) -> &LexerTables<'_> {
        self.hooks.language().lexer()
    }

    /// Parses all that is certain in the window `text`, after which the input `goes_on` or ends. If it `STOPS`, the input also
    /// ends once the entry rule is complete.
    #[inline(never)]
    pub fn parse<const STOPS: bool>(&mut self, text: &Input<'g, H>, goes_on: bool) -> Parsed<'g, H> {
        let language: H::Language = self.hooks.language();
        let window = Window {
            base: self.base,
            goes_on,
            names: language.names(),
            indent: self.indent.bytes(),
            captured: self.captured.bytes(),
            suspended: &self.suspended,
        };
        self.suspended.waits.take();
        self.memory.forget_trails();
        self.memory.could_continue = false;
        let mut lexer = Lexer::new(Windowed::<_, STOPS>(language, &window), text, &mut self.memory);
        lexer.go_to(self.cursor);
        let asks: bool = language.lexer().asks() || STOPS;
        let driver = Driver {
            hooks: &mut InWindow(&mut self.hooks, PhantomData),
            source: &mut lexer,
            stack: self.stack.open(),
            state: self.state,
            forks: &mut self.forks,
            shortcuts: asks.then_some(&mut self.shortcuts),
            watch: &mut (),
        };
        let parsed = driver.parse_window(&mut self.state, &self.suspended.put_back);
        self.cursor = lexer.cursor();
        parsed.map_err(|error| error.with_source(H::ERROR_SOURCE))
    }

    /// Where the text starts that it has yet to read, or to read again.
    #[inline]
    pub fn unread(&self) -> usize {
        let fork: Option<usize> = self.suspended.put_back.get().map(|(_, span)| span.start);
        self.cursor.next_offset().min(fork.unwrap_or(usize::MAX)).max(self.base)
    }

    /// Where the text starts that it still needs, given that of the `window`. If that is UTF-8, so is what is left.
    #[inline]
    pub fn needed(&self, window: &[u8]) -> usize {
        let looks_behind: bool = self.lexer().layout.is_used() || self.lexer().has_detours;
        let first: usize = self.unread().min(self.cursor.line_start().unwrap_or(usize::MAX));
        let count: usize = first.saturating_sub(self.base).saturating_sub(if looks_behind { LOOK_BEHIND } else { 0 });
        let is_start = |&at: &usize| -> bool { window.get(at).is_none_or(|byte| byte & 0xc0 != 0x80) };
        let count: usize = count.min(window.len());
        self.base + if self.is_text() { (0..=count).rfind(is_start).unwrap_or(0) } else { count }
    }

    /// Whether its input must be UTF-8.
    #[inline(always)]
    pub fn is_text(&self) -> bool {
        <Input<'g, H> as lex::Input>::IS_STR || self.lexer().text
    }

    /// Lets the window start at the offset `to`. There is no result if what must be remembered of it passes the `limit`.
    pub fn drop_to(&mut self, to: usize, window: &[u8], limit: usize) -> Option<()> {
        if self.lexer().layout.indent.is_some()
            && let Some(space) = self.memory.indent_in(window, self.base)
        {
            self.indent.resize(space.len(), limit)?.copy_from_slice(space);
        }
        if self.lexer().has_modes && !self.lexer().delimiters.openings.is_empty() {
            let room: &mut [u8] = self.captured.resize(self.memory.captured_length(), limit)?;
            self.memory.keep_captures(window, self.base, room);
        }
        let stack: StackMut<'_, H::Value, H::SpanSlot> = self.stack.open();
        let symbols: usize = if H::SpanSlot::KEEPS { stack.depth() } else { 0 };
        let span = |index: usize| -> Span { stack.span(index) };
        let last_end: usize = symbols.checked_sub(1).map_or(usize::MAX, |top| span(top).end).min(self.cursor.offset);
        self.positions.drop_to(to, window, last_end, symbols, &span);
        stack.park();
        self.base = to;
        Some(())
    }

    /// The line and the column of `offset`, given the text of the `window`.
    pub fn position(&self, offset: usize, window: &[u8]) -> Option<Position> {
        self.positions.get(offset, window)
    }
}

//! Runs the parser on its states alone, in many ways at once. The stacks share their lower parts with the real one.

use super::ahead::{At, Peeked};
use crate::error::has_bit;
use crate::source::Fault;
use crate::tables::{ACCEPT, ERROR, Tables};
use alloc::vec::Vec;
use core::cell::Cell;

/// A stack. Entries are numbered from 1, the real ones first.
#[derive(Clone, Copy, Debug)]
pub struct Top {
    entry: usize,
    state: usize,
}

/// A stack, and how far it has read.
#[derive(Clone, Copy, Debug)]
pub struct Parser {
    pub top: Top,
    pub at: At,
    pub accepted: bool,
}

#[derive(Clone, Copy)]
struct Entry {
    below: usize,
    parent: usize,
    depth: usize,
    /// Of all the states down to the real stack, and where they join it.
    hash: u64,
}

/// Reads the token at a position, for a parser that accepts certain terminals.
pub type Peek<'a> = dyn FnMut(At, &dyn Fn(usize) -> bool) -> Peeked + 'a;

/// The real stack, and the entries that trials have pushed on it.
pub struct Stacks<'a> {
    tables: &'a Tables<'a>,
    below: &'a dyn Fn(usize) -> usize,
    real: Top,
    entries: Vec<Entry>,
}

pub fn mix(hash: u64, number: usize) -> u64 {
    (hash ^ hash >> 32 ^ number as u64).wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15)
}

impl<'a> Stacks<'a> {
    /// The real stack has `depth` entries, with the states `below` them, and is in `state`.
    pub fn new(tables: &'a Tables<'a>, state: usize, depth: usize, below: &'a dyn Fn(usize) -> usize) -> Self {
        Self { tables, below, real: Top { entry: depth, state }, entries: Vec::new() }
    }

    #[inline]
    fn entry(&self, number: usize) -> Entry {
        match number.checked_sub(self.real.entry + 1) {
            Some(index) => self.entries[index],
            None if number == 0 => Entry { below: 0, parent: 0, depth: 0, hash: 0 },
            None => Entry { below: (self.below)(number - 1), parent: number - 1, depth: number, hash: mix(0, number) },
        }
    }

    fn push(&mut self, parent: usize, below: usize) -> usize {
        let Entry { depth, hash, .. } = self.entry(parent);
        self.entries.push(Entry { below, parent, depth: depth + 1, hash: mix(hash, below) });
        self.real.entry + self.entries.len()
    }

    pub fn depth(&self, top: Top) -> usize {
        self.entry(top.entry).depth
    }

    /// Equal for equal stacks, and seldom otherwise.
    pub fn hash(&self, top: Top) -> u64 {
        mix(self.entry(top.entry).hash, top.state)
    }

    /// The real stack less its top `count` entries.
    pub fn popped(&self, count: usize) -> Option<Top> {
        let entry: usize = self.real.entry.checked_sub(count)?;
        Some(if count == 0 { self.real } else { Top { entry, state: (self.below)(entry) } })
    }

    pub fn accepts(&self, top: Top, terminal: usize) -> bool {
        // The table asks about ever lower entries.
        let reached: Cell<Entry> = Cell::new(self.entry(top.entry));
        let below = |index: usize| -> usize {
            while reached.get().depth > index + 1 {
                reached.set(self.entry(reached.get().parent));
            }
            reached.get().below
        };
        self.tables.accepts(top.state, self.depth(top), below, terminal)
    }

    /// The stack after `terminal` and the reductions that must follow it, if it is accepted. Adds to `steps`.
    pub fn feed(&mut self, top: Top, terminal: usize, steps: &mut usize) -> Option<Top> {
        let (tables, kept): (&Tables<'_>, usize) = (self.tables, self.entries.len());
        let Top { mut entry, mut state } = top;
        let (mut cell, mut shifted): (usize, bool) = (state, false);
        loop {
            *steps += 1;
            if cell >= tables.first_state {
                state = cell;
                if shifted && !tables.is_eager(state) {
                    return Some(Top { entry, state });
                }
                cell = tables.action(state, terminal);
            }
            match cell {
                ERROR => {
                    self.entries.truncate(kept);
                    return None;
                }
                ACCEPT => return Some(Top { entry, state }),
                _ if cell >= tables.first_fused => {
                    (entry, cell, shifted) = (self.push(entry, state), tables.after_shift(cell), true)
                }
                hook => {
                    let (length, column): (usize, usize) = tables.hook(hook);
                    entry = if length == 0 {
                        self.push(entry, state)
                    } else {
                        (1..length).fold(entry, |upper, _| self.entry(upper).parent)
                    };
                    cell = tables.goto(self.entry(entry).below, column);
                }
            }
        }
    }
}

/// All that a search needs, with none of the grammar's types.
pub struct Trial<'a> {
    pub stacks: Stacks<'a>,
    pub peek: &'a mut Peek<'a>,
    pub insertable: &'a [u8],
    /// The position of the offending token.
    pub at: At,
    /// The work done so far.
    pub steps: usize,
}

impl Trial<'_> {
    /// The terminal for the end of input.
    pub fn end(&self) -> usize {
        self.stacks.tables.terminals - 1
    }

    /// The real parser less its top `count` symbols.
    pub fn parser(&self, count: usize) -> Option<Parser> {
        Some(Parser { top: self.stacks.popped(count)?, at: self.at, accepted: false })
    }

    /// The next token's terminal, if the grammar has one for it, and the position after it.
    /// What the lexer could not read is passed over; it is reported when the real parser gets there.
    pub fn next(&mut self, parser: Parser) -> (Option<usize>, At) {
        let mut at: At = parser.at;
        loop {
            self.steps += 1;
            let Peeked { found, after, .. } = (self.peek)(at, &|terminal| self.stacks.accepts(parser.top, terminal));
            match found {
                Ok(terminal) => return (Some(terminal), after),
                Err(Fault::Unknown | Fault::TooDeep) => return (None, after),
                Err(_) => at = after,
            }
        }
    }

    /// `parser` after its next token, if it accepts that.
    pub fn shift(&mut self, parser: Parser) -> Option<Parser> {
        let (terminal, after): (Option<usize>, At) = self.next(parser);
        let (top, accepted): (Top, bool) =
            (self.stacks.feed(parser.top, terminal?, &mut self.steps)?, terminal == Some(self.end()));
        Some(Parser { top, at: if accepted { parser.at } else { after }, accepted })
    }

    /// `parser` past its next token, unless the input is over.
    pub fn delete(&mut self, parser: Parser) -> Option<Parser> {
        let (terminal, at): (Option<usize>, At) = self.next(parser);
        (terminal != Some(self.end())).then_some(Parser { at, ..parser })
    }

    /// `parser` after a `terminal` that is not in the input.
    pub fn imagine(&mut self, parser: Parser, terminal: usize) -> Option<Parser> {
        Some(Parser { top: self.stacks.feed(parser.top, terminal, &mut self.steps)?, ..parser })
    }

    /// The same, if a repair may insert it.
    pub fn insert(&mut self, parser: Parser, terminal: usize) -> Option<Parser> {
        has_bit(self.insertable, terminal).then(|| self.imagine(parser, terminal)).flatten()
    }

    /// How many tokens `parser` can take, up to `most`, which accepting the input counts as.
    pub fn reach(&mut self, mut parser: Parser, most: usize) -> usize {
        let kept: usize = self.stacks.entries.len();
        let mut count: usize = 0;
        while count < most && !parser.accepted {
            let Some(next) = self.shift(parser) else { break };
            (parser, count) = (next, count + 1);
        }
        self.stacks.entries.truncate(kept);
        if parser.accepted { most } else { count }
    }
}

//! Seeded input generators. Each returns at least `len` tokens or bytes.

use crate::{ExprTok as E, LadderTok as L};
use std::fmt::Write;

const MAX_DEPTH: u32 = 50;

pub(crate) struct Gen<T> {
    pub seed: u64,
    pub out: T,
}

impl<T> Gen<T> {
    /// SplitMix64, reduced to `0..n`.
    pub fn below(&mut self, n: u32) -> u32 {
        self.seed = self.seed.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let z: u64 = (self.seed ^ (self.seed >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let z: u64 = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((z ^ (z >> 31)) % n as u64) as u32
    }
    fn percent(&mut self, p: u32) -> bool {
        self.below(100) < p
    }
    fn pick<V: Copy>(&mut self, from: &[V]) -> V {
        from[self.below(from.len() as u32) as usize]
    }
}

/// A long sum of products, negations and parenthesised sums.
pub fn expr(seed: u64, len: usize) -> Vec<E> {
    let mut g: Gen<Vec<E>> = Gen { seed, out: Vec::new() };
    g.sum(0);
    while g.out.len() < len {
        g.out.push(E::Plus);
        g.sum(0);
    }
    g.out
}

impl Gen<Vec<E>> {
    fn sum(&mut self, depth: u32) {
        self.factor(depth);
        while self.percent(68) {
            let op: E = self.pick(&[E::Plus, E::Minus, E::Star]);
            self.out.push(op);
            self.factor(depth);
        }
    }
    fn factor(&mut self, depth: u32) {
        match self.below(100) {
            0..18 if depth < MAX_DEPTH => {
                self.out.push(E::LParen);
                self.sum(depth + 1);
                self.out.push(E::RParen);
            }
            18..26 if depth < MAX_DEPTH => {
                self.out.push(E::Minus);
                self.factor(depth + 1);
            }
            _ => {
                let n: u32 = self.below(1000) + 1;
                self.out.push(E::Num(n));
            }
        }
    }
}

/// A program of statements, blocks, calls and operators of every level.
pub fn ladder(seed: u64, len: usize) -> Vec<L> {
    let mut g: Gen<Vec<L>> = Gen { seed, out: Vec::new() };
    while g.out.len() < len {
        g.stmt(0);
    }
    g.out
}

impl Gen<Vec<L>> {
    fn id(&mut self, before: &[L], after: &[L]) {
        let id: L = L::Id(self.below(500));
        self.out.extend(before.iter().chain([&id]).chain(after));
    }
    fn wrapped(&mut self, before: &[L], depth: u32, after: L) {
        self.out.extend(before);
        self.expr(depth + 1);
        self.out.push(after);
    }
    fn stmt(&mut self, depth: u32) {
        match self.below(100) {
            0..15 if depth < 6 => {
                self.wrapped(&[L::If, L::LParen], depth, L::RParen);
                self.block(depth);
                if self.percent(35) {
                    self.out.push(L::Else);
                    self.block(depth);
                }
            }
            15..20 if depth < 6 => {
                self.wrapped(&[L::While, L::LParen], depth, L::RParen);
                self.block(depth);
            }
            20..28 => self.wrapped(&[L::Return], depth, L::Semi),
            28..52 => {
                self.id(&[L::Let], &[]);
                self.wrapped(&[L::Assign], depth, L::Semi);
            }
            52..76 => {
                self.id(&[], &[]);
                self.wrapped(&[L::Assign], depth, L::Semi);
            }
            _ => self.wrapped(&[], depth, L::Semi),
        }
    }
    fn block(&mut self, depth: u32) {
        self.out.push(L::LBrace);
        for _ in 0..self.below(5) {
            self.stmt(depth + 1);
        }
        self.out.push(L::RBrace);
    }
    fn expr(&mut self, depth: u32) {
        use L::*;
        #[rustfmt::skip]
        const OPS: &[L] = &[
            Plus, Plus, Plus, Plus, Plus, Minus, Minus, Minus, Star, Star, Slash, EqEq, EqEq, NotEq,
            Lt, Lt, Gt, AndAnd, AndAnd, OrOr, Pipe, Caret, Amp, Shl, Shr,
        ];
        self.operand(depth);
        while self.percent(38) {
            let op: L = self.pick(OPS);
            self.out.push(op);
            self.operand(depth);
        }
    }
    fn operand(&mut self, depth: u32) {
        let nest: bool = depth < MAX_DEPTH;
        if self.percent(6) {
            let op: L = self.pick(&[L::Minus, L::Bang]);
            self.out.push(op);
        }
        match self.below(100) {
            0..7 if nest => return self.wrapped(&[L::LParen], depth, L::RParen),
            7..32 => {
                let n: u32 = self.below(1000);
                return self.out.push(L::Num(n));
            }
            _ => self.id(&[], &[]),
        }
        while nest && self.percent(28) {
            match self.below(10) {
                0..5 => self.id(&[L::Dot], &[]),
                5 => self.wrapped(&[L::LBracket], depth, L::RBracket),
                _ => {
                    self.out.push(L::LParen);
                    for i in 0..self.below(4) {
                        self.out.extend((i > 0).then_some(L::Comma));
                        self.expr(depth + 1);
                    }
                    self.out.push(L::RParen);
                }
            }
        }
    }
}

/// An array of records, half of them indented and half compact.
pub fn json(seed: u64, len: usize) -> String {
    let mut g: Gen<String> = Gen { seed, out: String::from("[") };
    while g.out.len() < len {
        g.out.push_str(if g.out.len() > 1 { ",\n" } else { "" });
        let pretty: bool = g.percent(50);
        g.object(1, pretty);
    }
    g.out + "]"
}

/// One flat, compact object, the size of a log line or an RPC message.
pub fn json_message(seed: u64) -> String {
    let mut g: Gen<String> = Gen { seed, out: String::new() };
    g.object(4, false);
    g.out
}

impl Gen<String> {
    fn newline(&mut self, depth: u32, pretty: bool) {
        if pretty {
            write!(self.out, "\n{:1$}", "", depth as usize * 2).unwrap();
        }
    }
    fn object(&mut self, depth: u32, pretty: bool) {
        #[rustfmt::skip]
        const KEYS: &[&str] = &[
            "id", "name", "type", "url", "text", "user", "tags", "created_at", "description",
            "count", "location", "is_verified", "score", "profile_image_url", "items", "lang",
        ];
        self.out.push('{');
        for i in 0..2 + self.below(8) {
            self.out.push_str(if i > 0 { "," } else { "" });
            self.newline(depth, pretty);
            let key: &str = self.pick(KEYS);
            write!(self.out, "\"{key}\":{}", if pretty { " " } else { "" }).unwrap();
            let kind: u32 = self.below(100);
            self.value(kind, depth, pretty);
        }
        self.newline(depth - 1, pretty);
        self.out.push('}');
    }
    fn value(&mut self, kind: u32, depth: u32, pretty: bool) {
        #[rustfmt::skip]
        const WORDS: &[&str] = &[
            "the ", "parser ", "reads ", "a ", "table ", "of ", "states ", "and ", "every ", "token ",
            "2024-05-17T09:41:00Z", "status", "London", "images/4f9c2e.png", "request ", "with ",
        ];
        const RARE: &[&str] = &["\\n", "\\\"", "\\\\", "\\/", "\\u00e9", "é", "日本語"];
        match kind {
            0..8 if depth < 4 => self.object(depth + 1, pretty),
            8..18 if depth < 4 => {
                let kind: u32 = self.below(100);
                self.out.push('[');
                for i in 0..self.below(8) {
                    self.out.push_str(if i > 0 { "," } else { "" });
                    self.value(kind, depth + 1, pretty);
                }
                self.out.push(']');
            }
            18..38 => {
                let bound: u32 = self.pick(&[10, 1000, 1_000_000_000]);
                let n: u32 = self.below(bound);
                write!(self.out, "{n}").unwrap();
            }
            38..46 => {
                let (a, b): (i32, u32) = (self.below(360) as i32 - 180, self.below(1_000_000));
                let exp: &str = self.pick(&["", "", "", "e-7"]);
                write!(self.out, "{a}.{b}{exp}").unwrap();
            }
            46..58 => {
                let word: &str = self.pick(&["true", "false", "null", "{}"]);
                self.out.push_str(word);
            }
            _ => {
                self.out.push('"');
                for _ in 0..self.pick(&[1, 1, 1, 2, 2, 4, 12]) {
                    let from: &[&str] = if self.percent(8) { RARE } else { WORDS };
                    let word: &str = self.pick(from);
                    self.out.push_str(word);
                }
                self.out.push('"');
            }
        }
    }
}

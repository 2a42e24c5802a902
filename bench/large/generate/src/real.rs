//! Writes a grammar of the corpus for lr and for Bison, with the same actions.
//!
//! A production of one nonterminal passes its value on. Any other computes a checksum of its number and its values.

use crate::yacc::{Production, Yacc};
use crate::{checksum, corpus};
use std::path::PathBuf;
use std::{fs, io};

/// A grammar of the corpus.
pub struct Real {
    /// The stem of its file.
    pub name: &'static str,
    /// The tokens that have a value: names and constants.
    valued: &'static [&'static str],
    /// What lr needs above the header.
    attributes: &'static str,
}

/// Jourdan and Pottier's grammar.
pub const C11: Real = Real {
    name: "c11",
    valued: &["NAME", "CONSTANT", "STRING_LITERAL"],
    attributes: "#[conflicts(shift_reduce = 0, reduce_reduce = 3)]",
};

/// PostgreSQL's grammar of SQL.
pub const POSTGRESQL: Real = Real {
    name: "postgresql",
    valued: &["IDENT", "ICONST", "FCONST", "SCONST", "BCONST", "XCONST", "Op", "PARAM"],
    attributes: "",
};

impl Real {
    /// The text for Bison, which calls its parser `NAME_parse`. `None` without the corpus.
    pub fn for_bison(&self) -> io::Result<Option<String>> {
        self.convert(|yacc| {
            let mut text: String = format!(
                "%define api.prefix {{{}_}}\n%define api.pure full\n%define api.token.raw\n\
                 %define api.value.type {{uint64_t}}\n%param {{struct input *in}}\n\
                 %code requires {{\n#include \"glue.h\"\n}}\n",
                self.name
            );
            text.extend((0..yacc.terminals.len()).map(|kind| format!("%token T{kind}\n")));
            text.extend(yacc.levels.iter().map(|level| format!("{} {}\n", level[0], spell(yacc, &level[1..]))));
            text += &format!("%%\nstart: {} {{ in->result = $1; }};\n", symbol(yacc, yacc.start));
            for (tag, production) in yacc.productions.iter().enumerate() {
                text += &format!("{}: {}", symbol(yacc, production.lhs), spell(yacc, &production.rhs));
                text.extend(production.precedence.map(|name| format!(" %prec {}", symbol(yacc, name))));
                if !passes(yacc, production) {
                    let places = (0..production.rhs.len()).filter(|&at| self.has_value(yacc, production.rhs[at]));
                    let values: Vec<String> = places.map(|place| format!("${}", place + 1)).collect();
                    text += &format!(" {{ $$ = {}; }}", checksum(tag, &values));
                }
                text += ";\n";
            }
            text
        })
    }

    /// The grammar `Real` with the entry point `start`, and its tokens. `None` without the corpus.
    pub(crate) fn for_lr(&self) -> io::Result<Option<String>> {
        self.convert(|yacc| {
            let mut variants = String::new();
            let mut arms = String::new();
            let mut tokens = String::new();
            for (kind, name) in yacc.terminals.iter().enumerate() {
                if self.valued.contains(name) {
                    variants += &format!("T{kind}(u32), ");
                    arms += &format!("{kind} => Tok::T{kind}(token.value),\n");
                    tokens += &format!("T{kind}: u32 = Tok::T{kind}(n) => n,\n");
                } else {
                    variants += &format!("T{kind}, ");
                    arms += &format!("{kind} => Tok::T{kind},\n");
                    tokens += &format!("T{kind} = Tok::T{kind},\n");
                }
            }
            let level = |level: &Vec<&str>| format!("{} {};\n", &level[0][1..], spell(yacc, &level[1..]));
            let levels: String = yacc.levels.iter().map(level).collect();
            format!(
                "use common::fold::*;\n\npub const TERMINALS: &[&str] = &{:?};\n\n\
                 #[derive(Clone, Copy)]\n#[repr(u32)]\npub enum Tok {{ {variants}}}\n\n\
                 impl From<common::Token> for Tok {{\nfn from(token: common::Token) -> Tok {{ match token.kind {{\n\
                 {arms}kind => panic!(\"no terminal has the number {{kind}}\"),\n}} }}\n}}\n\n\
                 lr_macros::grammar! {{\n{}\npub grammar Real;\ntokens for Tok {{\n{tokens}}}\n\
                 precedence {{\n{levels}}}\npub start: i64 {{ {} }}\n{}}}\n",
                yacc.terminals,
                self.attributes,
                symbol(yacc, yacc.start),
                self.rules(yacc),
            )
        })
    }

    fn rules(&self, yacc: &Yacc<'_>) -> String {
        let mut text = String::new();
        let mut tags = 0_usize..;
        for rule in yacc.productions.chunk_by(|a, b| a.lhs == b.lhs) {
            text += &format!("{}: i64 {{\n", symbol(yacc, rule[0].lhs));
            for (production, tag) in rule.iter().zip(&mut tags) {
                text.extend(production.precedence.map(|name| format!("#[prec({})] ", symbol(yacc, name))));
                if passes(yacc, production) {
                    text += &format!("{},\n", spell(yacc, &production.rhs));
                    continue;
                }
                let mut values: Vec<String> = Vec::new();
                for (place, name) in production.rhs.iter().enumerate() {
                    if self.has_value(yacc, name) {
                        text += &format!("x{place}:");
                        values.push(if self.valued.contains(name) {
                            format!("num(x{place})")
                        } else {
                            format!("x{place}")
                        });
                    }
                    text += &format!("{} ", symbol(yacc, name));
                }
                text += &format!("=> {},\n", checksum(tag, &values));
            }
            text += "}\n";
        }
        text
    }

    fn has_value(&self, yacc: &Yacc<'_>, name: &str) -> bool {
        self.valued.contains(&name) || yacc.kind(name).is_none()
    }

    /// Reads the file, and tells Cargo that the build script depends on it.
    fn convert(&self, write: impl Fn(&Yacc<'_>) -> String) -> io::Result<Option<String>> {
        let path: PathBuf = corpus().join(format!("grammars/{}.y", self.name));
        println!("cargo::rerun-if-env-changed=LR_CORPUS\ncargo::rerun-if-changed={}", path.display());
        if !path.exists() {
            return Ok(None);
        }
        let text: String = fs::read_to_string(&path)?;
        let unreadable = || io::Error::other(format!("{} is not reduced to tokens and rules", path.display()));
        Ok(Some(write(&Yacc::read(&text).ok_or_else(unreadable)?)))
    }
}

fn passes(yacc: &Yacc<'_>, production: &Production<'_>) -> bool {
    matches!(production.rhs[..], [only] if yacc.kind(only).is_none())
}

/// A name that neither Rust, C nor Bison reserves.
fn symbol(yacc: &Yacc<'_>, name: &str) -> String {
    yacc.kind(name).map_or_else(|| format!("n_{name}"), |kind| format!("T{kind}"))
}

fn spell(yacc: &Yacc<'_>, names: &[&str]) -> String {
    names.iter().map(|name| symbol(yacc, name)).collect::<Vec<String>>().join(" ")
}

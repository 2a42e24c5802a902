//! Adds statements to the text of `ladder`. As in SQL, each opens with a verb and a noun, and goes on with clauses.

use crate::checksum;
use fastrand::Rng;

const LADDER: &str = include_str!("../../../lr/src/ladder.rs");
const LADDER_PRODUCTIONS: usize = 50;

/// What follows the opening, then up to two clauses, then the end. `KEYWORD` stands for any of the new keywords.
const HEADS: [&str; 7] =
    ["expr", "expr", "Id", r#"Id "=" expr"#, r#""(" expr ")""#, r#"Id "(" args ")""#, r#"Id "." Id"#];
const CLAUSES: [&str; 8] =
    ["KEYWORD expr", "KEYWORD expr", "KEYWORD Id", "KEYWORD Num", "KEYWORD block", "KEYWORD", "KEYWORD", r#""," expr"#];
const ENDS: [&str; 4] = [r#"";""#, r#"";""#, r#"";""#, "block"];

/// The grammar with this many productions, its token enum, and the conversion from `LadderTok`.
pub fn ladder(productions: usize) -> String {
    // C11 has 313 productions and 100 terminals, and PostgreSQL 3,401 and 535.
    let keywords: usize = 25 + productions / 7;
    let verbs: usize = keywords / 6;
    let mut random = Rng::with_seed(1);
    let mut openings: Vec<(usize, usize)> =
        (0..verbs).flat_map(|verb| (verbs..keywords).map(move |noun| (verb, noun))).collect();
    random.shuffle(&mut openings);
    let mut statements = String::new();
    for (tag, (verb, noun)) in (LADDER_PRODUCTIONS..productions).zip(openings) {
        statements += &format!("        \"k{verb}\" \"k{noun}\" {},\n", statement(tag, keywords, &mut random));
    }
    let tokens: String = (0..keywords).map(|n| format!("        \"k{n}\" = T::K{n},\n")).collect();
    let grammar: &str = &LADDER[LADDER.find("grammar! {").expect("ladder.rs has a grammar")..];
    let grammar: String = extend(&extend(grammar, "    tokens for T {", &tokens), "    stmt: i64 {", &statements);
    format!("use self::Tok as T;\nuse common::fold::*;\n\n{}\nlr_macros::{grammar}", token_enum(keywords))
}

/// What follows the opening of a statement, and its action.
fn statement(tag: usize, keywords: usize, random: &mut Rng) -> String {
    let mut parts: Vec<&str> = vec![HEADS[random.usize(..HEADS.len())]];
    for _ in 0..random.usize(..=2) {
        parts.push(CLAUSES[random.usize(..CLAUSES.len())]);
    }
    parts.push(ENDS[random.usize(..ENDS.len())]);
    let mut symbols: Vec<String> = Vec::new();
    let mut values: Vec<String> = Vec::new();
    for (place, word) in parts.iter().flat_map(|part| part.split(' ')).enumerate() {
        if word == "KEYWORD" {
            symbols.push(format!("\"k{}\"", random.usize(..keywords)));
        } else if word.starts_with('"') {
            symbols.push(word.into());
        } else {
            symbols.push(format!("x{place}:{word}"));
            values.push(if matches!(word, "Id" | "Num") { format!("num(x{place})") } else { format!("x{place}") });
        }
    }
    format!("{} => {}", symbols.join(" "), checksum(tag, &values))
}

/// Puts `lines` at the end of the block that `opening` starts.
fn extend(grammar: &str, opening: &str, lines: &str) -> String {
    let start: usize = grammar.find(opening).expect("ladder.rs has the block");
    let end: usize = start + grammar[start..].find("\n    }").expect("the block ends") + 1;
    [&grammar[..end], lines, &grammar[end..]].concat()
}

fn token_enum(keywords: usize) -> String {
    let patterns: Vec<&str> =
        LADDER.lines().filter_map(|line| line.split_once("= T::")?.1.split([' ', ',']).next()).collect();
    let old: String = patterns.iter().map(|pattern| pattern.replace("(n)", "(u32)") + ", ").collect();
    let new: String = (0..keywords).map(|n| format!("K{n}, ")).collect();
    let arms: String = patterns.iter().map(|it| format!("common::LadderTok::{it} => Tok::{it},\n")).collect();
    format!(
        "#[derive(Clone, Copy)]\n#[repr(u32)]\npub enum Tok {{ {old}{new}}}\n\n\
         impl From<common::LadderTok> for Tok {{\n\
         fn from(token: common::LadderTok) -> Tok {{ match token {{\n{arms}}} }}\n}}\n"
    )
}

//! Recognises the files of other parser generators, so that one error names the tool in place of many that do not.
//!
//! Textbook notation takes nearly any text for a grammar, so its reader asks even about a text that it could read.

use crate::support::{Diagnostic, Place};

/// A tool, and the starts of lines that give its files away.
type Signs = (&'static str, &'static [&'static str]);

/// The tools whose files have a `%%` line.
const WITH_SEPARATOR: [Signs; 6] = [
    ("Jison", &["%lex", "/lex", "%ebnf", "%options"]),
    ("Happy", &["%tokentype", "%monad", "> %tokentype"]),
    ("ML-Yacc", &["%nonterm", "%eop"]),
    ("ocamlyacc or Menhir", &["%inline", "%public", "%parameter", "%on_error_reduce"]),
    ("Lrama", &["%rule"]),
    ("the scanner generator Lex", &["%option", "%x", "%s"]),
];

/// The tools whose files have none.
const WITHOUT_SEPARATOR: [Signs; 9] = [
    ("Racc", &["rule", "prechigh", "preclow", "---- inner"]),
    ("Lemon", &["%token_type", "%token_prefix", "%include", "%syntax_error", "%extra_argument", "%start_symbol"]),
    ("Yecc", &["Rootsymbol"]),
    ("CUP", &["non terminal", "start with", "import java_cup"]),
    ("LALRPOP", &["grammar;", "grammar(", "grammar<"]),
    ("ANTLR", &["parser grammar", "lexer grammar", "fragment", "grammar"]),
    ("Lark", &["%import", "%ignore", "?start"]),
    ("nearley", &["@{%", "@builtin", "@lexer", "@include"]),
    ("tree-sitter", &["module.exports = grammar", "export default grammar", "\"type\": \"SYMBOL\""]),
];

/// The tool that `text` is for, and the line that shows it.
pub fn recognise(text: &str) -> Option<(&'static str, Place)> {
    let has_separator: bool = text.lines().any(|line| line.trim_start().starts_with("%%"));
    let has_class: bool = text.lines().any(|line| line.trim_start().starts_with("class "));
    let tools: &[Signs] = if has_separator { &WITH_SEPARATOR } else { &WITHOUT_SEPARATOR };
    let is_sign = |line: &str, sign: &str| -> bool {
        let Some(rest) = line.strip_prefix(sign) else { return false };
        match sign {
            // A grammar of any notation may have rules with these names.
            "rule" => rest.is_empty() && has_class,
            "grammar" | "fragment" | "start with" | "non terminal" => {
                let statement: &str = rest.split("//").next().unwrap_or(rest).trim_end();
                rest.starts_with(' ') && rest.trim_start().starts_with(char::is_alphabetic) && statement.ends_with(';')
            }
            _ => {
                !sign.ends_with(char::is_alphabetic)
                    || !rest.starts_with(|c: char| c.is_alphanumeric() || "-_".contains(c))
            }
        }
    };
    let shown = |&(tool, signs): &Signs| -> Option<(&'static str, Place)> {
        Some((tool, find_line(text, |line| signs.iter().any(|sign| is_sign(line, sign)))?))
    };
    tools.iter().find_map(shown)
}

/// The tool that has this `directive`, though Bison has not.
#[cfg(feature = "yacc")]
pub fn owner(directive: &str) -> Option<&'static str> {
    WITH_SEPARATOR.iter().chain(&WITHOUT_SEPARATOR).find(|(_, signs)| signs.contains(&directive)).map(|&(tool, _)| tool)
}

/// The first line that passes `test`, without the blanks around it.
pub fn find_line(text: &str, test: impl Fn(&str) -> bool) -> Option<Place> {
    let mut end: usize = 0;
    text.split_inclusive('\n').find_map(|line| {
        end += line.len();
        let start: usize = end - line.trim_start().len();
        test(line.trim()).then(|| Place::new(start, start + line.trim().len()))
    })
}

/// The one error for a file of `tool`.
pub fn refusal((tool, place): (&str, Place)) -> Diagnostic {
    Diagnostic::error(place, format!("this looks like a file for {tool}, whose notation is not read"))
        .help("write its rules as for Yacc or Bison, or in textbook notation")
}

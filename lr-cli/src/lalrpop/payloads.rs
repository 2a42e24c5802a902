//! Reads the `enum` of an `extern`: its conversions, and what their patterns take out of a token.

use super::ast::{Conversion, File, Terminal, tuple};
use super::rust::{Edit, apply, is_keyword, leaves, words};
use indexmap::IndexMap;
use lr_core::__private::Diagnostic;
use proc_macro2::TokenTree;
use std::collections::HashMap;
use std::ops::Range;

/// What a pattern with `<Type>` in it takes out of a token.
#[derive(Debug)]
pub struct Payload {
    pub ty: String,
    /// Whether another `#[cfg]` gives its terminal another type.
    pub varies: bool,
    /// The pattern with a variable for each, and an expression of those.
    pub pattern: String,
    pub value: String,
}

pub type Payloads = HashMap<Terminal, Payload>;

/// The payloads of the terminals that have one.
pub fn payloads(file: &File, errors: &mut Vec<Diagnostic>) -> Payloads {
    let mut payloads = Payloads::new();
    for Conversion { terminal, pattern, .. } in conversions(file) {
        match payload(&pattern.text) {
            Some(Some(payload)) => {
                let varies: bool = payloads.get(terminal).is_some_and(|other| other.varies || other.ty != payload.ty);
                payloads.insert(terminal.clone(), Payload { varies, ..payload });
            }
            Some(None) => {}
            None => errors.push(Diagnostic::error(pattern.place, "expected a pattern such as `Token::Number(<i64>)`")),
        }
    }
    payloads
}

/// Of those for one terminal under the same conditions, LALRPOP takes the last, in the place of the first.
pub fn conversions(file: &File) -> impl Iterator<Item = &Conversion> {
    let key = |it: &Conversion| -> (Terminal, Vec<String>) { (it.terminal.clone(), attributes(it)) };
    let all = file.external_tokens().into_iter().flat_map(|(_, conversions)| conversions);
    all.map(|conversion| (key(conversion), conversion)).collect::<IndexMap<_, _>>().into_values()
}

/// The attributes of `conversion`, as Rust.
pub fn attributes(conversion: &Conversion) -> Vec<String> {
    conversion.attributes.iter().map(|attribute| format!("#[{attribute}]")).collect()
}

/// The payload of `pattern` if it has one, unless it is no pattern.
pub fn payload(pattern: &str) -> Option<Option<Payload>> {
    let mut ranges: Vec<Range<usize>> = Vec::new();
    let mut depth: usize = 0;
    for leaf in leaves(pattern).filter(|_| !pattern.is_empty())? {
        let range: Range<usize> = leaf.span().byte_range();
        match leaf {
            TokenTree::Punct(mark) if mark.as_char() == '<' => {
                ranges.extend((depth == 0).then_some(range));
                depth += 1;
            }
            TokenTree::Punct(mark) if mark.as_char() == '>' && !pattern[..range.start].ends_with('-') => {
                depth = depth.checked_sub(1)?;
                ranges.last_mut()?.end = range.end;
            }
            _ => {}
        }
    }
    if depth > 0 || ranges.is_empty() {
        return (depth == 0).then_some(None);
    }
    let types: Vec<String> = ranges.iter().map(|range| pattern[range.start + 1..range.end - 1].trim().into()).collect();
    let mut edits: Vec<Edit> = Vec::new();
    for (number, range) in (1..).zip(ranges) {
        // `field: <Type>` becomes just `field`.
        let before: Option<&str> = pattern[..range.start].trim_end().strip_suffix(':');
        let field =
            before.and_then(|before| words(before).last()).filter(|(_, it)| edits.iter().all(|edit| edit.1 != *it));
        edits.push(match field {
            Some((start, field)) if !is_keyword(field) => (start..range.end, field.into()),
            _ => (range, if types.len() == 1 { "value".into() } else { format!("value{number}") }),
        });
    }
    let names: Vec<String> = edits.iter().map(|(_, name)| name.clone()).collect();
    Some(Some(Payload { ty: tuple(&types), varies: false, pattern: apply(pattern, edits), value: tuple(&names) }))
}

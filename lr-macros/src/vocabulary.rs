//! What syntax errors call the terminals and rules. lr-runtime's `Vocabulary` documents the format.

use crate::context::{Context, number};
use lr_core::__private::Terminal;
use lr_core::__private::lower::TokenInfo;
use proc_macro2::{Literal, TokenStream};
use quote::quote;
use std::collections::BTreeSet;

/// A bit for each of the grammar's terminals, set if `member` holds of its index in the lowered grammar.
pub fn bits(context: &Context<'_>, member: impl Fn(usize) -> bool) -> Vec<u8> {
    let byte = |eight: &[&Terminal]| -> u8 {
        eight.iter().rev().fold(0, |byte, terminal| byte << 1 | u8::from(member(terminal.origin)))
    };
    terminals(context).chunks(8).map(byte).collect()
}

/// The terminals, by their numbers at run time.
fn terminals<'a>(context: &Context<'a>) -> Vec<&'a Terminal> {
    let mut terminals: Vec<&Terminal> = context.lowered.grammar.iter().flat_map(|grammar| &grammar.terminals).collect();
    terminals.sort_by_key(|terminal| terminal.packed_as);
    terminals
}

/// `__VOCABULARY`.
pub fn constant(context: &Context<'_>) -> TokenStream {
    let terminals: Vec<&Terminal> = terminals(context);
    let by_first_use = context.lowered.grammar.iter().flat_map(|grammar| &grammar.terminals);
    let order = by_first_use.filter_map(|terminal| terminal.packed_as).map(number);
    let names: String = terminals.iter().filter_map(|terminal| entry(context, terminal)).collect();
    let error: usize = terminals.iter().position(|terminal| terminal.is_error).unwrap_or(terminals.len());
    let mut labels: Vec<&(String, BTreeSet<usize>)> = context.lowered.labels.iter().collect();
    labels.sort_by_key(|(_, starts)| std::cmp::Reverse(starts.len()));
    let rules: String = labels.iter().map(|(label, _)| plain(label) + "\u{ffff}").collect();
    let starts: Vec<u8> =
        labels.iter().flat_map(|(_, starts)| bits(context, |index| starts.contains(&index))).collect();
    let (count, error, starts): (Literal, Literal, Literal) =
        (number(terminals.len()), number(error), Literal::byte_string(&starts));
    quote! {
        static __VOCABULARY: __lr::Vocabulary =
            __lr::Vocabulary {
                terminals: #names, count: #count, order: &[#(#order),*], error: #error, rules: #rules, starts: #starts,
            }.checked();
    }
}

/// `text` without the characters that separate entries.
fn plain(text: &str) -> String {
    text.replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}")
}

/// The entry of a terminal other than the end of input.
fn entry(context: &Context<'_>, terminal: &Terminal) -> Option<String> {
    let token: &TokenInfo = context.lowered.tokens.get(terminal.origin)?;
    let (mark, text): (char, &str) = token.literal.as_ref().map_or((':', &terminal.name), |text| ('"', text));
    let label = token.declarations.iter().find_map(|&index| context.ast.tokens.declarations[index].label.as_ref());
    let label: Option<&String> = label.map(|label| &label.value).or(token.label.as_ref());
    Some(format!(
        "{mark}{}{}\u{ffff}",
        plain(text),
        label.map_or(String::new(), |label| format!("\u{fffe}{}", plain(label)))
    ))
}

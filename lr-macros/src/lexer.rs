//! Emits a small DFA as code.

use crate::spell::{local, number};
use lr_core::__private::lexer::{Jump, Node, Run};
use proc_macro2::{Ident, Literal, Punct, Spacing, TokenStream};
use quote::{ToTokens, quote};

/// `Lexicon::run_code`, from the first state of each mode.
pub fn run_code(modes: &[Node]) -> TokenStream {
    let [input, at, mode]: [Ident; 3] = ["input", "at", "mode"].map(local);
    let arms = modes.iter().enumerate().map(|(index, first)| {
        let code: TokenStream = state(first);
        let pattern: TokenStream = if index + 1 == modes.len() { quote!(_) } else { number(index).into_token_stream() };
        quote!(#pattern => { #code })
    });
    let token: TokenStream = label("token", 0);
    quote! {
        #[cfg_attr(not(debug_assertions), inline(always))]
        fn run_code(#input: &[__lr::u8], mut #at: __lr::usize, #mode: __lr::usize) -> __lr::Option<__lr::Match> {
            __lr::Some(#token: { match #mode { #(#arms)* } })
        }
    }
}

fn label(kind: &str, state: usize) -> TokenStream {
    let (tick, name): (Punct, Ident) = (Punct::new('\'', Spacing::Joint), local(&format!("{kind}{state}")));
    quote!(#tick #name)
}

/// Ends the token at the current offset.
fn stop(action: usize) -> TokenStream {
    let (token, at, action): (TokenStream, Ident, Literal) = (label("token", 0), local("at"), number(action));
    quote!(break #token __lr::Match { action: #action, end: #at })
}

/// The code of a state and of all that it dominates. It never runs off its end.
fn state(node: &Node) -> TokenStream {
    let [input, at]: [Ident; 2] = ["input", "at"].map(local);
    let arms = node.moves.iter().map(|(ranges, to)| {
        let patterns = ranges.iter().map(|&(low, high)| {
            let [first, last]: [Literal; 2] = [low, high].map(Literal::u8_unsuffixed);
            if low == high { quote!(#first) } else { quote!(#first..=#last) }
        });
        let step: Option<TokenStream> = (!matches!(to, Jump::Tables)).then(|| quote!(#at += 1;));
        let then: TokenStream = jump(node.state, to);
        quote!(__lr::Some(#(#patterns)|*) => { #step #then })
    });
    let skip: Option<TokenStream> = node.run.as_ref().map(|Run { ranges, inverted }| {
        let ranges = ranges.iter().map(|range| Literal::byte_string(range));
        quote!(#at = __lr::skip(&[#(*#ranges),*], #inverted, #input, #at);)
    });
    let stop: TokenStream = stop(node.action);
    let mut code: TokenStream = quote!(#skip match #input.get(#at) { #(#arms)* _ => #stop });
    for join in &node.joins {
        let (name, then): (TokenStream, TokenStream) = (label("join", join.state), state(join));
        code = quote!(#name: { #code } #then);
    }
    let name: TokenStream = label("repeat", node.state);
    if node.repeats { quote!(#name: loop { #code }) } else { code }
}

fn jump(from: usize, to: &Jump) -> TokenStream {
    let [input, at]: [Ident; 2] = ["input", "at"].map(local);
    match to {
        Jump::Take(action) => stop(*action),
        Jump::Nest(node) => state(node),
        Jump::Expect(text, then) => {
            let (length, text): (Literal, Literal) = (number(text.len()), Literal::byte_string(text));
            let (fail, then): (TokenStream, TokenStream) = (stop(Node::NO_MATCH), jump(from, then));
            quote!(if !__lr::expect(#input, #at, #text) { #fail } #at += #length; #then)
        }
        Jump::Repeat(state) => {
            let name: TokenStream = label("repeat", *state);
            quote!(continue #name)
        }
        Jump::Join(state) => {
            let name: TokenStream = label("join", *state);
            quote!(break #name)
        }
        Jump::Tables => {
            let (token, from): (TokenStream, Literal) = (label("token", 0), number(from));
            quote!(break #token __lr::resume::<Self>(#input, #at, #from))
        }
    }
}

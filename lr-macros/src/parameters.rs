//! The grammar's parameters: their types with nothing left unnamed, and how the user's code comes to see them.
//!
//! The parser holds them in one tuple. One that is `mut` is in an `Option` there, and moves into each action and back.

use crate::spell::{identifier, lifetime, local, number};
use lr_core::__private::syntax::rust::{Ast, Code, Header, Kind, Parameter, Token, type_length};
use proc_macro2::{Delimiter, Ident, Literal, Span, TokenStream};
use quote::{format_ident, quote};

/// The parameters' types, with a name for each lifetime and each `impl Trait` that the user left without one.
#[derive(Default)]
pub struct Named {
    /// The new lifetimes, each with a comma.
    pub lifetimes: TokenStream,
    /// The new type parameters, each with its bounds and a comma.
    pub generics: TokenStream,
    /// The type of each parameter.
    pub types: Vec<TokenStream>,
    /// The names of all generics so far.
    taken: Vec<String>,
}

impl Named {
    pub fn new(header: &Header) -> Self {
        let taken = header.generics.iter().map(|generic| generic.name.text.to_string()).chain(["input".into()]);
        let mut named = Self { taken: taken.collect(), ..Self::default() };
        for Parameter { name, ty, .. } in &header.parameters {
            let ty: TokenStream = named.rewrite(&ty.0, &name.text);
            named.types.push(ty);
        }
        named
    }

    fn rewrite(&mut self, mut tokens: &[Token], parameter: &str) -> TokenStream {
        let mut out = TokenStream::new();
        // The compiler names the lifetimes in the arguments and the result of a function type by itself.
        let is_function = |name: &Token| -> bool { matches!(name.word(), Some("fn" | "Fn" | "FnMut" | "FnOnce")) };
        let length = |tokens: &[Token]| -> usize { type_length(tokens, &|token| token.is_mark(',')) };
        while let [first, rest @ ..] = tokens {
            let mut taken: usize = 1;
            if first.is_mark('\'') && rest.first().is_some_and(|name| name.is_word("_")) {
                out.extend(self.fresh_lifetime(parameter));
                taken = 2;
            } else if first.is_word("impl") {
                taken += length(rest);
                let bounds: TokenStream = self.rewrite(&tokens[1..taken], parameter);
                let name: Ident = format_ident!("__Impl{}", self.taken.len());
                self.taken.push(name.to_string());
                self.generics.extend(quote!(#name: #bounds,));
                out.extend(quote!(#name));
            } else if is_function(first) {
                taken += type_length(rest, &|token| token.is_mark(',') || token.is_mark('+'));
                out.extend(Code(tokens[..taken].into()).stream());
            } else if let Kind::Group(delimiter, inside) = &first.kind {
                // `&(impl A + B)` needs its parentheses no longer.
                let is_idle: bool = *delimiter == Delimiter::Parenthesis
                    && inside.first().is_some_and(|word| word.is_word("impl"))
                    && length(inside) == inside.len();
                let inside: TokenStream = self.rewrite(inside, parameter);
                out.extend(if is_idle { inside } else { first.with_inside(inside).into() });
            } else {
                out.extend([first.tree.clone()]);
                if first.is_mark('&') && !rest.first().is_some_and(|next| next.is_mark('\'')) {
                    out.extend(self.fresh_lifetime(parameter));
                }
            }
            tokens = &tokens[taken..];
        }
        out
    }

    fn fresh_lifetime(&mut self, parameter: &str) -> TokenStream {
        let mut name: String = format!("{parameter}_ref");
        while self.taken.contains(&name) {
            name.push('_');
        }
        let lifetime: TokenStream = lifetime(&name, Span::call_site());
        self.taken.push(name);
        self.lifetimes.extend(quote!(#lifetime,));
        lifetime
    }
}

/// The type in the tuple of a parameter whose own is `ty`.
pub fn held_type(parameter: &Parameter, ty: &TokenStream) -> TokenStream {
    if parameter.is_mut { quote!(__lr::Option<#ty>) } else { ty.clone() }
}

/// The name of each parameter in an entry function, and what that puts in the tuple.
pub fn of_entry(header: &Header) -> (Vec<Ident>, Vec<TokenStream>) {
    let each = header.parameters.iter().enumerate().map(|(index, Parameter { name, is_mut, .. })| {
        let name: Ident = if &*name.text == "_" { local(&format!("unnamed{index}")) } else { identifier(name) };
        let held: TokenStream = if *is_mut { quote!(__lr::Some(#name)) } else { quote!(#name) };
        (name, held)
    });
    each.unzip()
}

/// Statements that let a guard read every parameter.
pub fn for_guards(header: &Header) -> TokenStream {
    let args: Ident = local("args");
    let each = header.parameters.iter().enumerate().map(|(index, parameter)| {
        let index: Literal = number(index);
        let name: Ident = identifier(&parameter.name);
        if parameter.is_reference() {
            quote!(let #name = &*#args.#index;)
        } else if parameter.is_mut {
            quote!(let #name = __Lent(__lr::present(#args.#index.as_ref())).__get();)
        } else {
            quote!(let #name = __Lent(&#args.#index).__get();)
        }
    });
    each.collect()
}

/// The parameters that one piece of the user's code may use, each with its position.
pub struct Used<'a>(Vec<(usize, &'a Parameter)>);

impl<'a> Used<'a> {
    /// Those that `body` mentions and the patterns in `bound` do not hide. In a part, it sees only what the part lists.
    pub fn by(ast: &'a Ast, body: &Code, bound: &[&Code]) -> Self {
        let is_used = |name: &str| -> bool {
            name != "_" && body.mentions(name) && !bound.iter().any(|pattern| pattern.mentions(name))
        };
        let all: &[Parameter] = ast.header.as_ref().map_or(&[], |header| &header.parameters);
        let listed: &[Parameter] = ast.part_at(body.place()).map_or(all, |part| &part.parameters);
        let position = |own: &Parameter| -> Option<usize> { all.iter().position(|it| it.name.text == own.name.text) };
        Self(listed.iter().filter(|it| is_used(&it.name.text)).filter_map(|it| Some((position(it)?, it))).collect())
    }

    /// The start of a call's arguments. Each is lent, and a reference is lent again.
    pub fn arguments(&self) -> TokenStream {
        let args: Ident = local("args");
        let argument = |&(index, parameter): &(usize, &Parameter)| -> TokenStream {
            let index: Literal = number(index);
            if parameter.is_reference() { quote!(#args.#index,) } else { quote!(&mut #args.#index,) }
        };
        self.0.iter().map(argument).collect()
    }

    /// The start of the parameters of the function that is called.
    pub fn declarations(&self) -> TokenStream {
        let declaration = |&(index, parameter): &(usize, &Parameter)| -> TokenStream {
            if parameter.is_reference() {
                let name: Ident = identifier(&parameter.name);
                let ty: TokenStream = reborrowed(&parameter.ty);
                return quote!(#name: #ty,);
            }
            let home: Ident = home(index);
            let ty: TokenStream = held_type(parameter, &parameter.ty.stream());
            let has_bounds: bool = !parameter.is_mut && parameter.ty.0.iter().any(|token| token.is_mark('+'));
            if has_bounds { quote!(#home: &mut (#ty),) } else { quote!(#home: &mut #ty,) }
        };
        self.0.iter().map(declaration).collect()
    }

    /// The body of that function, which runs `code` for a value of the type `ty`.
    pub fn around(&self, code: &TokenStream, ty: &TokenStream) -> TokenStream {
        let mut before = TokenStream::new();
        let mut after = TokenStream::new();
        for &(index, parameter) in &self.0 {
            let name: Ident = identifier(&parameter.name);
            let home: Ident = home(index);
            // The code may only have a field of that name, so each is borrowed to count as used.
            if parameter.is_reference() {
                before.extend(quote!(let _ = &#name;));
            } else if parameter.is_mut {
                before.extend(quote!(let mut #name = __lr::present(#home.take()); let _ = &mut #name;));
                after.extend(quote!(*#home = __lr::Some(#name);));
            } else {
                before.extend(quote!(let #name = __Lent(#home).__get(); let _ = &#name;));
            }
        }
        if after.is_empty() {
            return quote!(#before #code);
        }
        // In a closure, a `return` or a `?` cannot skip what comes after.
        let result: Ident = local("result");
        quote!(#before let #result = __lr::call(|| -> #ty { #code }); #after #result)
    }
}

/// The variable for where the parameter with this position is kept.
fn home(index: usize) -> Ident {
    local(&format!("parameter{index}"))
}

/// A reference's type as an action has it. A `&'a mut` is lent for one call, or no later action could have it.
pub fn reborrowed(ty: &Code) -> TokenStream {
    match &*ty.0 {
        [and, tick, _, rest @ ..] if tick.is_mark('\'') && rest.first().is_some_and(|word| word.is_word("mut")) => {
            Code([and].into_iter().chain(rest).cloned().collect()).stream()
        }
        _ => ty.stream(),
    }
}

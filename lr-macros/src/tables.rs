//! The packed tables. Each is a static byte string, which is one token however large, and a constant view of that.

use crate::context::Context;
use crate::signature::Signature;
use lr_core::__private::Compiled;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

/// `__TABLES`, `__LEXER`, and the grammar's `Packed`.
pub fn items(context: &Context<'_>, compiled: &Compiled) -> TokenStream {
    let Signature { plain, grammar, .. } = &context.signature;
    let [tables, lexer, names, shapes]: [TokenStream; 4] = compiled.parts().map(once);
    let forking: TokenStream = if compiled.table.tables().has_forks() { quote!(Fork) } else { quote!(NoForks) };
    quote! {
        const __TABLES: &__lr::Tables<'static> = &__lr::Tables::read(#tables);
        const __LEXER: &__lr::LexerTables<'static> = &__lr::LexerTables::read(#lexer);
        const __SHAPES: &__lr::Shapes<'static> = &__lr::Shapes::read(#shapes);
        static __NAMES: __lr::Vocabulary<'static> = __lr::checked(__lr::Vocabulary::read(#names));
        impl<#plain> __lr::Packed for #grammar {
            type Forking = __lr::#forking;
            const TABLES: &'static __lr::Tables<'static> = __TABLES;
            const NAMES: __lr::Names<'static> = &__NAMES;
            const SHAPES: &'static __lr::Shapes<'static> = __SHAPES;
        }
    }
}

/// A reference to `bytes`. Those of a constant would be copied into each unit of code generation that reads them.
fn once(bytes: &[u8]) -> TokenStream {
    let (length, bytes) = (bytes.len(), Literal::byte_string(bytes));
    quote!({ static __BYTES: [__lr::u8; #length] = *#bytes; &__BYTES })
}

//! The parser of the loaded grammar. It has no actions, and so serves only for trees.

use super::{LexerConstants, Loaded, leak, tables};
use lr_core::__private::lexer::Lexer;
use lr_core::__private::{self as core, Packed, Source, lower};
use lr_runtime::__private::{
    Converting, Cursor, Forking, Grammar, NoForks, Shaped, Shapes, Stop, Strings, Tables, Text, Vocabulary, When,
    WithForks, parser, reduce_plain,
};
use lr_runtime::Tree;
use std::cell::Cell;
use std::convert::Infallible;

thread_local! {
    static CONSTANTS: Cell<Option<&'static TreeParser>> = const { Cell::new(None) };
}

/// What the macro would write for a grammar that reads text, less its actions.
pub struct TreeParser {
    lexer: &'static LexerConstants,
    packed: &'static Packed,
    tables: Tables<'static>,
    vocabulary: Vocabulary,
    insertable: &'static [u8],
    repairs: bool,
    pub shapes: Shapes,
}

impl TreeParser {
    /// The others were made of `source`.
    pub fn leak(
        source: &Source,
        lexer: &Lexer,
        packed: Packed,
        shapes: core::Shapes,
        vocabulary: lower::Vocabulary,
    ) -> &'static Self {
        let packed: &'static Packed = leak(packed);
        let lower::Vocabulary { terminals, count, order, error, rules, starts, insertable } = leak(vocabulary);
        leak(Self {
            lexer: LexerConstants::leak(lexer, &source.ast.tokens),
            packed,
            tables: tables::of_parser(packed),
            vocabulary: Vocabulary { terminals, count: *count, order, error: *error, rules, starts },
            insertable,
            repairs: !source.ast.no_repair,
            shapes: self::shapes(leak(shapes)),
        })
    }

    /// The tree of `input` from entry point number `entry`. Unless the grammar reads bytes, that must be UTF-8.
    pub fn tree<'input>(&'static self, entry: usize, input: &'input [u8]) -> Tree<'input, [u8]> {
        self.lexer.load();
        CONSTANTS.set(Some(self));
        let start: usize = self.packed.starts[entry].0 as usize;
        match self.tables.forks {
            Some(_) => parser::<Loaded<WithForks>, _, _, _, _>(start, drop, ()).tree(input),
            None => parser::<Loaded<NoForks>, _, _, _, _>(start, drop, ()).tree(input),
        }
    }
}

fn constants() -> &'static TreeParser {
    CONSTANTS.get().expect("a parser is loaded before it runs")
}

fn shapes(shapes: &'static core::Shapes) -> Shapes {
    let core::Shapes { names, roles, terminals, skips, entries, hooks, forms, first_runs, runs } = shapes;
    let [names, roles]: [Strings; 2] = [names, roles].map(|core::Strings { text, bounds }| Strings { text, bounds });
    Shapes { names, roles, terminals, skips, entries, hooks, forms, first_runs, runs }
}

impl<F> Shaped for Loaded<F> {
    const SHAPES: &'static Shapes = &Shapes::EMPTY;

    fn shapes() -> &'static Shapes {
        &constants().shapes
    }
}

impl<'input, F: Forking> Grammar<'input, Text<'input, [u8]>, Infallible, ()> for Loaded<F> {
    type Value = ();
    type SpanSlot = ();
    type Conversion = Converting;
    type Forking = F;

    fn tables() -> &'static Tables<'static> {
        &constants().tables
    }

    fn vocabulary() -> &'static Vocabulary {
        &constants().vocabulary
    }

    fn insertable() -> &'static [u8] {
        constants().insertable
    }

    fn repairs() -> bool {
        constants().repairs
    }

    fn shift(_: usize, _: Text<'input, [u8]>, (): &mut ()) -> Result<(), Infallible> {
        Ok(())
    }

    fn reduce(
        _: When,
        hook: usize,
        state: usize,
        stack: &mut Cursor<'_, (), ()>,
        (): &mut (),
    ) -> Result<usize, Stop<Infallible>> {
        reduce_plain(&constants().tables, hook, state, stack, || ())
    }
}

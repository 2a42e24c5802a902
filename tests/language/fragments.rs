//! Grammars that `macro_rules!` writes.

use crate::check;
use lr_macros::grammar;

macro_rules! fold {
    (
        $(#[$meta:meta])* $vis:vis $name:ident<$life:lifetime>($log:ident: $log_type:ty, $unit:ident: $unit_type:ty),
        #[$inline:meta] $rule:ident: $ty:ty, $digits:literal, $scale:expr,
        $($mark:literal ($a:ident, $b:pat) => $value:expr),*
    ) => {
        grammar! {
            $(#[$meta])* $vis grammar $name<$life>($log: $log_type, $unit: $unit_type);
            tokens { Num: $ty = text @ $digits => text.parse::<$ty>().unwrap() * $scale * $unit }
            precedence { $(left $mark;)* }
            pub $rule: $ty { $($a:$rule $mark ($b):$rule => { $log.push($mark); $value })* atom }
            #[$inline] atom: $ty { Num }
        }
    };
}

fold! {
    /// Sums and products.
    #[algorithm(lalr)]
    pub(crate) Seen<'a>(log: &mut Vec<&'a str>, unit: &'a i64),
    #[inline] expr: i64, r"[0-9]+", 1 + 1, "+" (a, b) => a + b, "*" (a, _) => a
}

fold! { Hidden<'b>(log: &'b mut Vec<&'static str>, unit: u8), #[inline] expr: u8, r"[0-9]", 1, "-" (a, b) => a - b }

#[test]
fn every_kind_of_fragment_is_read() {
    let mut log = Vec::new();
    assert_eq!(Seen::expr(&mut log, &10).parse("1+2*3").unwrap(), 60);
    assert_eq!(log, ["*", "+"]);
    check(|s| Hidden::expr(&mut Vec::new(), 1).parse(s), &[("9-2-3", "4")]);
}

/// A test that passes `$arguments` to a macro with this `$matcher`. Each `[code]` of that macro must have the value that it
/// has in plain Rust: as the action of a rule, token or skip, bare or beside a `return`, in `#[missing]`, and in a guard.
macro_rules! as_in_plain_rust {
    ($test:ident: $matcher:tt = $arguments:tt; $([$($code:tt)*])*) => {
        #[test]
        fn $test() {
            macro_rules! with_fragments {
                $matcher => {$({
                    fn plain() -> i64 {
                        ($($code)*)
                    }
                    grammar! {
                        grammar Text(skipped: &mut i64);
                        type Error = ();
                        tokens {
                            skip "_" => *skipped = $($code)*,
                            #[missing($($code)*)] Num: i64 = r"[0-9]" => $($code)*,
                        }
                        pub all: Vec<i64> { "(" value+ ")" }
                        value: i64 {
                            Num,
                            "a" => $($code)*,
                            "b" => { let value = $($code)*; value }
                            "c" => return Ok($($code)*),
                            "d" => { if false { return Err(()); } let value = $($code)*; value }
                        }
                        pub missing: i64 { "[" Num "]" }
                    }
                    grammar! {
                        grammar Tokens;
                        tokens for i64 { Same: i64 = n if n == $($code)* => $($code)*, Other = _ }
                        pub same: Option<i64> { n:Same => Some(n), Other => None }
                    }
                    let (code, mut skipped) = (stringify!($($code)*), 0);
                    assert_eq!(Text::all(&mut skipped).parse("(0abcd_)"), Ok(vec![plain(); 5]), "{code}");
                    assert_eq!(skipped, plain(), "{code}");
                    assert_eq!(Text::missing(&mut 0).recover("[]").value, Some(plain()), "{code}");
                    assert_eq!(Tokens::same().parse([plain()]), Ok(Some(plain())), "{code}");
                    assert_eq!(Tokens::same().parse([plain() + 1]), Ok(None), "{code}");
                })*};
            }
            with_fragments! $arguments;
        }
    };
}

struct Pair {
    left: i64,
    right: fn() -> i64,
}

const PAIR: Pair = Pair { left: 1, right: || 2 };

impl Pair {
    fn right(&self) -> i64 {
        -self.left
    }
}

fn constant<const N: i64>() -> i64 {
    N
}

as_in_plain_rust! {
    an_expression_stays_one_operand:
    ($sum:expr, $shifts:expr, $range:expr, $choice:expr, $block:expr, $field:expr, $closure:expr, $cast:expr, $borrow:expr)
        = (1 + 2, 8 >> 1 << 1, 1..4, if PAIR.left > 0 { 1 } else { 2 }, { PAIR.left }, PAIR.right, |x: i64| x + 1, 3u8 as i64, &5i64);
    [$sum * 10] [-$sum] [$shifts * 10] [$range.sum::<i64>()] [$choice - 10] [$block - 10] [$field() * 10 + PAIR.right()]
    [$closure(1) * 10] [$cast.pow(2)] [$borrow.pow(2)]
}

as_in_plain_rust! {
    a_literal_keeps_its_sign: ($minus:literal, $plus:literal) = (-3i64, 3i64);
    [$minus.pow(2)] [$plus.pow(2)] [1 - $minus] [constant::<$minus>()]
    [0 + if let $minus..=$plus = PAIR.left { 1 } else { 0 }]
}

as_in_plain_rust! {
    a_pattern_stays_one_pattern: ($or:pat, $range:pat) = (1 | 2, 0..=5);
    [0 + if let n @ $or = PAIR.left + 1 { n } else { 0 }] [0 + if let &$range = &PAIR.left { 1 } else { 0 }]
}

as_in_plain_rust! {
    a_type_stays_one_type: ($number:ty, $object:ty, $list:ty) = (u8, dyn Send + Sync, Vec<i64>);
    [size_of::<&$object>() as i64] [<$list>::from([4])[0]] [0 + if 300i64 as $number < 50 { 1 } else { 0 }]
}

as_in_plain_rust! {
    token_trees_have_no_grouping: ($left:tt $operator:tt $right:tt) = (1 + (2 + 3));
    [$left $operator $right * 10]
}

macro_rules! everywhere_else {
    ($object:ty, $or:pat, $pair:pat, $both:pat, $condition:expr, $scanner:expr, $length:expr, $low:literal, $option:meta) => {
        grammar! {
            grammar Text<T: Into<Box<$object>> + Copy>(shown: &$object, item: T) where &'static $object: Copy;
            type Error = &'static $object;
            tokens {
                #[priority($low)] Any = r"[a-z]",
                #[scan($scanner)] Two: usize = $both @ r"x" => 2,
            }
            pub all: (String, Option<&'static $object>, [u8; $length * 2]) {
                #[cfg($option,)] $pair:pair array:array<Two> => (format!("{shown}{}", item.into()), None, array.1),
                Any => return Err(&"any"),
            }
            pair: Pair { "(" => PAIR }
            array<X>: (X, [u8; $length * 2]) { x:X => (x, [0; 6]) }
        }
        grammar! {
            grammar Tokens;
            tokens for i64 { Small: i64 = n @ $or => n, Never = _ if $condition && false, Other = _ }
            pub value: i64 { Small, Never => -1, Other => 0 }
        }
    };
}

#[derive(Clone, Copy)]
struct Item;

impl From<Item> for Box<dyn std::fmt::Display + Send> {
    fn from(_: Item) -> Self {
        Box::new('!')
    }
}

#[test]
fn fragments_keep_their_grouping_in_types_patterns_and_attributes() {
    everywhere_else!(
        dyn std::fmt::Display + Send,
        1 | 2,
        Pair { .. },
        (_, _),
        PAIR.left > 0 || PAIR.left < -1,
        |_, _| Some(1),
        1 + 2,
        -1,
        all()
    );
    let (text, _, array) = Text::all(&'?', Item).parse("(xy").ok().unwrap();
    assert_eq!((&*text, array.len()), ("?!", 6));
    assert_eq!([1, 2, 3].map(|n| Tokens::value().parse([n]).unwrap()), [1, 2, 0]);
}

use lr_macros::grammar;

grammar! { grammar Marker; pub all: usize { "a" at:@L "b" => at } }

grammar! { grammar Misspelled; pub all: usize { "a" next_star "b" } }

grammar! { grammar WithArgument; pub all: usize { last_end<"a"> } }

grammar! { #[positions(outside)] grammar Outside; pub all { "a" } }

grammar! { #[lookahead] grammar Bare; pub all { "a" } }

fn main() {}

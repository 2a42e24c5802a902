use lr_macros::grammar;

grammar! { grammar Unknown; tokens { #[until(r"\k<tga>")] A = r"<(?<tag>\w+)>" } pub all { A } }

grammar! { grammar Uncaptured; tokens { #[enter(Doc)] "<", mode Doc { #[leave] B = r"\k<tag>" } } pub all { "<" B } }

grammar! { grammar InMain; tokens { A = r"(?<q>['`])a\k<q>" } pub all { A } }

grammar! { grammar Uncertain; tokens { #[until(r"\k<tag>")] A = r"<(?<tag>[a-z]+)[a-z0-9]:" } pub all { A } }

grammar! { grammar Optional; tokens { #[until(r"\k<q>")] A = r"<(?<q>')?" } pub all { A } }

grammar! { grammar Repeated; tokens { #[until(r"\k<q>+")] A = r"(?<q>')", #[until(r"(?i)\k<q>")] B = r"(?<q>x)" } pub all { A B } }

grammar! { grammar Many; tokens { #[until(r"\k<a>\k<b>\k<c>\k<d>")] A = r"(?<a>a)(?<b>b)(?<c>c)(?<d>d)" } pub all { A } }

grammar! { grammar Spelling; tokens { #[until(r"\k{q}")] A = r"a", #[until(r"\1")] B = r"(b)" } pub all { A B } }

grammar! { grammar Empty; tokens { #[until("")] A = "a", #[until(r"x*")] B = "b", #[nested] C = "c" } pub all { A B C } }

grammar! { grammar Nested; tokens { #[nested(r"\k<n>]")] A = r"\[(?<n>=*)", #[until("x")] #[nested("y")] B = "b" } pub all { A B } }

grammar! { grammar Bare; tokens { #[until("'")] "'" } pub all { "'" } }

grammar! { grammar Caret; tokens { A = r"^#+", #[until(r"(?m)^END")] B = "b" } pub all { A B } }

grammar! { grammar Bases; tokens { #[enter(A)] "a", mode A: B {} mode B: A {} mode C: Mian {} } pub all { "a" } }

grammar! { grammar Switch; tokens { #[leave] #[enter(Main)] "a", #[switch(Main)] #[leave] "b", #[switch(Nope)] "c" } pub all { "a" "b" "c" } }

fn main() {}

use lr_macros::grammar;

grammar! { grammar Plain; tokens { Word = r"[a-z]+" } pub length: usize { word:Word => word.len() } }

grammar! { grammar Typed; tokens { Quoted: &'input str = text @ r"'[a-z]*'" => &text[1..] } pub one: &'input str { Quoted } }

grammar! {
    grammar Kept(notes: &mut Vec<&'input str>);
    tokens { skip Note = text @ r"#.*" => notes.push(text) }
    pub one { "a" }
}

fn main() {
    let _ = Plain::length().stream();
    let _ = Typed::one().stream_in(&mut [0; 8]);
    let _ = Kept::one(&mut Vec::new()).stream();
}

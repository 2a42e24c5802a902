// Past twenty causes, the rest are counted.

use lr_macros::grammar;

grammar! {
    grammar Many;
    pub letter {
        "a", "a",
        "b", "b",
        "c", "c",
        "d", "d",
        "e", "e",
        "f", "f",
        "g", "g",
        "h", "h",
        "i", "i",
        "j", "j",
        "k", "k",
        "l", "l",
        "m", "m",
        "n", "n",
        "o", "o",
        "p", "p",
        "q", "q",
        "r", "r",
        "s", "s",
        "t", "t",
        "u", "u",
        "v", "v",
    }
}

fn main() {}

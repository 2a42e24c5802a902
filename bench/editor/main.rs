//! Times rust-analyzer from a keystroke in an action to its completions, in a small grammar and a large one.
//! See docs/editor.md.

#[path = "../../tests/editor/server.rs"]
mod server;

use server::Server;
use std::path::Path;
use std::time::Instant;

const KEYSTROKES: usize = 21;

/// A name, a file, an action in it, and a variable that the action sees. The first is what the others are compared with.
const PLACES: [(&str, &str, &str, &str); 4] = [
    ("calculator", "examples/calc.rs", "fits(a.checked_add(b))?", "a"),
    ("Python, a statement", "examples/python/grammar/statements.rs", "tree.list(first)", "tree"),
    (
        "Python, a pattern",
        "examples/python/grammar/patterns.rs",
        "tree.node(span, PatternKind::Or(all.finish()))",
        "tree",
    ),
    ("Python, a list", "examples/python/grammar/lists.rs", "tree.push(tree.list(first), next)", "tree"),
];

fn main() {
    let root: &Path = Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2).expect("this crate is two folders down");
    let mut server = Server::start(root, serde_json::json!({ "checkOnSave": false }));
    println!("| Completing | In | ms | Ratio |\n|---|---|--:|--:|");
    for (what, is_method) in [("a name", false), ("a method", true)] {
        let mut times: [Vec<f64>; PLACES.len()] = Default::default();
        // The places take turns, so that all meet the same noise.
        for round in 0..KEYSTROKES {
            for ((_, file, action, variable), times) in PLACES.iter().zip(&mut times) {
                let start: String = if is_method { format!("{variable}.x{round}") } else { format!("x{round}") };
                server.complete(&root.join(file), action, &format!("{start}$"));
                let clock = Instant::now();
                let words: Vec<String> = server.complete(&root.join(file), action, &format!("{start}y$"));
                times.push(clock.elapsed().as_secs_f64() * 1e3);
                assert!(words.iter().any(|word| word == if is_method { "into" } else { variable }), "{words:?}");
            }
        }
        let medians: [f64; PLACES.len()] = times.map(|mut times| {
            times.sort_by(f64::total_cmp);
            times[KEYSTROKES / 2]
        });
        for ((name, ..), median) in PLACES.iter().zip(medians) {
            println!("| {what} | {name} | {median:.0} | {:.1} |", median / medians[0]);
        }
    }
}

// A reduction must not be finished with the proof of another: its value would never be written, and yet be dropped.

use lr_runtime::__private::{Stack, State};

fn main() {
    let mut stack = Stack::<String, (), 4>::new(4);
    let other = Box::leak(Box::new(Box::leak(Box::new(Stack::<String, (), 4>::new(4))).open()));
    let _ = stack.open().reduce_empty(State(0)).ok().unwrap().run::<()>(|_, _| {
        Ok(other.reduce_empty(State(0)).ok().unwrap().abandon().finish(String::new()))
    });
}

//! `--state`, which cuts a long listing down to the states of interest.

use crate::outcome::Failure;
use lr_core::__private::StateId;

/// Which states to show.
#[derive(Debug, clap::Args)]
pub struct StateArgs {
    /// Show only these states, such as `0,4,7`
    #[arg(long, value_name = "N", value_delimiter = ',')]
    state: Vec<usize>,
}

impl StateArgs {
    /// Those asked for, or else all `count` of them, rising.
    pub fn choose(&self, count: usize) -> Result<Vec<StateId>, Failure> {
        if let Some(state) = self.state.iter().find(|&&state| state >= count) {
            return Err(Failure::Message(format!("there is no state {state}: the states are 0 to {}", count - 1)));
        }
        Ok((0..count).filter(|state| self.state.is_empty() || self.state.contains(state)).map(StateId::new).collect())
    }
}

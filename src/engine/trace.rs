//! How the e-graph grew during a check, as plain data.

use std::borrow::Cow;

/// The state after one iteration of saturation, or one stage of another strategy.
#[derive(Clone, Debug, Default, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Iteration {
    /// The name of the stage.
    pub stage: &'static str,
    /// The e-nodes.
    pub nodes: usize,
    /// The e-classes.
    pub classes: usize,
    /// How often each rule was applied, if at all.
    pub applied: Vec<(Cow<'static, str>, u64)>,
}

/// The iterations of one check, in order.
pub type Trace = Vec<Iteration>;

//! How the e-graph grew during a check, as plain data.

use std::borrow::Cow;

/// The state after insertion, one iteration of `ac` or `unrolled`, or one stage of another strategy.
#[derive(Clone, Debug, Default, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Iteration {
    /// The name of the stage.
    pub stage: &'static str,
    /// The e-nodes.
    pub nodes: usize,
    /// The e-classes.
    pub classes: usize,
    /// The unions that joined two classes, by the rule that each is an instance of, or else
    /// under `congruence`. Insertion makes none, and counts the gates that each rule changed.
    pub applied: Vec<(Cow<'static, str>, u64)>,
}

/// The iterations of one check, in order.
pub type Trace = Vec<Iteration>;

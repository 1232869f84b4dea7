//! Unfolding nodes that refer to each other by name, as in Galileo and JSON.

use super::{Content, DocumentBuilder, Role};
use crate::format::error::{ReadError, ReadErrorKind};

/// A few lines can unfold exponentially, so the limits on what sharing may add
/// are lower than those on what a file may spell out.
const MAX_COPIED: Size = Size {
    nodes: 5_000_000,
    bytes: 256 << 20,
};

/// A node that others may refer to any number of times.
#[derive(Debug)]
pub(in crate::format) struct Definition {
    pub(in crate::format) content: Content,
    /// Indices of other definitions.
    pub(in crate::format) children: Vec<(Role, usize)>,
    pub(in crate::format) offset: usize,
}

#[derive(Debug)]
pub(in crate::format) enum GraphError {
    /// This definition lies beneath itself.
    Cycle(usize),
    TooLarge(ReadError),
}

#[derive(Clone, Copy, Default)]
struct Size {
    nodes: usize,
    bytes: usize,
}

impl Size {
    fn of(definition: &Definition) -> Self {
        let (nodes, bytes) = (1, definition.content.text_bytes());
        Self { nodes, bytes }
    }

    fn plus(self, other: Self) -> Self {
        Self {
            nodes: self.nodes.saturating_add(other.nodes),
            bytes: self.bytes.saturating_add(other.bytes),
        }
    }
}

#[derive(Clone, Copy)]
enum Visit {
    NotYet,
    Begun,
    Done(Size),
}

/// The tree beneath `top`, with a copy for each use of a definition, and the
/// definitions that it does not use.
pub(in crate::format) fn unfold(
    definitions: &[Definition],
    top: usize,
    max_nodes: usize,
) -> Result<(DocumentBuilder, Vec<usize>), GraphError> {
    let mut visits = vec![Visit::NotYet; definitions.len()];
    let size = measure(definitions, top, &mut visits)?;
    let is_unused = |&at: &usize| matches!(visits[at], Visit::NotYet);
    let unused: Vec<usize> = (0..definitions.len()).filter(is_unused).collect();
    for &start in &unused {
        measure(definitions, start, &mut visits)?;
    }
    let allowed = definitions
        .iter()
        .map(Size::of)
        .fold(MAX_COPIED, Size::plus);
    if size.nodes > allowed.nodes || size.bytes > allowed.bytes {
        let (nodes, mebibytes) = (MAX_COPIED.nodes, MAX_COPIED.bytes >> 20);
        let message = format_args!(
            "shared nodes unfold into too large a tree: the limit on copies is {nodes} nodes \
             and {mebibytes} MiB"
        );
        return Err(GraphError::TooLarge(ReadError::new(
            ReadErrorKind::TooLarge,
            message,
        )));
    }
    if size.nodes > max_nodes {
        return Err(GraphError::TooLarge(ReadError::too_many_nodes(max_nodes)));
    }

    let mut builder = DocumentBuilder::default();
    // `None` stands for the end of a node.
    let mut pending = vec![Some((Role::Child, top))];
    while let Some(next) = pending.pop() {
        if let Some((role, at)) = next {
            builder.open(role, definitions[at].content.clone());
            pending.push(None);
            pending.extend(definitions[at].children.iter().rev().copied().map(Some));
        } else {
            builder.close();
        }
    }
    Ok((builder, unused))
}

/// The size that `start` would unfold to, visiting each definition once.
fn measure(
    definitions: &[Definition],
    start: usize,
    visits: &mut [Visit],
) -> Result<Size, GraphError> {
    let mut path = Vec::new();
    // The frame above `start` has no definition, and only sums it up.
    let entry = [(Role::Child, start)];
    let (mut children, mut size) = (entry.iter(), Size::default());
    loop {
        let Some(&(_, child)) = children.next() else {
            let Some((finished, rest, outer)) = path.pop() else {
                return Ok(size);
            };
            visits[finished] = Visit::Done(size);
            (children, size) = (rest, size.plus(outer));
            continue;
        };
        match visits[child] {
            Visit::Done(known) => size = size.plus(known),
            Visit::Begun => return Err(GraphError::Cycle(child)),
            Visit::NotYet => {
                visits[child] = Visit::Begun;
                path.push((child, children, size));
                (children, size) = (
                    definitions[child].children.iter(),
                    Size::of(&definitions[child]),
                );
            }
        }
    }
}

//! The children of an e-node, stored so that egg's copies are cheap.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::{Deref, DerefMut};
use std::sync::Arc;

use egg::Id;

/// As many as fit in the room of a slice pointer and its tag.
const FEW: usize = 5;

/// A slice of classes. egg keeps three copies of each node, so a few children
/// lie in the node itself, and more are shared between the copies.
#[derive(Clone, PartialEq, Eq)]
pub struct Children(Storage);

/// A slice has one representation, which lets equality be derived.
#[derive(Clone, PartialEq, Eq)]
enum Storage {
    /// The length, and the children padded with zeros.
    Few(Length, [Id; FEW]),
    Many(Arc<[Id]>),
}

/// A length of up to [`FEW`]. It fills a word and leaves room in it for the tag, so that
/// egg's copies of a node move whole words.
#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(u32)]
enum Length {
    Zero,
    One,
    Two,
    Three,
    Four,
    Five,
}

impl Length {
    const ALL: [Self; FEW + 1] = [
        Self::Zero,
        Self::One,
        Self::Two,
        Self::Three,
        Self::Four,
        Self::Five,
    ];
}

impl From<&[Id]> for Children {
    #[inline]
    fn from(ids: &[Id]) -> Self {
        if ids.len() > FEW {
            return Self(Storage::Many(ids.into()));
        }
        let padded = std::array::from_fn(|place| ids.get(place).copied().unwrap_or_default());
        Self(Storage::Few(Length::ALL[ids.len()], padded))
    }
}

impl Deref for Children {
    type Target = [Id];

    #[inline]
    fn deref(&self) -> &[Id] {
        match &self.0 {
            Storage::Few(length, ids) => &ids[..*length as usize],
            Storage::Many(ids) => ids,
        }
    }
}

impl DerefMut for Children {
    fn deref_mut(&mut self) -> &mut [Id] {
        match &mut self.0 {
            Storage::Few(length, ids) => &mut ids[..*length as usize],
            Storage::Many(ids) => Arc::make_mut(ids),
        }
    }
}

/// As slices: e-matching finds the nodes that begin alike by binary search.
impl Ord for Children {
    fn cmp(&self, other: &Self) -> Ordering {
        self[..].cmp(other)
    }
}

impl PartialOrd for Children {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// A hasher takes a word at a time, so ids go in pairs.
impl Hash for Children {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        let word = |id: &Id| usize::from(*id) as u64;
        match &self.0 {
            Storage::Few(length, [a, b, c, d, e]) => {
                state.write_u64(word(a) << 32 | word(b));
                state.write_u64(word(c) << 32 | word(d));
                state.write_u64(word(e) << 32 | *length as u64);
            }
            Storage::Many(ids) => {
                for pair in ids.chunks(2) {
                    state.write_u64(pair.iter().fold(0, |bits, id| bits << 32 | word(id)));
                }
            }
        }
    }
}

impl fmt::Debug for Children {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self[..].fmt(f)
    }
}

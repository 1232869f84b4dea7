//! Basic actions, the rule that says when two labels name the same one, and
//! the table that interns them.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::num::NonZeroU32;
use std::ops::Range;

use hashbrown::HashTable;
use rustc_hash::FxHasher;
use symbol_table::GlobalSymbol;
use unicode_normalization::UnicodeNormalization;

/// Whose action it is. Only attack-defence trees have an opponent.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Player {
    /// The owner of the top node, usually the attacker.
    #[default]
    Proponent,
    /// The other player. In an attack, such an action must be *absent*.
    Opponent,
}

impl Player {
    /// The player who counters this one.
    #[must_use]
    pub fn other(self) -> Self {
        match self {
            Self::Proponent => Self::Opponent,
            Self::Opponent => Self::Proponent,
        }
    }
}

/// A basic action. The two players' actions differ even under one label.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Action<'a> {
    /// Whose action it is.
    pub player: Player,
    /// Its label. In a tree, labels are trimmed, single-spaced and in NFC.
    pub label: &'a str,
}

impl<'a> From<&'a str> for Action<'a> {
    fn from(label: &'a str) -> Self {
        let player = Player::Proponent;
        Self { player, label }
    }
}

/// Numbers the distinct actions of one tree or e-graph, from zero.
///
/// In an e-graph that is shown to your own code, an id also carries the action's
/// name, so that egg can print and parse a [`Node`](crate::saturation::Node) by itself.
/// Two such ids are equal if their names are.
#[derive(Clone, Copy)]
pub struct ActionId {
    index: u32,
    /// An interned symbol, or [`Self::UNNAMED`]. An `Option` would make every node larger.
    name: NonZeroU32,
}

impl ActionId {
    const UNNAMED: NonZeroU32 = NonZeroU32::MAX;
    /// The index of an action that egg parsed, with no table at hand.
    pub(crate) const UNNUMBERED: Self = Self::nth(u32::MAX);

    /// The id at `place` of a table that the caller keeps.
    pub(crate) const fn nth(place: u32) -> Self {
        Self {
            index: place,
            name: Self::UNNAMED,
        }
    }

    /// The id as an index into a table with one entry an action.
    pub fn index(self) -> usize {
        self.index as usize
    }

    pub(crate) fn name(self) -> Option<GlobalSymbol> {
        (self.name != Self::UNNAMED).then(|| self.name.into())
    }

    pub(crate) fn with_name(self, name: GlobalSymbol) -> Self {
        let name = name.into();
        Self { name, ..self }
    }

    pub(crate) fn without_name(self) -> Self {
        Self::nth(self.index)
    }

    /// What ids are compared by: the name if there is one, and else the index.
    #[inline]
    fn identity(self) -> u64 {
        match self.name {
            Self::UNNAMED => self.index.into(),
            name => u64::from(name.get()) << 32,
        }
    }
}

impl PartialEq for ActionId {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.identity() == other.identity()
    }
}

impl Eq for ActionId {}

impl Ord for ActionId {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        self.identity().cmp(&other.identity())
    }
}

impl PartialOrd for ActionId {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Hash for ActionId {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.identity());
    }
}

impl fmt::Debug for ActionId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("ActionId").field(&self.index).finish()
    }
}

/// Applies the label rule: trim, collapse white space, compose to NFC.
pub(crate) fn normalise_label(label: &str) -> Cow<'_, str> {
    let mut previous = b' ';
    let is_clean_ascii = label.bytes().all(|byte| {
        let is_single_space = byte == b' ' && previous != b' ';
        previous = byte;
        byte.is_ascii_graphic() || is_single_space
    });
    if is_clean_ascii && previous != b' ' {
        return Cow::Borrowed(label);
    }
    let words: Vec<&str> = label.split_whitespace().collect();
    Cow::Owned(words.join(" ").nfc().collect())
}

/// Interns actions under dense ids, with all labels in one buffer.
#[derive(Clone, Debug, Default)]
pub(crate) struct ActionTable {
    labels: String,
    /// Where each label ends in `labels`, and whose action it names.
    entries: Vec<(usize, Player)>,
    /// Each action's number, with half of its hash so that growing never reads the labels again.
    index: HashTable<(u32, u32)>,
}

impl ActionTable {
    pub(crate) fn with_capacity(actions: usize) -> Self {
        Self {
            labels: String::with_capacity(4 * actions),
            entries: Vec::with_capacity(actions),
            index: HashTable::with_capacity(actions),
        }
    }

    /// Forgets every action, and keeps the room.
    pub(crate) fn clear(&mut self) {
        self.labels.clear();
        self.entries.clear();
        self.index.clear();
    }

    pub(crate) fn len(&self) -> usize {
        self.entries.len()
    }

    #[inline]
    pub(crate) fn get(&self, id: ActionId) -> Action<'_> {
        let (span, player) = self.entry(id);
        let label = &self.labels[span];
        Action { player, label }
    }

    pub(crate) fn iter(&self) -> impl ExactSizeIterator<Item = Action<'_>> {
        self.ids().map(|id| self.get(id))
    }

    pub(crate) fn find(&self, action: Action<'_>) -> Option<ActionId> {
        self.find_hashed(action, short_hash(action))
    }

    /// The label must already follow the label rule.
    #[inline]
    pub(crate) fn intern(&mut self, action: Action<'_>) -> ActionId {
        let hash = short_hash(action);
        self.find_hashed(action, hash).unwrap_or_else(|| {
            let id = ActionId::nth(self.len() as u32);
            self.labels.push_str(action.label);
            self.entries.push((self.labels.len(), action.player));
            self.index
                .insert_unique(widen(hash), (id.index, hash), |entry| widen(entry.1));
            id
        })
    }

    /// For each action of `other`, its id here if it has one.
    pub(crate) fn find_all(&self, other: &Self) -> Vec<Option<ActionId>> {
        // Walking one index reads the other nearly in order. Looking the labels up
        // one by one would miss the cache for each.
        let mut ids = vec![None; other.len()];
        for &(theirs, hash) in &other.index {
            let alike = self.index.find(widen(hash), |entry| entry.1 == hash);
            ids[theirs as usize] = alike.map(|entry| ActionId::nth(entry.0));
        }
        for (id, action) in ids.iter_mut().zip(other.iter()) {
            if id.is_some_and(|alike| !self.names(alike, action)) {
                *id = self.find(action);
            }
        }
        ids
    }

    pub(crate) fn ids(&self) -> impl ExactSizeIterator<Item = ActionId> + use<> {
        (0..self.len() as u32).map(ActionId::nth)
    }

    #[inline]
    fn find_hashed(&self, action: Action<'_>, hash: u32) -> Option<ActionId> {
        let is_it =
            |&(number, its_hash): &_| its_hash == hash && self.names(ActionId::nth(number), action);
        let found = self.index.find(widen(hash), is_it);
        found.map(|entry| ActionId::nth(entry.0))
    }

    /// As comparing with [`get`](Self::get), without finding character boundaries.
    #[inline]
    fn names(&self, id: ActionId, action: Action<'_>) -> bool {
        let (span, player) = self.entry(id);
        let (ours, theirs) = (&self.labels.as_bytes()[span], action.label.as_bytes());
        // For a few bytes, calling `memcmp` costs more than comparing them.
        let is_same_text = match ours.len() {
            ..4 => ours.len() == theirs.len() && ours.iter().zip(theirs).all(|(a, b)| a == b),
            _ => ours == theirs,
        };
        player == action.player && is_same_text
    }

    #[inline]
    fn entry(&self, id: ActionId) -> (Range<usize>, Player) {
        let before = id.index().checked_sub(1);
        let start = before.map_or(0, |before| self.entries[before].0);
        let (end, player) = self.entries[id.index()];
        (start..end, player)
    }
}

impl PartialEq for ActionTable {
    fn eq(&self, other: &Self) -> bool {
        self.entries == other.entries && self.labels == other.labels
    }
}

impl Eq for ActionTable {}

#[inline]
fn short_hash(action: Action<'_>) -> u32 {
    // The two players seldom share a label, so the label alone will do.
    let mut hasher = FxHasher::default();
    hasher.write(action.label.as_bytes());
    hasher.finish() as u32
}

/// A hash table reads both the lowest and the highest bits of a hash.
pub(crate) fn widen(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_makes_no_node_larger() {
        assert_eq!(size_of::<crate::Op>(), 2 * size_of::<u32>());
    }

    #[test]
    fn labels_are_trimmed_collapsed_and_composed() {
        assert_eq!(normalise_label("pick lock"), "pick lock");
        assert_eq!(normalise_label("pick lock "), "pick lock");
        assert_eq!(normalise_label(" pick \n\u{a0}lock"), "pick lock");
        assert_eq!(normalise_label("cafe\u{301}"), "caf\u{e9}");
        assert_eq!(normalise_label(" \t"), "");
    }

    #[test]
    fn finding_all_agrees_with_finding_each() {
        // So many labels have some short hashes in common.
        let table = |numbers: Range<u64>| {
            let mut table = ActionTable::default();
            for number in numbers {
                let label = number.wrapping_mul(0x9e37_79b9_7f4a_7c15).to_string();
                table.intern(label.as_str().into());
            }
            table
        };
        let (ours, theirs) = (table(0..300_000), table(100_000..400_000));
        let each = Vec::from_iter(theirs.iter().map(|action| ours.find(action)));
        assert_eq!(each.iter().flatten().count(), 200_000);
        assert!(ours.find_all(&theirs) == each);
    }

    #[test]
    fn players_do_not_share_actions() {
        let mut table = ActionTable::default();
        let ours = Action::from("guard");
        let theirs = Action {
            player: Player::Opponent,
            ..ours
        };
        let ids = [ours, theirs, ours].map(|action| table.intern(action));
        assert_ne!(ids[0], ids[1]);
        assert_eq!(ids[0], ids[2]);
        assert_eq!(table.get(ids[1]), theirs);
    }
}

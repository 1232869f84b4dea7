//! Which classes of the agenda wait for which.

use egg::Id;

/// The classes that wait, in a list for each class that they wait for.
#[derive(Default)]
pub(super) struct Waiting {
    /// By the class waited for, the place in `links` of the latest to wait. A class beyond
    /// the end has none.
    latest: Vec<Option<u32>>,
    links: Vec<Link>,
    /// How many links have yet to be released.
    count: usize,
}

#[derive(Clone, Copy)]
struct Link {
    class: Id,
    awaited: Id,
    /// The place of the class that began to wait for the same before it.
    earlier: Option<u32>,
}

impl Waiting {
    pub(super) fn is_empty(&self) -> bool {
        self.count == 0
    }

    pub(super) fn push(&mut self, class: Id, awaited: Id) {
        if self.is_empty() {
            self.links.clear();
        }
        let place = usize::from(awaited);
        self.latest.resize(self.latest.len().max(place + 1), None);
        let earlier = self.latest[place].replace(self.links.len() as u32);
        self.links.push(Link {
            class,
            awaited,
            earlier,
        });
        self.count += 1;
    }

    /// Moves the classes that wait for `awaited` to `queue`.
    pub(super) fn release(&mut self, awaited: Id, queue: &mut Vec<Id>) {
        let mut next = self
            .latest
            .get_mut(usize::from(awaited))
            .and_then(Option::take);
        while let Some(place) = next {
            let link = self.links[place as usize];
            queue.push(link.class);
            (next, self.count) = (link.earlier, self.count - 1);
        }
    }

    pub(super) fn release_all(&mut self, queue: &mut Vec<Id>) {
        for place in 0..self.links.len() {
            self.release(self.links[place].awaited, queue);
        }
    }
}

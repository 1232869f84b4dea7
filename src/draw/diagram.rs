//! A document with a box for each node, placed on the page.

use super::layout::{Block, Layout};
use super::svg::Point;
use super::text::Wrapped;
use crate::format::{Document, Node};

/// A tree that grows down may be this wide before it is better turned.
const SCREEN_WIDTH: f64 = 1500.0;
const PADDING: Point = Point { x: 10.0, y: 7.0 };

/// Which way a tree grows from its top node.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Direction {
    /// Down, unless that is too wide for a screen and to the right is narrower.
    #[default]
    Auto,
    /// Down, with children in order from left to right.
    Down,
    /// To the right, with children in order from top to bottom.
    Right,
}

#[derive(Debug)]
pub(super) struct Shape<'a> {
    pub(super) node: Node<'a>,
    /// Its label, or for a gate without one the gate's name.
    pub(super) text: Wrapped,
    pub(super) size: Point,
}

#[derive(Debug)]
pub(super) struct Diagram<'a> {
    /// By [`Node::index`].
    pub(super) shapes: Vec<Shape<'a>>,
    pub(super) grows_down: bool,
    layout: Layout,
}

impl<'a> Diagram<'a> {
    pub(super) fn new(document: &'a Document, direction: Direction) -> Self {
        let first = Self::growing(document, direction != Direction::Right);
        if direction == Direction::Auto && first.size().x > SCREEN_WIDTH {
            let turned = Self::growing(document, false);
            if turned.size().x < first.size().x {
                return turned;
            }
        }
        first
    }

    fn growing(document: &'a Document, grows_down: bool) -> Self {
        // Side by side, boxes should be narrow; one above the other, flat.
        let label_width = if grows_down { 110.0 } else { 150.0 };
        let shape = |node: Node<'a>| {
            let name = node
                .gate()
                .filter(|_| node.label().is_empty())
                .map(|gate| gate.name());
            let text = Wrapped::new(name.unwrap_or(node.label()), label_width);
            let width = (text.width.max(20.0) + 2.0 * PADDING.x).ceil();
            let size = Point::new(width, text.height() + 2.0 * PADDING.y);
            Shape { node, text, size }
        };
        let shapes: Vec<Shape<'a>> = document.nodes().map(shape).collect();
        let block = |shape: &Shape<'_>| {
            let Point { x, y } = shape.size;
            let (along, across) = if grows_down { (y, x) } else { (x, y) };
            // Countermeasures come last, so that no arc crosses their lines.
            let children = shape.node.children().chain(shape.node.countermeasures());
            Block {
                along,
                across,
                children: children.map(Node::index).collect(),
            }
        };
        let layout = Layout::new(&Vec::from_iter(shapes.iter().map(block)));
        Self {
            shapes,
            grows_down,
            layout,
        }
    }

    fn point(&self, along: f64, across: f64) -> Point {
        if self.grows_down {
            Point::new(across, along)
        } else {
            Point::new(along, across)
        }
    }

    pub(super) fn size(&self) -> Point {
        self.point(self.layout.along, self.layout.across)
    }

    /// Where the line from the parent meets the box.
    pub(super) fn entry(&self, node: Node<'_>) -> Point {
        let place = self.layout.places[node.index()];
        self.point(place.start, place.centre)
    }

    pub(super) fn centre(&self, node: Node<'_>) -> Point {
        let (place, size) = (
            self.layout.places[node.index()],
            self.shapes[node.index()].size,
        );
        let length = if self.grows_down { size.y } else { size.x };
        self.point(place.start + length / 2.0, place.centre)
    }

    /// Where the lines to the children part.
    pub(super) fn fork(&self, node: Node<'_>) -> Point {
        let place = self.layout.places[node.index()];
        self.point(place.level_end, place.centre)
    }
}

//! Reading pictures back with an XML parser, and checking their geometry.

use std::collections::BTreeMap;

use quick_xml::Reader;
use quick_xml::escape::unescape;
use quick_xml::events::Event;

#[derive(Clone, Debug)]
pub struct Element {
    pub name: String,
    pub attributes: BTreeMap<String, String>,
    /// The content of a `text`.
    pub text: String,
}

impl Element {
    pub fn get(&self, attribute: &str) -> &str {
        self.attributes.get(attribute).map_or("", String::as_str)
    }

    pub fn has_class(&self, class: &str) -> bool {
        self.get("class").split(' ').any(|it| it == class)
    }

    pub fn number(&self, attribute: &str) -> f64 {
        self.get(attribute).parse().unwrap()
    }

    /// The coordinate pairs of a path.
    pub fn points(&self) -> Vec<(f64, f64)> {
        let pairs = self
            .get("d")
            .split(' ')
            .filter_map(|pair| pair.trim_matches(char::is_alphabetic).split_once(','));
        pairs
            .map(|(x, y)| (x.parse().unwrap(), y.parse().unwrap()))
            .collect()
    }
}

/// The elements of a well-formed picture, in order.
pub fn elements(svg: &str) -> Vec<Element> {
    let mut reader = Reader::from_str(svg);
    let mut elements = Vec::new();
    loop {
        let tag = match reader.read_event().unwrap() {
            Event::Start(tag) | Event::Empty(tag) => tag,
            Event::Eof => return elements,
            _ => continue,
        };
        let attributes = tag.attributes().map(Result::unwrap);
        let attributes = attributes
            .map(|it| (it.key.as_ref().to_owned(), it.value.into_owned()))
            .collect();
        let name = tag.name().as_ref().to_owned();
        let mut text = String::new();
        if name == "text" {
            let span = reader.read_to_end(tag.name()).unwrap();
            let content = &svg[span.start as usize..span.end as usize];
            assert!(!content.contains('<'), "{content}");
            text = unescape(content).unwrap().into_owned();
        }
        elements.push(Element {
            name,
            attributes,
            text,
        });
    }
}

/// Left, top, right and bottom.
fn sides(rect: &Element) -> [f64; 4] {
    let [x, y, width, height] = ["x", "y", "width", "height"].map(|name| rect.number(name));
    [x, y, x + width, y + height]
}

/// Checks that a tree's boxes are within the picture, apart, and crossed by no line.
pub fn assert_tidy(svg: &str) {
    let elements = elements(svg);
    let mut boxes = elements.iter().filter(|it| it.name == "rect").map(sides);
    let ground = boxes.next().unwrap();
    let boxes: Vec<[f64; 4]> = boxes.collect();
    for (at, a) in boxes.iter().enumerate() {
        assert!(ground[0] < a[0] && ground[1] < a[1] && a[2] < ground[2] && a[3] < ground[3]);
        for b in &boxes[..at] {
            assert!(
                a[2] < b[0] || b[2] < a[0] || a[3] < b[1] || b[3] < a[1],
                "{a:?} meets {b:?}"
            );
        }
    }
    for line in elements.iter().filter(|it| it.has_class("line")) {
        let [_, from, to] = line.points()[..] else {
            panic!("{line:?}");
        };
        for share in [0.05, 0.25, 0.5, 0.75, 0.95] {
            let (x, y) = (
                from.0 + share * (to.0 - from.0),
                from.1 + share * (to.1 - from.1),
            );
            assert!(
                !boxes
                    .iter()
                    .any(|b| b[0] < x && x < b[2] && b[1] < y && y < b[3]),
                "{line:?}"
            );
        }
    }
}

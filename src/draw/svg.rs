//! What all SVG pictures share: the frame, the colours, text and arrowheads.

use std::fmt::{self, Write};

use super::text::{FONT_SIZE, LINE_HEIGHT, Markup, Wrapped};
use crate::tree::Player;

pub(super) const FONT: &str = "Helvetica, Arial, 'Liberation Sans', sans-serif";
pub(super) const INK: &str = "#1f2933";
pub(super) const LINE: &str = "#616e7c";
const MARGIN: f64 = 16.0;

/// A player's outline and fill: red and green, as in ADTool. Shape and dashes
/// say the same to those who can't tell the two apart.
pub(super) fn colours(player: Player) -> (&'static str, &'static str) {
    match player {
        Player::Proponent => ("#b5403a", "#fdeeec"),
        Player::Opponent => ("#23794a", "#e4f5ea"),
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Point {
    pub(super) x: f64,
    pub(super) y: f64,
}

impl Point {
    pub(super) fn new(x: f64, y: f64) -> Self {
        Self { x, y }
    }

    /// The point `distance` away, at `angle` from the x axis.
    pub(super) fn towards(self, angle: f64, distance: f64) -> Self {
        let (sin, cos) = angle.sin_cos();
        Self::new(self.x + distance * cos, self.y + distance * sin)
    }

    pub(super) fn angle_to(self, other: Self) -> f64 {
        (other.y - self.y).atan2(other.x - self.x)
    }
}

/// As in path data.
impl fmt::Display for Point {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:.1},{:.1}", self.x, self.y)
    }
}

/// Opens a picture whose content spans from the origin to `corner`.
pub(super) fn open(out: &mut impl Write, corner: Point, description: &str) -> fmt::Result {
    let [width, height] = [corner.x, corner.y].map(|size| (size + 2.0 * MARGIN).ceil());
    writeln!(
        out,
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="-{MARGIN} -{MARGIN} {width} {height}" role="img" aria-label="{}" font-family="{FONT}" font-size="{FONT_SIZE}" text-anchor="middle" fill="{INK}" stroke-width="1.3">"#,
        Markup(description)
    )?;
    // An opaque ground keeps the picture legible on a dark page.
    writeln!(
        out,
        r#"<rect x="-{MARGIN}" y="-{MARGIN}" width="{width}" height="{height}" fill="white"/>"#
    )
}

/// Writes a label centred on `centre`.
pub(super) fn label(out: &mut impl Write, text: &Wrapped, centre: Point) -> fmt::Result {
    let mut baseline = centre.y - (text.height() - LINE_HEIGHT) / 2.0 + 0.35 * FONT_SIZE;
    for line in &text.lines {
        let (x, line) = (centre.x, Markup(line));
        write!(out, r#"<text x="{x:.1}" y="{baseline:.1}">{line}</text>"#)?;
        baseline += LINE_HEIGHT;
    }
    Ok(())
}

pub(super) const ARROW_LENGTH: f64 = 9.0;

/// Writes an arrowhead that ends at `tip` and points along `angle`.
pub(super) fn arrowhead(out: &mut impl Write, tip: Point, angle: f64, colour: &str) -> fmt::Result {
    let [left, right] = [0.4, -0.4].map(|spread| tip.towards(angle + spread, -ARROW_LENGTH));
    write!(
        out,
        r#"<path d="M{tip} L{left} L{right}Z" fill="{colour}"/>"#
    )
}

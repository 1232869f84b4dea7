//! Markdown tables, printed a row at a time.

use std::fmt::Display;

/// A table whose heading appears with its first row, if it gets one.
pub struct Table {
    title: &'static str,
    columns: &'static [&'static str],
    is_started: bool,
}

impl Table {
    pub fn new(title: &'static str, columns: &'static [&'static str]) -> Self {
        Self {
            title,
            columns,
            is_started: false,
        }
    }

    pub fn row(&mut self, cells: &[&dyn Display]) {
        assert_eq!(cells.len(), self.columns.len());
        if !std::mem::replace(&mut self.is_started, true) {
            println!("\n### {}\n\n| {} |", self.title, self.columns.join(" | "));
            println!("|---|{}", "--:|".repeat(self.columns.len() - 1));
        }
        let cells = Vec::from_iter(cells.iter().map(ToString::to_string));
        println!("| {} |", cells.join(" | "));
    }
}

/// `a / b` to about three digits, or a dash without both.
pub fn ratio(a: impl Into<Option<f64>>, b: impl Into<Option<f64>>) -> String {
    match a.into().zip(b.into()).map(|(a, b)| a / b) {
        None => "-".into(),
        Some(ratio) if ratio < 10.0 => format!("{ratio:.2}"),
        Some(ratio) => format!("{ratio:.1}"),
    }
}

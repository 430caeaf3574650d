//! What a plot shows: panels of lines on shared logarithmic axes.

use serde::{Deserialize, Serialize};

/// What an axis measures, which decides how its ticks are written.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Axis {
    /// A time, under this label.
    Seconds(String),
    /// Any other positive number, under this label.
    Number(String),
}

/// Panels side by side. Series of one name look the same in all of them.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Plot {
    /// The file's name, without `.svg`; unique among all suites.
    pub name: String,
    /// The line above the panels.
    pub title: String,
    /// The horizontal axis.
    pub x: Axis,
    /// The vertical axis.
    pub y: Axis,
    /// The panels, in reading order.
    pub panels: Vec<Panel>,
}

/// One frame of a plot.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Panel {
    /// The line above the frame.
    pub title: String,
    /// Its lines.
    pub series: Vec<Series>,
}

/// One line.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Series {
    /// Its name in the legend.
    pub name: String,
    /// Its (x, y) points, positive and finite.
    pub points: Vec<(f64, f64)>,
}

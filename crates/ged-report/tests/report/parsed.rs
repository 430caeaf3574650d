//! Comparisons to draw, and a reader of the SVG that comes out.

use std::collections::HashMap;

use ged_core::{Divergence, Gap, Matching, Position, Sequence, Side};
use ged_report::Report;
use geoedit::Comparer;
use quick_xml::escape::unescape;
use quick_xml::events::Event;
use serde_json::Value;

/// The parts of a real comparison.
pub(crate) struct Compared {
    pub(crate) a: Sequence,
    pub(crate) b: Sequence,
    pub(crate) gap: Gap,
    pub(crate) matching: Matching,
    pub(crate) divergences: Vec<Divergence>,
}

impl Compared {
    pub(crate) fn new(a: Sequence, b: Sequence, gap: f64) -> Self {
        let gap = Gap::new(gap).unwrap();
        let comparer = Comparer::new().gap(gap);
        let matching = comparer.align(&a, &b).unwrap().matching;
        let divergences = comparer.divergences(&a, &b, &matching).unwrap();
        Self {
            a,
            b,
            gap,
            matching,
            divergences,
        }
    }

    pub(crate) fn report(&self) -> Report<'_> {
        let report = Report::new(&self.a, &self.b, self.gap, &self.matching).unwrap();
        report.divergences(&self.divergences).unwrap()
    }
}

/// A track through places given as latitude and longitude.
pub(crate) fn track(places: &[(f64, f64)]) -> Sequence {
    Sequence::from_positions(places.iter().map(|&(lat, lon)| Position::new(lat, lon))).unwrap()
}

pub(crate) struct Element {
    pub(crate) name: String,
    pub(crate) attributes: HashMap<String, String>,
    pub(crate) text: String,
}

/// The elements of a picture, in order.
pub(crate) struct Svg(pub(crate) Vec<Element>);

impl Svg {
    /// Panics unless the text is well-formed XML whose numbers are all finite.
    pub(crate) fn parse(text: &str) -> Self {
        let mut reader = quick_xml::Reader::from_str(text);
        reader.config_mut().expand_empty_elements = true;
        let (mut elements, mut depth) = (Vec::new(), 0);
        loop {
            match reader.read_event().unwrap() {
                Event::Start(tag) => {
                    let attributes = tag.attributes().map(|attribute| {
                        let attribute = attribute.unwrap();
                        let value = unescape(&attribute.value).unwrap().into_owned();
                        assert!(!value.contains("NaN") && !value.contains("inf"), "{value}");
                        (attribute.key.as_ref().to_owned(), value)
                    });
                    let mut element = Element {
                        name: tag.name().as_ref().to_owned(),
                        attributes: attributes.collect(),
                        text: String::new(),
                    };
                    if element.name == "text" {
                        let raw = reader.read_text(tag.name()).unwrap();
                        assert!(!raw.contains('<'), "markup in {raw:?}");
                        element.text = unescape(&raw).unwrap().into_owned();
                    } else {
                        depth += 1;
                    }
                    elements.push(element);
                }
                Event::End(_) => depth -= 1,
                Event::Eof => break,
                _ => {}
            }
        }
        assert_eq!(depth, 0);
        Self(elements)
    }

    pub(crate) fn position(&self, class: &str) -> Option<usize> {
        let has_class = |e: &Element| e.attributes.get("class").is_some_and(|own| own == class);
        self.0.iter().position(has_class)
    }

    pub(crate) fn says(&self, words: &str) -> bool {
        self.0.iter().any(|element| element.text.contains(words))
    }

    /// The lines of a path in the frame, in pixels; none if there is no such path.
    pub(crate) fn lines(&self, class: &str) -> Vec<Vec<[f64; 2]>> {
        let Some(at) = self.position(class) else {
            return Vec::new();
        };
        let mut pen = [0.0; 2];
        let line = |text: &str| {
            let steps = numbers(text.trim_end_matches("h0"));
            let moved = |step: &[f64]| {
                pen = [pen[0] + step[0] / 10.0, pen[1] + step[1] / 10.0];
                pen
            };
            steps.chunks(2).map(moved).collect()
        };
        self.0[at].attributes["d"]
            .split('m')
            .skip(1)
            .map(line)
            .collect()
    }

    /// What a pixel stands for, by the drawn length of the scale bar and its label.
    pub(crate) fn per_pixel(&self) -> f64 {
        let at = self.position("scale").unwrap();
        let pixels = numbers(self.0[at + 1].attributes["d"].split('h').nth(1).unwrap())[0];
        let label = &self.0[at + 2].text;
        let factor = if label.ends_with("km") { 1000.0 } else { 1.0 };
        factor * numbers(&label.replace(',', ""))[0] / pixels
    }
}

pub(crate) fn numbers(text: &str) -> Vec<f64> {
    let spaced = text.replace('-', " -");
    let words = spaced.split(|c: char| !c.is_ascii_digit() && c != '.' && c != '-');
    words.filter_map(|word| word.parse().ok()).collect()
}

/// The heights of the chart of one side, in pixels.
pub(crate) fn charted(svg: &Svg, side: Side) -> Vec<f64> {
    let path = &svg.0[svg.position(&format!("offsets {side}")).unwrap()];
    let rows: Vec<_> = numbers(&path.attributes["d"])
        .into_iter()
        .skip(1)
        .step_by(2)
        .collect();
    rows[1..rows.len() - 1]
        .iter()
        .map(|y| (y - rows[0]).abs())
        .collect()
}

/// The features of the GeoJSON.
pub(crate) fn features(report: &Report<'_>) -> Vec<Value> {
    let collection: Value = serde_json::from_str(&report.geojson().unwrap()).unwrap();
    assert_eq!(collection["type"], "FeatureCollection");
    collection["features"].as_array().unwrap().clone()
}

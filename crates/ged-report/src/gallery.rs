//! Groups side by side, as a picture or a page.

use std::borrow::Cow;

use ged_core::text::{Unit, count, duration, grouped};
use ged_core::{Error, Result, Sequence};
use geoedit::Comparer;
use geoedit::route::{Group, Track, compare_routes};

use crate::Moment;
use crate::drawing::{WIDTH, label, sheet, sketch};
use crate::markup::{capitalised, escaped, put, shortened};
use crate::style::QUIET;

/// The most groups drawn, and the most members drawn and named in one. With the budgets of a
/// sketch, these keep the text under 2 MB.
const DRAWN_GROUPS: usize = 100;
const DRAWN_MEMBERS: usize = 12;
const NAMED_MEMBERS: usize = 50;

const COLUMNS: usize = 4;
const MARGIN: f64 = 16.0;
/// The height of a group's title, and of that with its map and the lines below.
const TITLE: f64 = 24.0;
const PANEL: f64 = TITLE + sketch::SIZE[1] + 58.0;

/// The answer of [`geoedit::route::group`] as small maps, each with its facts.
///
/// It shows the first 100 groups, and up to 12 members under each representative, so the text stays
/// under 2 MB. The time is near linear in the points of those.
///
/// ```
/// use geoedit::route::{Track, group};
///
/// let walks = [0.0, 0.1].map(|y| ged_report::Sequence::from_points(&[[0.0, y], [5.0, y]]).unwrap());
/// let groups = group(&geoedit::Comparer::new(), &walks.each_ref().map(Track::new), None)?;
/// let names = ["out".into(), "again".into()];
/// assert!(ged_report::Gallery::new(&walks, &names, &groups)?.svg().contains("2 times"));
/// # Ok::<(), ged_report::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Gallery<'a> {
    sequences: &'a [Sequence],
    names: &'a [String],
    groups: &'a [Group],
    /// The bytes that every name loses at its start.
    shared: usize,
    by_route: bool,
}

impl<'a> Gallery<'a> {
    /// Fails unless there is a name for each sequence, and the groups are of these sequences.
    pub fn new(
        sequences: &'a [Sequence],
        names: &'a [String],
        groups: &'a [Group],
    ) -> Result<Self> {
        let refuse = |name, reason: &str| {
            Err(Error::Option {
                name,
                reason: reason.into(),
            })
        };
        if names.len() != sequences.len() {
            return refuse("names", "must be as many as the sequences");
        }
        for group in groups {
            for &member in group.members.iter().chain([&group.representative]) {
                match (sequences.get(group.representative), sequences.get(member)) {
                    (Some(representative), Some(member)) => {
                        Comparer::new().check(representative, member)?
                    }
                    _ => return refuse("groups", "must be those of these sequences"),
                };
            }
        }
        Ok(Self {
            sequences,
            names,
            groups,
            shared: shared_folders(names),
            by_route: true,
        })
    }

    /// Speaks of groups of sequences and not of routes, for members that their similarity links.
    #[must_use]
    pub fn by_similarity(mut self) -> Self {
        self.by_route = false;
        self
    }

    /// A picture 960 pixels wide, with four groups to a row.
    pub fn svg(&self) -> String {
        let mut out = String::new();
        label(
            &mut out,
            [MARGIN, 36.0],
            r#" font-size="22" font-weight="bold""#,
            &self.title(),
        );
        let mut top = 40.0;
        for line in self.legend() {
            top += 18.0;
            label(
                &mut out,
                [MARGIN, top],
                &format!(r#" fill="{QUIET}""#),
                &line,
            );
        }
        let row = |row: usize| top + MARGIN + row as f64 * (PANEL + MARGIN);
        for place in 0..self.drawn() {
            let x = MARGIN + (place % COLUMNS) as f64 * (sketch::SIZE[0] + MARGIN);
            put!(
                out,
                "<g transform=\"translate({x} {})\">\n{}</g>\n",
                row(place / COLUMNS),
                self.panel(place)
            );
        }
        sheet(
            [WIDTH, row(self.drawn().div_ceil(COLUMNS))],
            0.0,
            &self.title(),
            &out,
        )
    }

    /// One page without scripts or requests: the same maps, as many to a row as fit, and under each
    /// the names of its first 50 members.
    pub fn html(&self) -> String {
        let mut body = String::new();
        for (place, group) in self.groups[..self.drawn()].iter().enumerate() {
            let panel = sheet(
                [sketch::SIZE[0], PANEL],
                0.0,
                &self.heading(place),
                &self.panel(place),
            );
            put!(
                body,
                "<section>{panel}<details><summary>Members</summary><ul>"
            );
            for &member in group.members.iter().take(NAMED_MEMBERS) {
                let is_best =
                    group.members.len() > 1 && group.best.is_some_and(|best| best.0 == member);
                let remark = if is_best { " (best time)" } else { "" };
                put!(body, "<li>{}{remark}</li>", escaped(&self.name(member, 48)));
            }
            if let Some(more @ 1..) = group.members.len().checked_sub(NAMED_MEMBERS) {
                put!(body, "<li>and {} more</li>", grouped(more as u64));
            }
            body.push_str("</ul></details></section>\n");
        }
        let (title, legend) = (self.title(), self.legend().join(" "));
        format!(
            include_str!("gallery.html"),
            title = title,
            legend = legend,
            body = body
        )
    }

    fn drawn(&self) -> usize {
        self.groups.len().min(DRAWN_GROUPS)
    }

    /// What a group and a member are called.
    fn nouns(&self) -> [&'static str; 2] {
        if self.by_route {
            ["route", "track"]
        } else {
            ["group", "sequence"]
        }
    }

    fn title(&self) -> String {
        let [group, member] = self.nouns();
        let groups = count(self.groups.len(), group);
        let title = format!("{groups} among {}", count(self.sequences.len(), member));
        if self.groups.len() > DRAWN_GROUPS {
            format!("{title}: the first {DRAWN_GROUPS}")
        } else {
            title
        }
    }

    fn legend(&self) -> Vec<String> {
        let [group, member] = self.nouns();
        let typical = self.sequences.iter().find(|sequence| !sequence.is_empty());
        let frame = match typical.map(|typical| (typical.is_geographic(), typical.dimension())) {
            Some((true, _)) => {
                "A ring marks the start and a square the finish. North is up, and each map has its own scale."
            }
            Some((_, 1)) => "Each shows value against index, on its own scale.",
            Some((_, 2)) | None => {
                "A ring marks the start and a square the finish. Each has its own scale."
            }
            Some(_) => {
                "A ring marks the start and a square the finish. Each is seen on its own two principal axes."
            }
        };
        let lines = format!(
            "The dark line is the {member} named below it. Others of its {group} lie faintly under it."
        );
        vec![lines, frame.into()]
    }

    fn heading(&self, place: usize) -> String {
        let size = match (self.by_route, self.groups[place].members.len()) {
            (true, 1) => "once".into(),
            (true, size) => count(size, "time"),
            (false, size) => count(size, "sequence"),
        };
        capitalised(format!("{} {}: {size}", self.nouns()[0], place + 1))
    }

    /// A picture gets passed on, so it leaves out the folders that all names share.
    fn name(&self, index: usize, most: usize) -> String {
        shortened(&self.names[index][self.shared..], most)
    }

    fn panel(&self, place: usize) -> String {
        let (group, mut out) = (&self.groups[place], String::new());
        let route = &self.sequences[group.representative];
        label(
            &mut out,
            [0.0, 16.0],
            r#" font-size="15" font-weight="bold""#,
            &self.heading(place),
        );
        let others = group
            .members
            .iter()
            .filter(|&&member| member != group.representative);
        let stride = group.members.len().div_ceil(DRAWN_MEMBERS).max(1);
        let others: Vec<_> = others
            .step_by(stride)
            .map(|&member| &self.sequences[member])
            .collect();
        sketch::draw(&mut out, [0.0, TITLE], &without_strays(route), &others);

        let mut facts = Unit::new(route.is_geographic()).rough(group.length);
        if !route.is_geographic() {
            facts.push_str(" long");
        }
        if let Some((_, seconds)) = group.best {
            let word = if group.members.len() > 1 {
                ", best"
            } else {
                " in"
            };
            put!(facts, "{word} {}", duration(seconds));
        }
        if let Some(other) = group.reverse {
            put!(facts, ", reverse of {}", other + 1);
        }
        let times = [group.first_time, group.last_time].into_iter().flatten();
        let mut dates: Vec<_> = times
            .filter_map(Moment::from_unix)
            .map(Moment::date)
            .collect();
        dates.dedup();
        let quiet = format!(r#" font-size="12" fill="{QUIET}""#);
        let lines = [
            ("", facts),
            (&quiet, dates.join(" to ")),
            (&quiet, self.name(group.representative, 32)),
        ];
        for ((style, line), row) in lines.iter().filter(|(_, line)| !line.is_empty()).zip(1..) {
            label(
                &mut out,
                [0.0, TITLE + sketch::SIZE[1] + 17.0 * f64::from(row)],
                style,
                line,
            );
        }
        out
    }
}

/// One stray fix would shrink a map to a dot. The verdict on a track and itself names them.
fn without_strays(track: &Sequence) -> Cow<'_, Sequence> {
    let cleaned = || {
        let verdict =
            compare_routes(&Comparer::new(), Track::new(track), Track::new(track)).ok()?;
        let strays = Some(verdict.a.strays).filter(|strays| !strays.is_empty())?;
        let kept = (0..track.len()).filter(|index| strays.binary_search(index).is_err());
        Sequence::from_positions(kept.filter_map(|index| track.position(index))).ok()
    };
    (track.is_geographic().then(cleaned).flatten()).map_or(Cow::Borrowed(track), Cow::Owned)
}

/// The bytes that the folders at the start of all names take.
fn shared_folders(names: &[String]) -> usize {
    let first = names.first().map_or("", String::as_str);
    let mut ends = first
        .rmatch_indices(std::path::is_separator)
        .map(|(at, _)| at + 1);
    ends.find(|&end| names.iter().all(|name| name.starts_with(&first[..end])))
        .unwrap_or(0)
}

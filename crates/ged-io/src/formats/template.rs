//! The quick way through a recording: its points differ only in their values.
//!
//! A [`Shape`] is the markup of one point with holes where the values were. The next point is read by
//! comparing the markup and parsing the holes, with no tags to tokenize. Whatever does not fit
//! exactly is left to the scanner, so a shape can change the speed but not the result.

use super::tokens::{name_span, tag_length};
use crate::Reader;
use crate::track::{Fix, Track};
use crate::values::number;
use crate::values::time::Timestamps;

/// A device leaves out the heart rate now and then, which gives a file a few shapes.
const MOST_SHAPES: usize = 4;
const MOST_POINT_BYTES: usize = 2048;
pub(super) const MOST_POINT_DEPTH: usize = 8;

/// What a value means to a point.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Slot {
    Latitude,
    Longitude,
    Elevation,
    Time,
    Unused,
}

/// How the elements and attributes of a format's points are named.
pub(crate) trait Vocabulary {
    type Element: Copy;

    /// `None` for an element that the scanner must see.
    fn child(&self, parent: Option<Self::Element>, name: &[u8]) -> Option<Self::Element>;
    fn attribute_slot(element: Self::Element, name: &[u8]) -> Slot;
    fn text_slot(element: Self::Element) -> Slot;
}

/// Markup, and the value that follows it up to the byte `end`.
struct Step {
    markup: Markup,
    slot: Slot,
    end: u8,
}

struct Shape {
    steps: Vec<Step>,
    /// The rest of the point.
    tail: Markup,
}

/// The shapes seen lately, the last that fitted first.
#[derive(Default)]
pub(crate) struct Shapes {
    known: Vec<Shape>,
    /// Points that were read by a shape, and attempts to learn one.
    fitted: usize,
    lessons: usize,
    timestamps: Timestamps,
}

impl Shapes {
    /// Adds the points at the start of `bytes` to the track, and returns the bytes that they took.
    /// It stops before a point that the track refuses, so that the scanner reports it with its line.
    pub(crate) fn take_points(
        &mut self,
        bytes: &[u8],
        vocabulary: &impl Vocabulary,
        track: &mut Track,
        reader: &Reader,
    ) -> usize {
        let mut rest = bytes;
        while let Some((fix, length)) = self.read(rest, vocabulary)
            && track.push_fix(fix, reader).is_ok()
        {
            rest = rest[length..].trim_ascii_start();
        }
        bytes.len() - rest.len()
    }

    /// The point at the start of `bytes`, and its length.
    #[inline]
    fn read(&mut self, bytes: &[u8], vocabulary: &impl Vocabulary) -> Option<(Fix, usize)> {
        let point = self
            .known
            .first()
            .and_then(|shape| shape.read(bytes, &mut self.timestamps))
            .or_else(|| self.read_unusual(bytes, vocabulary))?;
        self.fitted += 1;
        Some(point)
    }

    #[cold]
    fn read_unusual(&mut self, bytes: &[u8], vocabulary: &impl Vocabulary) -> Option<(Fix, usize)> {
        if let Some((index, point)) = self
            .known
            .iter()
            .enumerate()
            .skip(1)
            .find_map(|(index, shape)| Some((index, shape.read(bytes, &mut self.timestamps)?)))
        {
            self.known[..=index].rotate_right(1);
            return Some(point);
        }
        // Learning costs more than scanning, so it stops in a file where it does not pay.
        if self.lessons > 32 + self.fitted / 4 {
            return None;
        }
        let (local, end) = name_span(bytes.strip_prefix(b"<").map(|_| bytes)?, 1)?;
        vocabulary.child(None, &bytes[local..end])?;
        self.lessons += 1;
        let shape = Shape::learn(&bytes[..bytes.len().min(MOST_POINT_BYTES)], vocabulary)?;
        let point = shape.read(bytes, &mut self.timestamps)?;
        self.known.truncate(MOST_SHAPES - 1);
        self.known.insert(0, shape);
        Some(point)
    }
}

impl Shape {
    fn learn<V: Vocabulary>(bytes: &[u8], vocabulary: &V) -> Option<Self> {
        let mut steps: Vec<Step> = Vec::new();
        let (mut open, mut attributes) = (Vec::<(V::Element, &[u8])>::new(), Vec::new());
        // The markup of the next step starts at `done`.
        let (mut at, mut done) = (0, 0);
        let mut hole = |start: usize, length: usize, slot| {
            steps.push(Step {
                markup: Markup::new(&bytes[done..start]),
                slot,
                end: bytes[start + length],
            });
            done = start + length;
        };
        let mut slots = Vec::new();
        loop {
            let rest = &bytes[at..];
            if let Some(closing) = rest.strip_prefix(b"</") {
                let (_, name) = open.pop()?;
                closing.strip_prefix(name)?.strip_prefix(b">")?;
                at += name.len() + 3;
            } else if rest.starts_with(b"<") {
                let parent = open.last().map(|&(parent, _)| parent);
                if matches!(rest.get(1)?, b'!' | b'?')
                    || open.len() == MOST_POINT_DEPTH
                    || parent.is_some_and(|parent| V::text_slot(parent) != Slot::Unused)
                {
                    return None;
                }
                let (local, end) = name_span(rest, 1)?;
                let element = vocabulary.child(parent, &rest[local..end])?;
                attributes.clear();
                let length = tag_length(rest, end, &mut attributes).ok()??;
                for &(name, value) in &attributes {
                    let slot = V::attribute_slot(element, name);
                    slots.push(slot);
                    hole(
                        value.as_ptr().addr() - bytes.as_ptr().addr(),
                        value.len(),
                        slot,
                    );
                }
                slots.push(V::text_slot(element));
                if rest[length - 2] != b'/' {
                    open.push((element, &rest[1..end]));
                }
                at += length;
            } else {
                let length = memchr::memchr(b'<', rest)?;
                if !rest[..length].trim_ascii().is_empty() {
                    hole(at, length, V::text_slot(open.last()?.0));
                }
                at += length;
            }
            if open.is_empty() {
                break;
            }
        }
        // Which of two values for one slot counts is for the scanner to say.
        slots.retain(|&slot| slot != Slot::Unused);
        let is_repeated = (1..slots.len()).any(|index| slots[..index].contains(&slots[index]));
        (!is_repeated).then(|| Self {
            steps,
            tail: Markup::new(&bytes[done..at]),
        })
    }

    #[inline(always)]
    fn read(&self, bytes: &[u8], timestamps: &mut Timestamps) -> Option<(Fix, usize)> {
        let (mut numbers, mut time, mut rest) = ([None; 3], None, bytes);
        for step in &self.steps {
            rest = step.markup.strip_from(rest)?;

            match step.slot {
                slot @ (Slot::Latitude | Slot::Longitude | Slot::Elevation) => {
                    let (value, length) = number::prefix(rest, b'.')?;
                    numbers[slot as usize] = Some(value);
                    rest = &rest[length..];
                }
                Slot::Time => {
                    time = Some(timestamps.read(rest.split_off(..find(step.end, rest)?)?)?)
                }
                Slot::Unused => rest = &rest[find(step.end, rest)?..],
            }
        }
        let [latitude, longitude, elevation] = numbers;
        Some((
            Fix {
                latitude,
                longitude,
                elevation,
                time,
            },
            bytes.len() - self.tail.strip_from(rest)?.len(),
        ))
    }
}

/// Like `memchr`, without the cost of a call for a value of a few bytes. It overlooks the last
/// bytes of the window, where the scanner takes over anyway.
#[inline]
fn find(byte: u8, bytes: &[u8]) -> Option<usize> {
    const ONES: u64 = u64::from_ne_bytes([1; 8]);
    bytes
        .as_chunks()
        .0
        .iter()
        .enumerate()
        .find_map(|(index, &chunk)| {
            let word = u64::from_le_bytes(chunk) ^ (ONES * u64::from(byte));
            let zeros = word.wrapping_sub(ONES) & !word & (ONES << 7);
            (zeros != 0).then(|| 8 * index + zeros.trailing_zeros() as usize / 8)
        })
}

/// Fixed bytes. Most are short enough to compare in one step.
struct Markup {
    bytes: Vec<u8>,
    head: u128,
    head_mask: u128,
}

impl Markup {
    fn new(bytes: &[u8]) -> Self {
        let head = |byte_at: &dyn Fn(usize) -> u8| {
            u128::from_le_bytes(std::array::from_fn(|at| {
                if at < bytes.len() { byte_at(at) } else { 0 }
            }))
        };
        Self {
            bytes: bytes.to_vec(),
            head: head(&|at| bytes[at]),
            head_mask: head(&|_| 0xff),
        }
    }

    #[inline]
    fn strip_from<'a>(&self, text: &'a [u8]) -> Option<&'a [u8]> {
        let (start, rest) = text.split_at_checked(self.bytes.len())?;
        let is_equal = match text.first_chunk() {
            Some(&head) if self.bytes.len() <= 16 => {
                u128::from_le_bytes(head) & self.head_mask == self.head
            }
            _ => start == self.bytes,
        };
        is_equal.then_some(rest)
    }
}

//! Textbook string distances, and the pairs of strings that tests and benchmarks share.

use crate::data;
use crate::random::Random;

/// How many symbols agree at the start.
pub fn common_prefix<T: PartialEq>(a: &[T], b: &[T]) -> usize {
    a.iter().zip(b).take_while(|(x, y)| x == y).count()
}

/// The Levenshtein distance, by the whole table.
pub fn levenshtein<T: PartialEq>(a: &[T], b: &[T]) -> usize {
    table(a, b, 1)
}

/// The insert/delete distance, by the whole table.
pub fn indel<T: PartialEq>(a: &[T], b: &[T]) -> usize {
    table(a, b, 2)
}

fn table<T: PartialEq>(a: &[T], b: &[T], substitution: usize) -> usize {
    let mut row: Vec<usize> = (0..=b.len()).collect();
    for (i, x) in a.iter().enumerate() {
        let mut diagonal = std::mem::replace(&mut row[0], i + 1);
        for (j, y) in b.iter().enumerate() {
            let paired = diagonal + if x == y { 0 } else { substitution };
            diagonal = row[j + 1];
            row[j + 1] = paired.min(diagonal + 1).min(row[j] + 1);
        }
    }
    row[b.len()]
}

/// A kind of generated string.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// Independent letters from `ACGT`.
    Dna,
    /// Words of a made-up vocabulary, the common ones far more often than the rare.
    Text,
    /// Only `a`; edits bring in `b`.
    OneLetter,
    /// `abcdefg` over and over.
    Periodic,
}

impl Kind {
    /// Every kind.
    pub const ALL: [Self; 4] = [Self::Dna, Self::Text, Self::OneLetter, Self::Periodic];

    /// The name in a table.
    pub fn name(self) -> &'static str {
        match self {
            Self::Dna => "DNA",
            Self::Text => "text",
            Self::OneLetter => "one-letter",
            Self::Periodic => "periodic",
        }
    }

    /// The letters that an edit may write.
    fn letters(self) -> &'static [u8] {
        match self {
            Self::Dna => b"ACGT",
            Self::Text => b"etaoinshrdlcumwfgypbvkjxqz",
            Self::OneLetter => b"b",
            Self::Periodic => b"abcdefg",
        }
    }

    /// A string of this kind.
    pub fn generate(self, len: usize, random: &mut Random) -> Vec<u8> {
        let letters = self.letters();
        match self {
            Self::Dna => (0..len).map(|_| letters[random.below(4)]).collect(),
            Self::Text => words(letters, len, random),
            Self::OneLetter => vec![b'a'; len],
            Self::Periodic => letters.iter().copied().cycle().take(len).collect(),
        }
    }

    /// A string of this kind, and a copy with `edits` random edits.
    pub fn pair(self, len: usize, edits: usize, seed: u64) -> (Vec<u8>, Vec<u8>) {
        let mut random = Random::new(seed);
        let a = self.generate(len, &mut random);
        let b = edited(&a, edits, self.letters(), &mut random);
        (a, b)
    }
}

fn words(letters: &[u8], len: usize, random: &mut Random) -> Vec<u8> {
    // Index i comes up in proportion to about 1 / (i + 1).
    let zipf = |count: usize, random: &mut Random| {
        (count as f64 + 1.0).powf(random.uniform()) as usize - 1
    };
    let vocabulary: Vec<Vec<u8>> = (0..5000)
        .map(|_| {
            (0..2 + random.below(7))
                .map(|_| letters[zipf(letters.len(), random)])
                .collect()
        })
        .collect();
    let mut text = Vec::new();
    while text.len() < len {
        text.extend(&vocabulary[zipf(vocabulary.len(), random)]);
        text.push(b' ');
    }
    text.truncate(len);
    text
}

/// A copy with insertions, deletions and substitutions, equally likely, at `edits` distinct places.
pub fn edited<T: Copy>(text: &[T], edits: usize, letters: &[T], random: &mut Random) -> Vec<T> {
    let mut copy = Vec::with_capacity(text.len() + edits);
    let mut left = edits;
    for (position, &symbol) in text.iter().enumerate() {
        if random.below(text.len() - position) >= left {
            copy.push(symbol);
            continue;
        }
        left -= 1;
        let letter = letters[random.below(letters.len())];
        match random.below(3) {
            0 => copy.extend([letter, symbol]),
            1 => copy.push(letter),
            _ => {}
        }
    }
    copy
}

/// Two real strings, and their distances by an independent program.
#[derive(Debug, Clone)]
pub struct RealPair {
    /// The two files' names.
    pub name: String,
    /// The first string.
    pub a: Vec<u8>,
    /// The second string.
    pub b: Vec<u8>,
    /// The Levenshtein distance.
    pub levenshtein: usize,
    /// The insert/delete distance.
    pub indel: usize,
}

/// The real pairs; `None` without the data folder.
pub fn real_pairs() -> Option<Vec<RealPair>> {
    let folder = data::folder()?;
    let read = |path: &str| {
        let bytes =
            std::fs::read(folder.join(path)).unwrap_or_else(|error| panic!("{path}: {error}"));
        if !path.ends_with(".fa") {
            return bytes;
        }
        let lines = bytes
            .split(|&byte| byte == b'\n')
            .filter(|line| !line.starts_with(b">"));
        lines
            .flat_map(|line| line.trim_ascii().to_ascii_uppercase())
            .collect()
    };
    let stem = |path: &str| {
        std::path::Path::new(path)
            .file_stem()
            .expect("a file")
            .display()
            .to_string()
    };
    let pair = |row: Vec<String>| RealPair {
        name: format!("{} / {}", stem(&row[0]), stem(&row[1])),
        a: read(&row[0]),
        b: read(&row[1]),
        levenshtein: row[2].parse().expect("a distance"),
        indel: row[3].parse().expect("a distance"),
    };
    Some(
        data::rows("expected/strings.tsv", '\t')?
            .into_iter()
            .map(pair)
            .collect(),
    )
}

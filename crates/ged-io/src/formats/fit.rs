//! FIT 1.0 and 2.0: the `record` messages that have a position, from every file of a chain.

use crate::bytes::Input;
use crate::track::{Fix, Log, Track};
use crate::{Error, Reader, Result};

const RECORD_MESSAGE: u16 = 20;
const DEGREES_IN_SEMICIRCLE: f64 = 180.0 / 2_147_483_648.0;
/// FIT counts seconds from 31 December 1989.
const EPOCH: f64 = 631_065_600.0;
/// Smaller timestamps count from when the device was switched on.
const FIRST_DATE: u32 = 0x1000_0000;

pub(crate) fn is_fit(head: &[u8]) -> bool {
    head.get(8..12) == Some(b".FIT") && (12..32).contains(&head[0])
}

pub(super) fn read(input: &mut Input<'_>, reader: &Reader, log: &mut Log) -> Result<Track> {
    if !is_fit(input.peek(12)?) {
        return Err(Error::malformed(
            "the file is not FIT: its header lacks the mark .FIT",
        ));
    }
    let mut track = Track::default();
    let (mut files, mut bad_checksums) = (0, 0);
    while is_fit(input.peek(12)?) {
        files += 1;
        let mut file = File {
            input,
            checksum: 0,
            used: 0,
            layouts: [None; 16],
            timestamp: 0,
        };
        match file.read(&mut track, reader) {
            Ok(is_intact) => bad_checksums += usize::from(!is_intact),
            Err(Stop::Fault(error)) => return Err(error),
            Err(stop) => {
                match stop {
                    Stop::Damaged => {
                        log.warn("the file is damaged; using the points before the damage")
                    }
                    _ => log.truncated(),
                }
                return track.require_points("it is damaged before the first");
            }
        }
    }
    if files > 1 {
        log.note(format!("{files} chained files, joined"));
    }
    if bad_checksums > 0 {
        log.warn("the checksum is wrong, so some points may be damaged");
    }
    if input
        .rest()
        .iter()
        .any(|byte| !matches!(byte, 0 | 0xff | b'\n' | b'\r'))
    {
        log.warn("passed over bytes after the end that are not FIT");
    }
    track.require_points("there is no record")
}

enum Stop {
    Truncated,
    Damaged,
    Fault(Error),
}

/// Where the fields of interest lie in the messages of one local type.
#[derive(Clone, Copy, Default)]
struct Layout {
    size: usize,
    is_big_endian: bool,
    is_record: bool,
    latitude: Option<usize>,
    longitude: Option<usize>,
    altitude: Option<usize>,
    enhanced_altitude: Option<usize>,
    timestamp: Option<usize>,
}

impl Layout {
    /// An unsigned field, unless it holds the value that stands for none.
    fn field(
        &self,
        message: &[u8],
        offset: Option<usize>,
        size: usize,
        invalid: u32,
    ) -> Option<u32> {
        let bytes = message[offset?..][..size].iter();
        let add = |value: u32, &byte: &u8| value << 8 | u32::from(byte);
        Some(if self.is_big_endian {
            bytes.fold(0, add)
        } else {
            bytes.rev().fold(0, add)
        })
        .filter(|&value| value != invalid)
    }
}

struct File<'i, 'a> {
    input: &'i mut Input<'a>,
    checksum: u16,
    used: u64,
    layouts: [Option<Layout>; 16],
    timestamp: u32,
}

impl File<'_, '_> {
    /// Passes the next `count` bytes to `read`.
    #[inline]
    fn take<T>(&mut self, count: usize, read: impl FnOnce(&[u8]) -> T) -> Result<T, Stop> {
        let bytes = self
            .input
            .peek(count)
            .map_err(Stop::Fault)?
            .get(..count)
            .ok_or(Stop::Truncated)?;
        self.checksum = bytes.iter().fold(self.checksum, |sum, &byte| {
            sum >> 8 ^ CHECKSUM_TABLE[usize::from(sum as u8 ^ byte)]
        });
        let value = read(bytes);
        self.input.consume(count);
        self.used += count as u64;
        Ok(value)
    }

    /// Returns whether the checksum is right.
    fn read(&mut self, track: &mut Track, reader: &Reader) -> Result<bool, Stop> {
        let header_size = usize::from(self.input.rest()[0]);
        let size = self.take(header_size, |header| {
            u32::from_le_bytes([header[4], header[5], header[6], header[7]])
        })?;
        // A device that loses power never goes back to fill in the size.
        let is_unfinished = size == 0 && self.input.peek(3).map_err(Stop::Fault)?.len() > 2;
        let end = if is_unfinished {
            u64::MAX
        } else {
            self.used + u64::from(size)
        };
        while self.used < end {
            let header = self.take(1, |bytes| bytes[0])?;
            let fix = match header {
                0x80.. => self.message(header >> 5 & 3, Some(u32::from(header & 31)))?,
                0x40.. => self.definition(header).map(|()| None)?,
                _ => self.message(header & 15, None)?,
            };
            if self.used > end {
                return Err(Stop::Damaged);
            }
            fix.map_or(Ok(()), |fix| track.push_fix(fix, reader))
                .map_err(Stop::Fault)?;
        }
        self.take(2, |_| ())?;
        Ok(self.checksum == 0)
    }

    fn definition(&mut self, header: u8) -> Result<(), Stop> {
        let [_, architecture, a, b, count] = self.take(5, |bytes| {
            [bytes[0], bytes[1], bytes[2], bytes[3], bytes[4]]
        })?;
        let number = match architecture {
            0 => u16::from_le_bytes([a, b]),
            1 => u16::from_be_bytes([a, b]),
            _ => return Err(Stop::Damaged),
        };
        let mut layout = Layout {
            is_big_endian: architecture == 1,
            is_record: number == RECORD_MESSAGE,
            ..Layout::default()
        };
        self.take(3 * usize::from(count), |fields| {
            for &[number, size, _] in fields.as_chunks().0 {
                let offset = Some(layout.size);
                match (number, size) {
                    (0, 4) => layout.latitude = offset,
                    (1, 4) => layout.longitude = offset,
                    (2, 2) => layout.altitude = offset,
                    (78, 4) => layout.enhanced_altitude = offset,
                    (253, 4) => layout.timestamp = offset,
                    _ => {}
                }
                layout.size += usize::from(size);
            }
        })?;
        let has_developer_fields = header & 0x20 != 0;
        if has_developer_fields {
            let count = self.take(1, |bytes| usize::from(bytes[0]))?;
            layout.size += self.take(3 * count, |fields| {
                fields
                    .chunks(3)
                    .map(|field| usize::from(field[1]))
                    .sum::<usize>()
            })?;
        }
        self.layouts[usize::from(header & 15)] = Some(layout);
        Ok(())
    }

    /// A compressed header gives the low five bits of the time, counting on from the last timestamp.
    fn message(&mut self, local_type: u8, time_bits: Option<u32>) -> Result<Option<Fix>, Stop> {
        let layout = self.layouts[usize::from(local_type)].ok_or(Stop::Damaged)?;
        let (timestamp, fix) = self.take(layout.size, |message| {
            let degrees = |offset| {
                layout
                    .field(message, offset, 4, 0x7fff_ffff)
                    .map(|bits| f64::from(bits as i32) * DEGREES_IN_SEMICIRCLE)
            };
            let position = degrees(layout.latitude).zip(degrees(layout.longitude));
            let altitude = layout
                .field(message, layout.enhanced_altitude, 4, u32::MAX)
                .or_else(|| layout.field(message, layout.altitude, 2, 0xffff));
            let fix = Fix {
                latitude: position.map(|(latitude, _)| latitude),
                longitude: position.map(|(_, longitude)| longitude),
                elevation: altitude.map(|altitude| f64::from(altitude) / 5.0 - 500.0),
                time: None,
            };
            (layout.field(message, layout.timestamp, 4, u32::MAX), fix)
        })?;
        let timestamp = timestamp.or(time_bits.map(|bits| {
            self.timestamp
                .wrapping_add(bits.wrapping_sub(self.timestamp) & 31)
        }));
        self.timestamp = timestamp.unwrap_or(self.timestamp);
        let time = timestamp
            .filter(|&seconds| seconds >= FIRST_DATE)
            .map(|seconds| f64::from(seconds) + EPOCH);
        Ok(layout.is_record.then_some(Fix { time, ..fix }))
    }
}

/// CRC-16/ARC, a byte at a time.
const CHECKSUM_TABLE: [u16; 256] = {
    let mut table = [0; 256];
    let mut byte = 0;
    while byte < 256 {
        let (mut sum, mut bit) = (byte as u16, 0);
        while bit < 8 {
            sum = if sum & 1 == 1 {
                sum >> 1 ^ 0xa001
            } else {
                sum >> 1
            };
            bit += 1;
        }
        table[byte] = sum;
        byte += 1;
    }
    table
};

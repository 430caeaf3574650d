//! The readers against other implementations, on seeded random files that span several windows.

use std::fmt::Write;

use ged_core::{Position, Sequence};
use ged_io::Delimiter;
use ged_testkit::random::Random;
use quick_xml::events::Event;

use crate::support::{read, read_with, reader};

fn pick<T: Copy>(random: &mut Random, choices: &[T]) -> T {
    choices[random.below(choices.len())]
}

fn digits(random: &mut Random, most: usize) -> String {
    let count = 1 + random.below(most);
    (0..count)
        .map(|_| pick(random, b"00123456789999") as char)
        .collect()
}

/// Within 90, with any number of decimals.
fn degrees(random: &mut Random) -> String {
    format!(
        "{}{}.{}",
        pick(random, &["", "-"]),
        random.below(90),
        digits(random, 20)
    )
}

fn places(pairs: impl IntoIterator<Item = [f64; 2]>) -> Sequence {
    Sequence::from_positions(pairs.into_iter().map(|[lat, lon]| Position::new(lat, lon))).unwrap()
}

#[test]
fn numbers_round_as_the_standard_library_does() {
    let random = &mut Random::new(1);
    // The first are halfway between two floats, or next to that.
    let mut words = Vec::from(
        [
            "0.5",
            "9007199254740993",
            "9007199254740992.5",
            "4503599627370497.5",
            "9999999999999999999",
            "-0.0",
            ".0000000000000000001",
        ]
        .map(String::from),
    );
    for _ in 0..50_000 {
        let (sign, exponent) = (
            pick(random, &["", "-"]),
            pick(random, &["", "", "", "", "e-7", "E+21"]),
        );
        words.push(format!(
            "{sign}{}.{}{exponent}",
            digits(random, 10),
            digits(random, 14)
        ));
    }
    // Up to 20 digits, with the point anywhere among them.
    for round in 0..50_000 {
        let mantissa = format!("{:020}", random.below(usize::MAX) >> (round % 23));
        let (whole, decimals) = mantissa.split_at(20 - round % 20);
        words.push(format!("{whole}.{decimals}"));
    }
    let recording = read(words.join("\n"));
    let values = recording.sequence().points().coordinates();
    assert_eq!(values.len(), words.len());
    for (word, value) in words.iter().zip(values) {
        assert_eq!(
            value.to_bits(),
            word.parse::<f64>().unwrap().to_bits(),
            "{word}"
        );
    }
}

#[test]
fn tables_that_the_csv_crate_writes() {
    use csv::QuoteStyle::{Always, Necessary, NonNumeric};
    for seed in 0..18 {
        let random = &mut Random::new(seed);
        let delimiter = b",;\t"[seed as usize % 3];
        let mut writer = csv::WriterBuilder::new()
            .delimiter(delimiter)
            .quote_style([Necessary, Always, NonNumeric][seed as usize / 3 % 3])
            .terminator(pick(
                random,
                &[csv::Terminator::CRLF, csv::Terminator::Any(b'\n')],
            ))
            .from_writer(Vec::new());
        writer.write_record(["note", "lon", "lat"]).unwrap();
        let mut expected = Vec::new();
        for _ in 0..2500 {
            let pieces = ["a", "b c", "\"", ",", ";", "\t", "\n", "\r\n", "1,2", "é"];
            let note: String = (0..random.below(4))
                .map(|_| pick(random, &pieces))
                .collect();
            let (lat, lon) = (degrees(random), degrees(random));
            writer.write_record([&note, &lon, &lat]).unwrap();
            expected.push([lat, lon].map(|text| text.parse().unwrap()));
        }
        let file = writer.into_inner().unwrap();
        let given: Delimiter = char::from(delimiter).to_string().parse().unwrap();
        let reader = if seed < 9 {
            reader()
        } else {
            reader().delimiter(given)
        };
        assert!(
            read_with(&reader, file).sequence() == &places(expected),
            "seed {seed}"
        );
    }
}

#[test]
fn gpx_as_quick_xml_reads_it() {
    let contents = [
        "",
        "<ele>4.5</ele><time>2024-06-14T12:00:00Z</time>",
        "\n  <time>2024-06-14T12:00:00.5Z</time>\n",
        "<extensions><a:hr unit=\"bpm\">90</a:hr></extensions>",
        "<name>a &lt; b</name>",
        "<!-- </trkpt><trkpt lat=\"1\" lon=\"1\"> -->",
        "<desc><![CDATA[<trkpt lat=\"1\" lon=\"1\"/>]]></desc>",
    ];
    for seed in 0..contents.len() {
        let random = &mut Random::new(seed as u64);
        let mut file = String::from("<gpx><trk><trkseg>");
        for _ in 0..3000 {
            let [first, second] = pick(random, &[["lat", "lon"], ["lat", "lon"], ["lon", "lat"]]);
            let (a, b, content) = (
                degrees(random),
                degrees(random),
                pick(random, &contents[..=seed]),
            );
            write!(
                file,
                "<trkpt {first}=\"{a}\" {second}=\"{b}\">{content}</trkpt>"
            )
            .unwrap();
            file += pick(random, &["", "\n", "\n", "\r\n\t", "</trkseg><trkseg>"]);
        }
        file += "</trkseg></trk></gpx>";

        let (mut events, mut expected) = (quick_xml::Reader::from_str(&file), Vec::new());
        loop {
            match events.read_event().unwrap() {
                Event::Start(tag) if tag.name().as_ref() == "trkpt" => {
                    let value = |name| {
                        tag.try_get_attribute(name)
                            .unwrap()
                            .unwrap()
                            .value
                            .parse()
                            .unwrap()
                    };
                    expected.push(["lat", "lon"].map(value));
                }
                Event::Eof => break,
                _ => {}
            }
        }
        assert!(read(&file).sequence() == &places(expected), "seed {seed}");
    }
}

#[test]
fn geojson_that_serde_json_writes() {
    let random = &mut Random::new(1);
    let pairs: Vec<[f64; 2]> = (0..5000)
        .map(|_| [(); 2].map(|()| (random.uniform() - 0.5) * pick(random, &[180.0, 1e-9])))
        .collect();
    let coordinates: Vec<_> = pairs.iter().map(|[lat, lon]| [lon, lat]).collect();
    let line =
        serde_json::json!({"type": "LineString", "name": "\"\\\n]}", "coordinates": coordinates});
    for file in [format!("{line}"), format!("{line:#}")] {
        assert!(read(file).sequence() == &places(pairs.clone()));
    }
}

//! Columns that hold something other than lengths: times, and degrees of latitude and longitude.

use super::Table;
use super::header::is_among;
use super::layout::SAMPLE;
use super::notation::is_date;
use super::number::value;
use super::points::Run;
use crate::message::Message;

const TIME_WORDS: &str = "time times timestamp datetime date epoch utc elapsed sec secs seconds millis frame \
    zeit uhrzeit datum temps heure tiempo tempo fecha tijd czas время дата 时间 時間 時刻";
/// Whole words, and parts of words like `GPSLatitude`.
const LATITUDE: [&str; 2] = [
    "lat breite шир",
    "latitud breitengrad breedtegraad enlem широт 纬度 緯度 위도",
];
const LONGITUDE: [&str; 2] = [
    "lon long lng länge laenge долг",
    "longitud längengrad laengengrad lengtegraad boylam долгот довгот 经度 経度 經度 경도",
];
/// With these, `lat` and `long` are sideways and forward, or the heading names an error.
const OTHER_QUANTITIES: [&str; 8] = [
    "acc",
    "vel",
    "speed",
    "force",
    "err",
    "sigma",
    "std",
    "latitudinal",
];
/// Seconds since 1970, from 2001 to 2096. No map has coordinates this large in metres or feet.
const EPOCH: std::ops::Range<f64> = 1e9..4e9;
/// The length of a degree of a great circle, in km, for the Earth's mean radius of 6371 km.
const DEGREE: f64 = 111.195;

impl Table<'_> {
    fn values(&self, column: usize) -> Vec<f64> {
        let rows = self.first_rows(SAMPLE);
        rows.iter()
            .filter_map(|row| value(row.get(column)?))
            .collect()
    }

    /// Whether a column of numbers holds times. Dates and clock times are not numbers to begin with.
    pub(super) fn holds_times(&self, column: usize) -> bool {
        let values = self.values(column);
        let rising = values.is_sorted() && values.first() < values.last();
        let within = |scale: f64| values.iter().all(|value| EPOCH.contains(&(value / scale)));
        // Milli-, micro- and nanoseconds too, and digits like 20240131120000.
        let stamps = rising && [1.0, 1e3, 1e4, 1e6, 1e9].into_iter().any(within);
        match self.layout.headings.get(column) {
            Some(heading) if heading.unit.is_some() => false,
            Some(heading) => {
                let named = |word: &String| is_among(word, TIME_WORDS) || word.ends_with("time");
                // A `t` may be a thickness or a temperature too.
                let lettered = heading
                    .words
                    .first()
                    .is_some_and(|word| is_among(word, "t ts ms"));
                stamps
                    || heading.words.iter().any(named)
                    || (lettered && rising && !heading.text.contains('°'))
            }
            None => stamps || self.holds_clock_digits(column),
        }
    }

    /// Whether the cells are like `0930`, and follow a date.
    fn holds_clock_digits(&self, column: usize) -> bool {
        let rows = self.first_rows(SAMPLE);
        let pairs = || {
            rows.iter()
                .filter_map(|row| row.get(column.checked_sub(1)?).zip(row.get(column)))
        };
        let digits =
            |cell: &str| matches!(cell.len(), 4 | 6) && cell.bytes().all(|c| c.is_ascii_digit());
        pairs().all(|(date, cell)| is_date(date) && digits(cell))
            && pairs().any(|(_, cell)| cell.starts_with('0'))
    }

    /// The columns of longitude and latitude.
    pub(super) fn degree_columns(&self) -> Option<[usize; 2]> {
        let find = |[words, parts]: [&str; 2], limit: f64| {
            let named = |word: &String| {
                let bare = word
                    .trim_start_matches("gps")
                    .trim_end_matches(|c: char| c.is_ascii_digit());
                is_among(bare.trim_end_matches("deg"), words)
                    || parts.split(' ').any(|part| word.contains(part))
            };
            let headings = self.layout.headings.iter().enumerate();
            headings
                .filter(|(_, heading)| {
                    let lower = heading.text.to_lowercase();
                    // Alone, these are a length and a width.
                    let plain = heading
                        .words
                        .iter()
                        .any(|word| is_among(word, "breite länge laenge шир"))
                        && !["geo", "grad", "°"].iter().any(|sign| lower.contains(sign));
                    heading.unit.is_none()
                        && heading.words.iter().any(named)
                        && !plain
                        && !lower.contains("longitudinal")
                        && !OTHER_QUANTITIES.iter().any(|other| lower.contains(other))
                })
                .map(|(column, _)| column)
                // A heading may be repeated thousands of times, and each look at the values reads the rows.
                .take(4)
                .find(|&column| self.values(column).iter().all(|value| value.abs() <= limit))
        };
        Some([find(LONGITUDE, 360.0)?, find(LATITUDE, 90.0)?]).filter(|[x, y]| x != y)
    }

    /// The warning that the chosen columns are in degrees, with how far that is from true lengths.
    pub(super) fn degree_warning(&self, columns: &[usize], runs: &[Run]) -> Option<Message> {
        let [longitude, latitude] = self.degree_columns()?;
        // A GIS program may write the same degrees again, as X and Y.
        let axis = |of: usize| {
            columns
                .iter()
                .position(|&column| self.values(column) == self.values(of))
        };
        let (_, north) = (axis(longitude)?, axis(latitude)?);
        let latitudes = || {
            runs.iter()
                .flat_map(|run| &run.points)
                .map(|point| point[north])
        };
        let middle = latitudes().sum::<f64>() / latitudes().count() as f64;
        let east = DEGREE * middle.to_radians().cos().abs();
        let stretch = match 100.0 * (DEGREE / east - 1.0) {
            percent if (1.0..1e4).contains(&percent) => {
                format!(", so the shape is {percent:.0}% too wide")
            }
            _ => String::new(),
        };
        Some(format!(
            "columns {} are in degrees, which are not lengths: at latitude {middle:.0}° a degree is {east:.0} km \
             to the east and {DEGREE:.0} km to the north{stretch}. For true lengths, project the points to \
             metres, such as UTM, in a GIS program",
            self.list([longitude, latitude].into_iter())
        ).into())
    }
}

//! A list of delays: typed on one line, one to a line, or pasted from a spreadsheet.

use super::quantity::{WAIT, decimal, quoted};

pub(crate) const MAX_LIST: usize = 2_000;
/// Words by which a header names the column of delays.
const DELAY_WORDS: [&str; 7] = ["delay", "wait", "gap", "interval", "period", "delta", "duration"];

/// One way to read a list that can be read in several.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Reading {
    /// Its name on the command line.
    pub key: String,
    pub label: String,
    /// The delays, written so that they read in one way only.
    pub text: String,
}

enum Problem {
    Bad(String),
    Unclear(String, Vec<Reading>),
}

type Line<'a> = (usize, &'a str);
type Row = (usize, Vec<String>);

/// In microseconds.
pub(crate) fn read_delays(text: &str) -> Result<Vec<u32>, String> {
    read(text).map_err(|(Problem::Bad(message) | Problem::Unclear(message, _))| message)
}

/// The answers to choose from, if `text` was refused as unclear.
pub fn delay_readings(text: &str) -> Vec<Reading> {
    if let Err(Problem::Unclear(_, readings)) = read(text) { readings } else { Vec::new() }
}

/// The numbered lines that hold something. `#` starts a comment.
pub(crate) fn content_lines(text: &str) -> Result<Vec<Line<'_>>, String> {
    let lines = text.trim_start_matches('\u{FEFF}').lines().flat_map(|line| line.split('\r'));
    let lines = lines.map(|line| line.split('#').next().unwrap_or_default());
    let is_filled =
        |line: &Line<'_>| line.1.contains(|c: char| !c.is_whitespace() && !",;\"".contains(c));
    let lines: Vec<_> = (1..).zip(lines).filter(is_filled).take(2 * MAX_LIST).collect();
    if lines.is_empty() { Err("Give at least one value.".into()) } else { Ok(lines) }
}

fn read(text: &str) -> Result<Vec<u32>, Problem> {
    let lines = content_lines(text).map_err(Problem::Bad)?;
    let is_words = |line: &Line<'_>| {
        let has_digit_first = |cell: &String| {
            cell.trim_start_matches(['-', '+', '.']).starts_with(|c: char| c.is_ascii_digit())
        };
        !split(line.1, &[',', ';', '\t']).iter().any(has_digit_first)
    };
    let (titles, body) = lines.split_at(lines.iter().position(|line| !is_words(line)).unwrap_or(0));
    let header = titles.last().map(|line| split(line.1, &[',', ';', '\t']));
    let header_has_commas = titles.last().is_some_and(|line| split(line.1, &[',']).len() > 1);
    let rows = |separators: &[char]| -> Vec<Row> {
        body.iter().map(|&(number, line)| (number, cells(line, separators))).collect()
    };
    let (by_commas, with_commas) = (rows(&[',', ';', '\t']), rows(&[';', '\t']));
    let is_lone_list = header.is_none() && with_commas.len() == 1 && with_commas[0].1.len() == 1;
    if is_lone_list || header_has_commas || !commas_may_be_in_numbers(&with_commas) {
        return read_rows(&by_commas, header.as_deref());
    }
    let is_pair = |row: &Row| matches!(&row.1[..], [cell] if could_be_two_values(cell));
    if header.is_some() || !with_commas.iter().all(is_pair) {
        return read_rows(&with_commas, header.as_deref());
    }
    let (number, cell) = (with_commas[0].0, &with_commas[0].1[0]);
    let with_points: Vec<_> =
        with_commas.iter().map(|(line, cells)| (*line, vec![cells[0].replace(',', ".")])).collect();
    let mut readings = Vec::from_iter(reading(
        "decimal-commas",
        "Decimal commas",
        values(&with_points, None, None),
    ));
    readings.extend(column_readings(&by_commas, None));
    let message = format!(
        "Line {number}: {} could be one delay with a decimal comma, {}, or two columns. Which is it?",
        quoted(cell),
        cell.replace(',', ".")
    );
    Err(Problem::Unclear(message, readings))
}

/// Splits outside quotes, and drops the quotes.
fn split(line: &str, separators: &[char]) -> Vec<String> {
    let mut is_quoted = false;
    let cells = line.split(|c| {
        is_quoted ^= c == '"';
        !is_quoted && separators.contains(&c)
    });
    cells.map(|cell| cell.trim().trim_matches('"').trim().to_owned()).collect()
}

/// Spaces separate numbers too, but a unit stays with the number before it.
fn cells(line: &str, separators: &[char]) -> Vec<String> {
    let mut cells = Vec::<String>::new();
    for cell in split(line, separators) {
        let first = cells.len();
        let is_number =
            |word: &str| word.starts_with(|c: char| c.is_ascii_digit() || "-+.".contains(c));
        for (position, word) in cell.split(' ').enumerate() {
            match cells[first..].last_mut() {
                Some(last) if position > 0 && !(is_number(word) && is_number(last)) => {
                    *last = format!("{last} {word}").trim_end().to_owned();
                }
                _ => cells.push(word.to_owned()),
            }
        }
    }
    cells
}

/// Whether every comma can belong to a number, and the list does not use decimal points as well.
fn commas_may_be_in_numbers(rows: &[Row]) -> bool {
    let numbers = || {
        let cells = rows.iter().flat_map(|row| &row.1);
        cells.map(|cell| cell.trim_end_matches(char::is_alphabetic).trim_end())
    };
    let fits = |point| {
        let marked = numbers().filter(|number| number.contains([',', '.']));
        marked.into_iter().all(|number| !number.ends_with(',') && decimal(number, point).is_some())
    };
    numbers().any(|number| number.contains(',')) && (fits(',') || fits('.'))
}

/// Nobody starts a column's value with a needless zero, as in `1,05`.
fn could_be_two_values(cell: &str) -> bool {
    let is_whole = |part: &str| part.parse::<u32>().is_ok_and(|value| value.to_string() == part);
    cell.split_once(',').is_some_and(|(first, second)| is_whole(first) && is_whole(second))
}

fn read_rows(rows: &[Row], header: Option<&[String]>) -> Result<Vec<u32>, Problem> {
    let width = header.map_or(rows[0].1.len(), <[String]>::len);
    // A line that ends in a comma goes on in the next, as an array in C does.
    let is_whole_row =
        |row: &Row| row.1.len() == width && row.1.last().is_some_and(|last| !last.is_empty());
    let is_table =
        width > 1 && (header.is_some() || rows.len() > 1 && rows.iter().all(is_whole_row));
    if !is_table {
        return values(rows, None, header.and_then(<[String]>::first)).map_err(Problem::Bad);
    }
    let name = |column: usize| header.map(|header| &header[column]);
    let names_delays = |column: &usize| {
        name(*column).is_some_and(|name| {
            DELAY_WORDS.iter().any(|word| name.to_ascii_lowercase().contains(word))
        })
    };
    let is_measured = |column: &usize| {
        let cells = || rows.iter().filter_map(|row| row.1.get(*column));
        let counts_from =
            |first: usize| cells().zip(first..).all(|(cell, n)| *cell == n.to_string());
        let is_row_number = *column == 0 && rows.len() > 2 && (counts_from(0) || counts_from(1));
        !is_row_number && cells().any(|cell| WAIT.read(cell).is_ok())
    };
    let only = |test: &dyn Fn(&usize) -> bool| match (0..width).filter(test).collect::<Vec<_>>()[..]
    {
        [column] => Some(column),
        _ => None,
    };
    match only(&names_delays).or_else(|| only(&is_measured)) {
        Some(column) => values(rows, Some(column), name(column)).map_err(Problem::Bad),
        None => Err(Problem::Unclear(
            format!("There are {width} columns. Which one holds the delays?"),
            column_readings(rows, header),
        )),
    }
}

fn column_readings(rows: &[Row], header: Option<&[String]>) -> Vec<Reading> {
    let column = |column: usize| {
        let name = header.and_then(|header| header.get(column));
        let label = name.map_or_else(|| format!("Column {}", column + 1), |name| quoted(name));
        reading(&format!("column-{}", column + 1), &label, values(rows, Some(column), name))
    };
    let all = reading("list", "Every value, in order", values(rows, None, None));
    (0..rows[0].1.len().min(12)).filter_map(column).chain(all).collect()
}

fn reading(key: &str, label: &str, delays: Result<Vec<u32>, String>) -> Option<Reading> {
    let delays: Vec<_> = delays.ok()?.iter().map(|delay| format!("{delay}us")).collect();
    Some(Reading { key: key.into(), label: label.into(), text: delays.join(" ") })
}

/// One column, or every cell. A header such as `delay_us` gives the unit.
fn values(rows: &[Row], column: Option<usize>, name: Option<&String>) -> Result<Vec<u32>, String> {
    let words = name.into_iter().flat_map(|name| name.rsplit(|c: char| !c.is_alphabetic()));
    let unit = words.filter_map(|word| WAIT.unit(word)).next().or(WAIT.unit("ms")).unwrap_or(1);
    let mut delays = Vec::new();
    for (number, cells) in rows {
        let wanted =
            cells.iter().enumerate().filter(|cell| column.is_none_or(|only| only == cell.0));
        for (_, cell) in wanted.filter(|cell| !cell.1.is_empty()) {
            delays
                .push(WAIT.read_in(cell, unit).map_err(|cause| format!("Line {number}: {cause}"))?);
            if delays.len() > MAX_LIST {
                return Err(format!("The list is longer than the limit of {MAX_LIST} values."));
            }
        }
    }
    if delays.is_empty() { Err("Give at least one value.".into()) } else { Ok(delays) }
}

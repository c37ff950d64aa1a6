//! CSV and TSV as spreadsheets save them: a document on each row.

use serde_json::{Map, Value};
use starling_text::Line;

use super::rows::{Rows, cells_of};
use crate::fields::{DEFAULT_TEXT_FIELD, column_called, text_columns};
use crate::reader::{Documents, MAX_DOCUMENT_BYTES, Reader};
use crate::{Bytes, Document, Kind};

const DELIMITERS: [char; 4] = ['\t', ',', ';', '|'];
/// How many lines of titles and notes may stand above the header.
const MOST_TITLE_LINES: usize = 10;

/// The kind of table that `line` is the header of, if it plainly is one: short names, of which one is the text's.
pub(crate) fn kind_of_header(line: &str, text_field: &str) -> Option<Kind> {
    let is_name = |name: &String| {
        let is_plain = name.chars().all(|c| c.is_alphanumeric() || " _-.:#".contains(c));
        is_plain && name.len() <= 40 && name.split(' ').count() <= 3 && !name.starts_with(' ') && !name.ends_with('.')
    };
    let delimiter = DELIMITERS.into_iter().find(|&delimiter| {
        let names: Vec<_> = line.split(delimiter).map(|name| name.trim_matches('"').to_owned()).collect();
        names.len() > 1 && names.iter().all(is_name) && !text_columns(&names, text_field).is_empty()
    })?;
    Some(if delimiter == '\t' { Kind::Tsv } else { Kind::Csv })
}

/// What a table's columns are called, and which are read.
struct Header {
    columns: Vec<String>,
    text_field: String,
    /// Each field that is read, with its column.
    fields: Vec<(String, usize)>,
}

impl Reader {
    pub fn table(self, bytes: Bytes, kind: Kind) -> Documents {
        let mut rows = Rows::new(self.records(self.lines(bytes, MAX_DOCUMENT_BYTES)), None);
        let Some(header) = self.header(&mut rows, kind) else { return Box::new(std::iter::empty()) };
        let columns = header.columns.clone();
        // Files that were joined end to end repeat their header.
        let is_data = move |cells: &Vec<String>| cells.iter().any(|cell| !cell.trim().is_empty()) && *cells != columns;
        let rows = rows.filter(move |(_, cells)| cells.as_ref().map_or(true, &is_data));
        Box::new(self.shard.deal(rows).filter_map(move |(line, cells)| {
            let document = cells.and_then(|cells| self.row(line, &cells, &header));
            document.map_err(|cause| self.problem(line, cause)).ok()
        }))
    }

    /// Reads as far as the first row of data, and sets the delimiter. `None` if the table is empty or was reported.
    fn header(&self, rows: &mut Rows<impl Iterator<Item = Line>>, kind: Kind) -> Option<Header> {
        let mut delimiters = DELIMITERS.to_vec();
        // Excel's way to name the delimiter.
        if let Some(&[named]) = rows.peek(0)?.text.strip_prefix("sep=").map(str::as_bytes) {
            delimiters = vec![char::from(named)];
            rows.skip_lines(1);
        }
        while rows.peek(0)?.text.trim_matches(|c| c == ' ' || delimiters.contains(&c)).is_empty() {
            rows.skip_lines(1);
        }
        let (first, wanted) = (rows.peek(0)?.number, &self.options().text_field);
        let is_header = |(_, names): &(_, Vec<String>)| !text_columns(names, wanted).is_empty();
        let named =
            (0..=MOST_TITLE_LINES).map_while(|index| Some((index, widest_split(rows.peek(index)?, &delimiters))));
        let found = named.into_iter().find(|(_, split)| is_header(split));
        let (titles, (delimiter, mut columns)) = match found {
            Some(found) => found,
            // Only a header can show that a file called TSV has another delimiter.
            None if kind == Kind::Tsv && delimiters.len() > 1 => (0, widest_split(rows.peek(0)?, &['\t'])),
            None => (0, widest_split(rows.peek(0)?, &delimiters)),
        };
        rows.delimiter = delimiter;
        if titles > 0 {
            self.note_once(
                "titles",
                format_args!("what stands above the header on line {} is left out", first + titles),
            );
        }

        let has_text = !text_columns(&columns, wanted).is_empty();
        let is_only_column = !has_text && columns.len() == 1 && wanted == DEFAULT_TEXT_FIELD;
        let is_numbered =
            !has_text && wanted.parse::<usize>().is_ok_and(|number| (1..=columns.len()).contains(&number));
        if is_numbered || is_only_column && !is_column_name(&columns[0]) {
            columns = (1..=columns.len()).map(|number| number.to_string()).collect();
        } else {
            rows.skip_lines(titles + 1);
        }
        let text_field = if is_only_column { Ok(columns[0].clone()) } else { self.text_field_among(&columns) };
        let text_field = text_field.map_err(|cause| self.problem(first + titles, cause)).ok()?;
        let names = self.options().other_fields().chain([&*text_field]);
        let fields = names.filter_map(|name| Some((name.to_owned(), column_called(&columns, name)?))).collect();
        Some(Header { columns, text_field, fields })
    }

    fn row(&self, line: usize, cells: &[String], header: &Header) -> Result<Document, String> {
        let Header { columns, text_field, fields } = header;
        // Which cell lost its quotation marks cannot be told, so the text may be in any, or in several.
        let is_too_long = cells.iter().skip(columns.len()).any(|cell| !cell.trim().is_empty());
        if is_too_long || fields.iter().any(|(name, column)| name == text_field && *column >= cells.len()) {
            return Err(format!("the row has {} cells, and the table has {} columns", cells.len(), columns.len()));
        }
        let cell = |column: usize| cells.get(column).map_or(Value::Null, |cell| cell.as_str().into());
        let record: Map<_, _> = fields.iter().map(|(name, column)| (name.clone(), cell(*column))).collect();
        self.document(line, record, text_field, columns)
    }
}

/// The delimiter that cuts `line` into the most cells, if any cuts it, and those cells.
fn widest_split(line: &Line, delimiters: &[char]) -> (Option<char>, Vec<String>) {
    // Names may hold commas, but never tabs.
    let delimiters = if line.text.contains('\t') && delimiters.contains(&'\t') { &['\t'][..] } else { delimiters };
    // Of equals the last is taken, which is no delimiter if there is one cell.
    let choices = delimiters.iter().rev().copied().map(Some).chain([None]);
    choices
        .map(|delimiter| (delimiter, cells_of(line, delimiter)))
        .max_by_key(|(_, cells)| cells.len())
        .unwrap_or_default()
}

/// Whether the first cell of a table's only column is its name, rather than a text.
fn is_column_name(cell: &str) -> bool {
    cell.split(' ').count() <= 2 && cell.ends_with(char::is_alphanumeric)
}

//! The lines of a CoNLL-U file.

/// What a line is. Rows need only their first two columns, so that a list of words passes too.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Line<'a> {
    /// The end of a sentence.
    Blank,
    /// `# key = value`. The value is empty if there is no `=`.
    Comment(&'a str, &'a str),
    /// The columns of a word.
    Word(Vec<&'a str>),
    /// A multiword token such as `1-2`: its last word, from 1, and its columns.
    Range(usize, Vec<&'a str>),
    /// An empty node such as `1.1`.
    EmptyNode,
}

impl<'a> Line<'a> {
    /// Reads a line, with or without its ending.
    pub fn read(line: &'a str) -> Result<Self, &'static str> {
        let line = line.trim_start_matches('\u{feff}').trim_end_matches(['\n', '\r']);
        if let Some(comment) = line.strip_prefix('#') {
            let (key, value) = comment.split_once('=').unwrap_or((comment, ""));
            return Ok(Line::Comment(key.trim(), value.trim()));
        }
        let columns: Vec<&str> = line.split('\t').collect();
        let numbers: Option<Vec<usize>> = columns[0].split(['-', '.']).map(|number| number.parse().ok()).collect();
        match (numbers.as_deref(), &columns[..]) {
            _ if line.trim().is_empty() => Ok(Line::Blank),
            (Some([_]), [_, form, ..]) if !form.trim().is_empty() => Ok(Line::Word(columns)),
            (Some(&[_, last]), [id, _, ..]) if id.contains('-') => Ok(Line::Range(last, columns)),
            (Some([_, _]), [_, _, ..]) => Ok(Line::EmptyNode),
            _ => Err("expected a CoNLL-U row: an index, a tab and a word"),
        }
    }
}

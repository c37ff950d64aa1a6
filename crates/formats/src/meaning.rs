//! The formats that hold logic alone.

use crate::Record;
use crate::escape::visible;
use crate::pictures::heading;

/// A formula a line. Where a sentence may have several, an empty line ends them.
pub(crate) fn write_formulas(readings: &[Record], out: &mut Vec<u8>) {
    for record in readings {
        match record.formulas() {
            // NLTK's files of formulas take this for a comment.
            [] => put!(out, "# {}\n", visible(&heading(record))),
            formulas => put!(out, "{}\n", formulas.join("\n")),
        }
    }
    if readings.iter().any(|record| record.rank.is_some() || !record.scopes.is_empty()) {
        out.push(b'\n');
    }
}

/// A meaning a line, as the Parallel Meaning Bank's scorer reads them. An empty line ends ranked readings.
pub(crate) fn write_sbn(readings: &[Record], out: &mut Vec<u8>) {
    for record in readings {
        match &record.drs {
            Some(sbn) => put!(out, "{sbn}\n"),
            None => put!(out, "%%% {}\n", visible(&heading(record))),
        }
    }
    if readings.iter().any(|record| record.rank.is_some()) {
        out.push(b'\n');
    }
}

pub(crate) fn write_boxes(record: &Record, out: &mut Vec<u8>) {
    write_drs("", record, out);
}

/// The heading is a comment, as in the Parallel Meaning Bank's files.
pub(crate) fn write_clauses(record: &Record, out: &mut Vec<u8>) {
    write_drs("%%% ", record, out);
}

fn write_drs(comment: &str, record: &Record, out: &mut Vec<u8>) {
    put!(out, "{comment}{}\n", visible(&heading(record)));
    for line in record.drs.iter().flat_map(|drs| drs.lines()) {
        put!(out, "{line}\n");
    }
    out.push(b'\n');
}

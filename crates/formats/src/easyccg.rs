//! EasyCCG's outputs as its own scripts expect them, marks of failure included.

use starling_grammar::Analysis;

use crate::format::formats;
use crate::pictures::html;
use crate::{Format, Options, Record, Writer, auto, lines, prolog, rows};

formats! {
    /// An output format of EasyCCG.
    EasyCcgFormat {
        /// AUTO trees
        Ccgbank = "ccgbank",
        /// AUTO with rule names, lemmas and entities
        Extended = "extended",
        /// Prolog, with a table of words
        Prolog = "prolog",
        /// word|POS|category
        Supertags = "supertags",
        /// A page for each sentence
        Html = "html",
        /// Dependencies as C&C's rows
        Deps = "deps",
        /// Prolog for Boxer, as the Parallel Meaning Bank's EasyCCG writes it
        Boxer = "boxer",
    }
}

impl EasyCcgFormat {
    /// The writer whose [`needs`](Writer::needs) cover this format's.
    pub fn nearest(self) -> Writer {
        let format = match self {
            Self::Html => Format::Html,
            Self::Deps => Format::Deps,
            _ => Format::Auto,
        };
        Writer::new(format, Options::default())
    }

    /// What comes before the first sentence.
    pub fn header(self) -> &'static str {
        if self == Self::Boxer { prolog::boxer::HEADER } else { "" }
    }

    /// Appends the readings of one sentence to `out`. Anything short of a complete parse is written as a failure.
    pub fn write(self, readings: &[Record], out: &mut Vec<u8>) {
        if self == Self::Html {
            put!(out, "{}", *html::HEADER);
            self.nearest().write(readings, out);
            return put!(out, "{}", html::FOOTER);
        }
        for record in readings {
            if matches!(self, Self::Ccgbank | Self::Extended) {
                put!(out, "ID={}\n", record.id);
            }
            match (self, &record.parse.analysis) {
                (Self::Ccgbank | Self::Extended, Analysis::Complete(root)) => {
                    auto::write_easyccg(root, &record.parse.tokens, self == Self::Extended, out);
                }
                (Self::Prolog, Analysis::Complete(_)) => prolog::table::write_easyccg(record, out),
                (Self::Boxer, Analysis::Complete(_)) => {
                    prolog::boxer::write_easyccg(record, out);
                    // The fact already ends in an empty line.
                    continue;
                }
                (Self::Supertags, Analysis::Complete(_)) => lines::write_stagged(&record.parse.tokens, out),
                (Self::Deps, Analysis::Complete(_)) => {
                    rows::write_candc_rows(record, out);
                    rows::write_candc_words(record, out);
                }
                (Self::Ccgbank, _) => put!(out, "{}", auto::EASYCCG_FAILURE),
                _ => {}
            }
            out.push(b'\n');
        }
    }
}

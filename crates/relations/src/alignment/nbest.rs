//! Moses's n-best lists.

use std::str::FromStr;

const SEPARATOR: &str = "|||";

/// How Moses's tokeniser escapes the characters that its files reserve. `&amp;` is undone last.
const ESCAPES: [(&str, &str); 8] = [
    ("&#124;", "|"),
    ("&lt;", "<"),
    ("&gt;", ">"),
    ("&apos;", "'"),
    ("&quot;", "\""),
    ("&#91;", "["),
    ("&#93;", "]"),
    ("&amp;", "&"),
];

/// A line of an n-best list: `SENTENCE ||| TRANSLATION ||| FEATURES ||| SCORE`, and any further fields.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Candidate {
    sentence: usize,
    fields: Vec<String>,
}

impl FromStr for Candidate {
    type Err = String;

    fn from_str(line: &str) -> Result<Self, String> {
        let fields: Vec<String> = line.split(SEPARATOR).map(|field| field.trim().to_owned()).collect();
        if fields.len() < 2 {
            return Err("expected `SENTENCE ||| TRANSLATION ||| FEATURES ||| SCORE`".to_owned());
        }
        let sentence = fields[0].parse().map_err(|_| format!("`{}` is not the number of a sentence", fields[0]))?;
        Ok(Candidate { sentence, fields })
    }
}

impl Candidate {
    /// The number of the source sentence, from 0.
    pub fn sentence(&self) -> usize {
        self.sentence
    }

    /// The translation as it is written.
    pub fn translation(&self) -> &str {
        &self.fields[1]
    }

    /// The text of a line that Moses reads or writes, without escapes or marks of phrases such as `|0-2|`.
    pub fn plain(line: &str) -> String {
        let is_mark = |word: &str| {
            let range = word.strip_prefix('|').and_then(|word| word.strip_suffix('|')?.split_once('-'));
            range.is_some_and(|(first, last)| first.parse::<usize>().and(last.parse::<usize>()).is_ok())
        };
        let words: Vec<&str> = line.split_whitespace().filter(|word| !is_mark(word)).collect();
        ESCAPES.iter().fold(words.join(" ").replace(" @-@ ", "-"), |text, (escape, plain)| text.replace(escape, plain))
    }

    /// The line with the feature `Meaning0` added, which a decoder's tuning can then weigh.
    pub fn with_agreement(&self, agreement: f32) -> String {
        let mut fields = self.fields.clone();
        fields.resize(fields.len().max(3), String::new());
        fields[2] = format!("{} Meaning0= {agreement:.3}", fields[2]).trim_start().to_owned();
        fields.join(&format!(" {SEPARATOR} "))
    }
}

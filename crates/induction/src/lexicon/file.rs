//! The lexicon as a file that a person can read and edit.

use std::fmt::Write;

use starling_grammar::Category;
use starling_logic::Symbol;

use super::{Lexeme, Lexicon, Template};
use crate::weights::read_weight;
use crate::{Expr, LineError, Weights};

const HEADER: &str = "\
// A lexeme fills the slots (#0, #1, ...) of each template of its sort. Tabs separate the fields:
//   template  WEIGHT  SORT  CATEGORY  MEANING
//   lexeme    WEIGHT  SORT  WORDS     CONSTANTS
";

impl Lexicon {
    /// The text of the lexicon, with the weight of each template and lexeme.
    pub fn write(&self, weights: &Weights) -> String {
        let mut text = String::from(HEADER);
        let mut templates: Vec<_> = self.templates.iter().map(|it| (it, weights.get(it.feature))).collect();
        templates.sort_by(|a, b| a.0.sort.cmp(&b.0.sort).then(b.1.total_cmp(&a.1)));
        for (Template { category, body, sort, .. }, weight) in templates {
            let _ = writeln!(text, "template\t{weight}\t{sort}\t{category}\t{body}");
        }
        let mut lexemes: Vec<_> = self.lexemes.iter().map(|it| (it, weights.get(it.feature))).collect();
        lexemes.sort_by(|a, b| a.0.words.cmp(&b.0.words).then(b.1.total_cmp(&a.1)));
        for (Lexeme { words, constants, sort, .. }, weight) in lexemes {
            let constants: Vec<_> = constants.iter().map(Expr::to_string).collect();
            let _ = writeln!(text, "lexeme\t{weight}\t{sort}\t{}\t{}", words.join(" "), constants.join(" "));
        }
        text
    }

    /// Reads what [`write`](Self::write) wrote, and sets its weights in `weights`.
    pub fn read(text: &str, weights: &mut Weights) -> Result<Self, LineError> {
        let mut lexicon = Self::default();
        for (number, line) in (1..).zip(text.lines()) {
            if !line.trim().is_empty() && !line.starts_with("//") {
                lexicon.read_line(line, weights).map_err(|cause| LineError::new(number, cause))?;
            }
        }
        Ok(lexicon)
    }

    fn read_line(&mut self, line: &str, weights: &mut Weights) -> Result<(), Box<dyn std::error::Error>> {
        let fields: Vec<_> = line.splitn(5, '\t').map(str::trim).collect();
        let (kind, weight, sort, form, meaning) = match fields[..] {
            [kind, weight, sort, form] => (kind, weight, sort, form, ""),
            [kind, weight, sort, form, meaning] => (kind, weight, sort, form, meaning),
            _ => return Err("expected five fields with tabs between them".into()),
        };
        let weight = read_weight(weight).ok_or_else(|| format!("`{weight}` is not a weight"))?;
        let feature = match kind {
            "template" => {
                let template = Template::new(form.parse::<Category>()?, meaning.parse()?, sort.into());
                self.add_template(&template);
                template.feature
            }
            "lexeme" if form.is_empty() => return Err("the lexeme has no words".into()),
            "lexeme" => {
                let words = form.split(' ').filter(|word| !word.is_empty()).map(Symbol::new).collect();
                let lexeme = Lexeme::new(words, Expr::read_all(meaning)?, sort.into());
                self.add_lexeme(&lexeme);
                lexeme.feature
            }
            _ => return Err("a line must start with `template` or `lexeme`".into()),
        };
        weights.set(feature, weight);
        Ok(())
    }
}

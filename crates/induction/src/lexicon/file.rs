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

    /// Reads what [`write`](Self::write) wrote, and sets its weights in `weights`. Each lexeme's text goes through
    /// `words`, and each term through `term`, so that what a person typed takes the form that the parser looks up.
    pub fn read(
        text: &str,
        weights: &mut Weights,
        words: impl Fn(&str) -> Vec<Symbol>,
        term: impl Fn(&Expr) -> Expr,
    ) -> Result<Self, LineError> {
        let (mut lexicon, mut lexemes) = (Self::default(), Vec::new());
        for (number, line) in (1..).zip(text.lines()).filter(|(_, it)| !it.trim().is_empty() && !it.starts_with("//")) {
            let mut read = || -> Result<(), Box<dyn std::error::Error>> {
                let fields: Vec<_> = line.splitn(5, '\t').map(str::trim).collect();
                let (&[kind, weight, sort, form], meaning) = match fields.split_first_chunk() {
                    Some((first, rest)) => (first, rest.first().copied().unwrap_or_default()),
                    None => return Err("expected five fields with tabs between them".into()),
                };
                let weight = read_weight(weight).ok_or_else(|| format!("`{weight}` is not a weight"))?;
                match kind {
                    "template" => {
                        let template = Template::new(form.parse::<Category>()?, term(&meaning.parse()?), sort.into());
                        weights.set(template.feature, weight);
                        lexicon.add_template(&template);
                    }
                    "lexeme" if words(form).is_empty() => return Err("the lexeme has no words".into()),
                    "lexeme" => {
                        let constants = Expr::read_all(meaning)?.iter().map(&term).collect();
                        let lexeme = Lexeme::new(words(form), constants, sort.into());
                        weights.set(lexeme.feature, weight);
                        lexemes.push((number, lexicon.add_lexeme(&lexeme)));
                    }
                    _ => return Err("a line must start with `template` or `lexeme`".into()),
                }
                Ok(())
            };
            read().map_err(|cause| LineError::new(number, cause))?;
        }
        match lexemes.into_iter().find(|(_, id)| !lexicon.can_use(lexicon.lexeme(*id))) {
            Some((number, id)) => {
                let sort = lexicon.lexeme(id).sort();
                Err(LineError::new(number, format!("these constants fill no template of the sort `{sort}`")))
            }
            None => Ok(lexicon),
        }
    }

    fn can_use(&self, lexeme: &Lexeme) -> bool {
        let templates = self.templates_for(&lexeme.sort);
        (templates.is_empty() && lexeme.constants.is_empty())
            || templates.iter().any(|&id| self.template(id).fill(&lexeme.constants).is_some())
    }
}

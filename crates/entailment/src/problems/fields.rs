//! The names that data sets give to the parts of a problem.

use serde_json::{Map, Value};

use super::entry::{Entry, Gold, Problem};

/// In lower case. Where a record has several, the first counts.
const ID: [&str; 7] = ["id", "pairid", "pair_id", "example_id", "uid", "idx", "index"];
pub(super) const PREMISES: [&str; 6] = ["premises", "premise", "sentence1", "sentence_a", "context", "text1"];
pub(super) const HYPOTHESIS: [&str; 5] = ["hypothesis", "sentence2", "sentence_b", "conclusion", "text2"];
const GOLD: [&str; 7] =
    ["gold", "gold_label", "entailment_judgment", "entailment_label", "label_text", "label", "answer"];

fn field<'a>(record: &'a Map<String, Value>, names: &[&str]) -> Option<(&'a String, &'a Value)> {
    names.iter().find_map(|name| record.iter().find(|(key, _)| key.eq_ignore_ascii_case(name)))
}

pub(super) fn entry(record: &Value, line: usize) -> Entry {
    let Some(record) = record.as_object() else { return Entry::unreadable(line, "expected a JSON object") };
    let id = field(record, &ID).map(|(_, id)| id).filter(|id| !id.is_null());
    Entry { id: id.cloned().unwrap_or(line.into()), line, problem: problem(record) }
}

fn problem(record: &Map<String, Value>) -> Result<Problem, String> {
    let required = |names: &[&str]| field(record, names).ok_or_else(|| format!("missing field `{}`", names[0]));
    let (name, premises) = required(&PREMISES)?;
    let not_texts = || format!("`{name}` must be a string or a list of strings");
    let premises = match premises {
        // FOLIO has a premise on each line.
        Value::String(text) if name == "premises" => text.lines().map(str::to_owned).collect(),
        Value::String(text) => vec![text.clone()],
        Value::Array(texts) => {
            texts.iter().map(|text| text.as_str().map(str::to_owned)).collect::<Option<_>>().ok_or_else(not_texts)?
        }
        _ => return Err(not_texts()),
    };
    let (name, hypothesis) = required(&HYPOTHESIS)?;
    let hypothesis = hypothesis.as_str().ok_or_else(|| format!("`{name}` must be a string"))?.to_owned();
    let gold = field(record, &GOLD).and_then(|(_, label)| match label {
        Value::String(label) => Gold::from_label(label),
        other => Gold::from_label(&other.to_string()),
    });
    Ok(Problem { premises, hypothesis, gold })
}

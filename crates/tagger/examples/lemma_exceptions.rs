//! Makes `src/english/lemminflect.txt`: the forms in LemmInflect's `lemma_lu.csv` that the spelling rules get wrong.
//! Run it again after any change to the rules.
//!
//! ```sh
//! zcat lemma_lu.csv.gz | cargo run -p starling-tagger --example lemma_exceptions > exceptions.txt
//! ```

#[allow(dead_code)]
#[path = "../src/english/inflection.rs"]
mod inflection;

use std::collections::BTreeMap;

use inflection::{Class, Lemmatiser};

const HEADER: &str = "\
# The forms in LemmInflect (Brad Jascob; from the SPECIALIST Lexicon) that the spelling rules get wrong.
# See LICENSE-LemmInflect. The example `lemma_exceptions` writes this file; corrections go in irregular.txt.";

fn main() -> std::io::Result<()> {
    let table = std::io::read_to_string(std::io::stdin())?;
    let mut entries: Vec<_> = table.lines().filter_map(entry).collect();
    // A word comes before its compounds, which may then need no entry.
    entries.sort_by_key(|&(class, form, _)| (form.len(), form, class));

    let mut lemmatiser = Lemmatiser::default();
    let mut forms: BTreeMap<(Class, &str), Vec<&str>> = BTreeMap::new();
    for (class, form, lemma) in entries {
        if lemmatiser.lemma(class, form, "").as_deref().unwrap_or(form) != lemma {
            lemmatiser.insert(class, form, lemma);
            forms.entry((class, lemma)).or_default().push(form);
        }
    }
    println!("{HEADER}");
    for ((class, lemma), forms) in forms {
        println!("{} {lemma} {}", class.letter(), forms.join(" "));
    }
    Ok(())
}

/// Reads a line such as `leaves,noun,leave/leaf`. Names and words with hyphens are left out.
fn entry(line: &str) -> Option<(Class, &str, &str)> {
    let [form, class, lemmas] = line.split(',').collect::<Vec<_>>()[..] else { return None };
    let is_plain = |word: &&str| word.bytes().all(|letter| letter.is_ascii_lowercase());
    let lemmas: Vec<&str> = lemmas.split('/').filter(is_plain).collect();
    let is_lemma = lemmas.contains(&form);
    let (class, lemma) = match class {
        // "cola" is seldom the plural of "colon", but "games" is that of "game".
        "noun" if is_lemma && !form.ends_with('s') => (Class::Noun, form),
        "noun" => (Class::Noun, *lemmas.first()?),
        "verb" => (Class::Verb, *lemmas.first()?),
        // Only comparatives and superlatives are looked up.
        "adj" if !is_lemma => (Class::Adjective, *lemmas.first()?),
        _ => return None,
    };
    is_plain(&form).then_some((class, form, lemma))
}

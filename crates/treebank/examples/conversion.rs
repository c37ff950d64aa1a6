//! Measures the conversion of CoNLL-U files: how many trees convert, why the others fail, and how many of the
//! treebank's subjects and objects of verbs come out of the derivations as dependencies.
//!
//! Standard output gets each sentence with its categories, each failure and each missed argument.

use std::collections::BTreeMap;
use std::error::Error;
use std::fs::File;
use std::io::{BufReader, BufWriter, Write};

use starling_grammar::Parse;
use starling_grammar::dependencies::dependencies;
use starling_treebank::ud::{Converter, Reader, Sentence};

const ARGUMENTS: [&str; 5] = ["nsubj", "nsubj:pass", "nsubj:xsubj", "obj", "iobj"];

/// Each verb and argument of the enhanced graph, and whether the parse has it. Any word of a name counts.
fn arguments(sentence: &Sentence, parse: &Parse) -> Vec<(usize, usize, bool)> {
    let (words, found) = (&sentence.words, dependencies(parse));
    let mut outcomes = Vec::new();
    for (argument, word) in words.iter().enumerate() {
        let is_part = |other: usize| words[other].head == Some(argument) && words[other].relation.starts_with("flat");
        for (verb, relation) in &word.enhanced {
            if ARGUMENTS.contains(&relation.as_str()) && words[*verb].upos == "VERB" {
                let mut links = found.iter().filter(|link| link.head == *verb);
                outcomes.push((*verb, argument, links.any(|link| link.argument == argument || is_part(link.argument))));
            }
        }
    }
    outcomes
}

fn main() -> Result<(), Box<dyn Error>> {
    let (converter, mut out) = (Converter::new(), BufWriter::new(std::io::stdout().lock()));
    let (flags, paths): (Vec<_>, Vec<_>) = std::env::args().skip(1).partition(|word| word == "--merge-hyphens");
    let merges = !flags.is_empty();
    for path in paths {
        let (mut sentences, mut wanted, mut recalled, mut causes) = (0, 0, 0, BTreeMap::new());
        for sentence in Reader::new(BufReader::new(File::open(&path)?), &path) {
            let sentence = sentence?;
            let sentence = sentence.merge_hyphens().filter(|_| merges).unwrap_or(sentence);
            sentences += 1;
            match converter.convert(&sentence) {
                Ok(parse) => {
                    let tagged = parse.tokens.iter().flat_map(|t| t.category.iter().map(|c| format!("{}|{c}", t.word)));
                    let tagged = tagged.collect::<Vec<_>>().join(" ");
                    writeln!(out, "converted\t{}\t{tagged}", sentence.line)?;
                    for (verb, argument, is_found) in arguments(&sentence, &parse) {
                        wanted += 1;
                        recalled += usize::from(is_found);
                        if !is_found {
                            let (verb, argument) = (&sentence.words[verb], &sentence.words[argument]);
                            let link =
                                format!("{}>{}\t{} {}", verb.form, argument.form, verb.relation, argument.relation);
                            writeln!(out, "missed\t{}\t{link}\t{tagged}", sentence.line)?;
                        }
                    }
                }
                Err(failure) => {
                    *causes.entry(failure.cause).or_insert(0) += 1;
                    writeln!(out, "failed\t{}\t{failure}\t{}", sentence.line, sentence.text)?;
                }
            }
        }
        let converted = sentences - causes.values().sum::<usize>();
        let percent = |part: usize, whole: usize| 100.0 * part as f64 / whole.max(1) as f64;
        eprintln!("{path}: {converted} of {sentences} sentences convert ({:.1}%)", percent(converted, sentences));
        eprintln!("  their derivations hold {:.1}% of {wanted} arguments", percent(recalled, wanted));
        causes.iter().for_each(|(cause, count)| eprintln!("  {count:5} {cause}"));
    }
    Ok(out.flush()?)
}

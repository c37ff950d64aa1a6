//! `starling relations list`.

use std::io::Write;
use std::path::PathBuf;

use anyhow::Result;
use serde_json::json;
use starling_learned::relations::alignment::Bilingual;
use starling_learned::relations::{Cluster, ClusterId, Model, Predicate};

use super::{Style, bilingual};
use crate::output::OutputArgs;

const EXAMPLES: &str = "Examples:
  starling relations list --model relations
  starling relations list --model relations write author --members 30
  starling relations list --model relations --all --format json";

/// List a model's entity types and relation clusters
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// List only the clusters that have one of these words, predicates or symbols
    #[arg(value_name = "WORD")]
    words: Vec<String>,
    /// The folder that `relations learn` or `relations align` wrote
    #[arg(short, long, value_name = "DIR")]
    model: PathBuf,
    /// List the clusters of one predicate too
    #[arg(long)]
    all: bool,
    /// Show at most this many entities of a type, or predicates of a cluster
    #[arg(long, value_name = "N", default_value_t = 10)]
    members: usize,
    /// What to print
    #[arg(short, long, default_value = "text")]
    format: Style,
    #[command(flatten)]
    output: OutputArgs,
}

/// A predicate in the cluster's order of arguments, with its count and the labels of its commonest types.
struct Entry {
    predicate: Predicate,
    types: [String; 2],
    count: f32,
}

/// The cluster's predicates, commonest first, each once whatever types it has.
fn entries(model: &Model, cluster: &Cluster) -> Vec<Entry> {
    let mut entries: Vec<Entry> = Vec::new();
    for member in &cluster.members {
        let (mut predicate, mut types) = (member.predicate.clone(), member.types);
        if member.reversed {
            (predicate, types) = (predicate.reversed(), [types[1], types[0]]);
        }
        match entries.iter_mut().find(|entry| entry.predicate == predicate) {
            Some(entry) => entry.count += member.count,
            None => entries.push(Entry { predicate, types: types.map(|of| model.type_label(of)), count: member.count }),
        }
    }
    entries.sort_by(|one, other| other.count.total_cmp(&one.count));
    entries
}

impl Args {
    fn wants(&self, id: ClusterId, cluster: &Cluster) -> bool {
        let has = |word: &String| {
            let is_named = |predicate: &Predicate| {
                predicate.words.split('+').any(|own| own == word)
                    || [predicate.clone(), predicate.reversed()].iter().any(|own| own.to_string() == *word)
            };
            id.to_string() == *word || cluster.members.iter().any(|member| is_named(&member.predicate))
        };
        if self.words.is_empty() { self.all || cluster.has_paraphrases() } else { self.words.iter().any(has) }
    }
}

/// Without `--all` or a word, only the clusters that are aligned are listed.
fn list_bilingual(args: &Args) -> Result<()> {
    let model = Bilingual::open(&args.model)?;
    let mut out = args.output.create(&[])?.showing_controls(args.format == Style::Text);
    for (number, relation) in model.relations().iter().enumerate() {
        let is_listed = args.words.is_empty() && (args.all || relation.similarity.is_some());
        if is_listed || args.words.iter().any(|word| bilingual::has_word(relation, word)) {
            bilingual::list(&model, number, args.members, args.format, &mut out)?;
        }
    }
    Ok(out.flush()?)
}

pub fn run(args: Args) -> Result<()> {
    if Bilingual::is_at(&args.model) {
        return list_bilingual(&args);
    }
    let model = Model::open(&args.model)?;
    let mut out = args.output.create(&[])?.showing_controls(args.format == Style::Text);
    for summary in model.types(args.members).into_iter().filter(|_| args.words.is_empty()) {
        let (label, entities, slots) = (summary.label, summary.entities, summary.slots);
        match args.format {
            Style::Json => writeln!(out, "{}", json!({"type": label, "entities": entities, "slots": slots}))?,
            Style::Text => writeln!(out, "{label}\n    is: {}\n    fills: {}\n", entities.join(", "), slots.join(" "))?,
        }
    }
    let clusters = (0..).map(ClusterId).zip(model.clusters());
    let mut wanted = clusters.filter(|(id, cluster)| args.wants(*id, cluster)).peekable();
    if wanted.peek().is_none() {
        crate::note(if args.words.is_empty() { "no cluster has two predicates" } else { "no cluster has such a word" });
    }
    for (id, cluster) in wanted {
        let entries = entries(&model, cluster);
        let shown = entries.iter().take(args.members);
        if args.format == Style::Json {
            let entry = |entry: &Entry| json!({"predicate": entry.predicate, "types": entry.types, "count": super::rounded(entry.count)});
            let shown: Vec<_> = shown.map(entry).collect();
            let line = json!({"cluster": id.to_string(), "size": entries.len(), "examples": cluster.examples, "predicates": shown});
            writeln!(out, "{line}")?;
            continue;
        }
        let examples: Vec<String> =
            cluster.examples.iter().map(|[first, second]| format!("({first}, {second})")).collect();
        writeln!(out, "{id}: {}", examples.join(" "))?;
        for Entry { predicate, types: [first, second], count } in shown {
            writeln!(out, "{count:9.0}  {:40} {first}, {second}", predicate.to_string())?;
        }
        if entries.len() > args.members {
            writeln!(out, "{:9}  and {} more", "", entries.len() - args.members)?;
        }
        writeln!(out)?;
    }
    Ok(out.flush()?)
}

//! `starling relations list`.

use std::io::Write;
use std::path::PathBuf;

use anyhow::Result;
use serde_json::json;
use starling_learned::relations::alignment::{Bilingual, Member, Relation};
use starling_learned::relations::paths::Side;
use starling_learned::relations::{Cluster, ClusterId, Model, rounded};

use super::Style;
use crate::output::{Output, OutputArgs};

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

impl Args {
    fn output(&self) -> Result<Output> {
        Ok(self.output.create(&[])?.showing_controls(self.format == Style::Text))
    }

    fn wants(&self, id: ClusterId, cluster: &Cluster) -> bool {
        let has = |word: &String| id.to_string() == *word || cluster.has_word(word);
        if self.words.is_empty() { self.all || cluster.has_paraphrases() } else { self.words.iter().any(has) }
    }

    /// Without `--all` or a word, only the clusters that are aligned are listed.
    fn wants_aligned(&self, relation: &Relation) -> bool {
        let has = |word: &String| relation.has_word(word);
        if self.words.is_empty() { self.all || relation.similarity.is_some() } else { self.words.iter().any(has) }
    }

    fn cluster(&self, model: &Model, id: ClusterId, cluster: &Cluster) -> String {
        let predicates = cluster.predicates();
        let shown = predicates.iter().take(self.members);
        let shown = shown.map(|(predicate, types, count)| (predicate, types.map(|of| model.type_label(of)), *count));
        if self.format == Style::Json {
            let entry =
                |(predicate, types, count)| json!({"predicate": predicate, "types": types, "count": rounded(count)});
            let (size, shown) = (predicates.len(), shown.map(entry).collect::<Vec<_>>());
            let line =
                json!({"cluster": id.to_string(), "size": size, "examples": cluster.examples, "predicates": shown});
            return line.to_string();
        }
        let examples: Vec<_> = cluster.examples.iter().map(|[first, second]| format!("({first}, {second})")).collect();
        let mut text = format!("{id}: {}\n", examples.join(" "));
        for (predicate, [first, second], count) in shown {
            text += &format!("{count:9.0}  {:40} {first}, {second}\n", predicate.to_string());
        }
        if predicates.len() > self.members {
            text += &format!("{:9}  and {} more\n", "", predicates.len() - self.members);
        }
        text
    }

    fn relation(&self, model: &Bilingual, id: ClusterId, relation: &Relation) -> String {
        let types = model.types_of(relation);
        let of_side = |side| relation.members.iter().filter(move |member| member.side == side).take(self.members);
        let members = Side::BOTH.into_iter().flat_map(of_side);
        let language = |member: &Member| model.extractor().language(member.side);
        if self.format == Style::Json {
            let entry = |member @ Member { predicate, reversed, count, .. }: &Member| {
                let (language, count) = (language(member), rounded(*count));
                json!({"language": language, "predicate": predicate, "reversed": reversed, "count": count})
            };
            let line = json!({
                "cluster": id.to_string(), "types": types, "similarity": relation.similarity.map(rounded),
                "symmetric": relation.symmetric, "predicates": members.map(entry).collect::<Vec<_>>(),
            });
            return line.to_string();
        }
        let aligned = relation.similarity.map_or("not aligned".to_owned(), |cosine| format!("aligned at {cosine:.2}"));
        let symmetric = if relation.symmetric { ", symmetric" } else { "" };
        let mut text = format!("{id}: [{}] [{}], {aligned}{symmetric}\n", types[0], types[1]);
        for member @ Member { predicate, reversed, count, .. } in members {
            let reversed = if *reversed { ", reversed" } else { "" };
            text += &format!("{count:9.0}  {}  {predicate}{reversed}\n", language(member));
        }
        text
    }
}

pub fn run(args: Args) -> Result<()> {
    let ids = (0..).map(ClusterId);
    if Bilingual::is_at(&args.model) {
        let (model, mut out) = (Bilingual::open(&args.model)?, args.output()?);
        for (id, relation) in ids.zip(model.relations()).filter(|(_, relation)| args.wants_aligned(relation)) {
            writeln!(out, "{}", args.relation(&model, id, relation))?;
        }
        return Ok(out.flush()?);
    }
    let (model, mut out) = (Model::open(&args.model)?, args.output()?);
    for summary in model.types(args.members).into_iter().filter(|_| args.words.is_empty()) {
        let (label, entities, slots) = (summary.label, summary.entities, summary.slots);
        let entry = match args.format {
            Style::Json => json!({"type": label, "entities": entities, "slots": slots}).to_string(),
            Style::Text => {
                format!("{label}\n    is: {}\n    fills: {}\n", entities.join(", "), slots.join(" "))
            }
        };
        writeln!(out, "{entry}")?;
    }
    let mut wanted = ids.zip(model.clusters()).filter(|(id, cluster)| args.wants(*id, cluster)).peekable();
    if wanted.peek().is_none() {
        crate::messages::note(if args.words.is_empty() {
            "no cluster has two predicates"
        } else {
            "no cluster has such a word"
        });
    }
    for (id, cluster) in wanted {
        writeln!(out, "{}", args.cluster(&model, id, cluster))?;
    }
    Ok(out.flush()?)
}

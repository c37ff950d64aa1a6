//! An evaluation as a table and as JSON. A measure with no gold labels appears in neither.

use serde_json::{Map, Value, json};

use super::{Accuracy, Evaluation, Overlap};

impl Evaluation {
    /// The scores for people, with the first `confusions` of the [confusions](Self::confusions).
    pub fn table(&self, confusions: usize) -> String {
        let mut lines = Vec::new();
        for (_, title, accuracy, percent) in self.accuracies() {
            lines.push(format!("{title:<28}{percent:>10.2}  {} of {}", accuracy.right, accuracy.total));
        }
        for (index, (_, title, overlap)) in self.overlaps().enumerate() {
            if index == 0 {
                lines.push(format!("\n{:<28}{:>10}{:>10}{:>10}{:>10}", "", "precision", "recall", "F1", "gold"));
            }
            let (precision, recall, f1) = (overlap.precision(), overlap.recall(), overlap.f1());
            lines.push(format!("{title:<28}{precision:>10.2}{recall:>10.2}{f1:>10.2}{:>10}", overlap.gold));
        }
        let mut commonest = self.confusions();
        commonest.truncate(confusions);
        let categories = commonest.iter().flat_map(|confusion| [&confusion.gold, &confusion.predicted]);
        if let Some(width) = categories.map(|category| category.as_str().len().max("predicted".len())).max() {
            lines.push(format!("\n{:>6}  {:width$}  {:width$}  most often", "count", "gold", "predicted"));
            for row in commonest {
                lines.push(format!("{:>6}  {:width$}  {:width$}  {}", row.count, row.gold, row.predicted, row.word));
            }
        }
        lines.join("\n")
    }

    /// The same for programs.
    pub fn json(&self, confusions: usize) -> Value {
        let mut report = Map::new();
        for (key, _, Accuracy { right, total }, percent) in self.accuracies() {
            report.insert(key.into(), json!({"percent": percent, "right": right, "total": total}));
        }
        for (key, _, overlap) in self.overlaps() {
            let scores = json!({
                "precision": overlap.precision(), "recall": overlap.recall(), "f1": overlap.f1(),
                "matched": overlap.matched, "proposed": overlap.proposed, "gold": overlap.gold,
            });
            report.insert(key.into(), scores);
        }
        let commonest = self.confusions().into_iter().take(confusions);
        let rows = commonest
            .map(|row| json!({"gold": row.gold, "predicted": row.predicted, "count": row.count, "word": row.word}));
        report.insert("confusions".into(), rows.collect());
        report.into()
    }

    /// Each accuracy with its JSON key, its title and its value.
    fn accuracies(&self) -> impl Iterator<Item = (&'static str, &'static str, Accuracy, f64)> {
        let all = [
            ("coverage", "coverage", self.coverage),
            ("categories", "categories", self.categories),
            ("pos", "parts of speech", self.pos),
            ("lemmas", "lemmas", self.lemmas),
        ];
        all.into_iter().filter_map(|(key, title, accuracy)| Some((key, title, accuracy, accuracy.percent()?)))
    }

    fn overlaps(&self) -> impl Iterator<Item = (&'static str, &'static str, Overlap)> {
        let all = [
            ("labelled", "labelled dependencies", self.dependencies.labelled),
            ("unlabelled", "unlabelled dependencies", self.dependencies.unlabelled),
            ("labelled_covered", "labelled, covered only", self.covered_dependencies.labelled),
            ("unlabelled_covered", "unlabelled, covered only", self.covered_dependencies.unlabelled),
            ("entities", "entities", self.entities),
        ];
        all.into_iter().filter(|(_, _, overlap)| overlap.gold > 0)
    }
}

use super::*;

fn tagged(categories: &str) -> Labelled {
    let word = |category: &str| Word { category: category.parse().ok(), ..Word::new("word") };
    Labelled { words: categories.split(' ').map(word).collect(), dependencies: None, is_complete: true }
}

fn linked(rows: &[(usize, &str, usize, usize)]) -> Labelled {
    let link = |&(head, category, slot, argument): &(_, &str, _, _)| {
        Dependency::new(head, category.parse().unwrap(), slot, argument)
    };
    Labelled::from_dependencies(rows.iter().map(link).collect())
}

#[test]
fn categories_match_whatever_their_nb_and_masked_ones_do_not_count() {
    let mut evaluation = Evaluation::default();
    evaluation.add(&tagged("NP[nb]/N N/N N/N N[num] )"), &tagged("NP/N N N N N"));
    assert_eq!(evaluation.categories, Accuracy { right: 1, total: 4 });
    let confusions = evaluation.confusions();
    let listed: Vec<_> = confusions.iter().map(|row| (row.gold.as_str(), row.predicted.as_str(), row.count)).collect();
    assert_eq!(listed, [("N/N", "N", 2), ("N[num]", "N", 1)]);
}

#[test]
fn a_labelled_match_needs_the_category_and_slot() {
    let gold =
        linked(&[(0, "NP[nb]/N", 1, 1), (2, r"(S[dcl]\NP)/NP", 1, 1), (3, r"S[X]\S[X]", 1, 2), (2, "N/N", 1, 4)]);
    let predicted = linked(&[(0, "NP/N", 1, 1), (2, r"(S[dcl]\NP)/NP", 2, 1), (3, r"S\S", 1, 2), (3, r"S\S", 1, 2)]);
    let mut evaluation = Evaluation::default();
    evaluation.add(&gold, &predicted);
    let DependencyScores { labelled, unlabelled } = evaluation.dependencies;
    assert_eq!(labelled, Overlap { matched: 1, proposed: 3, gold: 4 });
    assert_eq!((unlabelled.precision(), unlabelled.recall()), (100.0, 75.0));
    assert!((unlabelled.f1() - 600.0 / 7.0).abs() < 1e-9);
}

#[test]
fn a_failure_costs_recall_except_among_the_covered() {
    let gold = linked(&[(0, "N/N", 1, 1)]);
    let mut evaluation = Evaluation::default();
    evaluation.add(&gold, &gold);
    evaluation.add(&gold, &linked(&[]));
    assert_eq!(evaluation.coverage.percent(), Some(50.0));
    assert_eq!(evaluation.dependencies.labelled.recall(), 50.0);
    assert_eq!(evaluation.covered_dependencies.labelled.recall(), 100.0);
    assert!(evaluation.json(0).get("categories").is_none());
}

#[test]
fn an_entity_must_match_in_extent_and_type() {
    let named = |tags: &str| {
        let word = |tag: &str| Word { entity: Some(tag.to_owned()), ..Word::new("word") };
        Labelled { words: tags.split(' ').map(word).collect(), ..Labelled::default() }
    };
    let mut evaluation = Evaluation::default();
    evaluation.add(&named("I-PER I-PER O I-LOC I-DAT O I-ORG"), &named("I-PER B-PER O I-LOC I-DAT O I-LOC"));
    assert_eq!(evaluation.entities, Overlap { matched: 2, proposed: 5, gold: 4 });
}

use starling_amr::lists::WordLists;

#[test]
fn lists_are_found_beside_the_corpus_and_can_be_stored() {
    let folder = tempfile::tempdir().unwrap();
    let corpus = folder.path().join("train.txt");
    assert!(WordLists::beside(&corpus).unwrap().is_empty());

    std::fs::create_dir(folder.path().join("lists")).unwrap();
    for (name, text) in [
        ("lists/propbank-amr-frames.txt", "\u{feff}hop-01  ARG0: hopper  ARG2: goal\r\nhop-02  ARG1: beer"),
        (
            "lists/verbalization-list.txt",
            "VERBALIZE baker TO person :ARG0-of bake-01 :ARG1 bread # a note\nDO-NOT-VERBALIZE hammer TO ham-01",
        ),
        ("morph-verbalization.txt", r#"::DERIV-VERB "fly" ::DERIV-NOUN "flight" ::DERIV-NOUN-ACTOR "flier""#),
        ("lists/have-rel-role-91.txt", "USE-HAVE-REL-ROLE-91-ARG2 niece"),
        ("lists/have-org-role-91.txt", "<html>Not found</html>"),
        ("notes.txt", "skip-01  ARG0: skipper"),
    ] {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    let lists = WordLists::beside(&corpus).unwrap();
    assert_eq!(lists.senses("hop").collect::<Vec<_>>(), ["hop-01", "hop-02"]);
    assert_eq!([0, 1, 2].map(|n| lists.has_argument("hop-01", n)), [Some(true), Some(false), Some(true)]);
    assert_eq!(lists.has_argument("skip-01", 0), None);
    assert_eq!(
        format!("{:#}", lists.verbalisations("baker")[0]),
        "(p / person :ARG0-of (b / bake-01 :ARG1 (b2 / bread)))"
    );
    assert!(lists.verbalisations("hammer").is_empty());
    assert_eq!([lists.verbs_of_act("flight"), lists.verbs_of_actor("flier")], [["fly"], ["fly"]]);
    assert_eq!(lists.role_frame("niece"), Some("have-rel-role-91"));
    assert_eq!(serde_json::from_value::<WordLists>(serde_json::to_value(&lists).unwrap()).unwrap(), lists);
}

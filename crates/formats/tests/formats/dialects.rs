//! Other parsers' spellings of each format.

use starling_formats::TreeFormat::{self, Auto, Conll, Jigg, Json, Prolog, Ptb, Xml};

use crate::{read, read_one, tree, words};

const OWLS_HUNT: &str = r"(ba S[dcl] (lex NP N:0) S[dcl]\NP:1)";

#[test]
fn ccgbank_conjuncts_head_indices_and_irregular_rules() {
    let record = read_one(
        Auto,
        concat!(
            "ID=wsj_9999.4 PARSER=GOLD NUMPARSE=1\n",
            r"(<T S[dcl] 1 2> (<T NP 0 2> (<T NP 0 1> (<T N 1 2> (<L conj CC CC and\/or conj>) (<L N NNS NNS owls N>) ) ) ",
            r"(<T NP[conj] 1 2> (<L , , , , ,>) (<T NP[conj] 1 2> (<L conj CC CC and conj>) (<L NP PRP PRP we NP>) ) ) ) ",
            r"(<T S[dcl]\NP 0 2> (<L S[dcl]\NP VBP VBP hunt S[dcl]\NP_12:B>) (<L PP RB RB -LCB- PP>) ) ) ",
        ),
    );
    assert_eq!((record.id, words(&record)), (1, vec!["and/or", "owls", ",", "and", "we", "hunt", "{"]));
    assert_eq!(
        tree(&record),
        r"(ba S[dcl] (ba NP (lex NP (funny N conj:0 N:1)) (lp NP\NP ,:2 (conj NP\NP conj:3 NP:4))) (unk S[dcl]\NP S[dcl]\NP:5 PP:6))"
    );
}

#[test]
fn auto_without_spaces_before_brackets_or_tags() {
    let line = r"(<T S[dcl] 0 2> (<T NP 0 1> (<L N POS POS Owls N>)) (<L S[dcl]\NP POS POS hunt S[dcl]\NP>))";
    let record = read_one(Auto, &format!("# a comment\n\nID=7, Prob=-1.5\n{line}"));
    assert_eq!((record.id, record.parse.score, tree(&record).as_str()), (7, -1.5, OWLS_HUNT));
    assert_eq!((record.text.as_str(), record.parse.tokens[0].pos.as_str()), ("Owls hunt", ""));
}

#[test]
fn the_peers_failures_are_skipped_sentences_and_keep_their_numbers() {
    let files = [
        (Auto, "ID=1\n(<L NP NN NN fail N>)\nID=2, log probability=-inf\n(<L NP POS POS FAILED NP>)\n"),
        (Auto, "ID=1\n\nID=2\n\n"),
        (Xml, r#"<candc><failed/><ccg sentence="2"><lf word="FAILED" cat="NP"/></ccg></candc>"#),
        (Json, r#"{"1": [], "2": [{"word": "FAILED", "cat": "NP", "log_prob": -Infinity}]}"#),
    ];
    for (format, text) in files {
        let found: Vec<_> =
            read(format, text).iter().map(|r| (r.id, r.parse.analysis.status(), r.text.len())).collect();
        assert_eq!(found, [(1, "skipped", 0), (2, "skipped", 0)], "{text}");
    }
}

#[test]
fn prolog_as_prolog_itself_rewrites_it() {
    let record = read_one(
        Prolog,
        r":- op(601, xfx, (\)). % a comment
        /* another,
           longer */ id(first, [3]).
        ccg(3, rp(s:dcl/np, fc(s:dcl/np,
          tr(s:_G12/ (s:_G15\np), t(np,'''s',1.5,'PRP','O','O')),
          t((s:dcl\np)/ np,$,'a\\b','VBZ','O','O')), t(;,;,;,;,'O','O'))).",
    );
    assert_eq!((record.id, words(&record)), (3, vec!["'s", "$", ";"]));
    assert_eq!([&record.parse.tokens[0].lemma, &record.parse.tokens[1].lemma], ["1.5", r"a\b"]);
    assert_eq!(tree(&record), r"(rp S[dcl]/NP (fc S[dcl]/NP (tr S[X]/(S[X]\NP) NP:0) (S[dcl]\NP)/NP:1) ;:2)");
}

#[test]
fn depccgs_prolog() {
    let record = read_one(
        Prolog,
        r"ccg(1, lx((s:X/(s:X\np)), np, lx(np, np, lp(np,
            t(semicolon, ';', ';', ':', 'XX', 'XX'), t(np, 'it', 'XX', 'XX', 'XX', 'XX'))))).",
    );
    assert_eq!(tree(&record), r"(tr S[X]/(S[X]\NP) (lp NP ;:0 NP:1))");
    assert_eq!(record.parse.tokens[1].lemma, "");
}

#[test]
fn prolog_leaves_with_named_attributes() {
    let record = read_one(Prolog, "ccg(1, t(n, 'Owls', [lemma:'owl', from:0, pos:'NNS'])).");
    assert_eq!([&record.parse.tokens[0].lemma, &record.parse.tokens[0].pos], ["owl", "NNS"]);
}

#[test]
fn word_tables_with_raw_backslashes_and_quotes() {
    let record = read_one(
        Prolog,
        r"ccg(1, ba('S[dcl]', lex('N','NP', lf(1,1,'N')), lf(1,2,'S[dcl]\NP'))).
          w(1, 1, ''Owls', 'owl', 'NNS', 'O', 'O', 'N').
          w(1, 2, 'can't', 'can', 'MD', 'O', 'O', 'S[dcl]\NP').",
    );
    assert_eq!((tree(&record).as_str(), words(&record)), (OWLS_HUNT, vec!["'Owls", "can't"]));

    let candc = r"ccg(1, conj('conj','N','N\N', lf(1,1,'conj'), lf(1,2,'N'))).
        w(1, 1, or, or, 'CC', 'O', 'O', conj). w(1, 2, it, it, 'NN', 'O', 'O', 'N').";
    assert_eq!(tree(&read_one(Prolog, candc)), r"(conj N\N conj:0 N:1)");
}

#[test]
fn a_punctuation_rule_that_changes_the_type_is_renamed() {
    let xml = r#"<candc><ccg><note/><rule type="lp" cat="S/S"><lf word="," cat=","/><lf word="now" cat="NP"/></rule></ccg></candc>"#;
    assert_eq!(tree(&read_one(Xml, xml)), "(ltc S/S ,:0 NP:1)");
}

#[test]
fn jigg_with_spans_in_any_order_or_with_none() {
    let records = read(
        Jigg,
        r#"<root><document id="d"><sentences>
        <sentence>Owls hunt<tokens><token id="a" surf="Owls" base="*"/><token id="b" surf="hunt" base="hunt"/></tokens>
         <ccg root="s"><span id="v" category="S[dcl=true]\NP" terminal="b"/><span id="n" category="N" terminal="a"/>
          <span id="s" category="S[dcl=true]" rule="&lt;" child="np v"/><span id="np" category="NP" child="n"/></ccg>
        </sentence>
        <sentence><tokens><token id="c" surf="Eh"/></tokens></sentence>
        </sentences></document></root>"#,
    );
    assert_eq!((tree(&records[0]).as_str(), records[0].parse.tokens[0].lemma.as_str()), (OWLS_HUNT, ""));
    assert_eq!((records[1].id, records[1].parse.analysis.status(), words(&records[1])), (2, "skipped", vec!["Eh"]));
}

#[test]
fn formats_are_told_from_their_first_line() {
    let lines = ["ID=1", "(<L N", "<?xml", "<root>", "\u{feff}{\"id\"", ":- op", "ccg(1,", "1\tOwls"];
    let expected = [Some(Auto), Some(Auto), Some(Xml), Some(Jigg), Some(Json), Some(Prolog), Some(Prolog), None];
    assert_eq!(lines.map(TreeFormat::detect), expected);
    let lines = ["(ROOT", r"( (S[dcl] (NP", "1\ta\t_\t_\t_\t_\t0\tN\t_\t(<L N _ _ a N>)", "(An aside.)"];
    assert_eq!(lines.map(TreeFormat::detect), [Some(Ptb), Some(Ptb), Some(Conll), None]);
}

#[test]
fn ccg2lambdas_comma() {
    let record = read_one(
        Jigg,
        r#"<root><sentence><tokens><token id="a" surf="R&D"/><token id="b" surf=","/></tokens><ccg root="s">
        <span id="s" category="NP[nb=true]" child="n c"/><span id="n" category="NP[nb=true]" terminal="a"/>
        <span id="c" category="=true," terminal="b"/></ccg></sentence></root>"#,
    );
    assert_eq!((tree(&record).as_str(), words(&record)), ("(rp NP[nb] NP[nb]:0 ,:1)", vec!["R&D", ","]));
}

#[test]
fn prolog_with_bare_punctuation_and_a_variable_in_lower_case() {
    let record =
        read_one(Prolog, r"ccg(1, rp(s:x/s:x, t(s:x/s:x, 'So', [POS:'RB']), ba(,, t(, , ',', []), t(,\,, '.', [])))).");
    assert_eq!(tree(&record), r"(rp S[X]/S[X] S[X]/S[X]:0 (ba , ,:1 ,\,:2))");
    assert_eq!(record.parse.tokens[0].pos, "RB");
    assert_eq!(tree(&read_one(Prolog, "ccg(1, rp(n, t(n, a, []), t(., '!', []))).")), "(rp N N:0 .:1)");
}

#[test]
fn the_pmbs_lists_joined_words_and_symbols() {
    let record = read_one(
        Prolog,
        r"ccg(1, ba(s:dcl, t(np, 'She', [from:0, to:3, pos:'PRP', lemma:'female', sem:'PRO', verbnet:[]]),
          fa(s:dcl\np, t((s:dcl\np)/np, 'left', [pos:'VBD', lemma:'leave', sem:'EPS', verbnet:['Source','Theme']]),
           t(np, 'Cape~Town', [pos:'NNP', lemma:'cape~town', sem:'GPE', antecedent:'2,5'])))).",
    );
    let labels: Vec<_> = record.parse.tokens.iter().map(|token| [&*token.word, &token.lemma, &token.entity]).collect();
    assert_eq!(labels, [["She", "she", ""], ["left", "leave", ""], ["Cape Town", "cape town", "I-LOC"]]);
}

#[test]
fn depccgs_json_a_tree_a_line() {
    let owls = r#"{"type": "ba", "cat": "S[dcl]", "children": [{"type": "lex", "cat": "NP", "children": [{"word": "Owls", "cat": "N"}]}, {"word": "hunt", "cat": "S[dcl]\\NP"}]"#;
    let failure = r#"{"word": "FAILED", "cat": "NP", "id": 9, "prob": -Infinity}"#;
    let records = read(Json, &format!("{owls}}}\n{owls}, \"id\": 7, \"prob\": -0.5}}\n{failure}"));
    let found: Vec<_> = records.iter().map(|record| (record.id, record.parse.score, tree(record))).collect();
    assert_eq!(found, [(1, 0.0, OWLS_HUNT.into()), (7, -0.5, OWLS_HUNT.into()), (9, 0.0, String::new())]);
}

#[test]
fn depccgs_conll_numbered_from_zero_or_not_at_all() {
    let rows = "1\tOwls\towl\tNNS\tNNS\t_\t0\tN\t_\t(<T S[dcl] 0 2> (<T NP 0 1> (<L N NNS NNS Owls N>) )\n\
                2\thunt\t_\t_\t_\t_\t1\tS[dcl]\\NP\t_\t(<L S[dcl]\\NP _ _ hunt S[dcl]\\NP>) )\n";
    let records = read(Conll, &format!("# ID=0\n# log probability=-2.5000e-01\n{rows}# ID=1\n{rows}{rows}\n"));
    assert_eq!(records.iter().map(|record| record.id).collect::<Vec<_>>(), [1, 2, 3]);
    assert!(records.iter().all(|record| tree(record) == OWLS_HUNT));
    let labels: Vec<_> = records[0].parse.tokens.iter().map(|token| [&*token.lemma, &token.pos]).collect();
    assert_eq!((records[0].parse.score, labels), (-0.25, vec![["owl", "NNS"], ["", ""]]));
}

#[test]
fn bracketed_trees_as_depccg_and_nltk_write_them() {
    let body = r"(S[dcl] (NP (N Owls)) (S[dcl]\NP hunt))";
    let files = [format!("( {body})"), format!("({body})"), body.into(), format!("(ROOT {body})").replace(' ', "\n  ")];
    assert!(files.iter().all(|file| tree(&read_one(Ptb, file)) == OWLS_HUNT));

    let record = read_one(
        Auto,
        r"ID=4
        (ROOT (NP\NP ((NP\NP)/NP () (NP (NP it) (RRB )))))",
    );
    assert_eq!((record.id, words(&record)), (4, vec!["(", "it", ")"]));
}

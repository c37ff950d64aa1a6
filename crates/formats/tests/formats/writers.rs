//! The exact text of each format.

use serde_json::{Value, json};
use starling_formats::{EasyCcgFormat, Format, Options, Record, TreeFormat, Writer};

use crate::generators::corpus;
use crate::{AWKWARD_WORDS, SPOKESMAN, fragments, read_one, skipped, spokesman, write};

const TREE: &str = r"(<T S[dcl] 0 2> (<T S[dcl] 1 2> (<T NP 1 2> (<L NP[nb]/N DT DT A NP[nb]/N>) (<L N NN NN spokesman N>) ) (<L S[dcl]\NP VBD VBD lied S[dcl]\NP>) ) (<L . . . . .>) )";

fn json(format: Format, record: Record) -> Value {
    serde_json::from_str(&write(format, &[record])).unwrap()
}

#[test]
fn the_json_record() {
    let mut record = spokesman();
    record.formula = Some("lie(x)".into());
    let mut found = json(Format::Json, record);
    let tokens = found["tokens"].take();
    assert_eq!(
        tokens[2],
        json!({"word": "lied", "start": 12, "end": 16, "lemma": "lie", "pos": "VBD", "entity": "O", "category": "S[dcl]\\NP"})
    );
    let expected = json!({
        "id": 1, "text": "A spokesman lied .", "status": "complete", "score": -0.25, "tokens": null,
        "tree": {"category": "S[dcl]", "rule": "rp", "children": [
            {"category": "S[dcl]", "rule": "ba", "children": [
                {"category": "NP", "rule": "fa", "children": [
                    {"category": "NP[nb]/N", "token": 0}, {"category": "N", "token": 1}]},
                {"category": "S[dcl]\\NP", "token": 2}]},
            {"category": ".", "token": 3}]},
        "dependencies": [
            {"head": 0, "category": "NP[nb]/N", "slot": 1, "argument": 1},
            {"head": 2, "category": "S[dcl]\\NP", "slot": 1, "argument": 1}],
        "fol": "lie(x)",
    });
    assert_eq!(found, expected);
}

#[test]
fn json_says_why_a_sentence_failed() {
    let pieces = json(Format::Json, fragments(1, &["a", "b", "c"]));
    assert_eq!((&pieces["status"], &pieces["tree"]["rule"]), (&json!("fragments"), &json!("fragments")));
    assert_eq!(pieces["tree"]["children"][2], json!({"category": "N", "token": 2}));
    let none = json(Format::Json, skipped(1, &["a"]));
    assert_eq!(
        [&none["status"], &none["reason"], &none["tree"]],
        [&json!("skipped"), &json!("too long"), &Value::Null]
    );
}

#[test]
fn json_holds_no_infinity_and_no_line_break() {
    for score in [f32::NEG_INFINITY, f32::INFINITY, f32::NAN] {
        let mut record = fragments(1, AWKWARD_WORDS);
        (record.parse.score, record.text) = (score, "a\n\r\u{85}\u{2028}b".into());
        assert!(!write(Format::Json, &[record.clone()]).trim_end().contains(['\n', '\r', '\u{85}', '\u{2028}']));
        assert!(json(Format::DepccgJson, record.clone())["1"][0]["log_prob"].is_f64());
        let found = json(Format::Json, record.clone());
        assert!(found["score"].is_f64() && found["text"] == record.text);
    }
}

#[test]
fn auto_and_its_relatives() {
    let header = "ID=1, log probability=-0.25000000";
    assert_eq!(write(Format::Auto, &[spokesman()]), format!("{header}\n{TREE}\n"));
    assert_eq!(write(Format::AutoExtended, &[spokesman()]), format!("ID=1\n{SPOKESMAN}\n"));
    assert_eq!(
        write(Format::Ptb, &[spokesman()]),
        format!("{header}\n(ROOT (S[dcl] (S[dcl] (NP (NP[nb]/N A) (N spokesman)) (S[dcl]\\NP lied)) (. .)))\n")
    );
    let conll = write(Format::Conll, &[spokesman()]);
    let rows: Vec<Vec<&str>> = conll.lines().skip(2).map(|line| line.split('\t').collect()).collect();
    assert!(conll.starts_with("# ID=1\n# log probability=-0.25000000\n"));
    assert_eq!(rows[2][..9], ["3", "lied", "lie", "VBD", "VBD", "_", "0", r"S[dcl]\NP", "_"]);
    assert_eq!(rows.iter().map(|row| row[6]).collect::<Vec<_>>(), ["2", "3", "0", "3"]);
    assert_eq!(rows.iter().map(|row| row[9]).collect::<Vec<_>>().join(" "), TREE);
}

#[test]
fn brackets_and_columns_hold_whatever_the_words_are() {
    for record in corpus(6, 100) {
        let (count, record) = (record.parse.tokens.len(), [record]);
        let ptb = write(Format::Ptb, &record);
        assert_eq!(ptb.matches(" (").count() + 1, ptb.matches(')').count(), "{ptb}");
        let conll = write(Format::Conll, &record);
        let parts: Vec<&str> = conll.lines().skip(2).map(|line| line.splitn(10, '\t').nth(9).unwrap()).collect();
        assert_eq!(parts.len(), count);
        assert_eq!(Some(parts.join(" ").as_str()), write(Format::Auto, &record).lines().nth(1));
    }
}

#[test]
fn xml_and_jigg() {
    let xml = write(Format::Xml, &[spokesman()]);
    assert!(xml.contains("<ccg sentence=\"1\" id=\"1\" score=\"-0.25\">\n  <rule type=\"rp\" cat=\"S[dcl]\">"));
    assert!(xml.contains(
        r#"<lf start="2" span="1" word="lied" lemma="lie" pos="VBD" chunk="O" entity="O" cat="S[dcl]\NP"/>"#
    ));
    let jigg = write(Format::Jigg, &[spokesman(), spokesman()]);
    for line in [
        r#"<token id="s0_0" start="0" surf="A" base="a" pos="DT" chunk="O" entity="O" cat="NP[nb]/N"/>"#,
        r#"<span id="s0_sp0" category="S[dcl=true]" rule="rp" child="s0_sp1 s0_sp6" begin="0" end="4" root="true"/>"#,
        r#"<span id="s0_sp3" category="NP[nb=true]/N" terminal="s0_0" begin="0" end="1"/>"#,
        r#"<ccg id="s0_ccg1" root="s0_sp7" score="-0.25">"#,
    ] {
        assert!(jigg.contains(line), "{line}");
    }
}

#[test]
fn boxers_prolog_follows_candc() {
    let fact = r"ccg(1,
 gbxc(((s:dcl\np)/pp)/np, 2,
  t(((s:dcl\np)/pp)/np, 'put', 'put', 'VBD', 'O', 'O'),
  conj((s:dcl\np)\(s:dcl\np), s:dcl\np,
   t(comma, ',', ',', ',', 'O', 'O'),
   lx(s:dcl\np, s:X/(s:X\np),
    tr(s:X/(s:X\np),
     t(np, '\'\\\x1\', 'it', 'PRP', 'O', 'O')))))).

";
    assert!(write(Format::Prolog, &[read_one(TreeFormat::Prolog, fact)]).ends_with(fact));
}

#[test]
fn lambeq_gets_only_rules_that_it_knows() {
    let comma = read_one(TreeFormat::Auto, r"(<T S/S 0 2> (<L NP POS POS now NP>) (<L , POS POS , ,>) )");
    let expected = json!({"id": 1, "status": "complete", "type": "s/s", "rule": "U", "children": [
        {"type": "np", "rule": "RP", "children": [
            {"type": "np", "rule": "L", "text": "now"}, {"type": "punc", "rule": "L", "text": ","}]}]});
    assert_eq!(json(Format::Lambeq, comma), expected);
    let pieces = json(Format::Lambeq, fragments(1, &["a", "b"]));
    assert_eq!([&pieces["status"], &pieces["rule"], &pieces["children"][1]["type"]], ["fragments", "BA", r"n\n"]);
}

#[test]
fn lambeq_gets_no_step_that_its_rewriting_would_break() {
    let rules = |auto: &str| {
        let text = write(Format::Lambeq, &[read_one(TreeFormat::Auto, auto)]);
        text.split(r#""rule":""#).skip(1).map(|rest| rest.split('"').next().unwrap()).collect::<Vec<_>>().join(" ")
    };
    let marks = "(<T N 0 2> (<L N POS POS a N>) (<T . 0 2> (<L . POS POS ! .>) (<L RRB POS POS -RRB- RRB>) ) )";
    assert_eq!(rules(marks), "RP RP L L L");
    let (subject, verb) = (r"(<T S/(S\NP) 0 1> (<L NP POS POS we NP>) )", r"(<L (S\NP)/NP POS POS saw (S\NP)/NP>)");
    let relative = |subject: &str| format!(r"(<T NP\NP 0 1> (<T S/NP 0 2> {subject} {verb} ) )");
    assert_eq!(rules(&relative(subject)), "U FC FTR L L");
    assert_eq!(rules(&relative(&format!(r"(<T S/(S\NP) 0 2> {subject} (<L , POS POS , ,>) )"))), "U FC RP L L L");
}

#[test]
fn no_format_loses_the_words_or_the_number_of_a_failed_sentence() {
    for &format in Format::ALL {
        for record in [fragments(41, &["zebra", "quartz"]), skipped(41, &["zebra", "quartz"])] {
            let text = write(format, &[record]);
            assert!(text.contains("zebra") && text.contains("quartz"), "{format}: {text}");
            assert!(format == Format::Deps || text.contains("41") || text.contains("s40"), "{format}: {text}");
        }
    }
}

#[test]
fn an_empty_line_ends_a_sentences_formulas_only_if_it_may_have_several() {
    let mut record = spokesman();
    record.formula = Some("a".into());
    assert_eq!(write(Format::Fol, &[record.clone()]), "a\n");
    record.scopes = vec!["a".into(), "b".into()];
    assert_eq!(write(Format::Fol, &[record]), "a\nb\n\n");
}

#[test]
fn a_document_is_the_same_however_its_sentences_were_batched_or_resumed() {
    let records = [fragments(1, &["a"]), fragments(2, &["b"]), fragments(3, &["c"])];
    for &format in Format::ALL {
        let writer = Writer::new(format, Options::default());
        let mut batches = [Vec::new(), Vec::new(), Vec::new()];
        records.chunks(1).zip([1, 1, 2]).for_each(|(readings, batch)| writer.write(readings, &mut batches[batch]));
        let mut file = Vec::new();
        let mut document = writer.open(&mut file).unwrap();
        batches[..2].iter().for_each(|batch| document.append(batch).unwrap());
        if writer.can_reopen() {
            drop(document);
            document = writer.reopen(&mut file);
        }
        document.append(&batches[2]).unwrap();
        document.finish().unwrap();
        assert_eq!(String::from_utf8(file).unwrap(), write(format, &records), "{format}");
    }
}

#[test]
fn easyccgs_own_spellings() {
    let print = |format: &str, record: Record| {
        let mut out = Vec::new();
        format.parse::<EasyCcgFormat>().unwrap().write(&[record], &mut out);
        String::from_utf8(out).unwrap()
    };
    assert_eq!(print("CCGBANK", spokesman()), format!("ID=1\n{} \n", TREE.replace("NP 1 2", "NP 0 2")));
    assert_eq!(print("supertags", spokesman()), "A|DT|NP[nb]/N spokesman|NN|N lied|VBD|S[dcl]\\NP .|.|.\n");
    let prolog = print("prolog", spokesman());
    assert!(prolog.starts_with("ccg(1,\n rp('S[dcl]',\n  ba('S[dcl]',\n   fa('NP',\n    lf(1,1,'NP[nb]/N'),\n"));
    assert!(prolog.contains(r"w(1, 3, 'lied', 'lie', 'VBD', 'O', 'O', 'S[dcl]\NP')."));
    let failures = ["ccgbank", "extended", "prolog"].map(|format| print(format, fragments(2, &["a", "b"])));
    assert_eq!(failures, ["ID=2\n(<L NP NN NN fail N>)\n", "ID=2\n\n", "\n"]);
}

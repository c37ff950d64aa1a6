//! CSV and TSV.

use crate::{keeping, read, read_with};

#[test]
fn a_table_reads_the_same_however_it_was_saved() {
    let clean = "id,text,url\n007,\"He said \"\"no\"\", and\nleft.\",a\n8,Go.,b\n";
    let saved = [
        clean.to_owned(),
        format!("\u{feff}{}", clean.replace('\n', "\r\n")),
        clean.replace(',', ";").replace("; and", ", and"),
        clean.replace(',', "\t").replace("\t and", ", and"),
        format!("sep=|\n{}", clean.replace(',', "|").replace("| and", ", and")),
        format!("\nSurvey of March,,\n,,\n{clean},,\n\n"),
        clean.replace("id,text,url", "\"ID\", \"Review Text\" ,URL,,"),
        clean.replace("\n8", "\nid,text,url\n8"),
    ];
    for (name, file) in saved.iter().flat_map(|file| [("a.csv", file), ("a.tsv", file)]) {
        let found = read_with(name, file, keeping("url"));
        assert_eq!(found.clean(), "He said \"no\", and left.¦Go.", "{file}");
        assert_eq!([found.ids()[0].clone(), found.kept(1).remove(0)], ["\"007\"", "\"b\""]);
    }
}

#[test]
fn quotation_marks_that_quote_no_cell_are_text() {
    let file = "sentence\tlabel\n\"Go,\" she said.\t1\n\"Never closed\t0\nA pipe of 5\"\t1\n";
    assert_eq!(read("a.tsv", file).clean(), "\"Go,\" she said.¦\"Never closed¦A pipe of 5\"");
}

#[test]
fn a_row_that_does_not_fit_is_reported_and_costs_no_other() {
    let found = read("a.csv", "id,text,label\n1,Owls hunt, and bees hum.,a\n2,\"Cut off\n3,\"Fine.\",a\n4\n5,Short.\n");
    assert_eq!(found.texts(), "Fine.¦Short.");
    found.assert_problems(&["line 2: the row has 4 cells", "line 3: a quotation mark", "line 5: the row has 1"]);
}

#[test]
fn the_text_column_is_chosen_or_the_columns_are_listed() {
    let by = |name: &str, file| read_with("a.csv", file, |options| options.text_field = name.to_owned());
    let two = "body,content\nOne.,Two.\n";
    read("a.csv", two).assert_problems(&["several of the columns \"body\", \"content\""]);
    assert_eq!(by("content", two).clean(), "Two.");
    by("words", two).assert_problems(&["no column \"words\" among \"body\", \"content\""]);
    read("a.csv", "a,b\nOne.,Two.\n").assert_problems(&["no column \"text\" among \"a\", \"b\""]);
    assert_eq!(by("2", "a,One.\nb,Two.\n").clean(), "One.¦Two.");
    assert_eq!(read("a.csv", "headline\nOne, two.\n\"Three.\"\n").clean(), "One, two.¦Three.");
    assert_eq!(read("a.csv", "Owls hunt.\nBees hum.\n").clean(), "Owls hunt.¦Bees hum.");
}

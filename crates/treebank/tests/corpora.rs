//! The corpus readers and the open treebank, on small corpora written here.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::RngSeed;
use starling_grammar::{Category, Grammar};
use starling_treebank::corpora::{Example, HeldOut, OpenData, Source, read, read_gmb, read_str, split_development};
use tempfile::TempDir;

fn write(folder: &Path, name: &str, content: impl AsRef<[u8]>) -> PathBuf {
    let path = folder.join(name);
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    fs::write(&path, content).unwrap();
    path
}

/// Reads `content` as a file of this name. An error comes without the folder.
fn read_as(name: &str, content: impl AsRef<[u8]>) -> Result<Vec<Example>, String> {
    let folder = TempDir::new().unwrap();
    let read = read(write(folder.path(), name, content));
    read.map_err(|error| error.to_string()[folder.path().as_os_str().len() + 1..].to_owned())
}

/// `word|category` for each word.
fn categories(example: &Example) -> String {
    let word = |word: &starling_treebank::corpora::Word| {
        format!("{}|{}", word.text, word.category.as_ref().map_or("_", Category::as_str))
    };
    example.words.iter().map(word).collect::<Vec<_>>().join(" ")
}

/// A PMB file from lines of `token|category`.
fn pmb(sentences: &[&str]) -> String {
    let row = |token: &str| {
        let (word, category) = token.split_once('|').unwrap();
        format!("{word}\t{word}\tsymbol\tCON\t{category}\tO\t[]\n")
    };
    sentences.iter().map(|line| format!("# newdoc\n{}\n", line.split(' ').map(row).collect::<String>())).collect()
}

/// A GMB document of one sentence, from `token|POS|entity|category`, with no tree.
fn gmb(sentence: &str) -> String {
    fn xml(category: &Category) -> String {
        match (category.split(), category.feature()) {
            (Some((result, slash, argument)), _) => {
                let tag = if slash.symbol() == '/' { "forward" } else { "backward" };
                format!("<{tag}>{}{}</{tag}>", xml(result), xml(argument))
            }
            (None, Some(feature)) => format!("<atomic feature=\"{feature}\">{}</atomic>", category.name().unwrap()),
            (None, None) => format!("<atomic>{category}</atomic>"),
        }
    }
    let lex = |token: &str| {
        let [word, pos, entity, category] = token.split('|').collect::<Vec<_>>()[..] else { panic!("{token}") };
        format!(
            "<lex id=\"1\"><token>{word}</token><tag type=\"lemma\">wrong</tag><tag type=\"pos\">{pos}</tag>\
             <tag type=\"ne\">{entity}</tag><cat>{}</cat><sem>\n<var>v0</var></sem></lex>\n",
            xml(&category.parse().unwrap())
        )
    };
    format!(
        "<xdrs-output><der id=\"1\">\n{}</der></xdrs-output>\n",
        sentence.split_whitespace().map(lex).collect::<String>()
    )
}

fn archive(documents: &[(&str, String)]) -> Vec<u8> {
    let mut builder = tar::Builder::new(liblzma::write::XzEncoder::new(Vec::new(), 0));
    for (name, text) in documents {
        let mut header = tar::Header::new_gnu();
        header.set_size(text.len() as u64);
        builder.append_data(&mut header, format!("gmb/data/{name}/en.der.xml"), text.as_bytes()).unwrap();
    }
    builder.into_inner().unwrap().finish().unwrap()
}

/// A CoNLL-U sentence "The NOUN VERB ."
fn conllu(noun: &str, verb: &str) -> String {
    format!(
        "# text = The {noun} {verb}.\n1\tThe\tthe\tDET\tDT\t_\t2\tdet\t2:det\t_\n\
         2\t{noun}\t{noun}\tNOUN\tNN\t_\t3\tnsubj\t3:nsubj\t_\n\
         3\t{verb}\t{}\tVERB\tVBD\tMood=Ind|Tense=Past|VerbForm=Fin\t0\troot\t0:root\tSpaceAfter=No\n\
         4\t.\t.\tPUNCT\t.\t_\t3\tpunct\t3:punct\t_\n\n",
        verb.trim_end_matches("ed")
    )
}

const NEWS: &str = r"Oslo|NNP|I-LOC|N[nam] gave|VBD|O|(S[dcl]\NP)/NP $|$|I-MON|N[num]/N[num] 4|CD|I-MON|N[num]
    to|TO|O|((S[dcl]\NP)\(S[dcl]\NP))/NP the|DT|O|NP/N[nom] R&amp;D|NN|O|N[nom]/N[nom] fund|NN|O|N[nom] .|.|O|S[dcl]\S[dcl]";

#[test]
fn files_are_told_apart_by_content() {
    let stagged = read_as("a.txt", "# comment\n\n#|SYM|N/N 1|CD|N\n").unwrap();
    assert_eq!(stagged[0].to_string(), "#|SYM|N/N 1|CD|N");

    let auto = "ID=1\n(<T NP 1 2> (<L NP[nb]/N DT DT a NP[nb]/N>) (<L N POS POS fox N>) )\n";
    let mut zipped = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    zipped.write_all(auto.as_bytes()).unwrap();
    let auto = read_as("b.gz", zipped.finish().unwrap()).unwrap().remove(0);
    assert_eq!((auto.to_string().as_str(), auto.words[1].attachment), ("a|DT|NP[nb]/N fox|_|N", Some(0)));

    let converted = read_as("c", conllu("dog", "barked")).unwrap().remove(0);
    assert_eq!(categories(&converted), r"The|NP[nb]/N dog|N barked|S[dcl]\NP .|.");
    assert_eq!(converted.words[2].lemma.as_deref(), Some("bark"));
}

#[test]
fn errors_name_the_file_and_line() {
    let cases: [(&str, &[u8], &str); 8] = [
        ("a.stagged", b"a|DT|N\nb|DT|(N\n", "a.stagged:2: "),
        ("a.auto", b"ID=1\n(<T NP 0 2> (<L N NN NN fox N>)\n", "a.auto:2: "),
        ("a.conllu", b"# text = a\n1\ta\n", "a.conllu:2: "),
        ("a.conll", b"a\ta\ta\tCON\tn\tO\t[]\nb\tb\n", "a.conll:2: expected 7 columns between tabs, found 2"),
        ("a.conll", b"\na\ta\ta\tCON\tn/\tO\t[]\n", "a.conll:2: "),
        ("a.stagged", b"a|DT|N\n\xff|DT|N\n", "a.stagged:2: the text is not UTF-8"),
        ("a.txt", b"\nplain words\n", "a.txt:2: this is not AUTO"),
        ("a.tar.xz", b"no archive", "a.tar.xz: not a whole .tar.xz archive"),
    ];
    for (name, content, expected) in cases {
        let error = read_as(name, content).unwrap_err();
        assert!(error.starts_with(expected), "{error}");
    }
    assert_eq!(read_as("empty", "").unwrap_err(), "empty: the file holds no sentence");
}

#[test]
fn english_pmb_follows_ccgbank() {
    let cases = [
        (
            r"My|np/(n/pp) aunt|n/pp rang|((s:dcl\np)/np)/pr up|pr Ada~Byron|n .|s:dcl\s:dcl",
            r"My|NP[nb]/N aunt|N rang|(S[dcl]\NP)/NP up|(S\NP)\(S\NP) Ada|N/N Byron|N .|.",
        ),
        (
            r"The|np/n lid|n/pp of|pp/np jars|n from|(n\n)/np Peru|n fell|s:dcl\np today|(s:dcl\np)\(s:dcl\np)",
            r"The|NP[nb]/N lid|N of|(NP\NP)/NP jars|N from|(NP\NP)/NP Peru|N fell|S[dcl]\NP today|(S\NP)\(S\NP)",
        ),
        (r"What|s:wq/(s:dcl\np) is|(s:dcl\np)/np that|np ?|.", r"What|S[wq]/(S[q]/NP) is|(S[q]/NP)/NP that|NP ?|."),
        (r"It|np cost|(s:dcl\np)/np $|n 9|n\n", r"It|NP cost|(S[dcl]\NP)/NP $|N/N[num] 9|N[num]"),
        (r"It|np works|s:dcl\np at~last|(s\np)\(s\np)", r"It|NP works|S[dcl]\NP at|_ last|_"),
    ];
    let examples = read_as("en.conll", pmb(&cases.map(|(given, _)| given))).unwrap();
    assert_eq!(examples.iter().map(categories).collect::<Vec<_>>(), cases.map(|(_, wanted)| wanted));
    // "From Peru" could modify the lid or the jars, and the PMB has no tree to say which.
    let attachments: Vec<_> = examples[1].words.iter().map(|word| word.attachment).collect();
    assert_eq!(attachments[1..6], [Some(0), Some(0), Some(2), None, Some(4)]);
}

#[test]
fn an_english_sentence_without_a_derivation_is_left_out_and_german_is_kept_as_it_is() {
    assert_eq!(read_as("en.conll", pmb(&[r"It|np rains|(s:dcl\np)/pp"])).unwrap(), []);
    let german = read_as("de.conll", pmb(&[r"Er|np wacht|(s:dcl\np)/pr auf|pr .|s:dcl\s:dcl"])).unwrap();
    assert_eq!(categories(&german[0]), r"Er|NP wacht|(S[dcl]\NP)/PR auf|PR .|.");
}

#[test]
fn gmb_follows_ccgbank_and_has_no_lemmas() {
    let folder = TempDir::new().unwrap();
    write(folder.path(), "data/p03/d0001/en.der.xml", gmb(NEWS));
    let example = read(folder.path()).unwrap().remove(0);
    let wanted = r"Oslo|NNP|N gave|VBD|(S[dcl]\NP)/NP $|$|N/N[num] 4|CD|N[num] to|IN|((S\NP)\(S\NP))/NP the|DT|NP[nb]/N R&D|NN|N/N fund|NN|N .|.|.";
    assert_eq!(example.to_string(), wanted);
    assert_eq!(Grammar::english().check(example.derivation.as_ref().unwrap()), Ok(()));
    assert_eq!((example.words[0].entity.as_deref(), &example.words[0].lemma), (Some("I-LOC"), &None));
}

#[test]
fn gmb_s_names_are_bracketed() {
    let given = r"The|DT|O|NP/N[nom] Cape|NNP|I-LOC|N[nam]/N[nam] Town|NNP|I-LOC|N[nam]/N[nam] mayor|NN|O|N[nom]
        met|VBD|O|(S[dcl]\NP)/NP Ivan|NNP|I-PER|N[nam]/N[nam] IV|NNP|I-PER|N[nam]";
    let example = read_as("gmb.tar.xz", archive(&[("p00/d0001", gmb(given))])).unwrap().remove(0);
    let wanted = r"The|NP[nb]/N Cape|(N/N)/(N/N) Town|N/N mayor|N met|(S[dcl]\NP)/NP Ivan|N IV|N\N";
    assert_eq!(categories(&example), wanted);
}

#[test]
fn a_parser_s_mistake_masks_the_syntax_and_keeps_the_entities() {
    let mistaken = r"Rebels|NNS|O|N[nom] have|VBP|O|(S[dcl]\NP)/NP seized|VBN|O|N[nom]/N[nom] Goma|NNP|I-LOC|N[nam]";
    let example = read_as("gmb.tar.xz", archive(&[("p00/d0001", gmb(mistaken))])).unwrap().remove(0);
    assert_eq!(categories(&example), "Rebels|_ have|_ seized|_ Goma|_");
    assert_eq!(example.words[3].entity.as_deref(), Some("I-LOC"));
}

#[test]
fn a_broken_gmb_document_is_named_with_its_line() {
    let folder = TempDir::new().unwrap();
    assert!(read_gmb(folder.path(), 0..=99).unwrap_err().to_string().contains("no en.der.xml"));
    write(folder.path(), "p00/d0001/en.der.xml", gmb(NEWS).replacen("<token>gave</token>", "", 1));
    let error = read_gmb(folder.path(), 0..=99).unwrap_err().to_string();
    assert!(error.ends_with("en.der.xml:4: <lex> has no <token>"), "{error}");
    assert_eq!(read_gmb(folder.path(), 1..=99).unwrap(), []);
}

#[test]
fn the_open_treebank_is_seeded_and_holds_no_evaluation_sentence() {
    let folder = TempDir::new().unwrap();
    let write = |name, content: Vec<u8>| write(folder.path(), name, content);
    let held_back = r"Lima|NNP|I-LOC|N[nam] voted|VBD|O|S[dcl]\NP";
    write("ud/en_ewt-train.conllu", (conllu("dog", "barked") + &conllu("cat", "purred")).into());
    write("ud/en_gum-train.conllu", conllu("owl", "hooted").into());
    write("ud/en_ewt-dev.conllu", conllu("CAT", "purred").into());
    write(
        "ccg/pmb-4.0.0/en/train.conll",
        pmb(&[r"The|np/n bee|n hummed|s:dcl\np", r"The|np/n ant|n ran|s:dcl\np"]).into(),
    );
    write("inference/SICK_trial.txt", "7\tThe ant ran.\tAn ant moved\n".into());
    write("ccg/gmb-1.0.0.tar.xz", archive(&[("p79/d0001", gmb(NEWS)), ("p80/d0001", gmb(held_back))]));
    write("text/questions.txt.gz", "who is zorro?\nwhere to eat?\n".into());
    write("text/wikipedia-tokenized.txt.gz", "It is a dog .\n".into());
    write("text/news.txt.gz", "The cat purred!\nThe dog slept.\n".into());
    write("text/tatoeba.txt.gz", Vec::new());

    let data = OpenData::new(folder.path());
    let examples = data.training(7).unwrap();
    let second_words = |source| -> Vec<String> {
        let of_source = examples.iter().filter(|example| example.source == source);
        of_source.map(|example| example.words[1].text.to_lowercase()).collect()
    };
    assert_eq!(second_words(Source::Ud), ["dog", "owl"]);
    assert_eq!(second_words(Source::Pmb), ["bee"]);
    assert_eq!(second_words(Source::Gmb), ["gave"]);
    assert_eq!(second_words(Source::ModelLabelled), ["is"]);
    assert!(second_words(Source::Generated).len() > 100);
    for example in &examples {
        let leaves = example.derivation.iter().flat_map(|tree| tree.leaves().map(|(_, category)| Some(category)));
        assert!(example.derivation.is_none() || leaves.eq(example.words.iter().map(|word| word.category.as_ref())));
    }
    assert!(examples == data.training(7).unwrap());

    assert_eq!(data.gmb_held_out().unwrap()[0].words[0].text, "Lima");
    let unlabelled: Vec<String> = data.unlabelled().unwrap().into_iter().map(|line| line.text).collect();
    assert_eq!(unlabelled, ["The dog slept.", "who is zorro?", "where to eat?", "It is a dog ."]);

    let missing = data.evaluation_sets().into_iter().filter(|set| !set.exists());
    assert!(missing.into_iter().any(|set| set.ends_with("en_gum-dev.conllu")));
    write("more.txt", "The owl hooted.\nThe dog slept\n".into());
    let data = data.holding_out(HeldOut::read(&[folder.path().join("more.txt")]).unwrap());
    assert!(
        !data.training(7).unwrap().iter().any(|example| example.source == Source::Ud && example.words[1].text == "owl")
    );
    assert_eq!(data.unlabelled().unwrap()[0].text, "who is zorro?");
}

#[test]
fn evaluation_sets_of_every_layout_give_their_sentences() {
    let folder = TempDir::new().unwrap();
    let read = |name: &str, content: &str| {
        write(folder.path(), name, content);
        HeldOut::read(&[folder.path().join(name)])
    };
    let sets = [
        ("trees.conllu", conllu("owl", "hooted")),
        ("tags.stagged", r"The|DT|NP/N owl|NN|N hooted|VBD|S\NP".into()),
        ("names.iob2", "# text = The owl hooted.\n1\tThe\tO\n".into()),
        ("amr.txt", "# ::snt The owl hooted .\n(h / hoot-01)\n".into()),
        ("facts.tsv", "The -LRB- owl -RRB- hooted .\thooted\towl\r\n".into()),
        ("problems.xml", "<p idx='1'>The owl hooted.</p>".into()),
        ("problems.jsonl", r#"{"premises": ["It was dark. The owl hooted."], "gold": "yes"}"#.into()),
    ];
    for (name, content) in sets {
        let held_out = read(name, &content).unwrap();
        assert!(held_out.holds_text("the OWL hooted!"), "{name}");
        assert!(!held_out.holds_text("Yes.") && !held_out.holds_text("..."), "{name}");
    }
    assert!(read("empty.txt", "\n").unwrap_err().to_string().contains("empty.txt: this evaluation set holds no"));
    assert!(read("broken.jsonl", "{}\n{").unwrap_err().to_string().contains("broken.jsonl:2:"));
    assert!(HeldOut::read(&[folder.path().join("absent.txt")]).is_err());
}

#[test]
fn a_dev_sentence_leaves_the_training_data_with_its_variants() {
    let lines = (0..50).flat_map(|number| [format!("Dog{number}|NN|N"), format!("dog{number}|NN|N .|.|.")]);
    let mut training = read_as("dogs.stagged", lines.collect::<Vec<_>>().join("\n")).unwrap();
    let development = split_development(&mut training);
    assert_eq!((training.len(), development.len()), (90, 10));
    let word = |example: &Example| example.words[0].text.to_lowercase();
    assert!(development.iter().all(|held| training.iter().all(|kept| word(kept) != word(held))));
}

#[test]
fn depccg_s_conll_is_read_by_its_last_column_and_never_as_conllu() {
    let rows = "1\tA\ta\tDT\tDT\t_\t0\tNP[nb]/N\t_\t(<T NP 0 2> (<L NP[nb]/N DT DT A NP[nb]/N>)\n\
                2\tfox\tfox\tNN\tNN\t_\t1\tN\t_\t(<L N NN NN fox N>) )\n";
    assert_eq!(categories(&read_as("a.conllu", rows).unwrap()[0]), "A|NP[nb]/N fox|N");
    let error = read_as("a.conllu", "1\tA\ta\tDT\tDT\t_\t0\tNP[nb]/N\t_\t_\n").unwrap_err();
    assert!(error.starts_with("a.conllu:1: `NP[nb]/N` is a CCG category"), "{error}");
}

/// `text` with some of its fields, marks and tags replaced by others of them.
fn damaged(text: &str, edits: &[(Index, Index)]) -> String {
    let mut pieces: Vec<&str> = text.split_inclusive(['\t', '\n', ' ', '|', '>']).collect();
    for (at, from) in edits {
        *at.get_mut(&mut pieces) = *from.get(&pieces);
    }
    pieces.concat()
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 200, rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn a_damaged_corpus_gives_examples_or_an_error_with_its_name(edits in vec(any::<(Index, Index)>(), 1..4)) {
        let folder = TempDir::new().unwrap();
        write(folder.path(), "p00/d0001/en.der.xml", damaged(&gmb(NEWS), &edits));
        let files = [conllu("dog", "barked"), pmb(&[r"The|np/n bee|n hummed|s:dcl\np"]), r"Bees|NNS|N hum|VBP|S\NP".into()];
        let texts = files.iter().map(|file| ("in.txt", read_str("in.txt", &damaged(file, &edits))));
        for (name, outcome) in texts.chain([("en.der.xml", read(folder.path()))]) {
            match outcome {
                Ok(examples) => prop_assert!(examples.iter().all(|example| !example.words.is_empty())),
                Err(error) => prop_assert!(error.to_string().contains(name), "{}", error),
            }
        }
    }
}

#[test]
fn endless_nesting_in_a_corpus_is_refused() {
    let folder = TempDir::new().unwrap();
    write(folder.path(), "p00/d0001/en.der.xml", format!("<der id='1'>{}", "<unaryrule>".repeat(50_000)));
    assert!(read(folder.path()).unwrap_err().to_string().contains("nested more than 250 levels"));
    assert!(read_as("a.conll", pmb(&[&format!("bee|{}n", "(".repeat(50_000))])).is_err());
}

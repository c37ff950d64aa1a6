//! Prints the open training treebank, a sentence a line after its source, and counts its labels on standard error.
//!
//! `cargo run --release -p starling-treebank --example open_treebank -- DATA_FOLDER`

use std::collections::BTreeMap;
use std::error::Error;
use std::io::{BufWriter, Write, stdout};

use starling_treebank::corpora::{Example, OpenData, Word};

fn main() -> Result<(), Box<dyn Error>> {
    let folder = std::env::args_os().nth(1).ok_or("name the data folder")?;
    let examples = OpenData::new(folder).training(0)?;
    let mut output = BufWriter::new(stdout().lock());
    let mut by_source = BTreeMap::<_, Vec<&Example>>::new();
    for example in &examples {
        writeln!(output, "{}\t{example}", example.source)?;
        by_source.entry(example.source).or_default().push(example);
    }
    output.flush()?;
    eprintln!("source\tsentences\tderivations\twords\tcategories\tattachments");
    for (source, examples) in by_source {
        let derivations = examples.iter().filter(|example| example.derivation.is_some()).count();
        let words: Vec<&Word> = examples.iter().flat_map(|example| &example.words).collect();
        let categories = words.iter().filter(|word| word.category.is_some()).count();
        let attachments = words.iter().filter(|word| word.attachment.is_some()).count();
        eprintln!("{source}\t{}\t{derivations}\t{}\t{categories}\t{attachments}", examples.len(), words.len());
    }
    Ok(())
}

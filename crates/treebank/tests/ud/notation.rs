//! A compact notation for dependency trees.

use starling_treebank::ud::{Reader, Sentence};

/// Reads words written `form[=lemma]/XPOS/relation>head`, each with any enhanced edges as `+relation>head`.
/// A head is named by its form, or by its position from 1 where the form is not unique.
pub fn tree(notation: &str) -> Sentence {
    let words: Vec<Vec<&str>> = notation.split_whitespace().map(|word| word.splitn(3, '/').collect()).collect();
    let spelling = |word: &str| word.split('=').next().unwrap().to_owned();
    let edge = |edge: &str| {
        let (relation, head) = edge.split_once('>').unwrap_or((edge, "0"));
        let named = words.iter().position(|word| spelling(word[0]) == head).map(|index| index + 1);
        (named.or(head.parse().ok()).unwrap_or_else(|| panic!("no head `{head}`")), relation.to_owned())
    };
    let mut file = String::new();
    for (index, word) in words.iter().enumerate() {
        let (form, xpos) = (spelling(word[0]), word[1]);
        let lemma = word[0].split_once('=').map_or(form.to_lowercase(), |(_, lemma)| lemma.to_owned());
        let edges: Vec<(usize, String)> = word[2].split('+').map(edge).collect();
        let enhanced: Vec<String> = edges.iter().map(|(head, relation)| format!("{head}:{relation}")).collect();
        let (id, (head, relation), enhanced) = (index + 1, &edges[0], enhanced.join("|"));
        let touches = xpos == "HYPH" || words.get(id).is_some_and(|next| next[1] == "HYPH");
        let (upos, misc) = (universal(xpos, relation), if touches { "SpaceAfter=No" } else { "_" });
        file += &format!("{id}\t{form}\t{lemma}\t{upos}\t{xpos}\t_\t{head}\t{relation}\t{enhanced}\t{misc}\n");
    }
    Reader::new(file.as_bytes(), "fixture").next().unwrap().unwrap()
}

fn universal(xpos: &str, relation: &str) -> &'static str {
    match xpos {
        _ if relation.starts_with("aux") || relation == "cop" => "AUX",
        _ if xpos.starts_with("VB") => "VERB",
        "NN" | "NNS" => "NOUN",
        "NNP" => "PROPN",
        "PRP" | "PRP$" | "WP" | "WP$" | "WDT" | "EX" => "PRON",
        "DT" => "DET",
        "JJ" | "JJR" | "JJS" => "ADJ",
        "RB" | "RBR" | "WRB" => "ADV",
        "IN" if relation == "mark" => "SCONJ",
        "IN" | "RP" => "ADP",
        "TO" | "POS" => "PART",
        "CD" => "NUM",
        "CC" => "CCONJ",
        "UH" => "INTJ",
        "$" => "SYM",
        _ => "PUNCT",
    }
}

//! Penn Treebank tags for a treebank that has other tags in its XPOS column, or none.

use super::{Sentence, Word};

/// Penn's tags, with those that OntoNotes and the English Web Treebank add.
const PENN: &str = "CC CD DT EX FW IN JJ JJR JJS LS MD NN NNP NNPS NNS PDT POS PRP PRP$ RB RBR RBS RP SYM TO UH VB VBD \
    VBG VBN VBP VBZ WDT WP WP$ WRB $ # , . : `` '' -LRB- -RRB- ADD AFX GW HYPH NFP";
const MODALS: &str = "can ca could may might must ought shall sha should will wo would 'll";
const PERSONAL: &str = "i me you he him she her it we us they them 's mine yours his hers ours theirs";
const DEMONSTRATIVE: &str = "this that these those some any all both each either neither another";

fn is_among(word: &str, list: &str) -> bool {
    list.split(' ').any(|listed| listed == word)
}

impl Word {
    fn has_penn_tag(&self) -> bool {
        // Other tag sets have a `POS` for the positive degree.
        is_among(&self.xpos, PENN) && (self.xpos != "POS" || !matches!(self.upos.as_str(), "ADJ" | "ADV"))
    }

    fn has(&self, feature: &str) -> bool {
        self.features.split('|').any(|item| item == feature)
    }
}

impl Sentence {
    /// Whether the XPOS column holds the Penn Treebank's tags. Any other set shares a few names with them.
    pub fn has_penn_tags(&self) -> bool {
        let penn = self.words.iter().filter(|word| word.has_penn_tag()).count();
        let others = self.words.iter().filter(|word| !word.xpos.is_empty()).count() - penn;
        penn > others
    }

    /// Each word's Penn tag, if the treebank gives one.
    pub(crate) fn given_tags(&self) -> impl Iterator<Item = Option<&str>> {
        let is_penn = self.has_penn_tags();
        self.words.iter().map(move |word| (is_penn && word.has_penn_tag()).then_some(word.xpos.as_str()))
    }

    /// Each word's Penn tag, worked out from its universal tag and features where the treebank gives none.
    pub(super) fn penn_tags(&self) -> Vec<&str> {
        self.given_tags().enumerate().map(|(index, given)| given.unwrap_or_else(|| self.infer_tag(index))).collect()
    }

    fn infer_tag(&self, index: usize) -> &'static str {
        let word = &self.words[index];
        let form = word.form.to_lowercase().replace('’', "'");
        let by_degree = |[positive, comparative, superlative]: [&'static str; 3]| match form.as_str() {
            _ if word.has("Degree=Cmp") => comparative,
            _ if word.has("Degree=Sup") => superlative,
            "more" | "less" => comparative,
            "most" | "least" => superlative,
            _ => positive,
        };
        match (word.upos.as_str(), form.as_str()) {
            ("AUX", _) if is_among(&form, MODALS) || is_among(&word.lemma, MODALS) => "MD",
            ("VERB" | "AUX", _) => self.verb_tag(index, &form),
            ("NOUN", _) if word.has("Number=Plur") || word.has("Number=Ptan") => "NNS",
            ("NOUN", _) => "NN",
            ("PROPN", _) if word.has("Number=Plur") => "NNPS",
            ("PROPN", _) => "NNP",
            (_, "there") if word.relation == "expl" => "EX",
            ("ADV" | "SCONJ", "how" | "why" | "when" | "where" | "whenever" | "wherever" | "whereby") => "WRB",
            ("SCONJ", "that") if !matches!(word.relation.as_str(), "mark" | "fixed") => "WDT",
            ("PRON" | "DET", _) => self.pronoun_tag(index, &form),
            ("ADP" | "ADV", _) if word.relation == "compound:prt" => "RP",
            ("ADJ", _) => by_degree(["JJ", "JJR", "JJS"]),
            ("ADV", _) if word.has("PronType=Int") || word.has("PronType=Rel") => "WRB",
            ("ADV", _) => by_degree(["RB", "RBR", "RBS"]),
            ("PART", "to" | "na" | "ta") => "TO",
            ("PART", _) if word.relation == "case" => "POS",
            ("PART", _) => "RB",
            ("ADP" | "SCONJ", _) => "IN",
            ("CCONJ" | "CONJ", _) => "CC",
            ("NUM", _) => "CD",
            ("INTJ", _) => "UH",
            ("SYM", "$" | "£" | "€") => "$",
            ("SYM", "%") => "NN",
            ("SYM", _) => "SYM",
            ("PUNCT", _) => self.punctuation_tag(index),
            ("X", _) => "FW",
            _ => "",
        }
    }

    fn verb_tag(&self, index: usize, form: &str) -> &'static str {
        let word = &self.words[index];
        let is_participle = word.has("VerbForm=Part");
        let governed = self.governed_tag(index).filter(|_| !word.has("VerbForm=Fin"));
        match form {
            _ if word.has("VerbForm=Inf") || word.has("Mood=Imp") || word.has("Mood=Sub") && form != "were" => "VB",
            _ if word.has("VerbForm=Ger") || is_participle && word.has("Tense=Pres") => "VBG",
            _ if form.ends_with("ing") && form != word.lemma && !word.has("VerbForm=Fin") => "VBG",
            _ if is_participle => "VBN",
            _ if word.has("Tense=Past") => "VBD",
            "was" | "were" | "did" => "VBD",
            _ if form.ends_with('s') && form != word.lemma => "VBZ",
            _ if word.has("Tense=Pres") || form == word.lemma || word.lemma == "be" => governed.unwrap_or("VBP"),
            _ => governed.unwrap_or("VBD"),
        }
    }

    /// The form that the auxiliary or *to* before a verb asks for.
    fn governed_tag(&self, index: usize) -> Option<&'static str> {
        let is_auxiliary = |word: &Word| word.relation.starts_with("aux") || word.relation == "cop";
        let verb = if is_auxiliary(&self.words[index]) { self.words[index].head } else { Some(index) };
        let governs =
            |word: &&Word| word.head == verb && (is_auxiliary(word) || word.upos == "PART" && word.lemma == "to");
        let governor = self.words[..index].iter().rfind(governs)?;
        Some(if matches!(governor.lemma.as_str(), "be" | "have" | "get") { "VBN" } else { "VB" })
    }

    fn pronoun_tag(&self, index: usize, form: &str) -> &'static str {
        let word = &self.words[index];
        let clause = word.head.filter(|&head| index < head).and_then(|head| self.words.get(head));
        let is_guessed_relative =
            word.features.is_empty() && clause.is_some_and(|head| head.relation.ends_with(":relcl"));
        match form {
            "whose" => "WP$",
            "which" | "whichever" => "WDT",
            "what" | "whatever" if word.upos == "DET" => "WDT",
            "who" | "whom" | "whoever" | "what" | "whatever" => "WP",
            "that" if word.has("PronType=Rel") || word.upos == "PRON" && is_guessed_relative => "WDT",
            _ if word.relation == "det:predet" => "PDT",
            "my" | "your" | "its" | "our" | "their" => "PRP$",
            "his" | "her" if word.relation.ends_with(":poss") || word.upos == "DET" => "PRP$",
            _ if word.upos == "DET" || is_among(form, DEMONSTRATIVE) => "DT",
            _ if is_among(form, PERSONAL) || word.has("PronType=Prs") || form.contains("sel") => "PRP",
            _ => "NN",
        }
    }

    fn punctuation_tag(&self, index: usize) -> &'static str {
        let word = &self.words[index];
        let follows_space = index == 0 || self.words[index - 1].space_after;
        match word.form.as_str() {
            "," => ",",
            "(" | "[" | "{" => "-LRB-",
            ")" | "]" | "}" => "-RRB-",
            "“" | "‘" | "`" | "``" | "«" => "``",
            "\"" | "'" if index == 0 || follows_space && !word.space_after => "``",
            "\"" | "'" | "”" | "’" | "''" | "»" => "''",
            "-" if !follows_space && !word.space_after => "HYPH",
            mark if mark == "." || mark.starts_with(['?', '!']) => ".",
            _ => ":",
        }
    }
}

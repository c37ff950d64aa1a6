//! From a word to the stems that its concept may have.

/// Endings, each with what may stand in its place. A `*` undoubles the last letter.
const SUFFIXES: &[(&str, &[&str])] = &[
    ("ies", &["y"]),
    ("es", &[""]),
    ("s", &[""]),
    ("ied", &["y"]),
    ("ed", &["e", "", "*"]),
    ("ing", &["e", "", "*"]),
    ("ier", &["y"]),
    ("iest", &["y"]),
    ("er", &["e", "", "*"]),
    ("est", &["e", "", "*"]),
    ("or", &["", "e"]),
    ("ily", &["y"]),
    ("ically", &["ic"]),
    ("ly", &["", "le", "e"]),
    ("iness", &["y"]),
    ("ness", &[""]),
    ("ification", &["ify"]),
    ("ication", &["y"]),
    ("ation", &["ate", "e", ""]),
    ("ition", &["e", ""]),
    ("uction", &["uce"]),
    ("ution", &["ve"]),
    ("ription", &["ribe"]),
    ("eption", &["eive"]),
    ("ption", &["e", "b"]),
    ("ission", &["it"]),
    ("sion", &["de", "d", "t"]),
    ("esion", &["ere"]),
    ("ion", &["", "e"]),
    ("ison", &["e"]),
    ("ment", &[""]),
    ("iance", &["y"]),
    ("ance", &["", "e", "ant", "ate"]),
    ("ence", &["", "e", "ent", "*"]),
    ("ency", &["", "ent"]),
    ("ancy", &["ant"]),
    ("asis", &["asize"]),
    ("ases", &["asis"]),
    ("etic", &["esis", "e"]),
    ("isation", &["ize"]),
    ("ant", &["", "e", "ate"]),
    ("ent", &["", "e", "*"]),
    ("ability", &["able", "", "e"]),
    ("ibility", &["ible"]),
    ("ity", &["", "e"]),
    ("able", &["", "e", "ate", "*"]),
    ("ible", &["", "e"]),
    ("ative", &["ate", "e", ""]),
    ("sive", &["de", "d"]),
    ("ive", &["", "e"]),
    ("atory", &["ate", "e"]),
    ("ory", &["", "e"]),
    ("ary", &["", "e"]),
    ("ysis", &["yze", "yse"]),
    ("yses", &["yze", "ysis"]),
    ("otic", &["osis"]),
    ("atic", &["asis", "asize", "", "a"]),
    ("ical", &["y", "ic", "e", ""]),
    ("ic", &["y", "e", "", "ia", "us"]),
    ("ial", &["", "e", "y", "ium", "ia", "us"]),
    ("al", &["", "e", "um", "a", "us", "*"]),
    ("ular", &["ule", "", "le"]),
    ("ar", &["", "e", "us"]),
    ("ious", &["y", "e", ""]),
    ("ous", &["", "e"]),
    ("iful", &["y"]),
    ("ful", &[""]),
    ("less", &[""]),
    ("ure", &["", "e"]),
    ("age", &["", "e"]),
    ("ist", &["", "y", "e"]),
    ("ism", &["", "e", "ize"]),
    ("ise", &["ize"]),
    ("yse", &["yze"]),
    ("our", &["or"]),
    ("re", &["er"]),
    ("th", &[""]),
    ("en", &["", "e"]),
    ("y", &["", "e", "*"]),
    ("i", &["us"]),
    ("a", &["um", "on"]),
];

const NEGATIVE_PREFIXES: [&str; 8] = ["un", "in", "im", "ir", "il", "dis", "non", "ab"];

pub(super) const PARTICLES: [&str; 5] = ["down", "up", "out", "off", "over"];

const MIN_STEM: usize = 2;

/// The word in lower case, then what is left when one or two of its endings are undone: `activation` gives `activate`,
/// and `carefully` gives `careful` and `care`. Most are no words, so check them against known concepts.
pub fn stems(word: &str) -> Vec<String> {
    let word = word.to_lowercase();
    let mut stems = vec![word.clone()];
    if word.contains('-') {
        stems.push(word.replace('-', ""));
    }
    // A phrasal verb's noun is written solid: "knockdown", "uptake".
    for particle in PARTICLES {
        let verb = word.strip_suffix(particle).or_else(|| word.strip_prefix(particle));
        stems
            .extend(verb.filter(|verb| verb.len() > 2 && !verb.contains('-')).map(|verb| format!("{verb}-{particle}")));
    }
    let mut done = 0;
    for _ in 0..2 {
        let level = done..stems.len();
        done = stems.len();
        for index in level {
            for stem in strip_once(&stems[index]) {
                if !stems.contains(&stem) {
                    stems.push(stem);
                }
            }
        }
    }
    stems
}

fn strip_once(word: &str) -> Vec<String> {
    let mut stems = Vec::new();
    for (suffix, replacements) in SUFFIXES {
        let Some(base) = word.strip_suffix(suffix).filter(|base| base.len() >= MIN_STEM) else { continue };
        for &replacement in *replacements {
            match base.as_bytes() {
                [.., one, other] if replacement == "*" && one == other && one.is_ascii() => {
                    stems.push(base[..base.len() - 1].to_owned());
                }
                _ if replacement != "*" => stems.push(format!("{base}{replacement}")),
                _ => {}
            }
        }
    }
    stems
}

/// What is left of a word in lower case without an affix that may negate it: `happy` for `unhappy`, `use` for
/// `useless`. It cannot know that `invent` is no negation.
pub fn without_negation(word: &str) -> Option<&str> {
    let suffixed = ["less", "lessly", "lessness"].iter().find_map(|suffix| word.strip_suffix(suffix));
    let prefixed = || NEGATIVE_PREFIXES.iter().find_map(|prefix| word.strip_prefix(prefix));
    suffixed.or_else(prefixed).map(|rest| rest.trim_matches('-')).filter(|rest| rest.len() >= 3)
}

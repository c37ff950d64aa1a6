//! What the guide's network is told about words, lexemes, sites and pairs of sites.

use std::ops::Range;

use starling_induction::Feature;

use crate::align::name_class;
use crate::graph::stem;
use crate::lexicon::{Fragment, Lexeme, arguments, is_pronoun};
use crate::lists::WordLists;
use crate::syntax::{Path, Sentence, Word};

/// The conjunction of a name and some fingerprints.
macro_rules! conjunction {
    ($name:literal $(, $part:expr)*) => { const { starling_induction::Feature::named($name) } $(.with($part))* };
}
pub(crate) use conjunction as feature;

/// The fingerprint of a number.
pub fn number(value: impl TryInto<u64>) -> Feature {
    feature!("number").with_number(value.try_into().unwrap_or(u64::MAX))
}

/// The fingerprint of a distance, exact only while it is small.
pub fn distance(steps: usize) -> Feature {
    number([1, 2, 3, 4, 5, 7, 10, 15, 25].partition_point(|&step| step <= steps))
}

fn affix(word: &Word, letters: usize, from_end: bool) -> Feature {
    let starts: Vec<usize> = word.lower.char_indices().map(|(place, _)| place).collect();
    Feature::named(match from_end {
        true => &word.lower[starts.get(starts.len().saturating_sub(letters)).copied().unwrap_or(0)..],
        false => &word.lower[..starts.get(letters).copied().unwrap_or(word.lower.len())],
    })
}

fn lemma(word: &Word) -> Feature {
    word.lemma_key
}

fn parent(sentence: &Sentence, word: usize, key: impl Fn(&Word) -> Feature) -> Feature {
    sentence.words[word].parent.map_or(feature!("root"), |parent| key(&sentence.words[parent]))
}

pub fn word(sentence: &Sentence, index: usize) -> Vec<Feature> {
    let word = &sentence.words[index];
    let mut features = vec![
        feature!("form", word.form_key),
        feature!("lemma", word.lemma_key),
        feature!("pos", word.pos),
        feature!("shape", word.shape),
        feature!("entity").with_text(&sentence.tokens[index].entity),
        feature!("name class").with_text(name_class(&sentence.tokens[index..=index]).unwrap_or_default()),
        feature!("category", word.category),
        feature!("label", word.label),
        feature!("marker", word.marker),
        feature!("prefix", affix(word, 2, false)),
        feature!("suffix", affix(word, 2, true)),
        feature!("long suffix", affix(word, 4, true)),
        feature!("letters", distance(word.lower.len())),
        feature!("parent", parent(sentence, index, lemma)),
        feature!("parent's pos", parent(sentence, index, |word| word.pos)),
        feature!("enclosed", number(word.brackets.min(2)), number(word.quoted)),
    ];
    let rivals = sentence.tags(index).iter().skip(1).take_while(|(_, probability)| *probability > 0.1);
    features.extend(rivals.map(|(category, _)| feature!("rival category").with_text(category.as_str())));
    for child in sentence.children(index).map(|child| &sentence.words[child]).take(8) {
        features.extend([feature!("child", child.label), feature!("child's marker", child.marker)]);
    }
    features
}

/// The features of one thing that a word may do: those that have vectors, and the wide ones that have a weight each.
pub type Choice = [Vec<Feature>; 2];

/// For a word that means nothing.
pub fn empty(sentence: &Sentence, index: usize, emptiness: Feature) -> Choice {
    let (word, near) = (&sentence.words[index], |distance| sentence.near(index, distance, lemma));
    let wide = vec![
        emptiness,
        emptiness.with(word.class),
        feature!("empty", word.lemma_key),
        feature!("empty after", word.lemma_key, near(-1)),
        feature!("empty before", word.lemma_key, near(1)),
        feature!("empty under", word.lemma_key, parent(sentence, index, lemma)),
        feature!("empty as", word.lemma_key, word.category),
    ];
    [vec![feature!("empty")], wide]
}

pub fn lexeme(sentence: &Sentence, lexeme: &Lexeme) -> Choice {
    let Lexeme { span, fragment, key, evidence, kind, .. } = lexeme;
    let (first, last, head) = (&sentence.words[span.start], &sentence.words[span.end - 1], sentence.head(span));
    let (before, after) = (sentence.near(span.start, -1, lemma), sentence.near(span.end - 1, 1, lemma));
    let (root, length) = (fragment.label.key(), number(span.len()));
    let mut deep = vec![feature!("kind", *kind), feature!("outline", fragment.outline()), feature!("length", length)];
    let parts = fragment.nodes().filter(|(role, node)| !(node.is_value() && role.starts_with("op")));
    deep.extend(parts.map(|(role, node)| feature!("part", node.label.key()).with_text(role)));
    let mut wide = vec![
        feature!("lexeme", *key, first.lemma_key, length),
        feature!("lexeme as", *key, first.pos),
        feature!("lexeme in", *key, first.category),
        feature!("root after", root, before),
        feature!("root before", root, after),
        feature!("root under", root, parent(sentence, head, lemma)),
        feature!("kind", *kind, first.pos),
        feature!("kind's shape", *kind, first.shape, last.shape),
        feature!("kind's prefix", *kind, affix(first, 2, false)),
        feature!("kind's suffix", *kind, affix(last, 3, true)),
        feature!("ends before", length, last.shape, sentence.near(span.end - 1, 1, |word| word.shape)),
        feature!("ends in", number(span.len() > 1), last.lemma_key),
    ];
    wide.extend(
        sentence.children(head).take(6).map(|child| feature!("root over", root, sentence.words[child].lemma_key)),
    );
    let inside = sentence.words[span.clone()].iter().filter(|_| span.len() > 1);
    wide.extend(inside.flat_map(|word| [feature!("holds", word.lemma_key), feature!("holds", word.shape, word.class)]));
    let exits = span.clone().filter(|&word| sentence.words[word].parent.is_none_or(|parent| !span.contains(&parent)));
    wide.push(feature!("exits", length, number(exits.count())));
    wide.extend(evidence.iter().map(|fact| fact.with(number(span.len().min(3)))));
    wide.extend(evidence);
    wide.extend(evidence.iter().map(|fact| fact.with(first.class)));
    [deep, wide]
}

/// Words with the meaning that they probably have: the unit that edges join.
pub struct Site<'a> {
    pub span: Range<usize>,
    pub fragment: &'a Fragment,
    /// The probability that the words have such a meaning.
    pub presence: f32,
    /// Whether they probably have some meaning, and this is the likeliest.
    pub is_likely: bool,
}

/// What the features of a pair need to know about each of its sites.
struct Summary {
    word: usize,
    key: Feature,
    concept: Feature,
    /// The concept if the words do not spell it or it is a pronoun, else the part of speech.
    sort: Feature,
    /// How many likely sites come before.
    rank: usize,
}

/// The sites of one sentence.
pub struct Sites<'a> {
    sentence: &'a Sentence<'a>,
    sites: &'a [Site<'a>],
    summaries: Vec<Summary>,
    /// For each word, the likely site that it belongs to.
    owners: Vec<Option<usize>>,
    dependencies: Vec<Vec<(usize, Feature)>>,
}

impl<'a> Sites<'a> {
    pub fn new(sentence: &'a Sentence<'a>, sites: &'a [Site<'a>]) -> Self {
        let mut owners = vec![None; sentence.len()];
        let likely = || sites.iter().enumerate().filter(|(_, site)| site.is_likely);
        likely().for_each(|(index, site)| owners[site.span.clone()].fill(Some(index)));
        let summary = |site: &Site| {
            let (word, fragment) = (sentence.head(&site.span), site.fragment);
            let is_spelled =
                stem(fragment.label.name()).get(..3).is_some_and(|it| sentence.words[word].lower.starts_with(it));
            let sort = match () {
                _ if fragment.is_value() => feature!("value", sentence.words[word].class),
                _ if is_pronoun(fragment) => feature!("pronoun", sentence.words[word].pos),
                _ if fragment.children.iter().any(|(role, _)| role == "name") => feature!("name"),
                _ if is_spelled => feature!("spelled", sentence.words[word].class, number(fragment.is_frame())),
                _ => fragment.label.key(),
            };
            let rank = likely().filter(|(_, other)| other.span.start < site.span.start).count();
            Summary { word, key: fragment.key(), concept: fragment.label.key(), sort, rank }
        };
        let mut dependencies = vec![Vec::new(); sentence.len()];
        for (functor, label, argument) in sentence.dependencies() {
            dependencies[functor].push((argument, feature!("takes", label)));
            dependencies[argument].push((functor, feature!("fills", label)));
        }
        Sites { sentence, sites, summaries: sites.iter().map(summary).collect(), owners, dependencies }
    }

    pub fn head_word(&self, site: usize) -> usize {
        self.summaries[site].word
    }

    pub fn site(&self, index: usize, lists: &WordLists) -> Vec<Feature> {
        let (fragment, own, sentence) = (self.sites[index].fragment, &self.summaries[index], self.sentence);
        let ancestors = std::iter::successors(sentence.words[own.word].parent, |&word| sentence.words[word].parent);
        let above: Vec<usize> = ancestors.filter_map(|word| self.owners[word]).filter(|&it| it != index).collect();
        let is_repeated = self.summaries[..index].iter().any(|earlier| earlier.key == own.key);
        let mut features = vec![
            feature!("concept", own.concept),
            feature!("sort", own.sort),
            feature!("site's outline", fragment.outline()),
            feature!("inner", fragment.inner().map_or(feature!("none"), |inner| inner.label.key())),
            feature!("sites above", distance(above.len())),
            feature!("site above", above.first().map_or(feature!("none"), |&site| self.summaries[site].sort)),
            feature!("rank", distance(own.rank)),
            feature!("repeated", number(is_repeated)),
        ];
        for inner in [false, true].into_iter().filter(|&inner| !inner || fragment.inner().is_some()) {
            features.push(feature!("frame", number(inner), arguments(fragment.host(inner).label.name(), lists)));
        }
        for child in sentence.children(own.word).filter(|&child| self.owners[child] != Some(index)).take(8) {
            let word = &sentence.words[child];
            features.push(match self.owners[child] {
                Some(site) => feature!("site below", self.summaries[site].sort, number(child < own.word)),
                None => feature!("word below", word.lemma_key),
            });
        }
        features
    }

    pub fn pair(&self, head: usize, dependent: usize, features: &mut Vec<Feature>) {
        let (sentence, [h, d]) = (self.sentence, [head, dependent].map(|site| &self.summaries[site]));
        let [head_word, word] = [h, d].map(|site| &sentence.words[site.word]);
        let side = number(d.word < h.word);
        let path = sentence.path(h.word, d.word);
        let [labels, sorts, shape] = self.path(&path, [head, dependent]);
        let [first, second] = [head.min(dependent), head.max(dependent)].map(|site| &self.sites[site].span);
        let between = &sentence.words[first.end.min(second.start)..second.start];
        let count = |is: &dyn Fn(&Word) -> bool| number(between.iter().filter(|word| is(word)).take(3).count());
        let gap = distance(h.rank.abs_diff(d.rank));
        let rivals = &self.summaries[head.min(dependent) + 1..head.max(dependent)];
        let closer = |own: &Summary| number(rivals.iter().filter(|other| other.sort == own.sort).take(2).count());
        features.extend([
            feature!("words apart", side, distance(between.len())),
            feature!("sites apart", side, gap),
            feature!("path's shape", side, shape),
            feature!("commas", side, count(&|word| word.lower == ",")),
            feature!("stops", side, count(&|word| matches!(&*word.lower, ";" | ":" | "." | "\"" | "!" | "?"))),
            feature!("verbs", side, count(&|word| word.class == Feature::named("VB"))),
            feature!("coordinators", side, count(&|word| word.class == Feature::named("CC"))),
            feature!("brackets", side, number(head_word.brackets.min(2)), number(word.brackets.min(2))),
            feature!("closer", closer(h), closer(d)),
            feature!("same", side, number(h.key == d.key), number(h.concept == d.concept)),
            feature!("head's sort", side, h.sort, shape),
            feature!("dependent's sort", side, d.sort, shape),
        ]);
        // Far pairs are many and hardly ever joined, so they are not worth telling apart.
        if path.steps() <= 4 || h.rank.abs_diff(d.rank) <= 3 {
            features.extend([
                feature!("path's labels", labels),
                feature!("path's sorts", side, sorts),
                feature!("sorts", side, h.sort, d.sort),
                feature!("concepts", h.concept, d.concept),
                feature!("marked", side, word.marker, shape),
                feature!("marked head", side, head_word.marker, shape),
                feature!("concept marks", side, h.concept, word.marker),
                feature!("concept's label", h.concept, labels),
                feature!("marked concept", side, d.concept, word.marker),
            ]);
        }
        if between.len() <= 3 {
            let key =
                |(word, owner): (&Word, &Option<usize>)| if owner.is_some() { word.class } else { word.lemma_key };
            let keys = between.iter().zip(&self.owners[first.end.min(second.start)..]).map(key);
            features.push(keys.fold(feature!("between", side), Feature::with));
        }
        for &(word, label) in &self.dependencies[h.word] {
            if word == d.word {
                features.push(feature!("dependency", label));
            }
            let onward = self.dependencies[word].iter().filter(|(next, _)| *next == d.word);
            features.extend(onward.map(|(_, second)| feature!("two dependencies", label, *second)));
        }
    }

    /// Three views of a path: its labels, the sites and function words on it, and how it climbs and falls in sites.
    fn path(&self, path: &Path, ends: [usize; 2]) -> [Feature; 3] {
        let words = &self.sentence.words;
        let steps = path
            .up
            .iter()
            .map(|&it| (it, 0))
            .chain(path.top.map(|it| (it, 1)))
            .chain(path.down.iter().map(|&it| (it, 2)));
        let (mut labels, mut sorts, mut counts) = (feature!("path"), feature!("path"), [0_usize; 3]);
        for (word, direction) in steps {
            labels = if direction == 1 { labels.with_number(1) } else { labels.with(words[word].label) };
            sorts = sorts.with_number(direction as u64);
            match self.owners[word] {
                _ if ends.iter().any(|&end| self.sites[end].span.contains(&word)) => {}
                Some(site) => {
                    counts[direction] += 1;
                    sorts = sorts.with(self.summaries[site].sort);
                }
                None => sorts = sorts.with(words[word].lemma_key),
            }
        }
        let shape =
            feature!("path", number(path.up.is_empty()), number(path.down.is_empty()), number(path.top.is_none()));
        [labels, sorts, counts.into_iter().fold(shape, |shape, count| shape.with_number(count.min(3) as u64))]
    }
}

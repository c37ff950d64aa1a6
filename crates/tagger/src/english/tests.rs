use super::{correct, lemma};
use crate::Labels;

/// Each case has a word, its tag, the network's lemma and the right one.
#[track_caller]
fn assert_lemmas(cases: &str) {
    for case in cases.split(';') {
        let [word, pos, predicted, right] = case.split_whitespace().collect::<Vec<_>>()[..] else { panic!("{case}") };
        assert_eq!(lemma(word, pos, predicted).as_deref().unwrap_or(predicted), right, "{case}");
    }
}

#[test]
fn spelling_mends_the_lemma_of_a_verb_or_an_adjective() {
    assert_lemmas(
        "chased VBD chas chase; Studied VBD studi study; banned VBN bann ban; travelled VBD travell travel
        ; hoped VBD hop hope; hopped VBD hop hop; biggest JJS bigge big; simpler JJR simpl simple; dying VBG dy die
        ; helped VBD helpe help; added VBD adde add; closed VBD closed close; drew VBD drew draw; lied VBD li lie
        ; misunderstood VBN misunderstoo misunderstand; leaves VBZ leave leave; blogged VBD blogg blog
        ; vaped VBD vap vape; encoded VBN encod encode; further JJR further further; more JJR more more
        ; need VBP ne need; put VBD put put; 's VBZ be be; co-wrote VBD co-wrote co-write",
    );
}

#[test]
fn a_hard_plural_has_its_singular() {
    assert_lemmas(
        "matrices NNS matrice matrix; indices NNS indice index; oases NNS oase oasis; cacti NNS cacti cactus
        ; larvae NNS larvae larva; corpora NNS corpora corpus; oxen NNS oxen ox; lice NNS lice louse
        ; elves NNS elve elf; leaves NNS leave leaf; gases NNS gase gas; movies NNS movy movie; shoes NNS sho shoe
        ; quizzes NNS quizze quiz; headaches NNS headach headache; calories NNS calory calorie; menus NNS menus menu
        ; submatrices NNS submatrice submatrix; spacewomen NNS spacewomen spacewoman; criteria NN criteria criterion
        ; creepy-crawlies NNS creepy-crawlie creepy-crawly; mothers-in-law NNS mothers-in-law mother-in-law
        ; formulae NN formulae formula; sundae NN sundae sundae; Germans NNPS German German; Frenchmen NNPS Frenchme Frenchman",
    );
}

#[test]
fn a_word_that_only_looks_plural_stays_whole() {
    assert_lemmas(
        "series NNS sery series; species NNS specie species; rabies NNS rabies rabies; lens NN len lens
        ; news NN news news; physics NN physics physics; specimen NN specimen specimen; ramen NN ramen ramen
        ; AIDS NN aids aids; opera NN opera opera; Wales NNPS Wales Wales; 30s NNS 30 30; CDs NNS CD CD; façades NNS façade façade",
    );
}

#[test]
fn the_network_chooses_only_between_real_lemmas() {
    assert_lemmas("bases NNS basis basis; bases NNS base base; bases NNS bas base; lay VBD lay lay; lay VBD la lie");
}

#[test]
fn an_unknown_noun_and_its_plural_share_a_lemma_whatever_the_network_says() {
    let nouns = "jompus jompuses; wug wugs; dax daxes; glorch glorches; blurby blurbies; tove toves; zass zasses
        ; florp florps; snouse snouses; grickle grickles; vorpman vorpmen";
    for noun in nouns.split(';') {
        let [singular, plural] = noun.split_whitespace().collect::<Vec<_>>()[..] else { panic!("{noun}") };
        for (word, pos) in [(singular, "NN"), (singular, "NNS"), (plural, "NNS")] {
            for predicted in [word, word.strip_suffix('s').unwrap_or(word)] {
                assert_lemmas(&format!("{word} {pos} {predicted} {singular}"));
            }
        }
    }
    assert_lemmas("Jompuses NNS Jompuse Jompus; jompuses VBZ jompuse jompus; jompuses NN jompuses jompus");
}

/// Corrects a sentence of `word/pos/lemma/entity`.
fn corrected(sentence: &str) -> String {
    let fields: Vec<Vec<&str>> = sentence.split(' ').map(|token| token.split('/').collect()).collect();
    let words: Vec<&str> = fields.iter().map(|token| token[0]).collect();
    let labels = |token: &Vec<&str>| Labels { pos: token[1].into(), lemma: token[2].into(), entity: token[3].into() };
    let mut labels: Vec<Labels> = fields.iter().map(labels).collect();
    correct(&words, &mut labels, |word| word == "beatles");
    let show = |(word, Labels { pos, lemma, entity })| format!("{word}/{pos}/{lemma}/{entity}");
    words.iter().zip(labels).map(show).collect::<Vec<_>>().join(" ")
}

#[test]
fn a_pronoun_is_no_name() {
    assert_eq!(corrected("I/PRP/I/I-ORG won/VBD/win/I-PCT"), "I/PRP/I/O won/VBD/win/O");
    assert_eq!(corrected("so/RB/so/O I/NNP/I/I-ORG"), "so/RB/so/O I/NNP/I/O");
    assert_eq!(corrected("Ann/NNP/Ann/I-PER I/PRP/I/I-PER"), "Ann/NNP/Ann/I-PER I/PRP/I/O");
    for unchanged in ["Elizabeth/NNP/Elizabeth/I-PER I/CD/I/I-PER", "I/PRP// won/VBD//"] {
        assert_eq!(corrected(unchanged), unchanged);
    }
}

#[test]
fn an_unknown_word_before_a_plural_verb_is_a_plural() {
    assert_eq!(corrected("Blickets/NNP/Blickets/I-ORG glow/VBP/glow/O"), "Blickets/NNS/blicket/O glow/VBP/glow/O");
    for name in ["Blickets/NNP/Blickets/I-ORG glows/VBZ/glow/O", "Beatles/NNP/Beatles/I-ORG sing/VBP/sing/O"] {
        assert_eq!(corrected(name), name);
    }
}

//! Which words own the full stop that follows them.

use crate::words::WordList;

/// What a word's full stop says about the end of the sentence.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Abbreviation {
    /// Something always follows: "Mr.", "vs.", "e.g.".
    Leading,
    /// It may also end the sentence: "etc.", "Inc.", "U.S.".
    Ordinary,
    /// One letter: an initial in "J. Smith", but not in "plan B.".
    Initial,
    /// Also a word by itself: "Sat.", "Miss.", "min.".
    Ambiguous,
    /// An abbreviation only before a number: "No. 5", "fig. 2".
    Numbering,
}

static LEADING: WordList =
    WordList::new("mr mrs messrs mme mlle mx prof vs e.g i.e eg ie cf viz a.k.a approx esp attn p.s");

/// Leading when capitalised.
static TITLES: WordList = WordList::new(
    "ms adm amb atty brig capt cdr cmdr col cpl det fr gen gov govs hon insp lt maj msgr mt pfc pres pvt rep reps rev \
     rt sen sens sgt supt",
);

static ORDINARY: WordList = WordList::new(
    "dr drs st ste jr sr esq etc inc corp co cos ltd bros dept univ assn govt intl natl mfg ave blvd rd hwy apt bldg \
     ft feb apr aug sep sept oct nov dec tue tues thu thur thurs fri ariz calif colo conn fla kan ky md mich minn \
     mont neb nev okla tenn va vt wis wyo ph.d m.sc b.sc ll.b ll.m d.phil ed.d al ibid pp eds yrs hrs lbs oz tbsp tsp \
     sq misc incl excl avg cont'd",
);

static AMBIGUOUS: WordList = WordList::new("ed est min mins max sec secs hr yr lb pt qt ca div ver dist trans");

/// Ambiguous when capitalised, and plain words otherwise.
static AMBIGUOUS_NAMES: WordList =
    WordList::new("jan mar jun jul mon wed sat sun ala ark del ga ill ind la mass miss mo ore pa tex wash");

static NUMBERING: WordList = WordList::new("no nos vol vols fig figs art ch chap para ext tel eq op ref rm sect pg ex");

impl Abbreviation {
    /// The kind of abbreviation that `word` is when a full stop follows it.
    pub(crate) fn of(word: &str) -> Option<Self> {
        let mut letters = word.chars();
        let first = letters.next().filter(|c| c.is_alphabetic())?;
        let capitalised = first.is_uppercase();
        if letters.next().is_none() {
            Some(if word == "v" { Self::Leading } else { Self::Initial })
        } else if LEADING.contains(word) || capitalised && !word.ends_with(char::is_uppercase) && TITLES.contains(word)
        {
            Some(Self::Leading)
        } else if ORDINARY.contains(word) || is_dotted(word) {
            Some(Self::Ordinary)
        } else if AMBIGUOUS.contains(word) || capitalised && AMBIGUOUS_NAMES.contains(word) {
            Some(Self::Ambiguous)
        } else if NUMBERING.contains(word) {
            Some(Self::Numbering)
        } else {
            // The last part decides for "anti-U.S." and "ex-Gov.", but "T-shirt size X-L." ends as any word does.
            let (_, last) = word.rsplit_once('-')?;
            Self::of(last).filter(|kind| *kind == Self::Leading || is_dotted(last))
        }
    }
}

/// Single letters with full stops between them: "U.S", "a.m".
fn is_dotted(word: &str) -> bool {
    word.contains('.') && word.split('.').all(|part| part.len() == 1 && part.starts_with(char::is_alphabetic))
}

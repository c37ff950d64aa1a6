//! The closed lists of English words that extraction goes by.

/// Words in lower case, between spaces.
pub(super) struct List(&'static str);

impl List {
    pub fn has(&self, word: &str) -> bool {
        self.0.split(' ').any(|listed| listed.eq_ignore_ascii_case(word))
    }
}

/// Offices and ranks. They are nouns however they are capitalised, and no part of the name that follows.
pub(super) const TITLES: List = List(
    "president vice prime minister chancellor governor mayor senator secretary chairman chief premier leader king queen \
     emperor prince princess pope bishop archbishop cardinal general admiral captain colonel lieutenant professor \
     doctor dr dr. mr mr. mrs mrs. ms ms. sir ceo director ambassador speaker deputy executive officer congressman representative judge",
);

/// What links the parts of a name in other languages.
pub(super) const NAME_PARTICLES: List =
    List("de del della der den di da do dos das du la le les el al bin ibn van von zu am und y e et en & v. upon");

/// Nouns for a class of named things: "the city of Aarhus" and "the Derbyshire region" mention what is named.
pub(super) const CLASSES: List = List(
    "city town village municipality county state province region area district country nation republic kingdom island \
     community commune borough territory neighbourhood neighborhood suburb capital river language club team band group \
     company label league mission season year month airport airbase building book novel film series dish party network \
     channel character asteroid ship rocket monument stadium genre style title name people hotel restaurant magazine journal newspaper album song game show car \
     program programme museum mountain valley peninsula music cuisine",
);

/// Those of the classes that can be followed by "of" and the name of one of their members.
pub(super) const PLACE_CLASSES: List = List(
    "city town village municipality county state province region area district country nation republic kingdom island \
     community commune borough territory neighbourhood neighborhood suburb year month",
);

/// Nouns that only pick out some of what follows "of".
pub(super) const PARTITIVES: List = List("one some many several two three");

pub(super) const UNITS: List = List(
    "% percent m metre meter km kms kilometre kilometer cm centimetre centimeter mm millimetre millimeter mile mi ft \
     foot feet inch g gram kg kgs kilogram kilo lb lbs pound ton tonne litre liter cc acre hectare second sec s minute \
     hour day week month year degree kelvin kelvins k mph kph knot dollar euro kj kcal square sq cubic",
);

pub(super) const CURRENCIES: List = List("$ £ € ¥ us$");

/// Prepositions before a year, and not before a name that starts with a number.
pub(super) const BEFORE_YEAR: List = List("in since until till from between during by before after around");

/// Prepositions of place: what is in Wheeler, Texas is also in Texas.
pub(super) const LOCATIVES: List = List("in at within from throughout");

/// Words that make one preposition with the next.
pub(super) const DIRECTIONS: List =
    List("north south east west northeast northwest southeast southwest out outside ahead next close prior due");

/// What a noun with one of these before it is true of, the noun alone is not.
pub(super) const NON_SUBSECTIVE: List = List(
    "former ex vice deputy assistant shadow alleged supposed suspected potential possible probable likely future fake \
     would-be prospective",
);

/// An event noun with one of these before it did not take place.
pub(super) const UNREALISED: List =
    List("failed attempted proposed planned aborted abortive unsuccessful rumoured rumored");

/// "Can be found in" says where something is.
pub(super) const PERCEPTIONS: List = List("find see view hear reach");

pub(super) const QUESTION_WORDS: List = List("who whom what which whose where when how");

pub(super) const TIMES: List = List("year date day month season decade");

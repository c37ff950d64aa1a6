//! The closed classes of SBN's labels, and the shapes that tell its tokens apart.

const RELATIONS: &str = "ALTERNATION ATTRIBUTION BACKGROUND COMMENTARY CONDITION CONJUNCTION CONSEQUENCE CONTINUATION \
    CONTRAST ELABORATION EXPLANATION NARRATION NECESSITY NEGATION PARALLEL POSSIBILITY PRECONDITION RESULT SOURCE";

const OPERATORS: &str = "ANA APX BOT EPR EQU ESU LEQ LES MOR NEQ STI STO SXN SXP SXY SY1 SY2 SZN SZP TAB TCT TIN TOP \
    TPR TSU";

const ROLES: &str = "Affectee Affector Agent Asset Attribute Bearer Beneficiary Cause Causer ClockTime Co-Agent \
    Co-Patient Co-Theme Colour Consumer Content Context Creator DayOfMonth DayOfWeek Decade Degree Destination \
    Duration Equal Experiencer Extent Feature Finish Frequency Goal Instance Instrument Location MadeOf Manner \
    Material Measure MonthOfYear Name Of Operand Order Owner Part Participant Path Patient Pivot Player Precondition \
    Product Proposition Quantity Recipient Result Role Source Start Stimulus Sub Theme Time Title Topic Unit User \
    Value YearOfCentury";

fn lists(list: &str, name: &str) -> bool {
    list.split(' ').any(|listed| listed == name)
}

/// Whether the PMB has a discourse relation of this name.
pub fn is_relation(name: &str) -> bool {
    lists(RELATIONS, name)
}

/// Whether the PMB has a role or a comparison operator of this name. `PartOf` is `Part` the other way round.
pub fn is_role(name: &str) -> bool {
    lists(OPERATORS, name) || lists(ROLES, name) || name.strip_suffix("Of").is_some_and(|name| lists(ROLES, name))
}

/// The lemma and the sense of a concept such as `dog.n.01`.
pub fn split_concept(token: &str) -> Option<(&str, &str)> {
    let (rest, number) = token.rsplit_once('.')?;
    let (lemma, class) = rest.rsplit_once('.')?;
    let is_number = !number.is_empty() && number.bytes().all(|byte| byte.is_ascii_digit());
    let is_concept = is_number && matches!(class, "n" | "v" | "a" | "r" | "x") && !lemma.is_empty();
    is_concept.then(|| (lemma, &token[lemma.len() + 1..]))
}

/// Operators have three capitals, and relations more.
pub(super) fn has_shape_of_relation(token: &str) -> bool {
    token.len() > 3 && token.bytes().all(|byte| byte.is_ascii_uppercase())
}

pub(super) fn has_shape_of_role(token: &str) -> bool {
    token.starts_with(|first: char| first.is_ascii_uppercase())
        && token.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'-')
        && !has_shape_of_relation(token)
}

/// The PMB's tools go by the first two characters alone.
pub(super) fn looks_like_index(token: &str) -> bool {
    matches!(token.as_bytes(), [b'+' | b'-' | b'<' | b'>', b'0'..=b'9', ..])
}

//! Dates and times, as intervals in which events begin and end.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;
use starling_logic::{Argument, Atom, Formula, Sort, Symbol, Variable, number};

use super::Assumption;
use super::arithmetic::{Order, Term};
use super::axioms::{Axiom, EVENT, OTHER_EVENT, X, Y, atom, atom_with, constant, name_of, rule};
use super::case::Case;
use super::measures::Bound;
use super::mentions::Mentions;
use super::rewrite::{asserted, map_atoms};

/// The parts of a date, the largest first.
const PARTS: [&str; 5] = ["year", "month", "day", "hour", "minute"];
/// The parts that stand in for those which all of a problem's dates lack. It is a leap year.
const ANY_DATE: [i64; 3] = [2000, 1, 1];
const DAY: i64 = 86_400;
const DATE_WORDS: &str =
    "january february march april may june july august september october november december noon midday";
/// Prepositions that give one end of something that goes on.
const ENDS: [&str; 4] = ["from", "until", "till", "through"];
/// Verbs for what goes on. Who has lived here since 1990 did so in 1991, but who has married since then need not have.
const STATIVE: [&str; 10] = ["live", "work", "own", "have", "know", "stay", "teach", "serve", "belong", "exist"];
/// Verbs for a moment, by which another event can be dated.
const MOMENTARY: [&str; 8] = ["leave", "arrive", "depart", "die", "finish", "start", "resign", "retire"];
/// What happens only once to whatever has the role.
const ONCE_ONLY: [(&str, &str); 19] = [
    ("begin", "agent"),
    ("end", "agent"),
    ("sign", "patient"),
    ("publish", "patient"),
    ("launch", "patient"),
    ("complete", "patient"),
    ("bear", "patient"),
    ("born", "patient"),
    ("die", "agent"),
    ("kill", "patient"),
    ("murder", "patient"),
    ("found", "patient"),
    ("establish", "patient"),
    ("create", "patient"),
    ("invent", "patient"),
    ("discover", "patient"),
    ("build", "patient"),
    ("write", "patient"),
    ("destroy", "patient"),
];

/// From its first second to just after its last.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Interval {
    begin: i64,
    end: i64,
}

/// Days since 1 March of the year 0, in the Gregorian calendar. The month may be 13.
fn day_number(year: i64, month: i64, day: i64) -> i64 {
    let (year, month) = if month < 3 { (year - 1, month + 9) } else { (year, month - 3) };
    365 * year + year.div_euclid(4) - year.div_euclid(100) + year.div_euclid(400) + (153 * month + 2) / 5 + day - 1
}

/// The interval of a date, and the place of its largest part. It must have no part missing between two others.
fn interval(parts: [Option<i64>; 5]) -> Option<(Interval, usize)> {
    let (first, last) = (parts.iter().position(Option::is_some)?, parts.iter().rposition(Option::is_some)?);
    parts[first..=last].iter().all(Option::is_some).then_some(())?;
    let [year, month, day] = [0, 1, 2].map(|place| parts[place].unwrap_or(ANY_DATE[place]));
    let begin = day_number(year, month, day) * DAY + parts[3].unwrap_or(0) * 3600 + parts[4].unwrap_or(0) * 60;
    let end = match PARTS[last] {
        "year" => day_number(year + 1, 1, 1) * DAY,
        "month" => day_number(year, month + 1, 1) * DAY,
        "day" => begin + DAY,
        "hour" => begin + 3600,
        _ => begin + 60,
    };
    Some((Interval { begin, end }, first))
}

fn part(atom: &Atom) -> Option<(usize, i64)> {
    let [_, Argument::Constant(numeral)] = atom.arguments() else { return None };
    let value = number::value(numeral).filter(|value| value.abs() < 1e6)?;
    Some((PARTS.iter().position(|part| *part == &*atom.predicate)?, value as i64))
}

fn begin(of: &Argument) -> Term {
    Term::Beginning(of.clone())
}

fn end(of: &Argument) -> Term {
    Term::Ending(of.clone())
}

fn at(second: i64) -> Term {
    Term::Number(second as f64)
}

/// The dates of a problem that can be compared with each other.
pub(super) struct Dates {
    mentions: Mentions,
    intervals: FxHashMap<Argument, Interval>,
    /// Whether they lack a year.
    are_partial: bool,
    /// The date that a premise says it is now, with the place of that premise.
    now: Option<(Interval, usize)>,
}

impl Dates {
    pub fn of(case: &Case) -> Self {
        let mentions = Mentions::of(case);
        let mut dates: FxHashMap<&Argument, [Option<i64>; 5]> = FxHashMap::default();
        for (atom, (place, value)) in mentions.all().filter_map(|atom| Some((atom, part(atom)?))) {
            dates.entry(&atom.arguments()[0]).or_default()[place] = Some(value);
        }
        let dates: Vec<_> =
            dates.into_iter().filter_map(|(date, parts)| Some((date.clone(), interval(parts)?))).collect();
        let largest = dates.iter().map(|(_, (_, first))| *first).min().unwrap_or(0);
        let comparable = dates.into_iter().filter(|(_, (_, first))| *first == largest);
        let intervals: FxHashMap<_, _> = comparable.map(|(date, (interval, _))| (date, interval)).collect();
        let present = |part: &Formula| match part {
            Formula::Atom(atom) if &*atom.predicate == "now" => intervals.get(atom.arguments().first()?).copied(),
            _ => None,
        };
        let mut premises = case.premises.iter().zip(0..);
        let now = premises.find_map(|(premise, place)| Some((asserted(premise).into_iter().find_map(present)?, place)));
        Dates { mentions, intervals, are_partial: largest > 0, now }
    }

    /// Whether there is more to them than one date, always related in one way.
    pub fn need_arithmetic(&self) -> bool {
        let relations = |(date, interval): (&Argument, &Interval)| {
            let related = self.mentions.of_argument(date).filter(|atom| atom.arguments()[0] != *date);
            related.map(|atom| (*interval, atom.predicate.clone())).collect::<Vec<_>>()
        };
        self.intervals.iter().flat_map(relations).collect::<BTreeSet<_>>().len() > 1
    }

    /// In "Ann left after Bob left, and Bob left after Carl left", Bob left once.
    pub fn single_events(&self) -> Vec<Axiom> {
        let is_event = |argument: &Argument| argument.variable().is_some_and(|own| own.sort == Sort::Event);
        let is_order =
            |atom: &&Atom| matches!(&*atom.predicate, "before" | "after") && atom.arguments().iter().all(is_event);
        let ordered = self.mentions.all().filter(is_order).flat_map(Atom::arguments);
        let is_plain =
            |event: &&Argument| self.intervals.is_empty() && self.mentions.filler(event, "patient").is_none();
        let verbs = ordered.filter(is_plain).flat_map(|event| self.mentions.about(event)).map(|atom| &*atom.predicate);
        let verbs: BTreeSet<&str> = verbs.filter(|verb| MOMENTARY.contains(verb)).collect();
        verbs.into_iter().map(|verb| once_only(verb, "agent")).collect()
    }

    /// Without arithmetic, what happens at one date still comes before what happens at a later one.
    pub fn orderings(&self) -> Vec<Axiom> {
        let years = self.mentions.all().filter(|atom| part(atom).is_some_and(|(place, _)| place == 0));
        let years: BTreeSet<(i64, &Symbol)> =
            years.filter_map(|atom| Some((part(atom)?.1, name_of(&atom.arguments()[1])?))).collect();
        let pairs = years
            .iter()
            .flat_map(|one| years.iter().filter(move |other| one.0 < other.0).map(move |other| (one.1, other.1)));
        let ordering = |(earlier, later)| {
            let first = [atom("in", &[EVENT, X]), atom_with("year", &[X], earlier)];
            let second = [atom("in", &[OTHER_EVENT, Y]), atom_with("year", &[Y], later)];
            Axiom::from(rule(first.into_iter().chain(second), atom("before", &[EVENT, OTHER_EVENT])))
        };
        pairs.map(ordering).collect()
    }

    /// Turns each relation to a date, and each between times, into constraints.
    pub fn to_constraints(&self, case: &mut Case) {
        case.rewrite_sentences(|formula| map_atoms(formula, &|atom, scope| self.translated(atom, scope)));
        let is_of_time = |atom: &Atom| between_times(atom).is_some();
        case.axioms.retain(|axiom| !axiom.formula.atoms().any(is_of_time) || !axiom.formula.atoms().all(is_of_time));
        case.rewrite(|formula| map_atoms(formula, &|atom, _| between_times(atom)));
        if let Some((date, premise)) = self.now {
            let ([first, last], now) = (self.ends(date), constant("now"));
            let within = Formula::all([begin(&now).is(Order::AtLeast, &first), end(&now).is(Order::AtMost, &last)]);
            case.axioms
                .push(Axiom { premise: Some(premise), ..Axiom::from(within).saying("that is the present date") });
        }
        if self.are_partial {
            let same = Term::magnitude("Period", &constant("Any")).is(Order::Equal, &at(0));
            case.axioms.push(Axiom::assumed(Assumption::SamePeriod, same));
        }
        let spoken = ONCE_ONLY.iter().filter(|(verb, _)| self.mentions.all().any(|atom| &*atom.predicate == *verb));
        case.axioms.extend(spoken.map(|(verb, role)| once_only(verb, role)));
    }

    /// The two ends of a date. Those that lack a year are shifted by an unknown amount, but for the earliest.
    fn ends(&self, date: Interval) -> [Term; 2] {
        let is_shifted = self.are_partial && self.intervals.values().any(|other| other.end <= date.begin);
        let shift = is_shifted.then(|| Term::magnitude("Period", &constant("Any")));
        [date.begin, date.end].map(|second| shift.iter().cloned().fold(at(second), |time, shift| time + shift))
    }

    fn is_state(&self, subject: &Argument) -> bool {
        subject.variable().is_none_or(|own| own.sort != Sort::Event)
            || self.mentions.about(subject).any(|atom| STATIVE.contains(&&*atom.predicate))
    }

    /// Whether something goes on across its dates, as "lived" does where the problem has "lived from 1990".
    fn goes_on(&self, subject: &Argument) -> bool {
        let verb = |event: &Argument| {
            self.mentions.about(event).find(|atom| atom.arguments().len() == 1).map(|atom| &atom.predicate)
        };
        let has_end = |atom: &&Atom| {
            ENDS.contains(&&*atom.predicate)
                && atom.arguments().last().is_some_and(|date| self.intervals.contains_key(date))
        };
        self.is_state(subject)
            || self.mentions.all().filter(has_end).any(|atom| verb(&atom.arguments()[0]) == verb(subject))
    }

    /// What `atom` says of when something is, if it relates it to a date.
    fn relation(&self, atom: &Atom, scope: Option<&[Variable]>) -> Option<Formula> {
        let [subject, date] = atom.arguments() else { return None };
        let mut subject = subject;
        let mut interval = *self.intervals.get(date)?;
        if self.intervals.contains_key(subject) {
            // The parser may hang "to 1995" on "1990".
            let from = self.mentions.of_argument(subject).find(|other| &*other.predicate == "from")?;
            subject =
                from.arguments().first().filter(|_| matches!(&*atom.predicate, "to" | "until" | "till" | "through"))?;
        }
        let is_in_scope = scope.zip(subject.variable()).is_none_or(|(scope, own)| scope.contains(&own));
        // "Ann was happy in 1990" does not date Ann.
        if !is_in_scope || self.mentions.is_name(subject) {
            return None;
        }
        if &*atom.predicate == "between" {
            let limits = self.mentions.about(subject).filter(|other| other.predicate == atom.predicate);
            let limits: Vec<&Interval> =
                limits.filter_map(|other| self.intervals.get(other.arguments().last()?)).collect();
            let [one, other] = limits[..] else { return None };
            interval = Interval { begin: one.begin.min(other.begin), end: one.end.max(other.end) };
        }
        let ([first, last], begin, end) = (self.ends(interval), begin(subject), end(subject));
        // "The meeting is on 3 May" dates the meeting, but "the shop is open on 3 May" does not date the shop.
        let is_dating = |other: &&Atom| other.arguments().last().is_some_and(|date| self.intervals.contains_key(date));
        let is_dated = matches!(&*atom.predicate, "on" | "at")
            && self.mentions.about(subject).filter(|other| !is_dating(other)).count() == 1;
        let is_entity = subject.variable().is_none();
        let constraints = match (&*atom.predicate, self.goes_on(subject) && !(is_dated && is_entity)) {
            ("in" | "on" | "at" | "during" | "related" | "between", true) => {
                vec![begin.is(Order::Less, &last), end.is(Order::Greater, &first)]
            }
            ("in" | "on" | "at" | "during" | "related" | "between", false) => {
                vec![begin.is(Order::AtLeast, &first), end.is(Order::AtMost, &last)]
            }
            ("before", true) => vec![begin.is(Order::Less, &first)],
            ("before", false) => vec![end.is(Order::AtMost, &first)],
            ("after", true) => vec![end.is(Order::Greater, &last)],
            ("after", false) => vec![begin.is(Order::AtLeast, &last)],
            ("by", false) => vec![end.is(Order::AtMost, &last)],
            ("since", _) if !self.is_state(subject) => vec![begin.is(Order::AtLeast, &first)],
            ("since", _) if self.now.is_some() => {
                let until_now = end.is(Order::AtLeast, &Term::Beginning(constant("now")));
                vec![begin.is(Order::AtLeast, &first), begin.is(Order::Less, &last), until_now]
            }
            ("from" | "since", _) => vec![begin.is(Order::AtLeast, &first), begin.is(Order::Less, &last)],
            ("to" | "until" | "till" | "through", true) => {
                vec![end.is(Order::Greater, &first), end.is(Order::AtMost, &last)]
            }
            _ => return None,
        };
        Some(Formula::all(constraints))
    }

    /// How long an event goes on, if `atom` is the "for" of "for two years".
    fn duration(&self, atom: &Atom) -> Option<Formula> {
        let ("for", [event, measure]) = (&*atom.predicate, atom.arguments()) else { return None };
        let bounds = self
            .mentions
            .about(measure)
            .map(|atom| Bound::read(atom).filter(|bound| bound.dimension() == "time" && !bound.is_partial));
        let bounds: Vec<Bound> = bounds.collect::<Option<_>>()?;
        let lasts = |bound: &Bound| (end(event) - begin(event)).is(bound.order, &bound.value());
        let is_alone = self.mentions.of_argument(measure).count() == bounds.len() + 1;
        (!bounds.is_empty() && is_alone && self.goes_on(event)).then(|| Formula::all(bounds.iter().map(lasts)))
    }

    /// Whether all that is said of a date is in the constraints on other things.
    fn is_absorbed(&self, date: &Argument) -> bool {
        let is_own = |atom: &Atom| {
            part(atom).is_some()
                || atom.arguments().len() == 1 && DATE_WORDS.split(' ').any(|word| word == &*atom.predicate)
        };
        self.intervals.contains_key(date)
            && !self.mentions.is_equated(date)
            && self.mentions.of_argument(date).any(|atom| !is_own(atom))
            && self.mentions.of_argument(date).all(|atom| is_own(atom) || self.relation(atom, None).is_some())
    }

    fn translated(&self, atom: &Atom, scope: &[Variable]) -> Option<Formula> {
        let (subject, object) = (atom.arguments().first()?, atom.arguments().last()?);
        match self.relation(atom, Some(scope)) {
            Some(relation) if self.is_absorbed(object) => Some(relation),
            Some(relation) => Some(Formula::all([Formula::Atom(atom.clone()), relation])),
            None if self.intervals.contains_key(object) && object != subject => None,
            None if self.is_absorbed(subject) => Some(Formula::TRUE),
            None if self
                .mentions
                .of_argument(subject)
                .any(|other| other.arguments().last() == Some(subject) && self.duration(other).is_some()) =>
            {
                Some(Formula::TRUE)
            }
            None => self.duration(atom),
        }
    }
}

fn once_only(verb: &str, role: &str) -> Axiom {
    let events = [EVENT, OTHER_EVENT].map(|event| Formula::all([atom(verb, &[event]), atom(role, &[event, X])]));
    let same = Formula::Equal(Argument::Variable(EVENT), Argument::Variable(OTHER_EVENT));
    Axiom::assumed(Assumption::OnceOnly, rule(events, same)).saying(format!("\"{verb}\" happens only once to each"))
}

fn between_times(atom: &Atom) -> Option<Formula> {
    let [one, other] = atom.arguments() else { return None };
    match &*atom.predicate {
        "before" => Some(end(one).is(Order::AtMost, &begin(other))),
        "after" => Some(begin(one).is(Order::AtLeast, &end(other))),
        "during" => {
            Some(Formula::all([begin(one).is(Order::AtLeast, &begin(other)), end(one).is(Order::AtMost, &end(other))]))
        }
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::day_number;

    #[test]
    fn days_follow_the_gregorian_calendar() {
        let february = |year| day_number(year, 3, 1) - day_number(year, 2, 1);
        assert_eq!([1900, 2000, 2023, 2024].map(february), [28, 29, 28, 29]);
        assert_eq!(day_number(2000, 1, 1) - day_number(1970, 1, 1), 10_957);
        assert_eq!(day_number(1999, 13, 1), day_number(2000, 1, 1));
    }
}

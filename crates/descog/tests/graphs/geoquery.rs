use starling_descog::geoquery::{Answer, Database, DatabaseError, from_funql, names};
use starling_descog::graph::Graph;

use crate::query;

const ATLAS: &str = "/* An invented country. */
country('arcadia',900,6.0e+2).
state('north','no','frost',500,1.0e+2,1,'frost','pine','a','b').
state('middle','mi','ford',300,200,2,'ford','pine','a','b').
state('south sea','ss','d''or',100,300,3,'a','b','c','d'). % Its capital is too small for the table of cities.
city('north','no','frost',200000). city('north','no','pine',40). city('middle','mi','pine',60).
city('middle','mi','ford',90). city('middle','mi','élan',10).
border('north','no',['middle']). border('middle','mi',['north','south sea']). border('south sea','ss',['middle']).
river('long',900,['north','middle','middle']). river('north',30,['north']).
highlow('north','no','mount grey',800,'the bog',-5). highlow('middle','mi','the knoll',90,'the weir',2).
mountain('north','no','grey',800). mountain('north','no','dun',700).
road('7',['north']).";

fn open(text: &str) -> Result<Database, DatabaseError> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("atlas.pl"), text).unwrap();
    Database::open(folder.path().join("atlas.pl"))
}

fn atlas() -> Option<Database> {
    match open(ATLAS) {
        Err(DatabaseError::NoProlog) if std::env::var_os("CI").is_none() => {
            eprintln!("skipped: swipl is missing");
            None
        }
        opened => Some(opened.unwrap()),
    }
}

fn shown(database: &mut Database, graph: &Graph) -> String {
    match database.answer(graph).unwrap() {
        Answer::Values(values) => values.iter().map(ToString::to_string).collect::<Vec<_>>().join("; "),
        other => format!("{other:?}"),
    }
}

#[test]
fn queries_are_answered_whatever_the_order_of_their_goals() {
    let Some(mut database) = atlas() else { return };
    let cases = [
        ("(state(A),next_to(A,B),const(B,stateid(middle)))", "north; south sea"),
        ("(capital(A),loc(A,B),const(B,stateid('south sea')))", "d'or, ss"),
        ("(population(B,A),const(B,cityid(pine,_)))", "40; 60"),
        ("(population(B,A),const(B,cityid(élan,mi)))", "10"),
        ("(len(B,A),longest(B,river(B)))", "900"),
        ("(not((traverse(B,A),river(B))),state(A))", "south sea"),
        ("largest(B,(state(A),density(A,B)))", "north"),
        ("(smallest(A,(city(A),loc(A,B))),const(B,stateid(north)))", "pine, no"),
        ("count(B,(state(B),traverse(C,B),const(C,riverid(long))),A)", "2"),
        ("sum(B,(area(C,B),state(C)),A)", "600"),
        ("most(A,B,(state(A),loc(B,A),city(B)))", "middle"),
        ("fewest(A,B,(state(A),next_to(A,B)))", "north; south sea"),
        ("largest(B,(count(C,(river(C),loc(C,A)),B),state(A)))", "north"),
        ("(major(A),loc(A,B),const(B,countryid(arcadia)))", "long; frost, no"),
        ("(mountain(A),higher(A,B),const(B,placeid('the knoll')))", "dun; mount grey"),
        ("lowest(A,place(A))", "the bog"),
        ("(state(A),next_to(A,B),const(B,riverid(long)))", "middle; north"),
        ("road(A,B)", "7"),
        ("(lake(A),major(A))", ""),
        ("(state(B),not(lake(A)))", "Undefined"),
    ];
    for (goal, expected) in cases {
        assert_eq!(shown(&mut database, &query(&format!("answer(A,{goal})"))), expected, "{goal}");
    }
    let [state, river] = ["stateid", "riverid"]
        .map(|kind| database.answer(&query(&format!("answer(A,const(A,{kind}(north)))"))).unwrap());
    assert!(state.agrees_with(&state) && !state.agrees_with(&river));
    assert!(!Answer::Undefined.agrees_with(&Answer::Undefined));
}

#[test]
fn a_query_runs_nothing_but_the_database_and_cannot_run_for_ever() {
    let Some(mut database) = atlas() else { return };
    assert_eq!(shown(&mut database, &query("answer(A,(state(A),halt(0)))")), "");
    assert_eq!(shown(&mut database, &query("answer(A,atom_length(north,A))")), "");
    let goals: String = (0..12).map(|number| format!("loc(B{number},C{number}),")).collect();
    assert_eq!(shown(&mut database, &query(&format!("answer(A,({goals}nothing(A,D)))"))), "TooLong");
    assert_eq!(shown(&mut database, &query("answer(A,country(A))")), "arcadia");
}

#[test]
fn a_database_holds_only_facts() {
    for (text, expected) in
        [("a(1).\nb(X).", "line 2: expected a fact"), ("a(1).\n\n:- halt.", "line 3: expected a term"), ("", "no fact")]
    {
        let error = open(text).err().unwrap().to_string();
        assert!(error.contains("atlas.pl") && error.contains(expected), "{error}");
    }
}

#[test]
fn funql_has_the_same_answers() {
    for text in ["(answer (state all:e)", "(answer (exclude (a b) (c d) (e f)))", "(answer x) y", &"(a ".repeat(9999)] {
        assert!(from_funql(text).is_err(), "{text}");
    }
    let Some(mut database) = atlas() else { return };
    let cases = [
        ("(state (next_to_2 (stateid south_sea:e)))", "middle"),
        ("(population_1 (cityid pine:e _:e))", "40; 60"),
        ("(exclude (state all:e) (traverse_1 (river all:e)))", "south sea"),
        ("(capital (loc_2 (largest_one (population_1 (state all:e)))))", "frost, no"),
        ("(len (most (river (traverse_2 (state all:e)))))", "900"),
        ("(count (intersection (city all:e) (loc_2 (stateid middle:e))))", "3"),
        ("(sum (len (river all:e)))", "930"),
        ("(place (elevation_2 2:e))", "the weir"),
    ];
    for (set, expected) in cases {
        assert_eq!(shown(&mut database, &from_funql(&format!("(answer {set})")).unwrap()), expected, "{set}");
    }
}

#[test]
fn names_come_from_a_database_or_a_list() {
    let listed = |text| names(text).iter().map(|(name, kind)| format!("{kind}:{name}")).collect::<Vec<_>>();
    let found = listed(ATLAS);
    assert!(
        ["stateid:north", "riverid:north", "cityid:d'or", "placeid:the bog"]
            .iter()
            .all(|name| found.contains(&name.to_string()))
    );
    let list = "// names\nthe sea :- NP : (stateid south_sea:e)\npine :- NP : pine_mi:c\npine :- NP : pine:n\n";
    assert_eq!(listed(list), ["cityid:pine", "stateid:south sea"]);
}

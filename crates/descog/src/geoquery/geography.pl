% What Geoquery's predicates mean, in terms of the tables of its database:
%
%   country(Name, Population, Area)
%   state(Name, Code, Capital, Population, Area, Order, City1, City2, City3, City4)
%   city(State, Code, Name, Population)
%   border(State, Code, Neighbours)
%   highlow(State, Code, HighPoint, Height, LowPoint, Depth)
%   mountain(State, Code, Name, Height)
%   river(Name, Length, States)
%   lake(Name, Area, States)
%
% Every solution of defined/1 is stored once as known/1 at the start, in this order, so a clause may use those above it.

superlative(largest, max_list, size).
superlative(smallest, min_list, size).
superlative(highest, max_list, elevation).
superlative(lowest, min_list, elevation).
superlative(longest, max_list, len).
superlative(shortest, min_list, len).

comparative(higher, >, elevation).
comparative(lower, <, elevation).
comparative(longer, >, len).
comparative(shorter, <, len).

% A city named without its state is each city of that name.
named(Thing) :- nonvar(Thing), Thing = cityid(_, Code), var(Code), !, known(city(Thing)).
named(_).

% States are said to border a river that runs along them, but "what borders Texas" does not ask for rivers.
on_demand(next_to(State, River)) :- nonvar(River), known(traverse(River, State)), State = stateid(_).
on_demand(next_to(River, State)) :- nonvar(River), known(traverse(River, State)), State = stateid(_).

defined(country(countryid(Name))) :- fact(country(Name, _, _)).
defined(state(stateid(Name))) :- state_row(Name, _, _, _, _).
defined(capital(stateid(State), cityid(Name, Code))) :- state_row(State, Code, Name, _, _).
defined(capital(City)) :- known(capital(_, City)).
defined(city(cityid(Name, Code))) :- fact(city(_, Code, Name, _)).
defined(city(City)) :- known(capital(City)).
defined(river(riverid(Name))) :- fact(river(Name, _, _)).
defined(lake(lakeid(Name))) :- fact(lake(Name, _, _)).
defined(mountain(Place)) :- summit(_, Place, _).
defined(place(Place)) :- point(_, Place, _).

defined(elevation(Place, Height)) :- point(_, Place, Number), plain_number(Number, Height).
defined(len(riverid(Name), Length)) :- fact(river(Name, Number, _)), plain_number(Number, Length).
defined(population(Thing, Count)) :- inhabitants(Thing, Number), plain_number(Number, Count).
defined(area(Thing, Area)) :- extent(Thing, Number), plain_number(Number, Area).
defined(density(Thing, Density)) :-
    known(area(Thing, Area)),
    Area > 0,
    known(population(Thing, Count)),
    Density is Count / Area.
defined(size(Thing, Size)) :- known(area(Thing, Size)).
defined(size(City, Size)) :- known(city(City)), known(population(City, Size)).
defined(size(River, Size)) :- known(len(River, Size)).
defined(size(Place, Size)) :- known(elevation(Place, Size)).
defined(major(Thing)) :- major_above(Thing, Least), known(size(Thing, Size)), Size > Least.

defined(high_point(stateid(State), placeid(Name))) :- fact(highlow(State, _, Name, _, _, _)).
defined(low_point(stateid(State), placeid(Name))) :- fact(highlow(State, _, _, _, Name, _)).
defined(high_point(Country, Place)) :- known(country(Country)), solve(highest(Place, place(Place))).
defined(low_point(Country, Place)) :- known(country(Country)), solve(lowest(Place, place(Place))).

defined(next_to(stateid(State), stateid(Other))) :- fact(border(State, _, Others)), member(Other, Others).
defined(traverse(riverid(Name), stateid(State))) :- fact(river(Name, _, States)), member(State, States).
defined(traverse(River, Country)) :- known(river(River)), known(country(Country)).

defined(loc(cityid(Name, Code), stateid(State))) :- fact(city(State, Code, Name, _)).
defined(loc(City, State)) :- known(capital(State, City)).
defined(loc(Place, stateid(State))) :- point(State, Place, _).
defined(loc(lakeid(Name), stateid(State))) :- fact(lake(Name, _, States)), member(State, States).
defined(loc(River, Region)) :- known(traverse(River, Region)).
defined(loc(Thing, Country)) :-
    known(country(Country)),
    ( known(state(Thing)) ; known(loc(Thing, stateid(_))) ).

major_above(cityid(_, _), 150000).
major_above(riverid(_), 750).
major_above(lakeid(_), 750).

state_row(Name, Code, Capital, Population, Area) :- fact(state(Name, Code, Capital, Population, Area, _, _, _, _, _)).

inhabitants(countryid(Name), Count) :- fact(country(Name, Count, _)).
inhabitants(stateid(Name), Count) :- state_row(Name, _, _, Count, _).
inhabitants(cityid(Name, Code), Count) :- fact(city(_, Code, Name, Count)).

extent(countryid(Name), Area) :- fact(country(Name, _, Area)).
extent(stateid(Name), Area) :- state_row(Name, _, _, _, Area).
extent(lakeid(Name), Area) :- fact(lake(Name, Area, _)).

point(State, Place, Height) :- summit(State, Place, Height).
point(State, placeid(Name), Depth) :- fact(highlow(State, _, _, _, Name, Depth)).

% The table of mountains has "whitney" where that of high points has "mount whitney".
summit(State, placeid(Name), Height) :- fact(highlow(State, _, Name, Height, _, _)).
summit(State, placeid(Name), Height) :-
    fact(mountain(State, _, Name, Height)),
    \+ fact(highlow(State, _, _, Height, _, _)).

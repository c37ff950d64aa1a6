% Answers queries over a database of facts, a line of standard input for each.
%
% A query is data. It is interpreted by solve/1, which knows the meta-predicates below and otherwise only looks goals
% up in fact/1 and defined/1, so nothing that a query names is ever called.

:- dynamic fact/1, known/1.

main :-
    set_stream(user_input, encoding(utf8)),
    set_stream(user_output, encoding(utf8)),
    prompt(_, ''),
    read_term(Facts, []),
    forall(member(Fact, Facts), assertz(fact(Fact))),
    forall(member(Fact, Facts), learn(Fact)),
    forall(defined(Goal), learn(Goal)),
    reply([ready]),
    repeat,
    read_term(Query, []),
    (   Query == end_of_file
    ->  halt
    ;   (   catch(answer(Query, Reply), _, fail)
        ->  reply(Reply)
        ;   reply([error])
        ),
        fail
    ).

learn(Goal) :- known(Goal), !.
learn(Goal) :- assertz(known(Goal)).

% Quoting leaves no tab or line break in a field.
reply(Fields) :-
    forall(member(Field, Fields), format('~q\t', [Field])),
    nl,
    flush_output.

% Counting steps, unlike counting seconds, gives the same result on every machine.
answer(answer(Value, Goal), Reply) :-
    call_with_inference_limit(distinct_values(Value, Goal, Values), 5000000, Outcome),
    (   Outcome == inference_limit_exceeded
    ->  Reply = [limit]
    ;   ground(Values),
        Reply = [values|Values]
    ).

distinct_values(Value, Goal, Values) :-
    findall(Value, solve(Goal), All),
    sort(All, Values).

solve(Goal) :- var(Goal), !, fail.
solve(true) :- !.
solve((First, Rest)) :- !, solve(First), solve(Rest).
solve(not(Goal)) :- !, \+ solve(Goal).
solve(const(Thing, Name)) :- !, unify_with_occurs_check(Thing, Name), named(Thing).
solve(count(Thing, Goal, Count)) :- !,
    distinct_values(Thing, Goal, Things),
    length(Things, Count).
solve(sum(Number, Goal, Sum)) :- !,
    distinct_values(Goal-Number, Goal, Solutions),
    pairs_values(Solutions, Numbers),
    maplist(number, Numbers),
    sum_list(Numbers, Total),
    plain_number(Total, Sum).
solve(most(Thing, Counted, Goal)) :- !, by_count(max_list, Thing, Counted, Goal).
solve(fewest(Thing, Counted, Goal)) :- !, by_count(min_list, Thing, Counted, Goal).
solve(Superlative) :-
    Superlative =.. [Name, Thing, Goal],
    superlative(Name, Extreme, Scale),
    !,
    findall(Value-Goal, (solve(Goal), measure(Scale, Thing, Value)), Solutions),
    pick(Extreme, Solutions, Goal).
solve(Comparison) :-
    Comparison =.. [Name, One, Other],
    comparative(Name, Order, Scale),
    !,
    measure(Scale, One, Value),
    measure(Scale, Other, OtherValue),
    Value =\= OtherValue,
    compare(Order, Value, OtherValue).
solve(Goal) :- known(Goal).
solve(Goal) :- on_demand(Goal).

by_count(Extreme, Thing, Counted, Goal) :-
    distinct_values(Thing-Counted, Goal, Pairs),
    group_pairs_by_key(Pairs, Groups),
    findall(Count-Key, (member(Key-Members, Groups), length(Members, Count)), Counts),
    pick(Extreme, Counts, Thing).

% All that tie for the extreme are picked.
pick(Extreme, Pairs, Picked) :-
    sort(Pairs, Distinct),
    pairs_keys(Distinct, Values),
    Values \== [],
    call(Extreme, Values, Best),
    member(Value-Picked, Distinct),
    Value =:= Best.

% A number is its own measure, on any scale.
measure(_, Number, Value) :- number(Number), !, Value = Number.
measure(Scale, Thing, Value) :-
    Goal =.. [Scale, Thing, Value],
    known(Goal),
    number(Value).

% So that 3.0e+3 and 3000 are one answer.
plain_number(Number, Plain) :-
    number(Number),
    Whole is round(Number),
    (   Whole =:= Number
    ->  Plain = Whole
    ;   Plain = Number
    ).


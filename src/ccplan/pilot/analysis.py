"""The analysis that a choice of columns calls for."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ccplan import formatting
from ccplan.core.analysis.collinearity import centred, r_squared
from ccplan.core.analysis.conditional import fit_conditional
from ccplan.core.analysis.counts import Counts, PairCounts
from ccplan.core.analysis.estimate import Estimate
from ccplan.core.analysis.logistic import fit_logistic
from ccplan.core.analysis.matching import pairings, within_set_sd
from ccplan.core.analysis.model import Codes, Coefficient, Failure, Flags, Obstacle
from ccplan.core.analysis.pairs import analyse_pairs, phi_of
from ccplan.core.analysis.strata import MOST_STRATA, Stratum, analyse_strata, summarise
from ccplan.core.analysis.summary import LevelSummary, Sampling, Summary
from ccplan.core.analysis.two_by_two import analyse_table
from ccplan.core.work import step
from ccplan.errors import InputError
from ccplan.i18n import _
from ccplan.pilot import limits, words
from ccplan.pilot.choices import Choices
from ccplan.pilot.codes import for_file
from ccplan.pilot.confounders import summarise_confounders
from ccplan.pilot.datafile import DataFile
from ccplan.pilot.doubts import doubts
from ccplan.pilot.people import People, Variable, design_of
from ccplan.pilot.questions import StrayValue
from ccplan.pilot.results import Amount, DataAnalysis, Levels, Matching, Method, Term
from ccplan.pilot.rows import kept_rows
from ccplan.pilot.selection import chosen_columns, select_people

Fit = tuple[Coefficient, ...] | Failure


def analyse(data: DataFile, choices: Choices, ask_first: bool = False) -> DataAnalysis:
    """Raises Question or Query where the file is ambiguous; with `ask_first`, for any doubt at all.

    A model that cannot be fitted is a result's `failure`.
    """
    with step(0, 3):
        choices = for_file(data, choices)
        columns, kept = chosen_columns(data, choices), kept_rows(data, choices)
        found = tuple(doubts(data, choices, columns, kept))
    for query in found:
        if query.stops or ask_first:
            raise query
    with step(1, 3):
        people = select_people(data, choices, columns, kept)
    with step(2, 3):
        crude = _crude_analysis(data, people, choices)
        result = _as_called_for(crude, people)
        if crude.levels:
            result = _with_trend(result, crude, people, crude.levels)
    summary = result.summary.as_cohort() if choices.cohort else result.summary
    return replace(result, summary=summary, rows_set_aside=int((~kept).sum()), doubts=found)


def _with_trend(result: DataAnalysis, crude: DataAnalysis, people: People, levels: Levels) -> DataAnalysis:
    """The same model with the levels scored 0, 1, 2 ... Only ordered levels give a plan anything."""
    summary, places = result.summary, people.exposure.codes[~people.is_case]
    ratios = [
        term.adjusted.value if term.adjusted else None for term in result.terms[: len(levels.names) - 1]
    ]
    if not levels.is_ordered:
        return replace(result, summary=Summary(sampling=summary.sampling))
    scored = _as_called_for(
        replace(crude, levels=None), replace(people, exposure=replace(people.exposure, labels=()))
    )
    shares = (np.bincount(places, minlength=len(levels.names)) / len(places)).tolist()
    rows = tuple(map(LevelSummary, levels.names, shares, [1.0, *filter(None, ratios)]))
    summary = (
        replace(summary, r2=scored.summary.r2, levels=rows)
        if all(ratios)
        else Summary(sampling=summary.sampling)
    )
    return replace(result, levels=replace(levels, trend=scored.estimate), summary=summary)


def _as_called_for(crude: DataAnalysis, people: People) -> DataAnalysis:
    if people.sets:
        return _within_sets(crude, people, people.sets)
    if people.confounders or not crude.table:
        result = _by_logistic_regression(crude, people)
        sampling: Sampling = Sampling.STRATA if people.strata else Sampling.INDEPENDENT
        return replace(result, summary=replace(result.summary, sampling=sampling))
    return _by_mantel_haenszel(crude, people, people.strata) if people.strata else crude


def _crude_analysis(data: DataFile, people: People, choices: Choices) -> DataAnalysis:
    exposure, cases = people.exposure, int(people.is_case.sum())
    if exposure.values.min() == exposure.values.max():
        message = _("Everybody has the same value in the column {column}, so there is nothing to compare.")
        if people.gaps:
            message = _("Once rows with missing values are left out, the column {column} has only one value.")
        raise InputError("exposure", message.format(column=words.quoted(exposure.name)))
    _check_categories(exposure, "exposure", limits.CATEGORIES)
    has_levels = len(exposure.labels) > 2
    if has_levels and not (sizes := np.bincount(exposure.codes, minlength=len(exposure.labels))).all():
        message = _("Nobody with {value} in the column {column} is left to analyse: treat it as missing.")
        empty = exposure.labels[sizes.argmin()]
        message = message.format(value=words.quoted(empty), column=words.quoted(exposure.name))
        raise StrayValue("exposure", message, exposure.name, empty)
    for confounder in people.confounders:
        _check_categories(confounder, "adjust", limits.CATEGORIES)
    table = (
        analyse_table(_tables(people, np.zeros(len(people.is_case), np.intp))[0], choices.cohort)
        if len(exposure.labels) == 2
        else None
    )
    estimate = table.estimate if table else None
    return DataAnalysis(
        data.source,
        Method.TABLE,
        people.outcome_coding,
        people.exposure_coding,
        tuple(confounder.name for confounder in people.confounders),
        people.strata.name if people.strata else None,
        cases,
        len(people.is_case) - cases,
        people.gaps,
        people.rows_used,
        (replace(_blank_terms(exposure)[0], crude=estimate, adjusted=estimate),),
        # `analyse` makes it a cohort’s, once any model has been fitted.
        replace(table, cohort=False).summary if table else Summary(),
        table,
        levels=Levels(exposure.labels, bool(choices.order)) if has_levels else None,
        choices=choices,
    )


def _by_mantel_haenszel(crude: DataAnalysis, people: People, strata: Variable) -> DataAnalysis:
    _check_categories(strata, "strata", MOST_STRATA)
    analysis = analyse_strata(_strata(people, strata))
    terms = (replace(crude.terms[0], adjusted=analysis.estimate),)
    return replace(
        crude, method=Method.MANTEL_HAENSZEL, terms=terms, strata=analysis, summary=analysis.summary
    )


def _by_logistic_regression(crude: DataAnalysis, people: People) -> DataAnalysis:
    variables = [people.exposure, *people.confounders]
    if people.strata:
        _check_categories(people.strata, "strata", limits.CATEGORIES)
        variables.append(people.strata)
    with step(0, 2):
        design = design_of(variables)
        fit = fit_logistic(design, people.is_case, test_fit=len(variables) > 1 or not crude.levels)
    with step(1, 2):
        result = _with_fit(crude, people, variables, fit if isinstance(fit, Failure) else fit.coefficients)
    if isinstance(fit, Failure):
        levels = _one_sided_levels(variables, people.is_case, fit)
        return replace(result, method=Method.LOGISTIC, one_sided_levels=levels)
    strata = summarise(_strata(people, people.strata)) if people.strata and crude.table else None
    r2 = None
    if strata and people.strata:
        r2 = r_squared(design.matrix[:, : -people.strata.terms], people.strata.codes)
    elif len(variables) > 1:
        r2 = r_squared(design.matrix)
    confounders = summarise_confounders(people, design, fit.coefficients) if crude.table else None
    summary = replace(result.summary, r2=r2, strata=strata, confounders=confounders)
    return replace(result, method=Method.LOGISTIC, hosmer_lemeshow=fit.hosmer_lemeshow, summary=summary)


def _within_sets(crude: DataAnalysis, everyone: People, all_sets: Variable) -> DataAnalysis:
    cases = np.bincount(all_sets.codes, everyone.is_case)
    is_mixed = (cases > 0) & (cases < np.bincount(all_sets.codes))
    if not is_mixed.any():
        message = _("No set in the column {column} holds both a case and a control.")
        raise InputError("sets", message.format(column=words.quoted(all_sets.name)))
    in_mixed_set = is_mixed[all_sets.codes]
    people, sets = everyone.of(in_mixed_set), (np.cumsum(is_mixed) - 1)[all_sets.codes[in_mixed_set]]
    varying = [one for one in people.confounders if centred(one.values[:, None], sets).any()]
    variables = [people.exposure, *varying]
    with step(0, 2):
        design = design_of(variables)
        fit = fit_conditional(design, people.is_case, sets)
    with step(1, 2):
        with step(0, 2):
            alone = fit_conditional(design_of(variables[:1]), people.is_case, sets) if varying else fit
        with step(1, 2):
            result = _with_fit(crude, everyone, variables, fit)
    cells = pairings(people.exposure.values == 1, people.is_case, sets) if crude.table else None
    are_pairs = len(sets) == 2 * is_mixed.sum()
    matching = Matching(
        all_sets.name,
        sets=int(is_mixed.sum()),
        sets_left_out=int((~is_mixed).sum()),
        rows_left_out=len(everyone.is_case) - len(sets),
        controls_per_case=float((~people.is_case).sum() / people.is_case.sum()),
        phi=phi_of(*cells) if cells else None,
        pairs=analyse_pairs(PairCounts(*cells)) if cells and are_pairs and cells[1] + cells[2] else None,
        unadjusted=None if crude.levels else _first_odds_ratio(alone),
        matched_on=tuple(one.name for one in people.confounders if one not in varying),
    )
    amount, summary = result.amount, result.summary
    if amount:
        sd = within_set_sd(people.exposure.values, people.is_case, sets)
        amount = replace(amount, within_set_sd=sd, per_within_set_sd=_first_odds_ratio(fit, sd))
        summary = replace(Summary.of(amount.per_within_set_sd), sd=sd)
    summary = replace(
        summary,
        r2=r_squared(design.matrix, sets) if varying and not result.failure else None,
        phi=matching.phi,
        controls_per_case=matching.controls_per_case,
        sampling=Sampling.SETS,
    )
    return replace(result, method=Method.CONDITIONAL, matching=matching, amount=amount, summary=summary)


def _with_fit(crude: DataAnalysis, everyone: People, variables: Sequence[Variable], fit: Fit) -> DataAnalysis:
    """Set each adjusted odds ratio beside its crude one, which comes from every complete row."""
    whole = {one.name: one for one in (everyone.exposure, *everyone.confounders, everyone.strata) if one}
    crude_fits: list[Fit] = []
    for index, variable in enumerate(variables):
        with step(index, len(variables)):
            crude_fits.append(_crude_fit(whole[variable.name], variable.labels, everyone.is_case))
    terms: list[Term] = []
    for variable, alone in zip(variables, crude_fits, strict=True):
        for at, term in enumerate(_blank_terms(variable)):
            terms.append(replace(term, crude=_odds_ratio(alone, at), adjusted=_odds_ratio(fit, len(terms))))
    result = replace(crude, terms=tuple(terms), failure=fit if isinstance(fit, Failure) else None)
    if crude.table:
        terms[0] = replace(terms[0], crude=crude.crude)
        return replace(result, terms=tuple(terms), summary=Summary.of(result.estimate, crude.summary.p0))
    if crude.levels:
        return replace(result, summary=Summary.of(result.estimate))
    among_controls = everyone.exposure.values[~everyone.is_case]
    sd = float(among_controls.std(ddof=1)) if among_controls.min() < among_controls.max() else None
    amount = Amount(sd, _first_odds_ratio(fit, sd), _first_odds_ratio(crude_fits[0], sd))
    return replace(result, amount=amount, summary=replace(Summary.of(amount.per_sd), sd=sd))


def _crude_fit(variable: Variable, labels: tuple[str, ...], is_case: Flags) -> Fit:
    """For categories, among the people in `labels`, so that the terms match the adjusted ones."""
    if labels != variable.labels:
        people = np.array([label in labels for label in variable.labels])[variable.codes]
        variable, is_case = variable.of(people), is_case[people]
    design = design_of([variable])
    fit = fit_logistic(design, is_case, test_fit=False)
    return fit if isinstance(fit, Failure) else fit.coefficients


def _odds_ratio(fit: Fit, term: int, per: float = 1.0) -> Estimate | None:
    return None if isinstance(fit, Failure) else fit[term].odds_ratio(per)


def _first_odds_ratio(fit: Fit, per: float | None = 1.0) -> Estimate | None:
    return None if per is None else _odds_ratio(fit, 0, per)


def _blank_terms(variable: Variable) -> list[Term]:
    if len(variable.labels) < 2:
        return [Term(variable.name, None, None, None, None)]
    return [Term(variable.name, level, variable.labels[0], None, None) for level in variable.labels[1:]]


def _tables(people: People, groups: Codes) -> list[Counts]:
    cells = 4 * groups + 2 * (people.exposure.values == 0) + ~people.is_case
    counts = np.bincount(cells, minlength=4 * (int(groups.max()) + 1))
    return [Counts(*table) for table in counts.reshape(-1, 4).tolist()]


def _strata(people: People, strata: Variable) -> list[Stratum]:
    return [Stratum(*named) for named in zip(strata.labels, _tables(people, strata.codes), strict=True)]


def _check_categories(variable: Variable, field: str, most: int) -> None:
    if len(variable.labels) > most:
        message = _("The column {column} has {count} categories, and the most is {most}: group them first.")
        count, limit = formatting.count(len(variable.labels)), formatting.count(most)
        raise InputError(field, message.format(column=words.quoted(variable.name), count=count, most=limit))


def _one_sided_levels(
    variables: Sequence[Variable], is_case: Flags, failure: Failure
) -> tuple[tuple[str, str], ...]:
    """The categories at fault that hold only cases or only controls."""
    if failure.obstacle not in (Obstacle.COMPLETE_SEPARATION, Obstacle.QUASI_SEPARATION):
        return ()
    levels: list[tuple[str, str]] = []
    for variable in variables:
        if variable.labels and variable.name in failure.variables:
            shares = np.bincount(variable.codes, is_case) / np.bincount(variable.codes)
            levels += [(variable.name, variable.labels[at]) for at in np.flatnonzero(shares % 1 == 0)]
    return tuple(levels)

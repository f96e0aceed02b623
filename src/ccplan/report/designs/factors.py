"""Several risk factors, in words. The sentences on one exposure are for the factor that decides."""

from collections.abc import Iterator
from itertools import islice

from ccplan import formatting
from ccplan.formatting import count, exact
from ccplan.i18n import N_, _
from ccplan.plan.calculation.answer import Part
from ccplan.plan.checklist.findings.hopes import named_below
from ccplan.plan.finding import NOTABLE_SHORTFALL
from ccplan.report import terms
from ccplan.report.designs.base import DesignText
from ccplan.report.designs.matched import MatchedText
from ccplan.report.designs.unmatched import UnmatchedText
from ccplan.report.document import Table, whole_row


class _OfFactors(DesignText):
    in_model = N_("Each risk factor will have its own analysis, without the others.")
    table_pointer = N_("Table {number} gives each risk factor’s figures, and its power.")

    @property
    def _name(self) -> str:
        return self.answer.design.name_of_part(self.answer.inputs)

    @property
    def _has_dip(self) -> bool:
        """Whether a factor that needs fewer people falls short again at this size."""
        return any(part.as_planned.power < (self.answer.target or 0) for part in self.answer.parts)

    def subject(self) -> str:
        return _("The values are for {name}, the most demanding risk factor.").format(
            name=formatting.in_sentence(self._name)
        )

    def aim(self) -> str:
        if self.answer.inputs.find == "power":
            return _(
                "For the weakest risk factor, at an odds ratio of {odds_ratio}, with {cases} and {controls}, "
                "{test}."
            )
        if self._has_dip:
            return _("{target} power for the most demanding risk factor, {test}.")
        return _("At least {target} power for each risk factor, {test}.")

    def claim(self) -> str:
        if self._has_dip:
            return _(
                "This gives {power} power for the most demanding risk factor, at {level}; as power is "
                "saw-toothed, another has a little less."
            )
        return _("This gives at least {power} power for each risk factor, at {level}.")

    def caveat(self) -> str:
        floor = (self.answer.target or self.answer.power) - NOTABLE_SHORTFALL
        names = named_below(self.answer.parts, floor, lambda one: one.lowest_true_power)
        if not names or self.design.searches_own_test:
            return ""
        return _("That is by formula; the test itself has less power for {names}.").format(names=names)

    def direction(self) -> str:
        if len({part.alone.study.design.upward for part in self.answer.parts}) == 1:
            return super().direction()
        return _("Each test looks only in the direction of the odds ratio assumed for its risk factor.")

    def by_wald(self) -> str:
        names = named_below(self.answer.parts, self.answer.target or 1, lambda one: one.notable_wald_power)
        text = _("The Wald test of regression would have less power for {names}.")
        return text.format(names=names) if names else ""

    def premises(self) -> Iterator[str]:
        text = _("{name} decides, with {p0} of controls exposed and an odds ratio of {odds_ratio}.")
        yield text.format(**self._figures())
        yield from islice(super().premises(), 1, None)

    def assumptions(self) -> Iterator[str]:
        text = _(
            "Of the risk factors, considered separately, the most demanding is {name}, for which we assume "
            "an odds ratio of {odds_ratio}, with {p0} of controls exposed."
        )
        yield text.format(**self._figures() | {"name": formatting.in_sentence(self._name)})
        yield from islice(super().assumptions(), 1, None)

    def _figures(self) -> dict[str, str]:
        return {
            "name": self._name,
            "p0": terms.share(self.design.p0),
            "odds_ratio": terms.odds_ratio(self.answer),
        }

    def table(self) -> Table:
        answer = self.answer
        sources = [row.source.strip() for row in answer.inputs["factors"]]
        needed = {"size": _("Cases needed"), "controls": _("Controls needed")}.get(answer.inputs.find)
        is_exact = self.design.searches_own_test

        def cells(part: Part, source: str) -> Iterator[str]:
            design, groups, planned = part.alone.study.design, part.alone.groups, part.as_planned
            yield part.name
            yield from [source] * any(sources)
            yield from (terms.share(design.exposure or 0), exact(design.odds_ratio))
            yield from [count(groups.cases if answer.size else groups.controls)] * bool(needed)
            yield from [terms.power(planned.power, answer.target)] * (not is_exact)
            yield terms.chance(planned.true_power, answer.target)

        header = (
            _("Risk factor"),
            *[_("Source")] * any(sources),
            *(_("Exposed controls"), _("Odds ratio"), *filter(None, [needed])),
            *[_("Power")] * (not is_exact),
            _("True power"),
        )
        deciding = [part.alone.design for part in answer.parts].index(answer.design)
        return Table(
            _("The risk factors"),
            header,
            tuple(tuple(cells(*row)) for row in zip(answer.parts, sources, strict=True)),
            _("Power is that with {cases} and {controls}. The most demanding risk factor is {name}.").format(
                name=formatting.in_sentence(self._name), **terms.people(answer.groups)
            ),
            1 + any(sources),
            whole_row(deciding, len(header)),
        )


class FactorsText(_OfFactors, UnmatchedText):
    pass


class MatchedFactorsText(_OfFactors, MatchedText):
    pass

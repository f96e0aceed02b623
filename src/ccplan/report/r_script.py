"""An R script that simulates the plan, so that a statistician can check its true power without ccplan.

Each design gives its own assumptions, drawing and test, as the `r_` methods of its `DesignText`.
"""

from collections.abc import Iterator

from ccplan import formatting
from ccplan.core.significance import Chance
from ccplan.i18n import _
from ccplan.plan.calculation.answer import Answer, Missing
from ccplan.plan.designs import in_its_words
from ccplan.plan.model import StudyPlan
from ccplan.report import terms
from ccplan.report.designs import text_of
from ccplan.report.designs.base import DesignText
from ccplan.report.designs.r_code import Assumption, Lines, assignment, block, comment, string
from ccplan.version import __version__

_STUDIES = 10_000, 5_000, 2_000, 1_000, 500, 200, 100
_SECONDS = 90
_LONGEST_LABEL = 200  # R refuses a very long string that holds escapes
_SECONDS_A_FIT, _SECONDS_A_ROW = 0.004, 0.000_01  # of R's glm and clogit, roughly


def r_script(plan: StudyPlan, answer: Answer) -> str:
    """To be saved as UTF-8. It needs only base R and, for matched sets, the survival package."""
    with in_its_words(answer.inputs):
        text, runs = text_of(answer), _runs(answer)
        stated, each_time = _assumptions([text_of(run) for _label, run in runs])
        more = _("More studies give a smaller standard error.")
        sections = (
            _opening(plan, text, runs),
            [*assignment("studies", _studies(text, len(runs)), more), "set.seed(1)"],
            stated,
            text.r_setup(),
            block("draw_study <- function()", text.r_draw()),
            block("rejects <- function(study)", text.r_test()),
            _powers(runs, each_time),
            _precision(text),
        )
        return "\n\n".join("\n".join(lines) for lines in sections if lines) + "\n"


def _runs(answer: Answer) -> list[tuple[str, Answer]]:
    """Each true power that ccplan reports, with a label where there are several."""
    if answer.parts:
        return [(part.name, part.as_planned) for part in answer.parts]
    sides = answer.sides
    return [(text_of(one).r_label() if len(sides) > 1 else "", one) for one in sides]


def _studies(text: DesignText, runs: int) -> int:
    fits = runs + (text.answer.ci_chance is not None)
    seconds = (
        fits * (_SECONDS_A_FIT + _SECONDS_A_ROW * text.r_rows()) * (1 + (text.design.analysis != "wald") / 2)
    )
    return next((count for count in _STUDIES if count * seconds <= _SECONDS), _STUDIES[-1])


def _opening(plan: StudyPlan, text: DesignText, runs: list[tuple[str, Answer]]) -> Lines:
    answer = text.answer
    purpose = _(
        "This R script checks a plan made with ccplan {version}. It draws the study many times from the "
        "assumptions below, analyses each by {test}, and counts how often the test rejects."
    )
    paragraphs = [
        plan.title.strip() or _("Case-control study"),
        purpose.format(version=__version__, test=text.test()[1]),
        *(_claim(label, run.true_power) for label, run in runs),
    ]
    if answer.inputs.find == "detect":
        paragraphs.append(
            _("The effect below is the one that ccplan found to be detectable.")
            if any(answer.detectable)
            else _("ccplan found no effect that this study can detect, so none is assumed below.")
        )
    if answer.study.is_discounted:
        smaller = _(
            "This is not the whole study of {cases} and {controls}. To allow for an R² of {r2} and a design "
            "effect of {design_effect}, ccplan takes the power of a smaller study with no covariates and no "
            "clusters. The script simulates that smaller study, so it does not check the allowance itself."
        )
        figures = {
            name: formatting.number(getattr(answer.study, name), 4) for name in ("r2", "design_effect")
        }
        paragraphs.append(smaller.format(**terms.people(answer.groups), **figures))
    return [line for paragraph in paragraphs for line in comment(paragraph)]


def _claim(label: str, power: Chance | Missing) -> str:
    if isinstance(power, Missing):
        claim = terms.sentences(_("ccplan has no true power to compare with."), power.reason)
    else:
        claim = {
            "simulated": _("ccplan gives a true power of {power}, from a simulation of its own."),
            "formula": _(
                "ccplan gives a power of {power} by formula, as this is too large for it to simulate."
            ),
        }.get(power.basis, _("ccplan gives a true power of {power}."))
        claim = claim.format(power=terms.chance(power))
    return _("{name}: {result}").format(name=label, result=claim) if label else claim


def _stated(text: DesignText) -> Iterator[Assumption]:
    study = text.answer.study
    yield from text.r_assumptions()
    yield from text.r_sizes()
    if study.design.margin:
        yield text.r_margin()
        yield Assumption(
            "sides", study.sides, _("The sides of the confidence interval; only one limit counts.")
        )
    if not study.criterion.looks_both_ways:
        meaning = _("The test looks only for an odds ratio that is higher (1), or only lower (-1).")
        yield Assumption("direction", 1 if study.criterion.upward else -1, meaning)
    meaning = (
        _("The two-sided significance level.") if study.sides == 2 else _("The one-sided significance level.")
    )
    yield Assumption("alpha", study.alpha, meaning)
    meaning = _("The number of tests that share that level (Bonferroni).")
    yield Assumption("tests", study.tests, meaning, "level <- alpha / tests")


def _assumptions(texts: list[DesignText]) -> tuple[Lines, Lines]:
    """The lines at the top, and those that set what differs from one run to the next."""
    stated, derived, each_time = [], [], []
    for alike in zip(*map(_stated, texts), strict=True):
        one, values = alike[0], tuple(each.value for each in alike)
        if len(set(values)) == 1:
            stated += assignment(one.name, one.value, one.meaning)
            derived += one.then.splitlines()
        else:
            stated += assignment(f"each_{one.name}", values, one.meaning)
            each_time += [f"{one.name} <- each_{one.name}[[i]]", *one.then.splitlines()]
    return [*stated, "", *derived], each_time


def _share_of_studies(check: str, sentence: str, ccplan: str) -> Lines:
    # The sentence becomes sprintf's format, in which a percent sign of its own must be doubled.
    places = {"share": "%1$.2f%%", "error": "%2$.2f", "ccplan": "%3$.2f%%"}
    return [
        *comment(_("R warns of studies with empty cells, which are counted like any other.")),
        f"share <- mean(suppressWarnings(replicate(studies, {check}(draw_study()))))",
        f"writeLines(sprintf({string(sentence.replace('%', '%%').format(**places))},",
        f"                   100 * share, 100 * sqrt(share * (1 - share) / studies), 100 * {ccplan}))",
    ]


def _figure(chance: Chance | Missing | None) -> float | None:
    return round(chance.value, 6) if isinstance(chance, Chance) else None


def _powers(runs: list[tuple[str, Answer]], each_time: Lines) -> Lines:
    powers = tuple(_figure(run.true_power) for _label, run in runs)
    claimed = assignment("ccplan_power", powers, _("This is only printed, for comparison."))
    sentence = _("Power in R: {share} (standard error {error}). In ccplan: {ccplan}.")
    if len(runs) == 1:
        return [*claimed, *_share_of_studies("rejects", sentence, "ccplan_power")]
    labels = ",\n            ".join(string(label[:_LONGEST_LABEL]) for label, _run in runs)
    body = [*each_time, "writeLines(labels[i])", *_share_of_studies("rejects", sentence, "ccplan_power[i]")]
    return [*claimed, *f"labels <- c({labels})".splitlines(), *block("for (i in seq_along(labels))", body)]


def _precision(text: DesignText) -> Lines:
    """A plan that is sized for precision promises a narrow interval too."""
    answer = text.answer
    if answer.ci_chance is None:
        return []
    name = answer.design.width_input(answer.inputs)
    meaning, condition = {
        "ci_ratio": (_("The upper limit may be this many times the lower."), "limits[2] / limits[1]"),
        "relative_precision": (
            _("The lower limit must be within this share of the odds ratio."),
            '1 - limits[1] / exp(coef(fit)[["exposure"]])',
        ),
        "ve_width": (_("The interval of effectiveness may be this wide."), "limits[2] - limits[1]"),
    }[name]
    body = [
        "if (any(study$cases == 0, study$controls == 0)) return(FALSE)",
        f"fit <- {text.r_model().fit}",
        'limits <- exp(confint.default(fit, "exposure", 1 - level))',
        f"{condition} <= {name}",
    ]
    sentence = _(
        "Chance of so narrow an interval in R: {share} (standard error {error}). In ccplan: {ccplan}."
    )
    return [
        *assignment(name, answer.inputs.number(name), meaning),
        *block("is_narrow <- function(study)", body),
        *assignment("ccplan_chance", _figure(answer.ci_chance), _("This is only printed, for comparison.")),
        *_share_of_studies("is_narrow", sentence, "ccplan_chance"),
    ]

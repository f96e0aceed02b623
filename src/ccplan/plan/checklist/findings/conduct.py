"""Findings on how people are chosen and how their exposure is measured."""

from collections.abc import Iterator

from ccplan.i18n import _
from ccplan.plan.checklist.findings.matching import ignores_matching
from ccplan.plan.finding import Finding
from ccplan.plan.model import StudyPlan


def findings(plan: StudyPlan) -> Iterator[Finding]:
    answers = plan.checklist.answers
    yield from _cases(answers)
    yield from _controls(answers, ignores_matching(plan))
    yield from _measurement(answers)


def _cases(answers: dict[str, str]) -> Iterator[Finding]:
    if answers.get("case_timing") in ("prevalent", "both"):
        yield Finding(
            "prevalent_cases",
            "caution",
            "case_timing",
            _("Existing cases"),
            _(
                "Survivors and long stays are over-represented among existing cases, so a factor that "
                "affects survival or recovery can be mistaken for a cause."
            ),
            _("Prefer newly diagnosed cases, or analyse them separately."),
            "either",
        )
    if answers.get("case_definition") in ("loose", "unconfirmed"):
        yield Finding(
            "loose_definition",
            "serious" if answers["case_definition"] == "loose" else "caution",
            "case_definition",
            _("Uncertain diagnoses"),
            _(
                "Without a strict, confirmed definition, knowledge of the exposure can sway the diagnosis "
                "and create an association (detection bias), while false cases dilute a real one."
            ),
            _("Write down the criteria, and have them confirmed by someone who does not know the exposure."),
            "either",
        )
    if answers.get("referral") == "yes":
        yield Finding(
            "detection_bias",
            "serious",
            "referral",
            _("Exposure may prompt diagnosis"),
            _(
                "If exposed people are examined or referred more readily, more exposed cases are found "
                "(detection bias)."
            ),
            _("Keep to cases severe enough to be found anyway, or take controls who had the same work-up."),
            "either",
            raises_odds_ratio=True,
        )
    if answers.get("case_sampling") == "convenience":
        yield Finding(
            "convenience_cases",
            "caution",
            "case_sampling",
            _("Cases taken as available"),
            _("Cases who happen to be at hand may differ in exposure from all eligible cases."),
            _("Invite consecutive cases or a random sample."),
            "either",
        )


def _controls(answers: dict[str, str], is_matching_ignored: bool) -> Iterator[Finding]:
    source = answers.get("control_source")
    if source == "hospital":
        referral = answers.get("case_source") == "referral"
        yield Finding(
            "hospital_controls",
            "serious" if referral else "caution",
            "control_source",
            _("Hospital controls at a referral centre") if referral else _("Hospital controls"),
            _(
                "Patients with other conditions may come from a different population than the cases, and "
                "their own illness may be tied to the exposure."
            ),
            _("Draw on several diagnoses unrelated to the exposure, from the same area as the cases."),
            "either",
        )
    if source == "test_negative":
        yield Finding(
            "test_negative_controls",
            "note",
            "control_source",
            _("Test-negative controls"),
            _(
                "The design rests on an accurate test, and on the exposure having no effect on the illnesses "
                "that the controls have. Calendar time can confound it, as both the outcome and the exposure "
                "change over a season."
            ),
            _("Use a highly specific test soon after onset, and adjust for age and calendar time."),
            "either",
        )
    if source == "acquaintances":
        yield Finding(
            "acquaintance_controls",
            "caution",
            "control_source",
            _("Friends, relatives or neighbours as controls"),
            _(
                "They share habits and surroundings with their case, which weakens the crude odds ratio. "
                "Each case and its controls form a matched set."
            ),
            _("Size and analyse the study as matched sets, with a correlation (phi) of 0.3 or more."),
            "toward" if is_matching_ignored else "none",
        )
    cases, controls = answers.get("case_response"), answers.get("control_response")
    is_unequal = bool(cases and controls and cases != controls and {cases, controls} != {"all", "high"})
    if is_unequal or "low" in (cases, controls) or (source == "population" and controls == "moderate"):
        yield Finding(
            "low_response",
            "serious" if source == "population" and controls == "low" else "caution",
            "control_response",
            _("Low or unequal response"),
            _(
                "If taking part depends on the exposure more in one group than in the other, the result is "
                "selection bias."
            ),
            _("Make taking part easy, and collect a few facts about those who decline."),
            "either",
        )
    for item, answer, title in (
        ("exclusions", "different", _("Different exclusions for the two groups")),
        ("at_risk", "no", _("Controls who may not be at risk")),
        ("same_base", "no", _("Controls from another population")),
    ):
        if answers.get(item) == answer:
            yield Finding(
                f"selection_{item}",
                "serious",
                item,
                title,
                _(
                    "The controls may not show the exposure of the population that gave the cases. This is "
                    "selection bias, which adjusting for covariates does not generally repair."
                ),
                _(
                    "Apply one set of criteria to both groups, and take only people who could have become "
                    "cases."
                ),
                "either",
            )


def _measurement(answers: dict[str, str]) -> Iterator[Finding]:
    if answers.get("exposure_method") == "recall":
        yield Finding(
            "recall_bias",
            "caution",
            "exposure_method",
            _("Recalled exposure"),
            _(
                "Cases tend to search their memory harder than controls, so more of their exposure is "
                "recorded (recall bias)."
            ),
            _(
                "Use a structured questionnaire, keep the hypothesis from participants, and check a sample "
                "against records."
            ),
            "either",
            raises_odds_ratio=True,
        )
    if answers.get("same_instrument") == "no":
        yield Finding(
            "different_instruments",
            "serious",
            "same_instrument",
            _("Exposure measured differently in the two groups"),
            _(
                "A difference in how exposure is ascertained cannot be told from a difference in exposure "
                "(ascertainment bias)."
            ),
            _("Use one instrument, setting and time window for everyone."),
            "either",
        )
    if answers.get("blinding") == "no":
        yield Finding(
            "unblinded_assessors",
            "caution",
            "blinding",
            _("Assessors know who is a case"),
            _("They may probe or record exposure more thoroughly in cases (interviewer bias)."),
            _("Blind them to status or at least to the hypothesis, and script the questions."),
            "either",
            raises_odds_ratio=True,
        )
    if answers.get("record_quality") == "unequal":
        yield Finding(
            "unequal_records",
            "serious",
            "record_quality",
            _("Fuller records for one group"),
            _("Exposure will be found more often where the records are fuller (ascertainment bias)."),
            _("Use only sources that exist for both groups."),
            "either",
        )
    if answers.get("record_quality") == "unknown":
        yield Finding(
            "unvalidated_measure",
            "note",
            "record_quality",
            _("Unvalidated exposure data"),
            _("Errors that are alike in both groups usually weaken the association and lower the power."),
            _("Validate a sample, and consider sizing the study for the errors you expect."),
            "toward",
        )
    if answers.get("temporality") == "unclear":
        yield Finding(
            "reverse_causation",
            "serious",
            "temporality",
            _("Order of exposure and outcome unclear"),
            _(
                "The outcome may have changed the exposure rather than the other way round (reverse "
                "causation)."
            ),
            _("Count only exposure from well before the first symptoms."),
            "either",
        )

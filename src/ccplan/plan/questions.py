"""The checklist's wording. Plan files store the ids, so an id never changes."""

from ccplan.i18n import N_
from ccplan.plan.checklist import Item, Option, Section

_QUESTION = (
    Item(
        "outcome",
        N_("Outcome"),
        N_("What is the outcome?"),
        N_(
            "Name one disease or event. A mixture of conditions with different causes dilutes any "
            "association."
        ),
        {},
    ),
    Item(
        "exposure",
        N_("Exposure"),
        N_("What is the main exposure?"),
        N_(
            "Say what counts as exposed: how much, for how long and when. The sample size is for this "
            "one comparison."
        ),
        {},
    ),
    Item(
        "population",
        N_("Source population"),
        N_("From which population do the cases arise?"),
        N_(
            "This is everyone who would be counted as a case if they fell ill. Controls are there to "
            "show how common the exposure is in it."
        ),
        {},
    ),
    Item(
        "setting",
        N_("Setting and dates"),
        N_("Where and when will people be recruited?"),
        N_(
            "Readers judge from the place and the period whether the findings apply to them. Both "
            "groups should come from the same period."
        ),
        {},
    ),
    Item(
        "outcome_frequency",
        N_("How common the outcome is"),
        N_("How common is the outcome in that population?"),
        N_(
            "The odds ratio is close to the risk ratio only while the outcome is rare. The commoner "
            "it is, the more the odds ratio exaggerates."
        ),
        {
            "rare": Option(N_("5% or less"), N_("The outcome affects 5% or less of the source population.")),
            "moderate": Option(
                N_("Over 5%, up to 15%"),
                N_("The outcome affects between 5% and 15% of the source population."),
            ),
            "common": Option(N_("Over 15%"), N_("The outcome affects over 15% of the source population.")),
        },
    ),
    Item(
        "temporality",
        N_("Order of exposure and outcome"),
        N_("Does the exposure surely come before the outcome?"),
        N_(
            "Early disease can change diet, habits, treatment and blood levels. An exposure measured "
            "after onset may be an effect, not a cause."
        ),
        {
            "before": Option(
                N_("Yes, it is known to come first"), N_("The exposure is known to precede the outcome.")
            ),
            "unclear": Option(
                N_("The order may be unclear"),
                N_("The order of exposure and outcome cannot always be established."),
            ),
        },
    ),
    Item(
        "exposure_source",
        N_("Source of the expected exposure"),
        N_("Where does the expected exposure among controls come from?"),
        N_(
            "Reviewers will ask. Cite the source in your own words below, and the protocol will give "
            "it beside the figure."
        ),
        {
            "published": Option(
                N_("A published study or survey"),
                N_("The expected exposure among controls comes from published work."),
            ),
            "pilot": Option(
                N_("Pilot data or local records"),
                N_("The expected exposure among controls comes from pilot data or local records."),
            ),
            "judgement": Option(
                N_("Our own judgement"),
                N_("The expected exposure among controls is the investigators’ estimate."),
            ),
        },
    ),
    Item(
        "effect_source",
        N_("Source of the expected odds ratio"),
        N_("Where does the expected odds ratio come from?"),
        N_(
            "Small and early studies tend to overstate effects. Planning for the smallest effect that "
            "would matter is safer."
        ),
        {
            "important": Option(
                N_("The smallest effect that would matter"),
                N_("The odds ratio is the smallest effect that the investigators judge important."),
            ),
            "published": Option(
                N_("A published study"), N_("The expected odds ratio comes from published work.")
            ),
            "pilot": Option(N_("Pilot data"), N_("The expected odds ratio comes from pilot data.")),
            "judgement": Option(
                N_("Our own judgement"), N_("The expected odds ratio is the investigators’ estimate.")
            ),
        },
    ),
)

_CASES = (
    Item(
        "case_definition",
        N_("Case definition"),
        N_("How are cases defined and confirmed?"),
        N_(
            "People who lack the disease dilute the case group. If doubtful diagnoses are made more "
            "readily in the exposed, they can also create an association."
        ),
        {
            "confirmed": Option(
                N_("Strict criteria, independently confirmed"),
                N_("Cases will meet strict criteria, and each diagnosis will be independently confirmed."),
            ),
            "unconfirmed": Option(
                N_("Strict criteria, not confirmed"),
                N_("Cases will meet strict criteria, without independent confirmation."),
            ),
            "loose": Option(
                N_("Self-report or loose criteria"),
                N_("Cases will be identified by self-report or broad criteria."),
            ),
        },
    ),
    Item(
        "case_timing",
        N_("New or existing cases"),
        N_("Are the cases new or existing?"),
        N_(
            "Existing cases are those who have neither died nor recovered. What helps people to "
            "survive can then look like a cause."
        ),
        {
            "incident": Option(
                N_("Newly diagnosed (incident)"),
                N_("Only newly diagnosed (incident) cases will be included."),
            ),
            "prevalent": Option(
                N_("Existing (prevalent)"), N_("Existing (prevalent) cases will be included.")
            ),
            "both": Option(N_("Both"), N_("Both new and existing cases will be included.")),
        },
    ),
    Item(
        "case_source",
        N_("Source of cases"),
        N_("Where are the cases found?"),
        N_(
            "The source of the cases decides who the right controls are. A referral centre draws "
            "unusual patients from a wide and ill-defined area."
        ),
        {
            "hospital": Option(N_("A general hospital"), N_("Cases will be recruited in hospital.")),
            "referral": Option(N_("A referral centre"), N_("Cases will be recruited at a referral centre.")),
            "clinic": Option(
                N_("Clinics or primary care"), N_("Cases will be recruited in clinics or primary care.")
            ),
            "registry": Option(N_("A registry"), N_("Cases will be identified from a registry.")),
            "community": Option(
                N_("The community, or a cohort"),
                N_("Cases will be identified in the community or cohort under study."),
            ),
        },
    ),
    Item(
        "case_sampling",
        N_("Sampling of cases"),
        N_("Which of the eligible cases are invited?"),
        N_(
            "Taking all of them, or a random sample, leaves no room for choosing by exposure. Staff "
            "who pick may favour patients with a telling history."
        ),
        {
            "all": Option(N_("All, consecutively"), N_("All eligible cases will be invited.")),
            "random": Option(N_("A random sample"), N_("A random sample of eligible cases will be invited.")),
            "convenience": Option(
                N_("Those at hand"), N_("Eligible cases will be invited as they are available.")
            ),
        },
    ),
)

_CONTROLS = (
    Item(
        "control_source",
        N_("Source of controls"),
        N_("Where do the controls come from?"),
        N_(
            "Controls stand in for the exposure of the source population. Each source trades "
            "convenience against that aim."
        ),
        {
            "population": Option(
                N_("A sample of the population"), N_("Controls will be sampled from the source population.")
            ),
            "hospital": Option(
                N_("Hospital or clinic patients"),
                N_("Controls will be hospital or clinic patients with other conditions."),
            ),
            "acquaintances": Option(
                N_("Friends, relatives or neighbours"),
                N_("Controls will be friends, relatives or neighbours of the cases."),
            ),
            "nested": Option(
                N_("A cohort, by risk-set sampling"),
                N_(
                    "The study is nested in a cohort: controls will be drawn from those at risk when "
                    "each case occurs (risk-set sampling)."
                ),
            ),
        },
    ),
    Item(
        "same_base",
        N_("Whether controls would have become cases"),
        N_("Had they fallen ill, would the controls have become cases in this study?"),
        N_(
            "This is the test of a shared source population. If they would have gone elsewhere for "
            "care, their exposure may differ for reasons unrelated to the disease."
        ),
        {
            "yes": Option(
                N_("Yes"), N_("Controls who developed the outcome would have been eligible as cases.")
            ),
            "no": Option(
                N_("No, or not all of them"),
                N_("Not all controls would have entered the study as cases had they developed the outcome."),
            ),
        },
    ),
    Item(
        "at_risk",
        N_("Whether controls are at risk"),
        N_("Are the controls free of the outcome, and at risk of it?"),
        N_(
            "Someone who cannot get the disease could never have been a case. With risk-set sampling, "
            "a control need only be free of it when chosen."
        ),
        {
            "yes": Option(
                N_("Yes"), N_("Controls will be free of the outcome, and at risk of it, when selected.")
            ),
            "no": Option(
                N_("No, or it will not be checked"),
                N_("Controls will not all be known to be free of the outcome and at risk of it."),
            ),
        },
    ),
    Item(
        "exclusions",
        N_("Exclusions"),
        N_("Do the same exclusions apply to cases and controls?"),
        N_(
            "An exclusion applied to one group only changes that group’s exposure. The difference is "
            "then mistaken for an effect."
        ),
        {
            "same": Option(
                N_("Yes, the same"), N_("The same exclusion criteria will apply to cases and controls.")
            ),
            "different": Option(
                N_("No, they differ"), N_("Exclusion criteria will differ between cases and controls.")
            ),
        },
    ),
)

_MATCHING = (
    Item(
        "matching",
        N_("Matching"),
        N_("Will controls be matched to cases?"),
        N_(
            "Matching makes adjustment for a strong confounder more efficient, but does not replace "
            "it. It also changes the sample size and the analysis."
        ),
        {
            "none": Option(N_("No matching"), N_("Controls will not be matched to cases.")),
            "frequency": Option(
                N_("Frequency matching, by group"), N_("Controls will be frequency-matched to cases.")
            ),
            "individual": Option(
                N_("Individual matching, in sets"), N_("Controls will be individually matched to cases.")
            ),
        },
    ),
    Item(
        "variables",
        N_("Handling of other variables"),
        N_("Which other variables matter, and how is each handled?"),
        N_(
            "A confounder affects the outcome and goes with the exposure, without being a step "
            "between them. Handle every confounder, and leave steps on the causal path alone."
        ),
        {},
    ),
)

_MEASUREMENT = (
    Item(
        "exposure_method",
        N_("How exposure is measured"),
        N_("How is the exposure measured?"),
        N_(
            "Records made before the illness cannot be coloured by it. Memory can be, and so can a "
            "sample taken after onset."
        ),
        {
            "records": Option(
                N_("Records made before the outcome"),
                N_("Exposure will be taken from records made before the outcome."),
            ),
            "biomarker": Option(
                N_("A biomarker or examination"),
                N_("Exposure will be measured by a biomarker or an examination."),
            ),
            "recall": Option(
                N_("Recall, by interview or questionnaire"),
                N_("Exposure will be recalled by participants in an interview or a questionnaire."),
            ),
        },
    ),
    Item(
        "same_instrument",
        N_("Comparable measurement"),
        N_("Are the instrument, setting and time window the same in both groups?"),
        N_(
            "A bedside interview and a postal form get different answers from the same person. Give "
            "each control a reference date that mirrors the cases’ onset."
        ),
        {
            "yes": Option(
                N_("Yes, all the same"),
                N_("The same instrument, setting and time window will be used in both groups."),
            ),
            "no": Option(
                N_("No, they differ"),
                N_("The instrument, setting or time window will differ between the groups."),
            ),
        },
    ),
    Item(
        "blinding",
        N_("Blinding of assessors"),
        N_("Are the assessors blind to who is a case?"),
        N_(
            "An assessor who knows may probe harder or settle doubts differently. Laboratory staff "
            "and record abstractors can nearly always be blinded."
        ),
        {
            "yes": Option(N_("Yes"), N_("Those who assess exposure will not know who is a case.")),
            "no": Option(N_("No"), N_("Those who assess exposure will know who is a case.")),
            "no_assessor": Option(
                N_("There is no assessor"), N_("Exposure will be recorded without an assessor.")
            ),
        },
    ),
    Item(
        "record_quality",
        N_("Quality of the exposure data"),
        N_("How good are the records or the measure?"),
        N_(
            "Errors that are equally likely in both groups usually pull the odds ratio toward 1 and "
            "cost power. Patients who are often in hospital have fuller records than others."
        ),
        {
            "validated": Option(
                N_("Validated, and equally complete in both groups"),
                N_("The exposure data are validated and equally complete in both groups."),
            ),
            "unknown": Option(N_("Not validated"), N_("The exposure data have not been validated.")),
            "unequal": Option(
                N_("Fuller for one group"),
                N_("The exposure data are more complete for one group than for the other."),
            ),
        },
    ),
)

_PARTICIPATION = (
    Item(
        "case_response",
        N_("Response among cases"),
        N_("What share of the invited cases will take part?"),
        N_(
            "The sickest often cannot. If they differ in exposure, the remaining cases give a "
            "distorted picture."
        ),
        {
            "high": Option(N_("80% or more"), N_("At least 80% of invited cases are expected to take part.")),
            "moderate": Option(
                N_("60% to 79%"), N_("Between 60% and 79% of invited cases are expected to take part.")
            ),
            "low": Option(N_("Under 60%"), N_("Fewer than 60% of invited cases are expected to take part.")),
        },
    ),
    Item(
        "control_response",
        N_("Response among controls"),
        N_("What share of the invited controls will take part?"),
        N_(
            "Healthy people have less reason to agree. Those who do tend to be better off and to live "
            "more healthily."
        ),
        {
            "high": Option(
                N_("80% or more"), N_("At least 80% of invited controls are expected to take part.")
            ),
            "moderate": Option(
                N_("60% to 79%"), N_("Between 60% and 79% of invited controls are expected to take part.")
            ),
            "low": Option(
                N_("Under 60%"), N_("Fewer than 60% of invited controls are expected to take part.")
            ),
        },
    ),
    Item(
        "referral",
        N_("Effect of exposure on diagnosis"),
        N_("Could the exposure affect who is referred or diagnosed?"),
        N_(
            "Doctors look harder for a disease in people with a suspected cause. More exposed cases "
            "are then found, even if the exposure is harmless."
        ),
        {
            "no": Option(N_("No"), N_("Exposure is not expected to affect referral or diagnosis.")),
            "yes": Option(N_("Yes, it could"), N_("Exposure could affect referral or diagnosis.")),
        },
    ),
    Item(
        "missing_data",
        N_("Missing data"),
        N_("How will missing data be handled?"),
        N_(
            "Dropping incomplete records costs power and can bias the result. Deciding now keeps the "
            "choice independent of the findings."
        ),
        {
            "complete": Option(
                N_("Analyse complete records only"),
                N_("Participants with missing values will be counted and left out of the analysis."),
            ),
            "imputation": Option(
                N_("Multiple imputation"), N_("Missing values will be handled by multiple imputation.")
            ),
            "none": Option(N_("None are expected"), N_("No missing data are expected.")),
        },
    ),
)

_ANALYSIS = (
    Item(
        "analysis",
        N_("Main analysis"),
        N_("What is the main analysis?"),
        N_(
            "It must suit the design. Matched sets call for a conditional analysis, and frequency "
            "matching for strata or adjustment."
        ),
        {
            "crude": Option(
                N_("A crude odds ratio"),
                N_("The main analysis will give the crude odds ratio with its confidence interval."),
            ),
            "mantel_haenszel": Option(
                N_("Mantel-Haenszel"),
                N_(
                    "The main analysis will give the Mantel-Haenszel odds ratio with its confidence interval."
                ),
            ),
            "logistic": Option(
                N_("Logistic regression"),
                N_(
                    "The main analysis will estimate the odds ratio and its confidence interval by "
                    "logistic regression."
                ),
            ),
            "conditional": Option(
                N_("Conditional logistic regression"),
                N_(
                    "The main analysis will estimate the odds ratio and its confidence interval by "
                    "conditional logistic regression."
                ),
            ),
        },
    ),
    Item(
        "exposure_count",
        N_("Number of main exposures"),
        N_("How many exposures will be tested as main questions?"),
        N_(
            "Each further test is another chance of a false finding. Name one main exposure, or share "
            "the significance level among them."
        ),
        {
            "one": Option(
                N_("One; any others are exploratory"),
                N_(
                    "One exposure will be tested as the main question, and any others will be "
                    "reported as exploratory."
                ),
            ),
            "several": Option(N_("Several"), N_("Several exposures will be tested as main questions.")),
        },
    ),
    Item(
        "crude_and_adjusted",
        N_("Crude and adjusted estimates"),
        N_("Will crude and adjusted odds ratios be shown side by side?"),
        N_(
            "The gap between them shows how much confounding was removed. A large gap hints that more "
            "remains."
        ),
        {
            "yes": Option(N_("Yes"), N_("Crude and adjusted odds ratios will be reported side by side.")),
            "no": Option(N_("No"), N_("Only the main estimate will be reported.")),
        },
    ),
    Item(
        "model_fit",
        N_("Model fit"),
        N_("How will the fit of the model be checked?"),
        N_(
            "A model that fits badly adjusts badly. The Hosmer-Lemeshow test suits ordinary logistic "
            "regression, not the conditional kind."
        ),
        {
            "hosmer_lemeshow": Option(
                N_("Hosmer-Lemeshow test"), N_("Model fit will be assessed with the Hosmer-Lemeshow test.")
            ),
            "residuals": Option(
                N_("Residuals and influence"),
                N_("Model fit will be assessed from residuals and measures of influence."),
            ),
            "none": Option(N_("No model, or no check"), N_("No check of model fit is planned.")),
        },
    ),
    Item(
        "sensitivity_analyses",
        N_("Sensitivity analyses"),
        N_("Are sensitivity analyses planned?"),
        N_(
            "They show whether the conclusion survives other reasonable choices. List them now, such "
            "as a stricter case definition or leaving out recent exposure."
        ),
        {
            "yes": Option(N_("Yes"), N_("Sensitivity analyses are planned.")),
            "no": Option(N_("No"), N_("No sensitivity analyses are planned.")),
        },
    ),
)

SECTIONS = (
    Section("question", N_("Question"), "3–5", "", _QUESTION),
    Section("cases", N_("Cases"), "6a, 7", N_("Selection 1, 2"), _CASES),
    Section("controls", N_("Controls"), "6a", N_("Selection 3, 4"), _CONTROLS),
    Section("matching", N_("Matching"), "6b, 12d", N_("Comparability 1"), _MATCHING),
    Section("measurement", N_("Exposure"), "8", N_("Exposure 1, 2"), _MEASUREMENT),
    Section("participation", N_("Participation"), "9, 12c", N_("Exposure 3"), _PARTICIPATION),
    Section("analysis", N_("Analysis"), "12", "", _ANALYSIS),
)
ITEMS = {item.id: item for section in SECTIONS for item in section.items}

ROLES = {
    "undecided": N_("Not decided"),
    "confounder": N_("Confounder"),
    "exposure_only": N_("Linked to exposure only"),
    "causal_path": N_("On the causal path"),
    "under_study": N_("Itself under study"),
}
HANDLINGS = {
    "undecided": N_("Not decided"),
    "matched": N_("Matched"),
    "restricted": N_("Restricted"),
    "stratified": N_("Stratified"),
    "adjusted": N_("Adjusted"),
    "not_measured": N_("Not measured"),
}

"""The main job from the command line, on any system."""

import json
import math
from pathlib import Path

from proof import check, documents, labelled
from proof.user import User


def prove_commands(user: User, program: Path) -> None:
    test = json.loads(user.run(program, "self-test", "--json"))
    check(test["passed"] and test["cases"], f"the self-test passes its {test['cases']} cases")

    plan = "première étude.json"
    answer = json.loads(user.run(program, "new", plan, "--p0", "0.2", "--or", "2", "--json"))
    check(answer["cases"] == 172, "an odds ratio of 2 with 20% exposed needs 172 cases")
    for ending in ("docx", "pdf"):
        user.run(program, "export", plan, f"première étude.{ending}")
    documents.check_word(user.home / "première étude.docx", "172 cases")
    documents.check_pdf(user.home / "première étude.pdf")

    user.run(program, "export", plan, "protocolo.docx", "--language", "es")
    documents.check_word(user.home / "protocolo.docx", "172 casos")
    user.run(program, "export", plan, "check.R")
    check(b"draw_study" in (user.home / "check.R").read_bytes(), "the R script is written")

    sheet = documents.write_spreadsheet(user.home / "données pilotes.xlsx")
    found = json.loads(user.run(program, "analyse", sheet, "--outcome=case", "--exposure=exposed", "--json"))
    check(math.isclose(found["odds_ratio"], documents.ODDS_RATIO, rel_tol=1e-6), "a spreadsheet is analysed")

    for name, content in (("données.dta", labelled.stata()), ("données.sav", labelled.spss())):
        (user.home / name).write_bytes(content)
        found = json.loads(
            user.run(program, "analyse", name, "--outcome=case", "--exposure=exposed", "--json")
        )
        is_right = math.isclose(found["odds_ratio"], documents.ODDS_RATIO, rel_tol=1e-6)
        check(is_right, f"{name} is analysed, with its labels and missing values")

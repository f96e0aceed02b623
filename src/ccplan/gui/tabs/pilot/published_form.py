"""An odds ratio and its interval, from a paper."""

from ccplan.core.analysis.published import analyse_published
from ccplan.gui import theme
from ccplan.gui.state.session import Session
from ccplan.gui.tabs.pilot.form import Analysis, NotReady, TypedForm
from ccplan.gui.widgets.basic import Label, column, row
from ccplan.gui.widgets.text import NumberBox
from ccplan.i18n import _
from ccplan.parsing import Kind

_EXAMPLE = {"odds_ratio": "2.4", "ci_low": "1.5", "ci_high": "3.8"}


class PublishedForm(TypedForm):
    kind = "published"

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        lines = []
        for name, label, kind in (
            ("odds_ratio", _("Published odds ratio"), Kind.NUMBER),
            ("ci_low", _("Lower 95% limit"), Kind.NUMBER),
            ("ci_high", _("Upper 95% limit"), Kind.NUMBER),
            ("p0", _("Controls exposed in it (optional)"), Kind.SHARE),
        ):
            box = NumberBox(label, kind)
            box.setFixedWidth(self.fontMetrics().horizontalAdvance("0") * 11 + 12)
            self.take_typing(name, box)
            lines.append(row(Label(label, wrap=False), None, box))
        advice = _(
            "For an exposure that is yes or no. Give the share of controls exposed only if the paper’s "
            "controls were chosen as yours will be: matched controls are not typical of the population."
        )
        self.lay_out(column(*lines, self.complaint, spacing=5), Label(advice, theme.MUTED))

    def analysis(self) -> Analysis:
        numbers = self.numbers(_EXAMPLE)
        if not numbers.keys() >= _EXAMPLE.keys():
            raise NotReady(_("Fill in the odds ratio and both its limits."))
        published = analyse_published(**numbers)
        return lambda: published

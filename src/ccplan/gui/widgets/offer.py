"""A sentence, with a button for each way to act on it."""

import textwrap
from collections.abc import Sequence
from functools import partial

from PySide6.QtWidgets import QWidget

from ccplan.gui.state.session import Session
from ccplan.gui.widgets.basic import Button, Label, column, row
from ccplan.plan.inputs.fields import Changes

_NARROW = 26  # letters


class Offer(QWidget):
    """The buttons stand beside the sentence, or in a narrow place one above the other."""

    def __init__(self, session: Session, is_narrow: bool = False) -> None:
        super().__init__()
        self._session = session
        self._offers: Sequence[tuple[str, Changes]] = ()
        self.text = Label()
        self.buttons = [Button("", partial(self._take, index)) for index in range(2)]
        layout = (column if is_narrow else row)(self.text, *self.buttons, spacing=4 if is_narrow else 8)
        layout.setStretch(0, 1)
        self._is_narrow = is_narrow
        self.setLayout(layout)
        self.hide()

    def offer(self, text: str, offers: Sequence[tuple[str, Changes]] = ()) -> None:
        self._offers = offers
        self.text.say(text)
        for index, button in enumerate(self.buttons):
            label = offers[index][0] if index < len(offers) else ""
            button.setText(textwrap.fill(label, _NARROW) if self._is_narrow else label)
            button.setVisible(index < len(offers))
        self.setVisible(bool(text or offers))

    def _take(self, index: int) -> None:
        self._session.set_inputs(**self._offers[index][1])

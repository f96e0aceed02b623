"""Two rows of two counts, typed or pasted."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QGridLayout

from ccplan.errors import InputError
from ccplan.gui import theme
from ccplan.gui.state.session import Session
from ccplan.gui.tabs.pilot.form import NotReady, TypedForm, is_one_cell
from ccplan.gui.widgets.basic import Label, SmallButton, column, holding, row
from ccplan.gui.widgets.text import NumberBox
from ccplan.i18n import _
from ccplan.parsing import Kind
from ccplan.pilot.pasted import Pasted
from ccplan.pilot.words import quoted_list
from ccplan.plan.pilot_work import FormEntries


class SquareForm(TypedForm):
    def __init__(
        self,
        session: Session,
        cells: Mapping[str, str],
        rows: tuple[str, str],
        columns: tuple[str, str],
        read_block: Callable[[str], Pasted],
    ) -> None:
        """`cells` has the name and the label of each count, row by row."""
        super().__init__(session)
        self._read_block = read_block
        self._pasted: Pasted | None = None
        self.headings = [Label(text, theme.MUTED) for text in columns]
        grid = QGridLayout()
        grid.setSpacing(4)
        for index, heading in enumerate(self.headings):
            heading.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignBottom)
            grid.addWidget(heading, 0, index + 1)
            grid.addWidget(Label(rows[index], wrap=False), index + 1, 0)
            grid.setColumnStretch(index + 1, 1)
        grid.setColumnMinimumWidth(0, self.fontMetrics().horizontalAdvance("0") * 14)
        for index, (name, label) in enumerate(cells.items()):
            box = NumberBox(label, Kind.COUNT, takes_blocks=True)
            box.typed.connect(self._forget_paste)
            box.block_pasted.connect(partial(self._paste_into, box))
            self.take_typing(name, box)
            grid.addWidget(box, index // 2 + 1, index % 2 + 1)
        self.paste_button = SmallButton(
            _("Paste a table"), lambda: self._paste(QApplication.clipboard().text())
        )
        self.paste_note = Label(tone=theme.CAUTION)
        self.turns = [
            SmallButton(label, partial(self._turn, turn))
            for label, turn in (
                (_("Swap rows"), Pasted.with_rows_swapped),
                (_("Swap columns"), Pasted.with_columns_swapped),
                (_("Rows to columns"), Pasted.transposed),
            )
        ]
        self._turning = holding(row(*self.turns, None, spacing=2))
        self.square = column(
            grid, row(None, self.paste_button), self.complaint, self.paste_note, self._turning, spacing=2
        )
        self._forget_paste()

    def counts(self, example: tuple[int, int, int, int]) -> list[int]:
        numbers = self.numbers(dict(zip(self.boxes, map(str, example), strict=True)))
        if len(numbers) < len(self.boxes):
            raise NotReady(_("Fill in all four counts, with 0 where there is nobody."))
        return [int(number) for number in numbers.values()]

    def show_entered(self, entries: FormEntries) -> None:
        self._forget_paste()
        super().show_entered(entries)

    def _forget_paste(self) -> None:
        self._pasted = None
        self.paste_note.say("")
        self._turning.hide()

    def _paste_into(self, box: NumberBox, text: str) -> None:
        if is_one_cell(text):
            box.insert(text.strip())
        else:
            self._paste(text)

    def _paste(self, text: str) -> None:
        try:
            self._show(self._read_block(text))
        except InputError as error:
            self.complaint.say(error, _("Nothing was pasted. {reason}").format(reason=error))

    def _turn(self, turn: Callable[[Pasted], Pasted]) -> None:
        if self._pasted:
            self._show(replace(turn(self._pasted), is_arranged=False))

    def _show(self, pasted: Pasted) -> None:
        self._pasted = pasted
        for box, count in zip(self.boxes.values(), pasted.cells, strict=True):
            box.show_value(count)
        said = [
            sentence.format(labels=quoted_list(labels))
            for sentence, labels in (
                (_("The rows above are your {labels}."), pasted.rows),
                (_("The columns are your {labels}."), pasted.columns),
            )
            if all(labels)
        ]
        if not pasted.is_arranged:
            said.append(_("Check that each count is in the right box."))
        self.paste_note.setForegroundRole(theme.MUTED if pasted.is_arranged else theme.CAUTION)
        self.paste_note.say(" ".join(said))
        self._turning.show()
        self.edit()

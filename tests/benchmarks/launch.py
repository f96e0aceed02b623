"""From starting Python to the first paint, beside a bare script that shows one plot."""

import statistics
import subprocess
import sys
import time

from measure import megabytes

WATCH = """
from PySide6.QtCore import QEvent, QObject, QTimer
class Watch(QObject):
    def eventFilter(self, widget, event):
        if event.type() == QEvent.Type.Paint:
            QTimer.singleShot(0, lambda: print("painted", flush=True))
        return False
watch = Watch()
"""
BASELINE = f"""
from PySide6.QtWidgets import QApplication
import pyqtgraph, scipy.special
{WATCH}
application = QApplication([])
plot = pyqtgraph.plot([1, 2, 3])
plot.viewport().installEventFilter(watch)
application.exec()
"""
CCPLAN = f"""
from PySide6.QtWidgets import QApplication
from ccplan.cli.main import main
{WATCH}
def run(_application, real=QApplication.exec):
    (answer,) = [widget for widget in QApplication.allWidgets() if widget.objectName() == "answer"]
    assert answer.text().startswith("172 cases")
    answer.installEventFilter(watch)
    return real()
QApplication.exec = run
main([])
"""


def launch(script):
    start = time.perf_counter()
    with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE) as process:
        assert process.stdout.readline().strip() == b"painted"
        seconds, memory = time.perf_counter() - start, megabytes(process=process.pid)
        process.kill()
    return seconds, memory


def main():
    runs = [(launch(BASELINE), launch(CCPLAN)) for _repeat in range(22)][1:]
    medians = [
        [statistics.median(run[which][figure] for run in runs) for figure in (0, 1)] for which in (0, 1)
    ]
    for name, (seconds, memory) in zip(("Baseline", "ccplan, to the first answer"), medians, strict=True):
        print(f"{name}: {seconds:.2f} s, {memory:.0f} MB")
    print(f"Ratio: {medians[1][0] / medians[0][0]:.2f}")


if __name__ == "__main__":
    main()

from PySide6.QtTest import QTest

from planner.gui.importing.skill_dialog import SkillDialog
from tests.files.test_skills import PROJECT


def settled(dialog):
    while dialog.worker.busy:
        QTest.qWait(10)
    return dialog


def test_a_level_takes_the_pace_that_is_entered(qapp):
    dialog = settled(SkillDialog(None, PROJECT, text="Worker\tFit base\tWire\tTest\nW1\tL\tO\t"))
    dialog.paces["L"].setValue(60)
    assert [settled(dialog).table.item(row, 1).text() for row in range(3)] == ["60 %", "100 %", "–"]
    assert dialog.import_button.isEnabled()


def test_an_unclear_kind_must_be_chosen(qapp):
    dialog = settled(SkillDialog(None, PROJECT, text="Worker\tTest\nW1\t60\nW2\t95"))
    assert not dialog.import_button.isEnabled()
    dialog.kind.show_value("times")
    dialog.kind.activated.emit(dialog.kind.currentIndex())
    assert settled(dialog).table.item(2, 1).text() == "60 s"


def test_a_missing_file_is_reported(qapp, tmp_path):
    dialog = settled(SkillDialog(None, PROJECT, path=tmp_path / "gone.xlsx"))
    assert dialog.reading.fault
    assert not dialog.import_button.isEnabled()

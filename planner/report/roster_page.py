"""Who stands where: a page to hang up in the morning."""

import datetime

from planner.charts.theme import LIGHT
from planner.report.contents import Contents
from planner.report.pages import Pages
from planner.report.roster_sheet import roster_sheet
from planner.report.work_sheet import stamps

_TYPE = 15


def write_roster(pages: Pages, contents: Contents, date: datetime.date) -> None:
    sheet = roster_sheet(contents)
    pages.new_page()
    pages.heading(sheet.title, 22)
    pages.paragraph(f"{contents.name} · {date}", LIGHT.faint, size=_TYPE)
    if stamped := stamps(contents.evaluation):
        pages.warning(" · ".join(stamped))
    pages.table(sheet, _TYPE)

from argparse import Namespace

from planner.commands.inputs import project_from, settings_from
from planner.commands.interrupts import stopped_by_ctrl_c
from planner.commands.terminal import print_json, print_table, progress_bar
from planner.model.errors import InputError
from planner.model.workers import are_absent
from planner.study.absence import Cover, Loss, covers, losses
from planner.study.absence_sheets import covers_sheet, losses_sheet


def run(arguments: Namespace) -> int:
    project, settings = project_from(arguments), settings_from(arguments)
    if not project.workers:
        raise InputError(f"{arguments.file}: the project lists no workers; name a skill matrix with --skills FILE")
    absent = [worker for worker in project.workers if worker.absent]
    ways: list[Cover] = []
    with stopped_by_ctrl_c(settings.stop):
        if absent and project.balance and not project.balance.draft:
            with progress_bar("Covering") as on_progress:
                ways = covers(project, settings, on_progress)
        with progress_bar("Each absent in turn") as on_progress:
            lost = losses(project, settings, on_progress)
    if arguments.json:
        print_json({"covers": list(map(_cover_json, ways)), "losses": list(map(_loss_json, lost))})
    else:
        if ways:
            print(f"{are_absent(absent)}. Who covers:\n")
            print_table(covers_sheet(ways, project))
            print()
        print("Who is hard to replace, with the line balanced afresh each time:\n")
        print_table(losses_sheet(lost, project))
    return 0 if lost[0].result.balance or any(way.result.balance for way in ways) else 1


def _cover_json(cover: Cover) -> dict[str, object]:
    return cover.result.to_dict() | {"moves_allowed": cover.moves_allowed, "keeps_cycle": cover.keeps_cycle}


def _loss_json(loss: Loss) -> dict[str, object]:
    return loss.result.to_dict() | {"absent": loss.worker, "only_theirs": [key._asdict() for key in loss.only_theirs]}

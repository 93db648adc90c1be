import sys
from argparse import Namespace
from contextlib import suppress

from planner.commands.inputs import require_within, settings_from
from planner.commands.interrupts import stopped_by_ctrl_c
from planner.commands.outputs import target_from
from planner.commands.run_inputs import balance_to_run
from planner.commands.terminal import print_json, print_table, progress_bar
from planner.files.project_file import save
from planner.library import runs
from planner.model.errors import InputError
from planner.model.limits import MAX_BUFFER
from planner.sheets.balance_sheets import station_sheet
from planner.study.simulation import sheets
from planner.study.simulation.advice_sheets import advice_sentences, advice_verdict
from planner.study.simulation.running import (
    FEWEST_CYCLES,
    MOST_CYCLES,
    Simulation,
    Stopped,
    Trial,
    simulate,
)
from planner.study.simulation.steadier import Advice, steadier


def run(arguments: Namespace) -> int:
    require_within(arguments, "cycles", FEWEST_CYCLES, MOST_CYCLES)
    require_within(arguments, "buffer", 0, MAX_BUFFER)
    if arguments.output and not arguments.steadier:
        raise InputError("-o saves a steadier balance, so it needs --steadier")
    path, settings = target_from(arguments, "project") if arguments.output else None, settings_from(arguments)
    if (evaluation := balance_to_run(arguments, arguments.time_limit)) is None:
        return 1
    buffer = runs.buffer_for(evaluation.project, arguments.buffer, paced=arguments.paced)
    trial, advice = Trial(arguments.cycles or Trial.cycles, arguments.seed, buffer), None
    try:
        with stopped_by_ctrl_c(trial.stop, "what has been measured"):
            with progress_bar("Simulating", "cycle {:,} of {:,}") as on_progress:
                simulation = simulate(evaluation, trial, on_progress)
            if arguments.steadier:
                with suppress(Stopped), progress_bar("Making it steadier") as on_progress:
                    advice = steadier(evaluation, trial, settings, on_progress)
    except Stopped:
        print("Stopped before enough had been measured.", file=sys.stderr)
        raise KeyboardInterrupt from None
    if path and advice:
        save(runs.with_steadier_balance(evaluation.project, advice), path)
        print(f"Saved the {'steadier' if advice.rebalanced else 'present'} balance to {path}.", file=sys.stderr)
    elif arguments.steadier and not advice:
        print("The search for a steadier line was not finished, and nothing was saved.", file=sys.stderr)
    if arguments.json:
        asked = {"steadier": advice and runs.advice_dict(advice)} if arguments.steadier else {}
        print_json(runs.Simulation(simulation).to_dict() | asked)
    else:
        _describe(simulation, advice)
    return 0


def _describe(simulation: Simulation, advice: Advice | None) -> None:
    print(*sheets.headline(simulation), sep="\n", end="\n\n")
    print_table(sheets.shares_sheet(simulation))
    print("", *sheets.notes(simulation), sep="\n")
    if advice:
        print("\nMaking it steadier, judged on fresh random numbers:", *advice_sentences(advice), sep="\n  ")
        if verdict := advice_verdict(advice):
            print(verdict)
        if advice.rebalanced:
            print("\nThe steadier balance:\n")
            print_table(station_sheet(advice.rebalanced.after.flow.evaluation))

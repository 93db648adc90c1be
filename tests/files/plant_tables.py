"""Writes a known project as a plant might keep it, with a random mix of habits."""

import random
from dataclasses import dataclass, field

from planner.files.tables.grid import Sheet

HEADERS = {
    "id": ("No", "Nr.", "Lp.", "STT", "番号", "Qol"),
    "name": ("Operation", "Arbeitsgang", "Operacja", "Công đoạn", "作業内容", "Vesh"),
    "before": ("Predecessors", "Vorgänger", "Poprzedniki", "Công đoạn trước", "先行作業", "Ambrit"),
    "after": ("Successors", "Nachfolger", "Następniki", "Công đoạn sau", "後続作業", "Ulmet"),
    "time": ("Time (s)", "Zeit (s)", "Czas [s]", "Thời gian (giây)", "時間(秒)", "Dren"),
    "reading": ("Obs", "Messung", "Pomiar", "Lần", "観測", "Pok"),
    "mean": ("Average", "Mittelwert", "Średnia", "Trung bình", "平均", "Sumarel"),
    "rating": ("Rating", "Leistungsgrad", "Ocena tempa", "Đánh giá", "レイティング", "Jurb"),
    "normal": ("Normal time", "Grundzeit", "Czas podstawowy", "Thời gian cơ bản", "正味時間", "Wexo"),
    "allowance": ("Allowance", "Zuschlag", "Narzut", "Bù hao", "余裕率", "Fimp"),
    "standard": ("Standard time", "Vorgabezeit", "Norma czasu", "Thời gian chuẩn", "標準時間", "Zorat"),
    "each": ("Unit time", "Einzelzeit", "Czas jednostkowy", "Thời gian đơn vị", "単位時間", "Kesp"),
    "frequency": ("Frequency", "Häufigkeit", "Krotność", "Tần suất", "回数", "Olv"),
    "total": ("Total time", "Gesamtzeit", "Czas łączny", "Tổng thời gian", "合計時間", "Brame"),
    "manual": ("Manual time", "Handzeit", "Czas ręczny", "Thời gian thủ công", "手作業時間", "Yult"),
    "machine": ("Machine time", "Maschinenzeit", "Czas maszynowy", "Thời gian máy", "機械時間", "Gorn"),
    "walk": ("Walk time", "Wegzeit", "Czas przejścia", "Thời gian đi bộ", "歩行時間", "Hesk"),
    "model": ("Model", "Modell", "Model", "Model", "モデル", "Trev"),
    "heads": ("Operator", "Werker", "Obsada", "Số người", "人数", "Nuvo"),
    "side": ("Position", "Seite", "Strona", "Bên", "左右", "Ixa"),
    "running": ("Cumulative", "Kumuliert", "Narastająco", "Lũy kế", "累計", "Ebrol"),
    "rate": ("Pcs/hr", "Stk/h", "Szt./h", "SP/giờ", "個/時", "Quap"),
    "part": ("Part no", "Sachnummer", "Nr części", "Mã linh kiện", "品番", "Skorv"),
    "remark": ("Remarks", "Bemerkung", "Uwagi", "Ghi chú", "備考", "Lumb"),
    "sum": ("Total", "Summe", "Razem", "Tổng", "合計", "Omnar"),
}
UNKNOWN = 5
VERBS = ("Fit", "Clip", "Route", "Seat", "Close", "Check", "Press", "Screw")
NOUNS = ("hinge", "lens", "cable", "gasket", "lid", "tray", "motor", "side panel")


@dataclass
class Plant:
    sheets: list = field(default_factory=list)
    times: dict = field(default_factory=dict)
    """By task, a time for each model."""
    before: dict = field(default_factory=dict)
    sides: dict = field(default_factory=dict)
    habits: list = field(default_factory=list)


def plant_table(seed):
    dice = random.Random(seed)
    language = dice.choice([0, 0, 1, 2, 3, 4, UNKNOWN, UNKNOWN])
    words = {key: headers[language] for key, headers in HEADERS.items()}
    count = dice.randint(6, 18)
    spell = dice.choice([float, float, lambda n: 10.0 * n, lambda n: f"K{n}", lambda n: chr(64 + n)])
    ids = [spell(n + 1) for n in range(count)]
    texts = [f"{task:g}" if isinstance(task, float) else task for task in ids]
    before = [sorted(dice.sample(range(n), min(n, dice.choice([0, 1, 1, 1, 2, 3])))) for n in range(count)]
    before[-1] = [count - 3, count - 2]
    form = dice.choice(TIME_FORMS)
    study, times = form(dice, words, count)
    plant = Plant(habits=[form.__name__, words["id"]])
    plant.times = dict(zip(texts, times, strict=True))
    plant.before = {task: {texts[n] for n in own} for task, own in zip(texts, before, strict=True)}

    def has(habit, chance=0.2):
        plant.habits += [habit] * (taken := dice.random() < chance)
        return taken

    after = [[n for n in range(count) if task in before[n]] for task in range(count)]
    key, lists = ("after", after) if has("successors") else ("before", before)
    none, comma = dice.choice(["", "", "-"]), dice.choice([", ", ",", ";"])
    cells = [ids[own[0]] if len(own) == 1 else comma.join(texts[n] for n in own) or none for own in lists]
    names = dice.sample([f"{verb} {noun}" for verb in VERBS for noun in NOUNS], count)
    front = [(words["id"], ids), (words["name"], names)][:: -1 if has("name first") else 1]
    blocks = [study, [(words[key], cells)], *_other_columns(dice, words, [own[0] for own in times], plant, has)]
    dice.shuffle(blocks)
    columns = front + [column for block in blocks for column in block]
    plant.sheets = _sheets(dice, words, columns, [header for header, _ in study], has)
    return plant


def _other_columns(dice, words, times, plant, has):
    if has("heads"):
        yield [(words["heads"], [2.0, 1.0, 1.0] + [dice.choice([1.0, 1.0, 1.0, 2.0]) for _ in times[3:]])]
    if has("sides"):
        sides = ["L", "R"] + [dice.choice("LRE") for _ in times[2:]]
        plant.sides = dict(zip(plant.times, sides, strict=True))
        yield [(words["side"], sides)]
    if has("running total"):
        yield [(words["running"], [round(sum(times[: n + 1]), 4) for n in range(len(times))])]
    if has("rate", 0.1):
        yield [(words["rate"], [round(3600 / time, 1) if time else "" for time in times])]
    if has("parts"):
        yield [(words["part"], [f"P-{dice.randint(1000, 9999)}" for _ in times])]
    if has("remarks"):
        yield [(words["remark"], [dice.choice(["", "", "wear gloves", "see drawing"]) for _ in times])]


def _sheets(dice, words, columns, timed, has):
    headers = [header for header, _ in columns]
    rows = [list(row) for row in zip(*(cells for _, cells in columns), strict=True)]

    def row_of(cells):
        return [cells.get(header, "") for header in headers]

    def total(of):
        numbers = {h: [row[headers.index(h)] or 0.0 for row in of] for h in timed}
        sums = {header: round(sum(own), 4) for header, own in numbers.items()}
        return row_of(sums | {words[dice.choice(["id", "name"])]: dice.choice([words["sum"], ""])})

    tasks, half = list(rows), len(rows) // 2
    if has("subtotals", 0.1):
        rows = [*tasks[:half], total(tasks[:half]), *tasks[half:], total(tasks[half:])]
    elif has("headings"):
        rows = [row_of({words["name"]: "Front"}), *tasks[:half], row_of({words["name"]: "Back"}), *tasks[half:]]
    if has("unused rows"):
        rows += [row_of({words["id"]: 900.0 + n, timed[-1]: dice.choice(["", 0.0])}) for n in range(3)]
    if has("total above", 0.1):
        rows.insert(0, total(tasks))
    elif has("total below", 0.3):
        rows += [row_of({})] * dice.randint(0, 1) + [total(tasks)]
    title = [row_of({headers[0]: "Lantern LX-2"}), row_of({headers[0]: "Rev", headers[1]: 3.0}), row_of({})]
    sheets = [Sheet("Data", [*(title if has("title", 0.3) else []), headers, *rows])]
    if has("cover"):
        settings = [["Plant", "North"], ["Shifts", 2.0], ["Demand", 480.0], ["Days", 21.0], ["Revision", 3.0]]
        sheets.insert(0, Sheet("Cover", settings))
    return sheets


def _seconds(dice, count):
    digits, most = dice.choice([(0, 60), (0, 20), (1, 90)])
    return [round(dice.uniform(5, most), digits) for _ in range(count)]


def _alone(times):
    return [(time,) for time in times]


def plain(dice, words, count):
    times = _seconds(dice, count)
    return [(words["time"], times)], _alone(times)


def models(dice, words, count):
    first = _seconds(dice, count)
    second = [dice.choice([time, time, time + dice.randint(1, 9), 0.0]) for time in first[:-1]] + [first[-1] + 2]
    columns = [(f"{words['model']} {letter}", times) for letter, times in zip("AB", (first, second), strict=True)]
    return columns, list(zip(first, second, strict=True))


def readings(dice, words, count):
    rounds = dice.choice([3, 5, 10])
    rows = [[round(time * dice.uniform(0.9, 1.1), 1) for _ in range(rounds)] for time in _seconds(dice, count)]
    columns = [(f"{words['reading']} {n + 1}", [row[n] for row in rows]) for n in range(rounds)]
    means = [sum(row) / rounds for row in rows]
    if dice.random() < 0.7:
        means = [round(mean, 2) for mean in means]
        columns.append((words["mean"], means))
    return columns, _alone(means)


def rated_study(dice, words, count):
    columns, means = readings(dice, words, count)
    ratings = [0.9, 1.1] + [dice.choice([0.8, 0.95, 1.0, 1.0, 1.15]) for _ in means[2:]]
    allowance, scale = dice.choice([0.1, 0.12, 0.15]), dice.choice([1, 100])
    normal = [mean * rating for (mean,), rating in zip(means, ratings, strict=True)]
    times = [time * (1 + allowance) for time in normal]
    columns.append((words["rating"], [round(rating * scale, 2) for rating in ratings]))
    is_worked_out = words["id"] == HEADERS["id"][UNKNOWN] or dice.random() < 0.7
    columns += [(words["normal"], [round(time, 2) for time in normal])] * is_worked_out
    columns.append((words["allowance"], [round(allowance * scale, 2)] * count))
    if is_worked_out:
        times = [round(time, 2) for time in times]
        columns.append((words["standard"], times))
    return columns, _alone(times)


def repeated(dice, words, count):
    each = _seconds(dice, count)
    often = [2.0, 1.0, 3.0] + [dice.choice([1.0, 1.0, 2.0, 4.0]) for _ in each[3:]]
    times = [round(time * n, 1) for time, n in zip(each, often, strict=True)]
    has_total = words["id"] == HEADERS["id"][UNKNOWN] or dice.random() < 0.6
    return [(words["each"], each), (words["frequency"], often), *[(words["total"], times)] * has_total], _alone(times)


def parts(dice, words, count):
    by_hand, walking = _seconds(dice, count), [float(dice.randint(2, 9)) for _ in range(count)]
    times = [round(a + b, 1) for a, b in zip(by_hand, walking, strict=True)]
    total = [(words["total"], times)] * (dice.random() < 0.5)
    return [(words["manual"], by_hand), (words["walk"], walking), *total], _alone(times)


def machine_or_manual(dice, words, count):
    times, by_machine = _seconds(dice, count), [True, False] + [dice.random() < 0.5 for _ in range(count - 2)]
    return [
        (words[key], [time if own == wanted else "" for time, own in zip(times, by_machine, strict=True)])
        for key, wanted in (("machine", True), ("manual", False))
    ], _alone(times)


TIME_FORMS = (plain, plain, plain, models, readings, rated_study, repeated, parts, machine_or_manual)

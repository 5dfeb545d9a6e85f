"""Dresses a known line in a random mix of the layouts that real files have."""

from dataclasses import dataclass, field
from itertools import zip_longest
from random import Random

from tests.test_scenarios.test_reading.layouts import delimited, xlsx

VERBS = ("Fit", "Press", "Glue", "Wire", "Check", "Sew", "Clip", "Pack", "Turn", "Label")
THINGS = ("base", "cover", "shaft", "collar", "cuff", "lamp", "frame", "seal", "lid", "cable")
HEADERS = (
    ("Task", "Description", "Time (s)", "Predecessors", "Successors"),
    ("Sl No", "Operation", "SMV", "Depends on", "Followed by"),
    ("Nr.", "Tätigkeit", "Zeit [s]", "Vorgänger", "Nachfolger"),
    ("Code", "Libellé", "Durée", "Antécédents", "Successeurs"),
    ("ID", "Work element", "Work content", "Immediate predecessor", "Next"),
    ("Työvaihe", "Kuvaus", "Kesto", "Edeltäjät", "Seuraajat"),
)
IN_THE_TABLE = ("predecessors", "successors", "matrix beside", "pair column", "none")
APART = ("from and to", "pairs", "brackets", "arrows", "matrix")


@dataclass
class Dressed:
    times: list
    edges: set  # by position
    files: dict = field(default_factory=dict)
    options: dict = field(default_factory=dict)
    worn: list = field(default_factory=list)


def dressed(seed):
    return _Dresser(Random(seed)).dressed()


class _Dresser:
    def __init__(self, random):
        self.random, count = random, random.randint(6, 26)
        self.names = random.sample([f"{a} {b}" for a in VERBS for b in THINGS], count)
        unit = random.choice([1, 100])
        times = [random.randint(8 * unit, 60 * unit) / unit for _ in range(count)]
        edges = {(a, b) for b in range(count) for a in range(b) if random.random() < 1.5 / (b + 1)}
        self.line = Dressed([int(t) if t % 1 == 0 else t for t in times], edges | {(0, 1), (1, 3)})
        self.order = self.pick(*IN_THE_TABLE, *APART, "predecessors", "predecessors")
        styles = ["numbers", "codes", "tens", "letters"] + ["no ids"] * (self.order in APART[:4])
        self.style = self.pick(*styles, *["no ids"] * (self.order == "none"))
        make = {"codes": "OP{}".format, "tens": lambda n: 10 * n, "letters": lambda n: chr(64 + n)}
        self.ids = [make.get(self.style, int)(n + 1) for n in range(count)]
        if self.order == "none":
            self.line.edges = set()

    def pick(self, *options):
        self.line.worn.append(self.random.choice(options))
        return self.line.worn[-1]

    def maybe(self, name, chance=0.25):
        wears = self.random.random() < chance
        self.line.worn += [name] * wears
        return wears

    def dressed(self):
        rows, apart = self.table(), self.apart()
        is_plain = self.order not in ("matrix beside", "pair column")
        shape = self.pick("upright", "upright", *("sideways", "halves", "sections") * is_plain)
        rows = getattr(self, shape)(rows)
        if self.maybe("titles", 0.5):
            rows = [["Operation bulletin"], ["Style:", "K-7", "Line:", 4], [], *rows]
        sheets = {"line": rows}
        where = self.pick("below", "beside", "sheet", "file") if apart else ""
        if where == "beside" and shape == "upright":
            top = 3 * ("titles" in self.line.worn)
            sheets["line"] = rows[:top] + _beside(rows[top:], apart)
        elif where == "below":
            sheets["line"] = [*rows, [], *[["Precedence"]] * self.maybe("edge title"), *apart]
        elif where == "sheet":
            sheets["order"] = apart
        elif apart:
            self.line.files["edges"] = delimited(apart)
            self.line.options["precedence"] = "edges"
        if self.maybe("settings first"):
            sheets = {"data": [["Item", "Time"], ["Cycle time", 70], ["Shift", 480]], **sheets}
        if len(sheets) > 1 or self.maybe("workbook", 0.3):
            self.line.files["line"] = xlsx(**sheets)
        else:
            width = max(map(len, sheets["line"]))
            padded = [[*row, *[""] * (width - len(row))] for row in sheets["line"]]
            self.line.files["line"] = delimited(padded, self.pick(",", ";", "\t"))
        return self.line

    def table(self):
        words, ids, edges = self.random.choice(HEADERS), self.ids, sorted(self.line.edges)
        columns = [] if self.style == "no ids" else [[words[0], *ids]]
        if not columns or self.maybe("names", 0.7):
            columns.append([words[1], *self.names])
        self.time_column = len(columns)
        columns.append([words[2], *self.line.times])
        if self.order in ("predecessors", "successors"):
            back, none = self.order == "successors", self.random.choice(["", "-"])
            lists = ([ids[e[back]] for e in edges if e[not back] == n] for n in range(len(ids)))
            columns.append([words[3 + back], *(", ".join(map(str, x)) or none for x in lists)])
        if self.maybe("machines"):
            columns.append(["M/C", *(self.random.choice(["SNLS", "OL", "Iron"]) for _ in ids)])
        if self.order == "matrix beside":
            columns += list(map(list, zip(*self.matrix())))[1:]
        if self.order == "pair column":
            columns.append(["Pairs", *(f"{ids[a]};{ids[b]}" for a, b in edges)])
        return [list(row) for row in zip_longest(*columns, fillvalue="")]

    def matrix(self):
        back = self.maybe("rows mark predecessors", 0.5)
        yes, no = self.random.choice([(1, 0), ("x", ""), (1, "")])
        places = range(len(self.ids))
        marks = (
            [yes if (a, b)[:: 1 - 2 * back] in self.line.edges else no for b in places]
            for a in places
        )
        return [["", *self.ids], *([task, *row] for task, row in zip(self.ids, marks))]

    def apart(self):
        pairs = [[self.ids[a], self.ids[b]] for a, b in sorted(self.line.edges)]
        if self.order == "from and to":
            return [["From", "To"], *pairs]
        if self.order == "matrix":
            return self.matrix()
        forms = {"pairs": "{};{}", "brackets": "({},{})", "arrows": "{} -> {}"}
        if self.order in forms:
            return [["Relations"], *([forms[self.order].format(*pair)] for pair in pairs)]
        return []

    def figure(self, label, value):
        row = [""] * self.time_column + [value]
        row[self.random.randrange(self.time_column)] = label
        return row

    def total(self, rows, *labels):
        times = (row[self.time_column] for row in rows)
        return self.figure(self.random.choice(labels), round(sum(t for t in times if t != ""), 2))

    def footer(self, rows):
        found = [self.total(rows, "Total", "", "Summe", "GRAND TOTAL")] * self.maybe("total", 0.5)
        if self.maybe("figures"):
            found += [[], self.figure("Takt time", 70), self.figure("Efficiency", 0.85)]
        return found + [[], ["Prepared by:", "", "Approved by:"]] * self.maybe("signatures")

    def upright(self, rows):
        header, *body = rows
        top = [self.total(body, "LAMP", "Total", "")] * self.maybe("total on top", 0.15)
        heads = [header]
        if " " in str(header[self.time_column]) and self.maybe("two header rows", 0.4):
            first, _, second = header[self.time_column].partition(" ")
            heads = [[*header], [""] * self.time_column + [second]]
            heads[0][self.time_column] = first
        rows = [*heads, *top, *body, *self.footer(body)]
        if self.maybe("side calculation"):
            figures = [["Demand", 400], ["Shift", 480], ["Takt", 72], ["Total", 3]]
            rows = _beside(rows, [[]] * self.random.randint(0, 2) + figures)
        return rows

    def sections(self, rows):
        header, *body = rows
        cut = self.random.randint(2, len(body) - 2)
        repeats, subtotals = self.maybe("repeated header", 0.5), self.maybe("subtotals", 0.5)
        found = [header] * (not repeats)
        for title, part in (("FRONT", body[:cut]), ("BACK", body[cut:])):
            found += [[title], *[header] * repeats, *part]
            found += [self.total(part, "Subtotal", "", f"Total {title.lower()}")] * subtotals + [[]]
        return found + self.footer(body)

    def halves(self, rows):
        header, *body = rows
        cut = (len(body) + 1) // 2
        right = [header, *body[cut:], *self.footer(body)]
        return _beside([header, *body[:cut]], right, self.random.randint(0, 1))

    def sideways(self, rows):
        rows += [self.total(rows[1:], "Total")] * self.maybe("total")
        return [list(column) for column in zip_longest(*rows, fillvalue="")]


def _beside(left, right, gap=1):
    width = max(map(len, left)) + gap
    return [[*a, *[""] * (width - len(a)), *b] for a, b in zip_longest(left, right, fillvalue=[])]

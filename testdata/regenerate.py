#!/usr/bin/python3
"""Recomputes the reference tables in this folder from the inputs in their own rows."""
import argparse
import csv
import io
import json
import math
import os
import sys
import tomllib
from pathlib import Path

sys.dont_write_bytecode = True
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the matrices are too small to share out

import assembly
import oracle
import rig

FOLDER = Path(__file__).resolve().parent
# For --check: two runs of one solver differ only by rounding, and by where a bisection stops.
RELATIVE, ABSOLUTE = 1e-8, 1e-9


def two_units(solve):
    def answer(row):
        given = {k: v if k in ("potential", "criterion") else float(v)
                 for k, v in row.items() if k in oracle.Setup._fields}
        return solve(oracle.Setup(**given))
    return answer


SOLVERS = {
    "folds.csv": two_units(oracle.folds),
    "folds_random.csv": two_units(oracle.folds),
    "releases.csv": two_units(oracle.release),
    "releases_random.csv": two_units(oracle.release),
    "critical.csv": two_units(oracle.critical),
    "escape.csv": lambda row: dict(tau=oracle.escape_time(float(row["gamma"]))),
}
TABLES = [*SOLVERS, "assemblies.jsonl", "rigs.jsonl"]


def cell(value):
    return "" if value is None else value if isinstance(value, str) else f"{value:.11g}"


def recompute(table, row):
    if table in SOLVERS:
        return row | {k: cell(v) for k, v in SOLVERS[table](row).items()}
    if table == "rigs.jsonl":
        return row | dict(want=getattr(rig, row["command"])(rig.Rig(tomllib.loads(row["setup"]))))
    solve = getattr(assembly, row["command"])
    return row | dict(want=solve(assembly.Assembly(tomllib.loads(row["setup"]))))


def read(table):
    lines = (FOLDER / table).read_text(encoding="utf-8").splitlines()
    return list(csv.DictReader(lines)) if table in SOLVERS else [json.loads(line) for line in lines]


def write(table, rows):
    text = io.StringIO()
    if table in SOLVERS:
        writer = csv.DictWriter(text, rows[0], lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)
    else:
        text.writelines(json.dumps(row) + "\n" for row in rows)
    draft = FOLDER / (table + ".new")
    draft.write_text(text.getvalue(), encoding="utf-8", newline="\n")
    draft.replace(FOLDER / table)


def differences(old, new, name=""):
    if isinstance(old, dict) and isinstance(new, dict):
        return [d for k in old | new for d in differences(old.get(k), new.get(k), k)]
    if isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        return [d for a, b in zip(old, new) for d in differences(a, b, name)]
    try:
        same = math.isclose(float(old), float(new), rel_tol=RELATIVE, abs_tol=ABSOLUTE)
    except (TypeError, ValueError):
        same = old == new
    return [] if same else [f"{name} was {old}, is {new}"]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tables", nargs="*", metavar="TABLE", help="default: all of " + ", ".join(TABLES))
    parser.add_argument("--check", action="store_true", help="write nothing, and fail if a value differs")
    parser.add_argument("--every", type=int, default=1, metavar="N", help="recompute only every Nth row")
    args = parser.parse_args()
    tables = [Path(name).name for name in args.tables] or TABLES
    if unknown := set(tables) - set(TABLES):
        parser.error("no such table: " + ", ".join(sorted(unknown)))
    if args.every < 1:
        parser.error("--every must be at least 1")

    changed = False
    for table in tables:
        rows = read(table)
        chosen = range(0, len(rows), args.every)
        for i in chosen:
            old, rows[i] = rows[i], recompute(table, rows[i])
            for difference in differences(old, rows[i]):
                changed = True
                print(f"{table}, row {i + 1}: {difference}", flush=True)
        if not args.check:
            write(table, rows)
        print(f"{table}: recomputed {len(chosen)} of {len(rows)} rows", flush=True)
    return int(args.check and changed)


if __name__ == "__main__":
    sys.exit(main())

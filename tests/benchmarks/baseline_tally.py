"""The tally that a researcher would write: SciPy's cdist in blocks, then partition, in doubles.

Usage: python baseline_tally.py KIND FILE. It prints the best median score at sigma = 1/2.
Each distinct proposal is scored once, against every voter.
"""

import json
import sys
from pathlib import Path

import numpy as np
from scipy.spatial.distance import cdist

BLOCK_ENTRIES = 1 << 20


def table(path):
    return np.loadtxt(path, delimiter=",", skiprows=1)


def budgets(path):
    votes = table(path)
    return votes, np.full(votes.shape[1], 1 / votes.shape[1]), "euclidean"


def pabulib(path):
    text = path.read_text(encoding="utf-8")
    projects, ballots = text.split("\nPROJECTS\n")[1].split("\nVOTES\n")
    column = {line.split(";")[0]: j for j, line in enumerate(projects.splitlines()[1:])}
    header, *rows = (line.split(";") for line in ballots.splitlines())
    votes = np.zeros((len(rows), len(column)))
    for vote, row in zip(votes, rows, strict=True):
        chosen, points = (row[header.index(field)].split(",") for field in ("vote", "points"))
        for project, amount in zip(chosen, points, strict=True):
            vote[column[project]] += float(amount)
    votes /= votes.sum(axis=1, keepdims=True)
    return votes, np.full(len(column), 1 / len(column)), "euclidean"


def rankings(path):
    ranks = table(path)
    first, second = np.triu_indices(ranks.shape[1], 1)
    return (ranks[:, first] > ranks[:, second]).astype(float), np.zeros(len(first)), "cityblock"


def boards(path):
    votes = table(path)
    return votes, np.zeros(votes.shape[1]), "cityblock"


def scenario(path):
    data = json.loads(path.read_text())
    return np.array(data["votes"], float), np.array(data["status_quo"], float), "euclidean"


def best_score(votes, status_quo, metric):
    votes = np.ascontiguousarray(votes)
    proposals = np.unique(votes, axis=0)
    before = cdist([status_quo], votes, metric)
    place = len(votes) - (len(votes) + 1) // 2
    step = max(1, BLOCK_ENTRIES // len(votes))
    best = -np.inf
    for start in range(0, len(proposals), step):
        utilities = before - cdist(proposals[start : start + step], votes, metric)
        utilities.partition(place, axis=1)
        best = max(best, utilities[:, place].max())
    return float(best)


if __name__ == "__main__":
    readers = {read.__name__: read for read in (budgets, pabulib, rankings, boards, scenario)}
    print(best_score(*readers[sys.argv[1]](Path(sys.argv[2]))))

"""The least score over all roundings, in floats, and the inequalities that hold it up."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from certify.engines.arrays import Array, Floats
from certify.hunting.floats.load_model import (
    FEW_ROUNDINGS,
    MOST_ENTRIES,
    LoadModel,
    Point,
    TooLarge,
)

_UNPRUNED = 400  # so few partial roundings are cheaper to keep than to look at
_BEAM = 24  # for a first bound: a wider beam prunes the full search better, but costs more
_GAP = 0.01  # the full search goes this far above that bound, so as to meet the best rounding
_NEAR = 0.5  # no step of an ascent lowers a load by more
_LONGEST_STAGE = 16  # groups between two prunings; each is an axis, and numpy limits those
# Obstacles kept, and more for each number: they make a step safer, but are rows of its program.
_OBSTACLES, _OBSTACLES_PER_NUMBER = 40, 5
_FAINT_COST = 1e-3  # a factor on costs under which they only break ties
_ABOVE_TARGET = 0.1  # an aim enumerates this far above its target, and saves the work beyond
_NOTE_EFFORT = 8  # of noting one option of an obstacle, in screened entries


class Obstacles(NamedTuple):
    """Obstacle i is the excess of load `loads[i]` in a rounding whose terms are `terms[i]`."""

    loads: Array
    terms: Floats

    def joined(self, other: Obstacles) -> Obstacles:
        return Obstacles(*map(np.concatenate, zip(self, other)))

    def slopes(self, model: LoadModel, point: Point, magnify: float) -> Floats:
        """Each excess as a linear form in the numbers, at the point's shares."""
        fractional = np.einsum("o,olv->lv", point.shares, model.tensor)
        slopes: Floats = (self.terms - fractional[self.loads]) * model.scales(magnify)
        return slopes

    def excesses(self, model: LoadModel, point: Point, magnify: float) -> Floats:
        excesses: Floats = (self.slopes(model, point, magnify) * point.numbers).sum(axis=1)
        return excesses


class Screening(NamedTuple):
    value: float
    obstacles: Obstacles  # the lowest ones
    effort: int  # entries computed


def screen(model: LoadModel, point: Point, magnify: float, ceiling: float = np.inf) -> Screening:
    """The least score if it is below `ceiling`; otherwise a lower bound of at least `ceiling`."""
    if model.roundings > FEW_ROUNDINGS:
        some_rounding = _Enumeration(model, point, magnify).run(np.inf, _BEAM)
        ceiling = min(ceiling, some_rounding + _GAP)
    enumeration = _Enumeration(model, point, magnify)
    value = enumeration.run(ceiling)
    return Screening(value, enumeration.obstacles(), enumeration.effort)


def obstacles_to(model: LoadModel, point: Point, target: float) -> Screening:
    """What would hold a score of `target`: a load where one is that high, and else the cost."""
    enumeration = _Enumeration(model, point, _FAINT_COST)
    enumeration.base[-1] += target
    value = enumeration.run(target + _ABOVE_TARGET)
    return Screening(value, enumeration.obstacles(), enumeration.effort)


class _Enumeration:
    """All partial roundings, group by group, less those that already score too high."""

    def __init__(self, model: LoadModel, point: Point, magnify: float) -> None:
        self.model = model
        added = model.contributions(point, magnify)
        least = np.minimum.reduceat(added, model.starts)
        # An undecided group counts with its least option, so that a score can only rise.
        self.extra = added - least[model.group_of]
        self.base = least.sum(axis=0) - np.einsum("o,ol->l", point.shares, added)
        self.most = _OBSTACLES + _OBSTACLES_PER_NUMBER * len(point.numbers)
        self.ended: list[tuple[Floats, Array, Array]] = []
        self.effort = model.tensor.size

    def run(self, ceiling: float, beam: int | None = None) -> float:
        """With a `beam`, only that many survive each stage: the score of some good rounding."""
        model, width = self.model, len(self.base)
        excess = self.base[None]
        picked = np.zeros((1, 0), dtype=np.intp)
        stage: list[int] = []
        value = np.inf
        for done, group in enumerate(model.order, 1):
            start, count = model.starts[group], model.counts[group]
            if excess.size * count > MOST_ENTRIES:
                raise TooLarge
            excess = (excess[:, None] + self.extra[None, start : start + count]).reshape(-1, width)
            self.effort += excess.size
            stage.append(group)
            last = done == len(model.counts)
            if not last and len(excess) < _UNPRUNED and len(stage) < _LONGEST_STAGE:
                continue
            loads = excess.argmax(axis=1)
            scores = excess[np.arange(len(excess)), loads]
            ends = scores >= (-np.inf if last else ceiling)
            if ends.any():
                value = min(value, float(scores[ends].min()))
                if beam is None:
                    # A hub's drift is magnified, so a small step brings it down from any height.
                    by_hub = (loads == width - 1) & bool(model.copies)
                    near = np.flatnonzero(ends & ((scores < value + _NEAR) | by_hub))
                    self._note(scores[near], loads[near], self._extend(picked, stage, near))
            alive = np.flatnonzero(~ends)
            if not len(alive):
                break
            alive = alive[np.argsort(scores[alive], kind="stable")]
            picked, stage = self._extend(picked, stage, alive), []
            kept = self._distinct(picked, done)[:beam]
            picked, excess = picked[kept], excess[alive[kept]]
        return value

    def _extend(self, picked: Array, stage: list[int], rows: Array) -> Array:
        """The options taken in these rows, which number the choices of this stage's groups."""
        counts = [self.model.counts[group] for group in stage]
        parents, *choices = np.unravel_index(rows, (len(picked), *counts))
        return np.hstack([picked[parents], np.array(choices).T + self.model.starts[stage]])

    def _distinct(self, picked: Array, done: int) -> Array:
        """Of those that agree on every load still open, the first stands for all."""
        if self.model.has_costs:  # the cost stays open, and tells them all apart
            return np.arange(len(picked))
        still_open = self.model.touches[self.model.order[done:]].any(axis=0)
        prints = self.model.fingerprints[:, still_open].sum(axis=1)
        return np.sort(np.unique(prints[picked].sum(axis=1), return_index=True)[1])

    def _note(self, scores: Floats, loads: Array, picked: Array) -> None:
        prints = self.model.fingerprints[picked, loads[:, None]].sum(axis=1) + loads
        distinct = np.unique(prints, return_index=True)[1]
        lowest = distinct[np.argsort(scores[distinct], kind="stable")[: self.most]]
        self.ended.append((scores[lowest], loads[lowest], picked[lowest]))
        self.effort += _NOTE_EFFORT * picked.size

    def obstacles(self) -> Obstacles:
        model = self.model
        numbered = np.where(self.extra == 0, np.arange(len(self.extra))[:, None], len(self.extra))
        least = np.minimum.reduceat(numbered, model.starts)[model.order].T
        scores = np.concatenate([ended[0] for ended in self.ended])
        loads = np.concatenate([ended[1] for ended in self.ended])
        options = np.concatenate(
            [np.hstack([picked, least[on, picked.shape[1] :]]) for _, on, picked in self.ended]
        )
        kept = np.argsort(scores, kind="stable")
        if len(self.ended) > 1:
            prints = model.fingerprints[options, loads[:, None]].sum(axis=1) + loads
            kept = kept[np.sort(np.unique(prints[kept], return_index=True)[1])[: self.most]]
        return Obstacles(loads[kept], model.tensor[options[kept], loads[kept, None]].sum(axis=1))

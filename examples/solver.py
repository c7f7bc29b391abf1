"""A finite-volume solver of second order, in 1-D and 2-D: limited slopes, the HLLC flux and Heun's method.

    shockbench audit --solver "numpy=python3 examples/solver.py" --averages --order 2
"""
import json
import sys
from pathlib import Path

import numpy as np

COURANT = 0.45

folder = Path(sys.argv[-1])
problem = json.loads((folder / "problem.json").read_text())
if problem["equations"] != "euler" or set(problem["features"]) - {"2-D", "inflow", "gravity"}:
    sys.exit(77)
gamma, sides, end = problem["gamma"], problem["sides"], problem["end"]
spacings = [(high - low) / count for (low, high), count in zip(problem["domain"], problem["cells"])]


def conserved(rho, u, v, p):
    return np.array([rho, rho * u, rho * v, p / (gamma - 1) + rho * (u * u + v * v) / 2])


def primitive(rho, mx, my, energy):
    return np.array([rho, mx / rho, my / rho, (gamma - 1) * (energy - (mx * mx + my * my) / rho / 2)])


def sound(w):
    return np.sqrt(gamma * w[3] / w[0])


def turned(w):
    """Exchanges x and y, so that one formula serves both axes. Arrays are indexed [variable, y, x]."""
    return w[[0, 2, 1, 3]].transpose(0, 2, 1)


def ghosts(name, inner, opposite):
    """Two cells beyond a side, from the two beside it and the two at the other side. Each pair runs toward its side."""
    side = sides[name]
    if side == "periodic":
        return opposite[..., ::-1]
    if side == "free":
        return inner[..., [1, 1]]
    if side == "wall":
        return inner[..., ::-1] * np.array([1, -1, 1, 1])[:, None, None]
    normal, along = ("u", "v") if name in ("left", "right") else ("v", "u")
    return np.ones_like(inner) * np.array([side["rho"], side[normal], side.get(along, 0), side["p"]])[:, None, None]


def hllc(left, right):
    sound_left, sound_right = sound(left), sound(right)
    slow = np.minimum(left[1] - sound_left, right[1] - sound_right)
    fast = np.maximum(left[1] + sound_left, right[1] + sound_right)
    into_left, into_right = left[0] * (slow - left[1]), right[0] * (fast - right[1])
    contact = ((right[3] - left[3]) + (into_left * left[1] - into_right * right[1])) / (into_left - into_right)
    # The face lies on one side of the contact, and only that side's wave can have crossed it.
    rho, u, v, p = w = np.where(contact >= 0, left, right)
    wave = np.where(contact >= 0, slow, fast)
    crossed = np.where(contact >= 0, np.minimum(slow, 0), np.maximum(fast, 0))
    state = conserved(*w)
    flux = np.array([rho * u, rho * u * u + p, rho * u * v, (state[3] + p) * u])
    energy = state[3] + (contact - u) * (rho * contact + p / (wave - u))
    star = (wave - u) / (wave - contact) * np.array([rho, rho * contact, rho * v, energy])
    return flux + crossed * (star - state)


def net_flux(w, low, high):
    """What leaves each cell along the last axis."""
    first, last = w[..., 1::-1], w[..., -2:]
    w = np.concatenate([ghosts(low, first, last)[..., ::-1], w, ghosts(high, last, first)], -1)
    jumps = np.diff(w)
    behind, ahead = jumps[..., :-1], jumps[..., 1:]
    # Van Leer's monotonised central slope.
    size = np.minimum(2 * np.minimum(abs(behind), abs(ahead)), abs(behind + ahead) / 2)
    slope = np.where(behind * ahead > 0, np.copysign(size, ahead), 0)
    centre = w[..., 1:-1]
    return np.diff(hllc((centre + slope / 2)[..., :-1], (centre - slope / 2)[..., 1:]))


def rate(state):
    w = primitive(*state)
    change = -net_flux(w, "left", "right") / spacings[0]
    if len(spacings) == 2:
        change -= turned(net_flux(turned(w), "bottom", "top")) / spacings[1]
    for axis, pull in enumerate(problem.get("gravity", [])):
        change[1 + axis] += pull * state[0]
        change[3] += pull * state[1 + axis]
    return change


table = np.load(folder / "initial.npy")
names = [name for name in ("rho", "u", "v", "p") if name in table.dtype.names]
grid = np.atleast_2d(table)
state = conserved(grid["rho"], grid["u"], grid["v"] if "v" in names else 0 * grid["u"], grid["p"])

time = 0
while time < end:
    w = primitive(*state)
    if not (w[[0, 3]] > 0).all():
        sys.exit(f"the density or the pressure is no longer positive at t = {time:g}")
    pace = sum((abs(w[1 + axis]) + sound(w)).max() / spacing for axis, spacing in enumerate(spacings))
    dt = min(COURANT / pace, end - time)
    first = state + dt * rate(state)
    state = (state + first + dt * rate(first)) / 2
    time += dt

for name, values in zip(("rho", "u", "v", "p"), primitive(*state)):
    if name in names:
        grid[name] = values
np.save(folder / "final.npy", table)

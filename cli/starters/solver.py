"""An adapter between Shockbench and your solver. Shockbench starts it once for each run, with a folder as its argument.

    shockbench audit --solver "mine=python3 THIS_FILE" --averages --order 1

Put a call to your solver in `advance`. Then give your own --order, and leave out --averages if you hold point values.
"""
import csv
import json
import math
import sys
from pathlib import Path

# What your solver can do beyond a planar 1-D gas with free, wall and periodic sides.
# The features are "2-D", "inflow", "gravity", "solid", "cylindrical" and "spherical".
# A law that is stated as text has the feature "equations", and the keys "variables" and "constants".
SUPPORTED = {"inflow"}


def advance(problem, cells):
    """Takes (rho, u, p) for each cell at t = 0, and returns the same at exactly problem["end"].

    This stand-in is Rusanov's scheme of first order. To run a program of your own, write its input into the run's
    folder, call subprocess.run([...], cwd=folder, check=True), and read its output.
    """
    gamma, sides = problem["gamma"], problem["sides"]
    [(low, high)] = problem["domain"]
    dx = (high - low) / len(cells)

    def ghost(side, inner, opposite):
        if isinstance(side, dict):
            return side["rho"], side["u"], side["p"]
        return {"free": inner, "wall": (inner[0], -inner[1], inner[2]), "periodic": opposite}[side]

    time = 0
    while time < problem["end"]:
        padded = [ghost(sides["left"], cells[0], cells[-1]), *cells, ghost(sides["right"], cells[-1], cells[0])]
        states = [(rho, rho * u, p / (gamma - 1) + rho * u * u / 2) for rho, u, p in padded]
        fluxes = [(m, m * u + p, (energy + p) * u) for (_, u, p), (_, m, energy) in zip(padded, states)]
        speeds = [abs(u) + math.sqrt(gamma * p / rho) for rho, u, p in padded]
        dt = min(0.8 * dx / max(speeds), problem["end"] - time)
        face_speeds = list(map(max, speeds, speeds[1:]))
        updated = []
        for q, f in zip(zip(*states), zip(*fluxes)):
            faces = [(f[i] + f[i + 1] - speed * (q[i + 1] - q[i])) / 2 for i, speed in enumerate(face_speeds)]
            updated.append([value - dt / dx * (out - into) for value, into, out in zip(q[1:], faces, faces[1:])])
        cells = [(rho, m / rho, (gamma - 1) * (energy - m * m / rho / 2)) for rho, m, energy in zip(*updated)]
        time += dt
    return cells


folder = Path(sys.argv[-1])
problem = json.loads((folder / "problem.json").read_text())

lacking = set(problem["features"]) - SUPPORTED
if problem["formatVersion"] != 1 or problem["equations"] != "euler" or lacking:
    print("not supported:", ", ".join(sorted(lacking)) or problem["equations"])
    sys.exit(77)  # The run is shown as skipped, and never as passed.

# A row for each cell. In 2-D there are the columns y and v too, and x runs fastest.
with open(folder / "initial.csv") as file:
    rows = list(csv.DictReader(file))
final = advance(problem, [(float(row["rho"]), float(row["u"]), float(row["p"])) for row in rows])

# Any format that "score" reads will do. Keep every digit, since conservation is checked to round-off.
with open(folder / "final.csv", "w", newline="") as file:
    csv.writer(file).writerows([["x", "rho", "u", "p"], *([row["x"], *cell] for row, cell in zip(rows, final))])

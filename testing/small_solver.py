"""A second-order finite-volume solver for 1-D gas dynamics: solver.py wave|tube CELLS prints cell averages at the end."""
import math
import sys

GAMMA = 1.4


def conserved(rho, u, p):
    return [rho, rho * u, p / (GAMMA - 1) + rho * u * u / 2]


def primitive(rho, m, energy):
    return [rho, m / rho, (GAMMA - 1) * (energy - m * m / rho / 2)]


def flux(rho, u, p):
    return [rho * u, rho * u * u + p, u * (conserved(rho, u, p)[2] + p)]


def sound(rho, _, p):
    return math.sqrt(GAMMA * p / rho)


def hll(left, right):
    low = min(left[1] - sound(*left), right[1] - sound(*right), 0)
    high = max(left[1] + sound(*left), right[1] + sound(*right), 0)
    sides = zip(flux(*left), flux(*right), conserved(*left), conserved(*right))
    return [(high * f - low * g + low * high * (b - a)) / (high - low) for f, g, a, b in sides]


def slope(a, b, c):
    if (b - a) * (c - b) <= 0:
        return 0
    return math.copysign(min(2 * abs(b - a), 2 * abs(c - b), abs(c - a) / 2), c - a)


def advanced(cells, ratio, periodic):
    w = [primitive(*cell) for cell in cells]
    w = w[-2:] + w + w[:2] if periodic else w[:1] * 2 + w + w[-1:] * 2
    halves = [[slope(*three) / 2 for three in zip(*w[i - 1:i + 2])] for i in range(1, len(w) - 1)]
    lefts = [[q + h for q, h in zip(*pair)] for pair in zip(w[1:], halves)]
    rights = [[q - h for q, h in zip(*pair)] for pair in zip(w[1:], halves)]
    fluxes = [hll(left, right) for left, right in zip(lefts, rights[1:])]
    return [[q - ratio * (g - f) for q, f, g in zip(*three)] for three in zip(cells, fluxes, fluxes[1:])]


def main(problem, n):
    dx, periodic = 1 / n, problem == "wave"
    xs = [(i + 0.5) * dx for i in range(n)]
    if periodic:
        damping = math.sin(math.pi * dx) / (math.pi * dx)
        cells = [conserved(1 + 0.2 * damping * math.sin(2 * math.pi * x), 1, 1) for x in xs]
    else:
        cells = [conserved(1, 0, 1) if x < 0.5 else conserved(0.125, 0, 0.1) for x in xs]
    time, end = 0, 0.2
    while time < end:
        dt = min(0.45 * dx / max(abs(w[1]) + sound(*w) for w in (primitive(*cell) for cell in cells)), end - time)
        twice = advanced(advanced(cells, dt / dx, periodic), dt / dx, periodic)
        cells = [[(a + b) / 2 for a, b in zip(*pair)] for pair in zip(cells, twice)]
        time += dt
    print(f"# time = {time!r}\nx rho momentum energy")
    for x, cell in zip(xs, cells):
        print(x, *cell)


main(sys.argv[1], int(sys.argv[2]))

"""A small nodal DG solver for u_t + a u_x = 0 on [0, 2 pi], into which tests plant faults.

It shares nothing with the program: Lagrange polynomials, dense matrices and classical stages.
"""

import math
import struct

TABLEAUS = {
    "ssprk2": ([[], [1]], [1 / 2, 1 / 2]),
    "ssprk3": ([[], [1], [1 / 4, 1 / 4]], [1 / 6, 1 / 6, 2 / 3]),
    "rk4": ([[], [1 / 2], [0, 1 / 2], [0, 0, 1]], [1 / 6, 1 / 3, 1 / 3, 1 / 6]),
}


def legendre(n, x):
    """P_n(x) and P_n'(x)."""
    before, value, slope_before, slope = 0.0, 1.0, 0.0, 0.0
    for m in range(n):
        slope_before, slope = slope, slope_before + (2 * m + 1) * value
        before, value = value, ((2 * m + 1) * x * value - m * before) / (m + 1)
    return value, slope


def roots(function, count):
    """The simple roots in (-1, 1), by bisection."""
    grid = [-math.cos(math.pi * (i + 0.5) / (16 * count + 16)) for i in range(16 * count + 16)]
    found = []
    for lo, hi in zip(grid, grid[1:]):
        if function(lo) * function(hi) < 0:
            for _ in range(70):
                middle = (lo + hi) / 2
                lo, hi = (middle, hi) if function(lo) * function(middle) > 0 else (lo, middle)
            found.append(hi)
    assert len(found) == count
    return found


def gauss(points):
    nodes = roots(lambda x: legendre(points, x)[0], points)
    return nodes, [2 / ((1 - x * x) * legendre(points, x)[1] ** 2) for x in nodes]


def lobatto(points):
    nodes = [-1.0] + roots(lambda x: legendre(points - 1, x)[1], points - 2) + [1.0]
    return nodes, [2 / (points * (points - 1) * legendre(points - 1, x)[0] ** 2) for x in nodes]


def to_float32(value):
    return struct.unpack("f", struct.pack("f", value))[0]


def dot(row, values):
    return sum(a * b for a, b in zip(row, values))


def exp_sin(x):
    return math.exp(math.sin(x))


class Solver:
    degree, cells, speed, time, steps = 2, 12, 1, 1, 40
    rk, rule, initial = "rk4", staticmethod(lobatto), staticmethod(exp_sin)
    penalty = None  # the paper's M; None is upwind
    lumped = False
    quadrature = 20  # Gauss points of the initial projection; 0 interpolates
    extra_steps = 0
    rounded = float
    outside = None  # takes the place of the periodic neighbour at the left end

    def __init__(self, **changes):
        self.__dict__.update(changes)
        self.nodes, weights = self.rule(self.degree + 1)
        self.h = 2 * math.pi / self.cells
        size, modes = len(self.nodes), range(self.degree + 1)
        self.inverse_mass = [
            [
                (i == j) / weights[i]
                if self.lumped
                else sum((n + 0.5) * legendre(n, x)[0] * legendre(n, y)[0] for n in modes)
                for j, y in enumerate(self.nodes)
            ]
            for i, x in enumerate(self.nodes)
        ]
        points = list(zip(*gauss(size + 1)))
        self.stiffness = [
            [
                sum(w * self.lagrange_slope(i, x) * self.lagrange(j, x) for x, w in points)
                for j in range(size)
            ]
            for i in range(size)
        ]
        self.left, self.right = ([self.lagrange(i, x) for i in range(size)] for x in (-1, 1))

    def lagrange(self, i, x, without=None):
        others = [y for j, y in enumerate(self.nodes) if j not in (i, without)]
        return math.prod((x - y) / (self.nodes[i] - y) for y in others)

    def lagrange_slope(self, i, x):
        others = [(j, y) for j, y in enumerate(self.nodes) if j != i]
        return sum(self.lagrange(i, x, j) / (self.nodes[i] - y) for j, y in others)

    def place(self, cell, xi):
        return (cell + (xi + 1) / 2) * self.h

    def start(self):
        if not self.quadrature:
            return [[self.initial(self.place(j, x)) for x in self.nodes] for j in range(self.cells)]
        points = list(zip(*gauss(self.quadrature)))
        u = []
        for j in range(self.cells):
            weighted = [(x, w * self.initial(self.place(j, x))) for x, w in points]
            modes = [
                (n + 0.5) * sum(g * legendre(n, x)[0] for x, g in weighted)
                for n in range(self.degree + 1)
            ]
            u.append([sum(c * legendre(n, x)[0] for n, c in enumerate(modes)) for x in self.nodes])
        return u

    def slope(self, u):
        penalty = abs(self.speed) if self.penalty is None else self.penalty
        minus = [dot(self.right, u[j - 1]) for j in range(self.cells)]
        plus = [dot(self.left, cell) for cell in u]
        if self.outside is not None:
            minus[0] = self.outside
        flux = [(self.speed * (a + b) + penalty * (a - b)) / 2 for a, b in zip(minus, plus)]
        result = []
        for j, cell in enumerate(u):
            load = [
                self.speed * dot(row, cell) + left * flux[j] - right * flux[(j + 1) % self.cells]
                for row, left, right in zip(self.stiffness, self.left, self.right)
            ]
            result.append([self.rounded(2 / self.h * dot(row, load)) for row in self.inverse_mass])
        return result

    def combine(self, u, weights, slopes):
        dt = self.time / self.steps
        return [
            [
                self.rounded(value + dt * dot(weights, [k[j][i] for k in slopes]))
                for i, value in enumerate(cell)
            ]
            for j, cell in enumerate(u)
        ]

    def run(self, u=None):
        u = u or self.start()
        rows, weights = TABLEAUS[self.rk]
        for _ in range(self.steps + self.extra_steps):
            slopes = []
            for row in rows:
                slopes.append(self.slope(self.combine(u, row, slopes)))
            u = self.combine(u, weights, slopes)
        return u

    def modes(self, u):
        """The Legendre coefficients of each cell."""
        points = list(zip(*gauss(self.degree + 1)))
        basis = [[self.lagrange(i, x) for i in range(len(self.nodes))] for x, _ in points]
        return [
            [
                (n + 0.5)
                * sum(w * legendre(n, x)[0] * dot(row, cell) for (x, w), row in zip(points, basis))
                for n in range(self.degree + 1)
            ]
            for cell in u
        ]

    def rows(self, u):
        """(cell, x, u) for each node."""
        return [
            (j, self.place(j, x), value)
            for j, cell in enumerate(u)
            for x, value in zip(self.nodes, cell)
        ]

    def csv(self, u=None):
        return "x,u\n" + "".join(f"{x!r},{value!r}\n" for _, x, value in self.rows(u or self.run()))

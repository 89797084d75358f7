"""Prints where each ziggurat's tail begins and the area of its layers, for ziggurat.go."""
from mpmath import erfc, exp, log, mp, mpf, pi, sqrt

mp.dps = 25
LAYERS = 1024


def solve(density, inverse, tail_area):
    low, high = mpf(3), mpf(12)
    for _ in range(66):
        x = tail = (low + high) / 2
        y = density(tail)
        area = tail * y + tail_area(tail)
        for _ in range(LAYERS - 1):
            y += area / x
            if y >= 1:
                break
            x = inverse(y)
        low, high = (tail, high) if y >= 1 else (low, tail)
    print(float(tail), float(area))


solve(lambda x: exp(-x), lambda y: -log(y), lambda x: exp(-x))
solve(lambda x: exp(-x * x / 2), lambda y: sqrt(-2 * log(y)), lambda x: sqrt(pi / 2) * erfc(x / sqrt(2)))

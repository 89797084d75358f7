"""Writes reference.txt with mpmath: python3 reference.py > reference.txt

A line is a name, its arguments, a colon and the values. A function of several
arguments gives its value and its derivatives in the first, the second, and both."""
from mpmath import *

mp.dps = 90


def line(name, args, values):
    print(name, *map(repr, args), ":", *(nstr(v, 17) for v in values))


def with_derivatives(name, f, *args):
    """f returns a list; central differences are exact to 30 digits at this precision."""
    h, k = (mpf(10) ** -18 * (abs(v) or 1) for v in args[:2])
    at = {(i, j): f(args[0] + i * h, args[1] + j * k, *map(mpf, args[2:])) for i in (-1, 1) for j in (-1, 1)}
    values = []
    for n in range(len(at[1, 1])):
        values += [sum(v[n] * (i / h) ** p * (j / k) ** q for (i, j), v in at.items()) / 4
                   for p, q in ((0, 0), (1, 0), (0, 1), (1, 1))]
    line(name, args, values)


def tails(small, is_lower, density):
    lower, upper = (log(small), log1p(-small))[::1 if is_lower else -1]
    return [lower, upper, density - lower, density - upper]


def gamma_tails(a, x):
    density = (a - 1) * log(x) - x - loggamma(a)
    if x < a + 12 * sqrt(a) and a > 100 or x < a:
        return tails(exp(density) * x / a * hyp1f1(1, a + 1, x, maxterms=10**7), True, density)
    if a > 100:
        fraction = mpf(0)
        for n in range(2000, 0, -1):
            fraction = n * (a - n) / (x - a + 2 * n + 1 + fraction)
        return tails(exp(density) * x / (x - a + 1 + fraction), False, density)
    return tails(gammainc(a, x, inf, regularized=True), False, density)


def log_gamma_tails(w, q):
    x = exp(q * w) / q**2
    p, u, rp, ru = gamma_tails(1 / q**2, x)
    shift = log(abs(q) * x)
    return [p, u, rp + shift, ru + shift] if q > 0 else [u, p, ru + shift, rp + shift]


def beta_tails(a, b, x):
    density = (a - 1) * log(x) + (b - 1) * log1p(-x) - log(beta(a, b))
    lower = x < (a + 1) / (a + b + 2)
    if not lower:
        a, b, x = b, a, 1 - x
    total = term = mpf(1)
    n = 0
    while term > eps * total:
        term *= (a + b + n) * x / (a + 1 + n)
        total, n = total + term, n + 1
    return tails(exp(density) * x * (1 - x) / a * total, lower, density)


def mills(z):
    return ncdf(-z) / npdf(z)


for n in range(4):
    for x in (1e-8, 0.3, 1, 2.5, 11.9, 40, 1e9, -2.3):
        line("polygamma", (n, x), [polygamma(n, x)])
for z in (-35, -8, -1, 0, 0.5, 3, 4.99, 5, 6.5, 9, 20, 34.9, 40, 131, 1e4, 1e9):
    z_ = mpf(z)
    line("normal", (z,), [log(ncdf(-z_)) if z > 0 else log1p(-ncdf(z_)), -log(mills(z_)), 1 / mills(z_) - z])
for centre, half in ((0.01, 1e-7), (0.5, 0.0199), (0.5, 0.0201), (3, 2), (0.1, 30), (1e4, 1e-3), (40, 0.79), (40, 0.81)):
    with_derivatives("gap", lambda c, d: [log(mills(c - d) - mills(c + d))], centre, half)
for a in (1e-9, 0.02, 0.7, 1, 3, 15.9, 16, 300.5, 1e6):
    for x in sorted({1e-100, 0.01, 2.9, 3.1, 0.36 * a, 0.38 * a, a, a + 2 * a**0.5, 2.7 * a, 2.75 * a, 2000, 1e12}):
        with_derivatives("gamma", gamma_tails, a, x)
for q in (-2, -0.26, -0.24, -0.003, 0.003, 0.1, 1, 8):
    for w in (-30, -3.9, -0.2, 1, 4.2, 20):
        if q * w < 40:
            with_derivatives("loggamma", log_gamma_tails, w, q)
for a, b in ((0.01, 0.5), (1, 1), (2, 3), (0.5, 400), (30, 17.5), (1e5, 2e5), (3000, 2)):
    for x in (1e-50, 1e-3, 0.333, 0.6, 0.999, 1 - 1e-12):
        with_derivatives("beta", beta_tails, a, b, x)

"""Writes families.txt with mpmath: python3 families.py > families.txt

A line is a family and its parameters, then a colon, a time, and the logs of S, F, f and the hazard.
Each family is its textbook distribution function, at a precision that makes 1 - F harmless,
and the density is the numerical derivative of that."""
from mpmath import *

mp.dps = 700


def from_sf(s):
    return s, 1 - s


def from_cdf(f):
    return 1 - f, f


def gamma_tails(a, x):
    if x < a:
        return from_cdf(gammainc(a, 0, x, regularized=True))
    return from_sf(gammainc(a, x, inf, regularized=True))


def normal_tails(z):
    return ncdf(-z), ncdf(z)


def weibull(t, shape, scale):
    return exp(-(t / scale) ** shape), -expm1(-(t / scale) ** shape)


def generalized_gamma(t, mu, sigma, q):
    w = (log(t) - mu) / sigma
    return gamma_tails(q**-2, exp(q * w) / q**2)[::int(sign(q))] if q else normal_tails(w)


def inverse_gaussian(t, mean, shape):
    a, second = sqrt(shape / t) * (t / mean - 1), exp(2 * shape / mean) * ncdf(-sqrt(shape / t) * (t / mean + 1))
    return ncdf(-a) - second, ncdf(a) + second


def raised(tails, power):
    s, f = tails
    return -expm1(power * (log1p(-s) if s < f else log(f))), f**power


def mixture(*parts):
    return [sum(weight * tails[i] for weight, tails in parts) for i in (0, 1)]


def minimum(a, b):
    return a[0] * b[0], a[1] + a[0] * b[1]


WIDE = (1e-60, 1e-9, 0.003, 0.4, 1, 2.7, 30, 2000, 1e7, 1e30)
FAMILIES = {
    "exponential": (lambda t, rate: weibull(t, 1, 1 / rate), [(0.7,)], WIDE),
    "weibull": (weibull, [(0.4, 3), (8, 2)], WIDE),
    "weibull_rate": (lambda t, k, rate: weibull(t, k, rate ** (-1 / k)), [(1.7, 0.3)], WIDE),
    "rayleigh": (lambda t, s: from_sf(exp(-t**2 / (2 * s**2))), [(1.5,)], WIDE),
    "power_rayleigh": (lambda t, g, l: from_sf(exp(-t ** (2 * g) / (2 * l**2))), [(1.2, 1.5)], WIDE),
    "inverse_weibull": (lambda t, a, l: from_cdf(exp(-l * t**-a)), [(4, 2), (0.5, 1), (15, 3)], WIDE[1:]),
    "lindley": (lambda t, h: from_sf((1 + h * t / (1 + h)) * exp(-h * t)), [(0.5,), (1e-6,), (40,)], WIDE),
    "lognormal": (lambda t, mu, s: normal_tails((log(t) - mu) / s), [(0.3, 0.1), (-1, 2.5)], WIDE),
    "loglogistic": (lambda t, k, s: from_sf(1 / (1 + (t / s) ** k)), [(0.6, 2), (7, 1.1)], WIDE),
    "gamma": (lambda t, a, rate: gamma_tails(a, rate * t), [(2.5, 1), (0.05, 3), (200.5, 190)], WIDE),
    "gompertz": (lambda t, k, rate: from_sf(exp(-rate / k * expm1(k * t))), [(0.1, 0.02), (1e-7, 1)], WIDE[:8]),
    "burr": (lambda t, k, c, s: from_sf((1 + (t / s) ** c) ** -k), [(0.5, 7, 2), (30, 0.8, 50)], WIDE),
    "lomax": (lambda t, k, s: from_sf((1 + t / s) ** -k), [(2.5, 3)], WIDE),
    "generalized_exponential": (lambda t, k, rate: raised(weibull(t, 1, 1 / rate), k), [(0.2, 1), (50, 1.4)], WIDE),
    "generalized_gamma": (generalized_gamma, [(0.2, 0.7, 1.6), (0, 0.9, -0.6), (0.1, 1.2, 0.09), (0.3, 0.5, 0)], WIDE[1:9]),
    "inverse_gaussian": (inverse_gaussian, [(1.2, 3), (1, 1e-3), (1.1, 900)], WIDE),
    "birnbaum_saunders": (lambda t, k, s: normal_tails((sqrt(t / s) - sqrt(s / t)) / k), [(0.3, 1.1), (4, 2)], WIDE),
    "smallest_extreme_value": (lambda t, m, s: weibull(exp(t), 1 / s, exp(m)), [(3, 2)], (-5000, -70, -2, 0, 3, 9, 500)),
    "normal": (lambda t, m, s: normal_tails((t - m) / s), [(3, 2)], (-1e6, -70, -2, 0, 3, 9, 14, 500, 1e8)),
    "uniform": (lambda t, a, b: from_cdf((t - a) / (b - a)), [(-1, 3)], (-1 + 1e-12, 0, 2.5, 3 - 1e-12)),
    "beta": (lambda t, a, b: from_cdf(betainc(a, b, 0, t, regularized=True)), [(2, 3), (0.4, 25.5)], (1e-60, 0.01, 0.5, 0.9, 1 - 1e-9)),
    "exponentiated(weibull)": (lambda t, k, s, p: raised(weibull(t, k, s), p), [(6, 2, 0.1), (0.7, 1, 9)], WIDE),
    "limited_failure(weibull)": (lambda t, k, s, p: from_cdf(p * weibull(t, k, s)[1]), [(1.5, 2, 0.8)], WIDE[:7]),
    "mixture(weibull,lognormal,exponential)": (
        lambda t, k, s, mu, sigma, rate, a, b: mixture(
            (a, weibull(t, k, s)), (b, normal_tails((log(t) - mu) / sigma)), (1 - a - b, weibull(t, 1, 1 / rate))),
        [(4, 3, 0, 0.2, 2, 0.3, 0.5)], WIDE),
    "mixture(weibull,weibull)": (  # with a shared shape and a relative scale
        lambda t, k, s, ratio, w: mixture((w, weibull(t, k, s)), (1 - w, weibull(t, k, s * ratio))), [(7, 0.5, 4, 0.2)], WIDE),
    "minimum(weibull,weibull)": (lambda t, j, r, k, s: minimum(weibull(t, j, r), weibull(t, k, s)), [(0.5, 9, 4, 2), (6, 1, 8, 2)], WIDE),
}

for name, (tails, members, times) in FAMILIES.items():
    for member in members:
        for time in times:
            t, p = mpf(time), [mpf(x) for x in member]
            s, f = tails(t, *p)
            side, small, h = int(f < s), min(s, f), (abs(t) or 1) * mpf(10) ** -30
            log_rate = log(abs(log(tails(t + h, *p)[side]) - log(tails(t - h, *p)[side])) / (2 * h))
            logs = [log(small), log1p(-small)][::1 - 2 * side]
            log_pdf = log_rate + log(small)
            values = logs + [log_pdf, log_pdf - logs[0]]
            print(name, *member, ":", time, *(nstr(v, 17) if abs(v) > 1e-320 else 0 for v in values))

"""Writes special.lua from mpmath: python3 special.py > special.lua"""
from mpmath import mp, mpf, log1p, expm1, gamma, loggamma, digamma, beta, log, erf, erfc, npdf, ncdf, erfinv, sqrt, gammainc, betainc, inf, nstr

mp.dps = 400
CASES = {
    "log1p(1e-20)": log1p(mpf("1e-20")), "expm1(-1e-12)": expm1(mpf("-1e-12")),
    "gamma(4.5)": gamma(4.5), "gamma(-1.5)": gamma(-1.5), "lgamma(1000)": loggamma(1000), "digamma(0.25)": digamma(0.25),
    "beta(2.5, 0.5)": beta(2.5, 0.5), "lbeta(200, 300)": log(beta(200, 300)),
    "erf(1e-10)": erf(mpf("1e-10")), "erfc(10)": erfc(10), "dnorm(1.5)": npdf(1.5), "qnorm(0.125)": sqrt(2) * erfinv(-0.75),
    "pnorm(-20)": ncdf(-20), "pnorm(3, {upper = true})": ncdf(-3), "pnorm(9, {log = true})": log(ncdf(9)),
    "pnorm(100, {upper = true, log = true})": log(ncdf(-100)),
    "pgamma(3, 2.5)": gammainc(2.5, 0, 3, regularized=True), "pgamma(60, 2.5, {upper = true})": gammainc(2.5, 60, inf, regularized=True),
    "pgamma(0.125, 300, {log = true})": log(gammainc(300, 0, 0.125, regularized=True)),
    "pgamma(2000, 2.5, {upper = true, log = true})": log(gammainc(2.5, 2000, inf, regularized=True)),
    "pbeta(0.25, 2, 5.5)": betainc(2, 5.5, 0, 0.25, regularized=True),
    "pbeta(0.75, 2, 90, {upper = true, log = true})": log(betainc(2, 90, 0.75, 1, regularized=True)),
}
print('-- Written by special.py.\nlocal check = require "check"\n\ncheck.case("special functions against mpmath", function()')
for call, value in CASES.items():
    print(f"  check.near(math.{call}, {nstr(value, 17)}, 1e-12)")
print("end)")

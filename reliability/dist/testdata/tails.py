"""Writes tails.csv: x with F(x) = Φ(u), by bisection of each textbook CDF in 260-digit arithmetic.

Run with mpmath installed: python3 tails.py > tails.csv
"""
from typing import Callable

from mpmath import betainc, exp, gammainc, inf, log, mp, mpf, ncdf, nstr, sinh

mp.dps = 260
Function = Callable[[mpf], mpf]


def student(dof: int) -> Function:
    def cdf(t: mpf) -> mpf:
        tail = betainc(mpf(dof) / 2, 0.5, 0, dof / (dof + t * t), regularized=True) / 2
        return tail if t < 0 else 1 - tail
    return cdf


def gamma(shape: mpf) -> Function:
    return lambda x: (gammainc(shape, 0, x, regularized=True) if x < shape
                      else 1 - gammainc(shape, x, inf, regularized=True))


def logistic(t: mpf) -> mpf:
    return 1 / (1 + exp(-t))


# name: (CDF, a map from the real line onto the support)
LAWS: dict[str, tuple[Function, Function]] = {
    'normal': (lambda x: ncdf((x - 5) / 2), sinh),
    'lognormal': (lambda x: ncdf((log(x) - 1) / mpf('0.4')), exp),
    'gumbel': (lambda x: exp(-exp(-max((x - 2) / mpf('0.5'), -20))), sinh),
    'gumbel_min': (lambda x: 1 - exp(-exp(min((x - 2) / mpf('0.5'), 20))), sinh),
    'weibull': (lambda x: 1 - exp(-min((x / 3) ** mpf('2.5'), 1e9)), exp),
    'frechet': (lambda x: exp(-min((x / 3) ** -6, 1e9)), exp),
    'gev heavy': (lambda x: exp(-min((1 + (x - 1) / 10) ** -5, 1e9)), lambda t: exp(t) - 9),
    'gev bounded': (lambda x: exp(-min((1 - (x - 1) / 100) ** 50, 1e9)), lambda t: 101 - exp(-t)),
    'exponential': (lambda x: 1 - exp(-min(x / 4, 1e9)), exp),
    'gamma': (lambda x: gamma(mpf('3.5'))(min(x / 2, 1e4)), exp),
    'gamma skewed': (lambda x: gamma(mpf('0.8'))(min(x, 1e4)), exp),
    'gamma narrow': (lambda x: gamma(mpf(400))(min(x, 1e4)), exp),
    'uniform': (lambda x: x / 3, lambda t: 3 * logistic(t)),
    'beta': (lambda x: betainc(2, 45, 0, x, regularized=True), logistic),
    'student': (student(5), sinh),
    'normal maximum': (lambda x: ncdf(max(min(x, 99), -99)) ** 1000000, sinh),
    'gamma maximum': (lambda x: gamma(mpf('3.5'))(min(x / 2, 1e4)) ** 1000000, exp),
    'lognormal shorter': (lambda x: ncdf((log(x) - 1) / mpf('0.4')) ** mpf('0.02'), exp),
    'normal truncated': (lambda x: 1 - ncdf(-min(x, 99)) / ncdf(-8), lambda t: 8 + exp(t)),
}

print('law,u,x')
for name, (cdf, onto) in LAWS.items():
    for u in (-30, -8, -1, 0.5, 3, 8, 30):
        lo, hi, p = mpf(-590), mpf(590), ncdf(u)
        for _ in range(72):
            middle = (lo + hi) / 2
            lo, hi = (middle, hi) if cdf(onto(middle)) < p else (lo, middle)
        print(f'{name},{u},{nstr(onto(lo), 17)}')

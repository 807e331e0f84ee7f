"""Computes the values that expected.json has for shear-corner.yaml, with SciPy's constrained minimiser.

The member fails if, under either leading load, both of its resistances fall short. That is two smooth problems.
"""
import numpy as np
from scipy.integrate import quad
from scipy.optimize import brentq, minimize
from scipy.stats import gumbel_r, norm


def lognormal(u, mean, cov):
    sigma = np.sqrt(np.log1p(cov**2))
    return mean * np.exp(sigma * u - sigma**2 / 2)


def gumbel(cov):
    scale = cov * np.sqrt(6) / np.pi
    return gumbel_r(1 - np.euler_gamma * scale, scale)


GROUND, IMPOSED = gumbel(0.60), gumbel(0.53)
SNOW_K = brentq(lambda s: quad(lambda u: norm.pdf(u) * GROUND.cdf(s / (1 + 0.15 * u)), -6.5, 9)[0] - 0.97609, 1, 9)


def resistances(b, d, fc, rho):
    k = min(2, 1 + np.sqrt(200 / d))
    return b * d / 1000 * np.array([0.18 * k * np.cbrt(100 * min(rho, 0.02) * fc), 0.0525 * k**1.5 * np.sqrt(fc)])


def shortfalls(u, z, snow_share, imposed_share):
    fc = 60 * np.exp(np.sqrt(np.log1p(0.15**2)) * (u[1] - norm.ppf(0.05)))
    d, b = 310 + 10 * u[2], 100 + 5 * u[3]
    resistance = lognormal(u[0], 1.13688, 0.23777) * resistances(b, d, fc, 150 * (1 + 0.02 * u[4]) / (b * d))
    permanent = (1 + 0.1 * u[5]) * lognormal(u[6], 1, 0.05)
    snow = GROUND.isf(norm.sf(u[8])) * (1 + 0.15 * u[9]) * lognormal(u[10], 1, 0.1) / SNOW_K
    imposed = IMPOSED.isf(norm.sf(u[11])) * lognormal(u[12], 1, 0.1) / IMPOSED.ppf(0.98)
    load = lognormal(u[7], 1, 0.1) * z * (permanent + snow_share * snow + imposed_share * imposed)
    return np.log(load / resistance)


def design_points(z):
    points = []
    for shares in ((2 / 3, 0.7), (1 / 3, 1)):
        constraint = {'type': 'ineq', 'fun': shortfalls, 'args': (z, *shares)}
        found = minimize(lambda u: u @ u / 2, np.zeros(13), jac=lambda u: u, constraints=constraint, method='SLSQP', tol=1e-13)
        points.append(found.x)
    return sorted(points, key=np.linalg.norm)


def beta(z):
    return np.linalg.norm(design_points(z)[0])


UNFACTORED = 0.84679 * max(resistances(100, 300, 60, 0.005)) / (1.35 + 1.5 * (2 / 3 + 0.7))
current = UNFACTORED / 1.5
nearest, other = design_points(current)
print('beta', np.linalg.norm(nearest), 'and next', np.linalg.norm(other))
print('alpha of theta, fc, d, b and As', -nearest[:5] / np.linalg.norm(nearest))
at_target = brentq(lambda z: beta(z) - 4.7, 4, 7)
print('z', at_target, 'and gamma_R', UNFACTORED / at_target, 'at the target')

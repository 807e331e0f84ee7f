"""The OpenTURNS side of the benchmark: reads a job as JSON, and prints its answer as JSON.

The Eurocode study is written out again here, sizing included, so that the two
programs share nothing but each situation's parameters.
"""

import json
import math
import sys
import time
from typing import Any

import openturns as ot

NAMES = ["theta_R", "R", "theta_E", "G", "P", "theta_Q", "Q"]
LIMIT_STATE = "z*theta_R*R - theta_E*((1 - aQ)*(aG*G + (1 - aG)*P) + aQ*theta_Q*Q)"
NOMINAL_STRENGTH = {"steel bending": 0.83, "aluminium bending": 0.85}
GAMMA_G, GAMMA_Q = 1.35, 1.5


def lognormal(mean: float, cov: float) -> ot.LogNormal:
    variance = math.log1p(cov * cov)
    return ot.LogNormal(math.log(mean) - variance / 2, math.sqrt(variance))


def failure(g: ot.Function, family: str, p: dict[str, float]) -> tuple[ot.ThresholdEvent, ot.Point]:
    """Sizes one situation, and returns its failure event and its mean point."""
    if family in NOMINAL_STRENGTH:
        strength, r_k = lognormal(1, 0.05), NOMINAL_STRENGTH[family]
    else:
        strength = lognormal(1, p["V_R"])
        r_k = strength.computeQuantile(0.05)[0]
    permanent = (1 - p["aQ"]) * GAMMA_G * (p["aG"] * p["g_k"] + 1 - p["aG"])
    z = (permanent + p["aQ"] * GAMMA_Q * p["q_k"]) * p["gamma_M"] / r_k
    scale = p["V_Q"] * math.sqrt(6) / math.pi
    joint = ot.ComposedDistribution([
        lognormal(p["mean_theta_R"], p["V_theta_R"]), strength, lognormal(1, 0.10),
        ot.Normal(1, p["V_G"]), ot.Normal(1, 0.10), lognormal(p["mean_theta_Q"], p["V_theta_Q"]),
        ot.Gumbel(scale, 1 - 0.5772156649015329 * scale),
    ])
    sized = ot.ParametricFunction(g, [7, 8, 9], [z, p["aQ"], p["aG"]])
    margin = ot.CompositeRandomVector(sized, ot.RandomVector(joint))
    return ot.ThresholdEvent(margin, ot.LessOrEqual(), 0.0), joint.getMean()


def form_beta(event: ot.ThresholdEvent, start: ot.Point) -> float:
    form = ot.FORM(ot.AbdoRackwitz(), event, start)
    form.run()
    return float(form.getResult().getHasoferReliabilityIndex())


def crude_pf(event: ot.ThresholdEvent, samples: int) -> float:
    block = 10_000
    simulation = ot.ProbabilitySimulationAlgorithm(event, ot.MonteCarloExperiment())
    simulation.setBlockSize(block)
    simulation.setMaximumOuterSampling(samples // block)
    simulation.setMaximumCoefficientOfVariation(0)
    simulation.run()
    return float(simulation.getResult().getProbabilityEstimate())


def main() -> None:
    job: dict[str, Any] = json.load(sys.stdin)
    situations = [(s["family"], s["parameters"]) for s in job["situations"]]
    g = ot.SymbolicFunction(NAMES + ["z", "aQ", "aG"], [LIMIT_STATE])

    start = time.perf_counter()
    betas = [form_beta(*failure(g, *situation)) for situation in situations]
    sweep_seconds = time.perf_counter() - start

    event, _ = failure(g, *situations[0])
    start = time.perf_counter()
    pf = crude_pf(event, job["samples"])
    sampling_seconds = time.perf_counter() - start
    json.dump({"version": ot.__version__, "betas": betas, "sweepSeconds": sweep_seconds,
               "pf": pf, "samplingSeconds": sampling_seconds}, sys.stdout)


if __name__ == "__main__":
    main()

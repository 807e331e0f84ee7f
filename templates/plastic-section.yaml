# A section sized through the mean of a random variable.
# calibrate design gives each situation's own partial factors; calibrate run gives the best common ones.
format: 1
title: Plastic bending of a steel section
meta:
  source: Lemaire 2009, Structural Reliability, section 10.4.3

target: 3.8

# The distribution of fy is the parameter law, which the grid varies.
# The mean of the plastic modulus W is the design variable, so W_k follows it.
variables:
  fy: {dist: law, mean: 200, cov: V_fy, fractile: 0.05}
  W: {dist: normal, mean: m_W, cov: 0.05, fractile: 0.05}
  M: {dist: gumbel, mean: 100, cov: V_M, fractile: 0.95}

# One factor for each scatter of the moment.
define:
  gamma_M: if(V_M < 0.15, gamma_M10, gamma_M20)

limit_state: fy*W - M
design:
  variable: m_W
  rules:
    bending: fy_k*W_k >= gamma_M*M_k

factors:
  gamma_M10: {value: 1.340, min: 1, max: 2}
  gamma_M20: {value: 1.588, min: 1, max: 2}

# Every combination is a situation, and the first key varies slowest.
situations:
  grid:
    V_M: [0.10, 0.20]
    V_fy: [0.05, 0.10]
    law: [lognormal, normal]

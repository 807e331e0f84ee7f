# Which resistance factor gives steel beams the target of ASCE 7 under its strength combinations?
format: 1
title: Resistance factor for steel beams under ASCE 7-22
meta:
  source: Illustrative variables of the usual size for steel in bending, dead load and office live load; replace them with your own

target: asce7/II    # risk category II
period: 50 years

variables:
  R: {dist: lognormal, nominal: 1, bias: 1.07, cov: 0.13}
  D: {dist: normal, nominal: 1, bias: 1.05, cov: 0.10, action: dead}
  L: {dist: gumbel, nominal: ratio, bias: 1.0, cov: 0.25, action: live}    # the 50-year maximum

limit_state: z*R - D - L

# The rule must hold in each of the code's rows. Here 1.4 D or 1.2 D + 1.6 L governs.
design:
  variable: z
  code: asce7-22/lrfd
  rules:
    strength: phi*z*R_k >= D_d + L_d

factors:
  phi: {value: 0.9, min: 0.5, max: 1.0}

# ratio is the nominal live load over the dead load.
situations:
  grid:
    ratio: [0.1, 0.25, 0.5, 1, 1.5, 2, 3, 5]

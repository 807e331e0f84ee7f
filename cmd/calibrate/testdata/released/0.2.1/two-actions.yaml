# A load factor and a combination factor ψ0, calibrated together.
format: 1
title: Combination factors for office load with wind
meta:
  source: Illustrative variables, of the kind in Sørensen 2004, Notes in Structural Reliability Theory and Risk Analysis, note 10

target: 3.8
period: 50 years

# With an interval, an action is renewed in time. Each such action leads in turn (Turkstra's rule),
# and the lowest β counts. Add the line "combination: exact" for the exact sum of the two.
variables:
  R: {dist: lognormal, mean: 1, cov: 0.10, fractile: 5%}
  G: {dist: normal, mean: 1, cov: 0.10, action: permanent}
  Q: {dist: gumbel, nominal: 1, bias: 0.45, cov: 0.5, period: 5 years, interval: 5 years, action: imposed_B}
  W: {dist: gumbel, nominal: 1, fractile: 98%, cov: 0.25, period: 1 year, interval: 1 week, action: wind}

# a is the share of variable load, and k the share of wind in it.
limit_state: z*R - (1 - a)*G - a*((1 - k)*Q + k*W)

design:
  variable: z
  code: en1990-2002/6.10
  rules:
    - z*R_k/gamma_M >= (1 - a)*G_d + a*((1 - k)*Q_d + k*W_d)

# calibrate design gives ψ from the design points and by the design-value formulas instead.
factors:
  gamma_M: 1.1
  gamma_Q: {min: 1.0, max: 2.5}
  psi0_wind: {min: 0.1, max: 1.0}

situations:
  grid:
    a: [0.3, 0.5, 0.7]
    k: [0, 0.2, 0.4, 0.6, 1]

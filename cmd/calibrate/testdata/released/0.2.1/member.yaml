# The smallest useful study: which load factor gives one member its target reliability?
# Run it with: calibrate run member.yaml
format: 1
title: Load factor for one member
meta:
  source: Variables from Sørensen 2004, Notes in Structural Reliability Theory and Risk Analysis, note 8, example 1

target: 3.8        # the reliability index β to aim at
period: 1 year     # the reference period of the target and of every β

# Each variable has a distribution, a mean and a coefficient of variation.
# Its characteristic value, written R_k, is the fractile if one is given, and else the mean.
variables:
  R: {dist: lognormal, mean: 1, cov: 0.15, fractile: 5%}   # strength
  G: {dist: normal, mean: 2, cov: 0.10}                    # permanent load
  Q: {dist: gumbel, mean: 3, cov: V, fractile: 98%}        # yearly maximum of the variable load

# The member fails where this is 0 or less.
limit_state: z*R - G - Q

# The code sizes the member: z is the value that just meets the rule.
design:
  variable: z
  rules:
    strength: z*R_k/gamma_M >= gamma_G*G_k + gamma_Q*Q_k

# A plain number is fixed. A factor with bounds is calibrated, and its value is the current code's.
factors:
  gamma_M: 1.1
  gamma_G: 1.05
  gamma_Q: {value: 1.5, min: 1.0, max: 2.5}

# One design situation for each value of V.
situations:
  grid:
    V: [0.2, 0.3, 0.4]

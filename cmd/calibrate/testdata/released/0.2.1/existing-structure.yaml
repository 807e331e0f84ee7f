# The material factor for assessing concrete columns that already stand: their strength is known
# from ten cores, they have carried a proof load, and they have their own target and remaining life.
# FORM is up to 0.1 too high here, so take the factor that you sign from --method integral.
format: 1
title: Material factor for existing concrete columns
meta:
  source: An example with invented figures, after EN 1990, annex D, and Sørensen 2004, note 12
  notes: Strengths are in MPa, and loads in units of their characteristic value.

target: 3.3         # lower than for a new structure, since safety costs more to add
period: 30 years    # the remaining life

parameters:
  proof: 1.25       # the imposed load that was carried, over its characteristic value

variables:
  # The data may also be a file, as in data: cores.csv, column: strength. With so few
  # values the distribution is wider than they are, and f_c_k is that of EN 1990, annex D.
  f_c: {dist: lognormal, data: [38.1, 40.4, 38.1, 31.3, 40.8, 38.6, 34.3, 39.2, 38.2, 37.9], fractile: 5%}
  theta: {dist: lognormal, mean: 1, cov: 0.14}      # the uncertainty of the resistance model
  G: {dist: normal, mean: 1, cov: 0.05}
  Q: {dist: gumbel, mean: 0.5, cov: 0.4, nominal: 1, period: 5 years}

define:
  margin: z*theta*f_c - (1 - aQ)*G    # what the permanent load leaves for the imposed one

limit_state: margin - aQ*Q

# Every probability is conditional on this having held.
given:
  - margin >= aQ*proof

# z is the least area that would pass the assessment.
design:
  variable: z
  rules:
    compression: z*f_c_k/gamma_C >= (1 - aQ)*1.15*G_k + aQ*1.3*Q_k

factors:
  gamma_C: {value: 1.5, min: 1, max: 2}

situations:
  grid:
    aQ: [0.4, 0.5, 0.6]    # the share of imposed load

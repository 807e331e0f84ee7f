# Load factors and material factors calibrated together.
format: 1
title: Steel, reinforcement, concrete and glulam members in the Danish 1999 format
meta:
  source: Sørensen 2004, Notes in Structural Reliability Theory and Risk Analysis, note 8, tables 13, 21 and 23, with the member of equation 24

target: 4.79
period: 1 year

# A load may be placed by its nominal value: with a bias (mean = bias × nominal),
# or with a fractile (the mean that puts that fractile at the nominal value).
variables:
  R: {dist: lognormal, mean: 1, cov: V_R, fractile: 5%}
  X_R: {dist: lognormal, mean: 1, cov: V_X}
  G: {dist: normal, nominal: G_n, bias: 1, cov: 0.10}
  Q: {dist: gumbel, nominal: Q_n, fractile: 98%, cov: V_Q}

# A definition names a formula. Imposed load has V_Q = 0.2, and environmental load 0.4.
define:
  gamma_Q: if(V_Q < 0.3, gamma_Qi, gamma_Qe)

limit_state: z*R*X_R - (1 - a)*G - a*Q
parameters: {G_n: 1, Q_n: 1}

# With several rules, the most demanding one governs. These are load combinations 2.1 and 2.3.
design:
  variable: z
  rules:
    "2.1": z*R_k/gamma_m >= (1 - a)*gamma_G1*G_k + a*gamma_Q*Q_k
    "2.3": z*R_k/gamma_m >= (1 - a)*gamma_G3*G_k + a*gamma_Q3*Q_k

# Scaling all load factors up and all material factors down would change nothing,
# so some must be fixed for the others to be determined.
factors:
  gamma_G1: 1.0
  gamma_Q3: 1.0
  gamma_G3: {value: 1.15, min: 1.0, max: 1.5}
  gamma_Qi: {value: 1.3, min: 1.0, max: 2.0}
  gamma_Qe: {value: 1.5, min: 1.0, max: 2.0}
  gamma_steel: {value: 1.3, min: 1.0, max: 2.0}
  gamma_rebar: {value: 1.3, min: 1.0, max: 2.0}
  gamma_concrete: {value: 1.5, min: 1.0, max: 2.0}
  gamma_glulam: {value: 1.5, min: 1.0, max: 2.0}

# a is the share of variable load. A long table can be a CSV or xlsx file instead: table: cases.csv
situations:
  table:
    - {name: case 1, a: 0}
    - {name: case 2, a: 0.2}
    - {name: case 3, a: 0.43}
    - {name: case 4, a: 0.63}
    - {name: case 5, a: 0.83}
    - {name: case 6, a: 1}
  grid: {V_Q: [0.2, 0.4]}

# Families without a weight are pooled. Each says which factor gamma_m means.
families:
  steel: {parameters: {V_R: 0.05, V_X: 0.03}, define: {gamma_m: gamma_steel}}
  reinforcement: {parameters: {V_R: 0.05, V_X: 0.05}, define: {gamma_m: gamma_rebar}}
  concrete: {parameters: {V_R: 0.15, V_X: 0.05}, define: {gamma_m: gamma_concrete}}
  glulam: {parameters: {V_R: 0.15, V_X: 0.05}, define: {gamma_m: gamma_glulam}}

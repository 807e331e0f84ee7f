# A permanent action that is favourable.
format: 1
title: Anchor of a light roof, where its weight helps
meta:
  source: Illustrative variables, of the kind in Sørensen 2004, Notes in Structural Reliability Theory and Risk Analysis, note 8

target: 3.8
period: 50 years

variables:
  R: {dist: lognormal, mean: 1, cov: 0.08, fractile: 5%}
  G: {dist: normal, nominal: weight_ratio, bias: 1, cov: 0.10, action: permanent}
  W: {dist: gumbel, nominal: 1, fractile: 98%, cov: 0.25, period: 1 year, action: wind}

limit_state: z*R + G - W

# The code takes a permanent action as unfavourable or favourable, whichever is worse.
design:
  variable: z
  code: en1990-2002/6.10ab
  rules:
    - z*R_k/gamma_M >= W_d - G_d

factors:
  gamma_M: 1.25
  gamma_G_inf: {min: 0.5, max: 1.2}
  gamma_Q: {min: 1.0, max: 2.5}

situations:
  grid: {weight_ratio: [0.1, 0.4, 0.8]}

# A steel beam that corrodes for 20 years, under a load that changes from day to day.
# Published: at 20 years, β is 3.912 at one instant, and the PHI2 bound on the whole life is 1.107.
# Counting each weak beam's failure only once gives 2.62.
format: 1
title: A corroding steel beam under a varying load
meta:
  source: Sudret 2007, chapter 6, section 7.2
  notes: In N, m and years. The design rule, its factors and the target are examples, and not from the source.

target: 2.9
period: 20 years

# t is the age in years. β is for failure at any time in the period; with aim: yearly, in its worst year.
time: {variable: t, aim: cumulative}

parameters:
  L: 5
  rate: 0.00005     # of corrosion, on every face
  h_mean: 0.04      # the height, for calibrate analyse; check and run size it by the rule

variables:
  # A correlation_time makes a Gaussian process. For a load that is renewed, give its
  # yearly maximum with period: 1 year, or its value with an interval.
  F: {dist: normal, mean: 3500, cov: 0.2, fractile: 98%, correlation_time: 1 day}
  f_y: {dist: lognormal, mean: 240e6, cov: 0.1, fractile: 5%}
  b0: {dist: lognormal, mean: 0.2, cov: 0.05}
  h0: {dist: lognormal, mean: h_mean, cov: 0.1}

define:
  loss: 2*rate*t

limit_state: (b0 - loss)*(h0 - loss)^2*f_y/4 - (F*L/4 + 78500*b0*h0*L^2/8)

# In a rule, t is the end of the period, so this one allows for the whole loss.
design:
  variable: h_mean
  range: [0.01, 0.2]
  rules:
    bending: (b0_k - loss)*(h0_k - loss)^2*f_y_k/4/gamma_M >= 1.5*F_k*L/4 + 1.35*78500*b0_k*h0_k*L^2/8

factors:
  gamma_M: {value: 1.1, min: 1, max: 2}

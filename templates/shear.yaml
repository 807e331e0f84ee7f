# A resistance formula as the code writes it, with min and max. Its nearest point of failure often lies on a corner.
# The published reliability indices imply gamma_R = 1.5255. With 6,840 situations, a run takes about a minute.
format: 1
title: EN 1992-1-1 shear without stirrups (TNO case R1-1)
meta:
  source: Slobbe, Rózsás and Yang (TNO), reliability-based calibration of shear resistance formulas, case R1-1
  notes: >-
    The design is inverse: the section is given, and z is the permanent load G_k that uses it up.
    So a smaller z is safer. Lengths are in mm, strengths in MPa and forces in kN.

target: 4.7
period: 1 year
parameters: {b0: 100}

# theta and K_* are model uncertainties. T is traffic, S0*S1 snow, W0*W1*W2*W3 wind, and I imposed load.
# The characteristic value of snow and of wind is a fractile of the whole product.
variables:
  theta: {dist: lognormal, mean: 1.13688, cov: 0.23777, nominal: 0.84679}
  fc: {dist: lognormal, nominal: fck, fractile: 5%, cov: 0.15}
  d:  {dist: normal, mean: d0 + 10, std: 10, nominal: d0}
  b:  {dist: normal, mean: b0, std: 5}
  As: {dist: normal, mean: rho*b0*d0, cov: 0.02}
  G:  {dist: normal, mean: 1, cov: 0.10}
  K_G: {dist: lognormal, mean: 1, cov: 0.05}
  K_E: {dist: lognormal, mean: 1, cov: 0.10}
  T:   {dist: gumbel, mean: 1, cov: 0.075, fractile: 1 - 2.1257193880352965e-05}
  K_T: {dist: normal, mean: 1, cov: 0.142}
  S0:  {dist: gumbel, mean: 1, cov: 0.60}
  S1:  {dist: normal, mean: 1, cov: 0.15, characteristic: {of: S0*S1, fractile: 0.97609}}
  K_S: {dist: lognormal, mean: 1, cov: 0.10}
  W0:  {dist: gumbel, mean: 1, cov: 0.27}
  W1:  {dist: lognormal, mean: 1, cov: 0.15}
  W2:  {dist: gumbel, mean: 1, cov: 0.20}
  W3:  {dist: lognormal, mean: 1, cov: 0.15, characteristic: {of: W0*W1*W2*W3, fractile: 0.99037}}
  K_W: {dist: lognormal, mean: 1, cov: 0.10}
  I:   {dist: gumbel, mean: 1, cov: 0.53, fractile: 98%}
  K_I: {dist: lognormal, mean: 1, cov: 0.10}

# V is the greater of expressions 6.2a and 6.2b, and V0 the same with nominal values.
# chi1 and chi2 are the shares Q_k/(G_k + Q_k) of two variable loads, so r1 and r2 are their Q_k/G_k.
define:
  k: min(2, 1 + sqrt(200/d))
  V: theta*b*d/1000*max(0.18*k*(100*min(As/(b*d), 0.02)*fc)^(1/3), 0.0525*k^1.5*sqrt(fc))
  k0: min(2, 1 + sqrt(200/d0))
  V0: theta_k*b0*d0/1000*max(0.18*k0*(100*rho*fck)^(1/3), 0.0525*k0^1.5*sqrt(fck))
  r1: chi1/(1 - chi1)
  r2: chi2/(1 - chi2)
  snow: K_S*S0*S1/S1_k
  wind: K_W*W0*W1*W2*W3/W3_k
  imposed: K_I*I/I_k

# Either load may lead. Each family says which loads q1 and q2 stand for.
limit_state: V - K_E*z*(K_G*G + max(r1*q1 + psi2*r2*q2, psi1*r1*q1 + r2*q2))

design:
  variable: z
  rules:
    first leads: V0/gamma_R >= z*(1.35 + 1.5*(r1 + psi2*r2))
    second leads: V0/gamma_R >= z*(1.35 + 1.5*(psi1*r1 + r2))

factors:
  gamma_R: {value: 1.5, min: 1, max: 2.5}

# The weight of a pair of shares is the product of their weights in the family traffic.
situations:
  table:
    - {chi1: 0.2, chi2: 0.2, weight: 0.00065741}
    - {chi1: 0.2, chi2: 0.3, weight: 0.00238324}
    - {chi1: 0.2, chi2: 0.4, weight: 0.002564}
    - {chi1: 0.2, chi2: 0.5, weight: 0.00197223}
    - {chi1: 0.2, chi2: 0.6, weight: 0.00065741}
    - {chi1: 0.2, chi2: 0.7, weight: 0.000197172}
    - {chi1: 0.3, chi2: 0.2, weight: 0.00238324}
    - {chi1: 0.3, chi2: 0.3, weight: 0.0086397}
    - {chi1: 0.3, chi2: 0.4, weight: 0.009295}
    - {chi1: 0.3, chi2: 0.5, weight: 0.00714971}
    - {chi1: 0.3, chi2: 0.6, weight: 0.00238324}
    - {chi1: 0.3, chi2: 0.7, weight: 0.000714786}
    - {chi1: 0.4, chi2: 0.2, weight: 0.002564}
    - {chi1: 0.4, chi2: 0.3, weight: 0.009295}
    - {chi1: 0.4, chi2: 0.4, weight: 0.01}
    - {chi1: 0.4, chi2: 0.5, weight: 0.007692}
    - {chi1: 0.4, chi2: 0.6, weight: 0.002564}
    - {chi1: 0.4, chi2: 0.7, weight: 0.000769}
    - {chi1: 0.5, chi2: 0.2, weight: 0.00197223}
    - {chi1: 0.5, chi2: 0.3, weight: 0.00714971}
    - {chi1: 0.5, chi2: 0.4, weight: 0.007692}
    - {chi1: 0.5, chi2: 0.5, weight: 0.00591669}
    - {chi1: 0.5, chi2: 0.6, weight: 0.00197223}
    - {chi1: 0.5, chi2: 0.7, weight: 0.000591515}
    - {chi1: 0.6, chi2: 0.2, weight: 0.00065741}
    - {chi1: 0.6, chi2: 0.3, weight: 0.00238324}
    - {chi1: 0.6, chi2: 0.4, weight: 0.002564}
    - {chi1: 0.6, chi2: 0.5, weight: 0.00197223}
    - {chi1: 0.6, chi2: 0.6, weight: 0.00065741}
    - {chi1: 0.6, chi2: 0.7, weight: 0.000197172}
    - {chi1: 0.7, chi2: 0.2, weight: 0.000197172}
    - {chi1: 0.7, chi2: 0.3, weight: 0.000714786}
    - {chi1: 0.7, chi2: 0.4, weight: 0.000769}
    - {chi1: 0.7, chi2: 0.5, weight: 0.000591515}
    - {chi1: 0.7, chi2: 0.6, weight: 0.000197172}
    - {chi1: 0.7, chi2: 0.7, weight: 5.91361e-05}
  grid: &sections
    d0: [150, 300, 450, 600, 750]
    fck: [20, 40, 60, 80]
    rho: [0.005, 0.01, 0.015]

# Families without a weight are pooled.
families:
  traffic:
    limit_state: V - K_E*z*(K_G*G + r1*K_T*T/T_k)
    design:
      rules: {traffic: V0/gamma_R >= z*1.35*(1 + r1)}
    situations:
      table:
        - {chi1: 0.2, weight: 0.02564}
        - {chi1: 0.3, weight: 0.09295}
        - {chi1: 0.4, weight: 0.1}
        - {chi1: 0.5, weight: 0.07692}
        - {chi1: 0.6, weight: 0.02564}
        - {chi1: 0.7, weight: 0.00769}
      grid: *sections
  snow_wind: {parameters: {q1: snow, psi1: 0.5, q2: wind, psi2: 0.6}}
  snow_imposed: {parameters: {q1: snow, psi1: 0.5, q2: imposed, psi2: 0.7}}
  wind_imposed: {parameters: {q1: wind, psi1: 0.6, q2: imposed, psi2: 0.7}}

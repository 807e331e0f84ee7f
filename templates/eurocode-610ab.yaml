# EN 1990's expressions 6.10a and 6.10b, taken from the library of codes (see calibrate codes).
# Published: xi 0.89, gamma_G 1.33 and gamma_Q 1.78. Try --code en1990-2023/8.14.
format: 1
title: EN 1990 expressions 6.10a and 6.10b over 810 design situations
meta:
  source: >-
    Model of the CEN/TC 250/SC 10 ad-hoc group on the reliability background of the Eurocodes (2021),
    as given in JCSS CodeCal 2.0 (Köhler, Hingorani, Sørensen)
  notes: >-
    Q is the 50-year maximum. For wind and snow, Q_k is the 98 % fractile of the yearly maximum of theta_Q*Q.
    aQ and aG weight variables of mean 1; they are not ratios of characteristic loads.

target: en1990-2002/RC2    # looked up for the period
period: 50 years    # the reference period of the target and of every β

# A default. A family, or a row of the table, may give its own value.
parameters: {g_k: 1}

# Any number here may be a parameter or a formula. The characteristic value X_k
# is the nominal value if one is given, else the fractile, and else the mean.
# theta_* are model uncertainties, G is self-weight and P is other permanent load.
variables:
  theta_R: {dist: lognormal, mean: mean_theta_R, cov: V_theta_R, nominal: 1}
  R: {dist: lognormal, mean: 1, cov: V_R, fractile: 5%}
  theta_E: {dist: lognormal, mean: 1, cov: 0.10}
  G: {dist: normal, mean: 1, cov: V_G, nominal: g_k, action: permanent}
  P: {dist: normal, mean: 1, cov: 0.10, action: permanent}
  theta_Q: {dist: lognormal, mean: mean_theta_Q, cov: V_theta_Q, nominal: 1}
  Q:
    dist: gumbel
    mean: 1
    cov: V_Q
    period: 50 years
    action: load
    # Q_k follows when a c.o.v. is changed. For imposed load, basis is a plain number.
    characteristic: {of: basis, fractile: 98%, period: 1 year}

# Failure is g <= 0. aQ is the share of variable load, and aG the share of self-weight in the rest.
limit_state: z*theta_R*R - theta_E*((1 - aQ)*(aG*G + (1 - aG)*P) + aQ*theta_Q*Q)

# X_d is the design value of an action. The rule must hold in every combination of the code.
design:
  variable: z
  code: en1990-2002/6.10ab
  rules:
    strength: z*R_k/gamma_M >= (1 - aQ)*(aG*G_d + (1 - aG)*P_d) + aQ*Q_d

# The code brings its factors with their values. Bounds free them.
# gamma_M is a parameter of each family here, so it stays as it is.
factors:
  gamma_G: {min: 1.0, max: 2.0}
  gamma_Q: {min: 1.0, max: 3.0}
  xi: {min: 0.75, max: 1.0}

# Every row of the table is crossed with every point of the grid: 3 × 3 × 10 situations in each family.
situations:
  table:
    - {name: wind, load: wind, weight: 0.4, mean_theta_Q: 0.97, V_theta_Q: 0.26, V_Q: 0.14, basis: theta_Q*Q}
    - {name: snow, load: snow, weight: 0.1, mean_theta_Q: 0.81, V_theta_Q: 0.26, V_Q: 0.20, basis: theta_Q*Q}
    - {name: imposed, load: imposed_B, weight: 0.5, mean_theta_Q: 1.00, V_theta_Q: 0.10, V_Q: 0.26, basis: 1.35}
  grid:
    aG: [0.6, 0.8, 1.0]
    aQ: {from: aQ_min, to: aQ_max, count: 10}

# Each family is laid over everything above. The weights are scaled to sum to 1.
families:
  steel bending:
    weight: 0.17
    parameters: {mean_theta_R: 1.15, V_theta_R: 0.05, gamma_M: 1.00, V_G: 0.025, aQ_min: 0.3, aQ_max: 0.8}
    variables:    # replaces the R above in this family only
      R: {dist: lognormal, mean: 1, cov: 0.05, nominal: 0.83}
  concrete compression:
    weight: 0.12
    parameters: {mean_theta_R: 0.97, V_theta_R: 0.14, V_R: 0.10, gamma_M: 1.50, V_G: 0.05, g_k: 0.98, aQ_min: 0.1, aQ_max: 0.7}
  concrete bending:
    weight: 0.40
    parameters: {mean_theta_R: 1.03, V_theta_R: 0.07, V_R: 0.045, gamma_M: 1.15, V_G: 0.05, g_k: 0.98, aQ_min: 0.1, aQ_max: 0.7}
  glulam bending:
    weight: 0.035
    parameters: {mean_theta_R: 1.00, V_theta_R: 0.10, V_R: 0.15, gamma_M: 1.25, V_G: 0.10, g_k: 0.95, aQ_min: 0.2, aQ_max: 0.8}
  timber bending:
    weight: 0.017
    parameters: {mean_theta_R: 1.00, V_theta_R: 0.10, V_R: 0.20, gamma_M: 1.30, V_G: 0.10, g_k: 0.95, aQ_min: 0.2, aQ_max: 0.8}
  masonry:
    weight: 0.12
    parameters: {mean_theta_R: 1.16, V_theta_R: 0.18, V_R: 0.16, gamma_M: 1.50, V_G: 0.07, aQ_min: 0.1, aQ_max: 0.7}
  aluminium bending:
    weight: 0.017
    parameters: {mean_theta_R: 1.27, V_theta_R: 0.15, gamma_M: 1.10, V_G: 0.04, aQ_min: 0.3, aQ_max: 0.8}
    variables:
      R: {dist: lognormal, mean: 1, cov: 0.05, nominal: 0.85}
  pile foundation:
    weight: 0.06
    parameters: {mean_theta_R: 1.00, V_theta_R: 0.20, V_R: 0.12, gamma_M: 1.50, V_G: 0.05, aQ_min: 0.1, aQ_max: 0.5}
  shallow foundation:
    weight: 0.06
    parameters: {mean_theta_R: 1.00, V_theta_R: 0.15, V_R: 0.15, gamma_M: 1.40, V_G: 0.05, aQ_min: 0.1, aQ_max: 0.5}

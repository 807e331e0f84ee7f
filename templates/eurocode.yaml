# EN 1990's load factors, calibrated over nine kinds of member and three loads.
# Published: the current factors give a mean β of 3.741; the optimum is gamma_G 1.215 and gamma_Q 1.750.
format: 1
title: EN 1990 load factors over 810 design situations
meta:
  source: >-
    Model of the CEN/TC 250/SC 10 ad-hoc group on the reliability background of the Eurocodes (2021),
    as given in JCSS CodeCal 2.0 (Köhler, Hingorani, Sørensen)
  notes: >-
    Q is the 50-year maximum. For wind and snow, q_k is the 98 % fractile of the yearly maximum of theta_Q*Q.
    aQ and aG weight variables of mean 1; they are not ratios of characteristic loads.

target: 3.8         # the reliability index β to aim at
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
  G: {dist: normal, mean: 1, cov: V_G, nominal: g_k}
  P: {dist: normal, mean: 1, cov: 0.10}
  theta_Q: {dist: lognormal, mean: mean_theta_Q, cov: V_theta_Q, nominal: 1}
  Q: {dist: gumbel, mean: 1, cov: V_Q, nominal: q_k}

# Failure is g <= 0. aQ is the share of variable load, and aG the share of self-weight in the rest.
limit_state: z*theta_R*R - theta_E*((1 - aQ)*(aG*G + (1 - aG)*P) + aQ*theta_Q*Q)

# Each situation gets the z that just meets the rule.
design:
  variable: z
  rules:
    "8.12": z*R_k/gamma_M >= (1 - aQ)*gamma_G*(aG*G_k + (1 - aG)*P_k) + aQ*gamma_Q*Q_k

# Factors with bounds are calibrated; value is that of the current code.
# gamma_M is a parameter of each family here, so it stays as it is.
factors:
  gamma_G: {value: 1.35, min: 1.0, max: 2.0}
  gamma_Q: {value: 1.5, min: 1.0, max: 3.0}

# Every row of the table is crossed with every point of the grid: 3 × 3 × 10 situations in each family.
situations:
  table:
    - {name: wind, weight: 0.4, mean_theta_Q: 0.97, V_theta_Q: 0.26, V_Q: 0.14, q_k: 1.083408119}
    - {name: snow, weight: 0.1, mean_theta_Q: 0.81, V_theta_Q: 0.26, V_Q: 0.20, q_k: 0.820777492}
    - {name: imposed, weight: 0.5, mean_theta_Q: 1.00, V_theta_Q: 0.10, V_Q: 0.26, q_k: 1.35}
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

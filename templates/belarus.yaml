# A national calibration, with a factor of its own for snow, imposed load and wind.
# Published, each times gamma_R: gamma_S 2.8355, gamma_I 1.9528, gamma_W 2.5317 and gamma_G 1.3803.
format: 1
title: Steel members in Belarus, one factor for each variable action
meta:
  source: Nadolski, Rózsás and Sýkora 2019, Periodica Polytechnica Civil Engineering 63(1), and its stored results

target: 3.8
period: 50 years

# K_R and K_E are model uncertainties, and C is the part of the variable load that does not change in time.
# chi is the share of variable load. Q is given as its maximum over the time T, and is raised to the 50 years.
variables:
  R:   {dist: lognormal, mean: 1, cov: 0.065, fractile: 2%}
  K_R: {dist: lognormal, mean: 1, cov: 0.075}
  K_E: {dist: lognormal, mean: 1, cov: 0.10}
  G:   {dist: normal, nominal: 1 - chi, bias: 1, cov: 0.085}
  C:   {dist: normal, nominal: 1, bias: b_C, cov: V_C}
  Q:   {dist: gumbel, nominal: chi, fractile: P, cov: V_Q, period: T}

limit_state: z*K_R*R - K_E*(G + C*Q)

design:
  variable: z
  rules:
    "6.10": z*R_k/gamma_R >= gamma_G*G_k + gamma_Q*C_k*Q_k

# Only the products of gamma_R and the load factors change β, so it is fixed.
factors:
  gamma_S: {value: 1.5, min: 0.8, max: 3.5}
  gamma_I: {value: 1.5, min: 0.8, max: 3.5}
  gamma_W: {value: 1.5, min: 0.8, max: 3.5}
  gamma_G: {value: 1.35, min: 0.8, max: 3.5}
  gamma_R: 1.0

# Each family says which factor gamma_Q means. Snow and wind share one table.
families:
  snow:
    parameters: {gamma_Q: gamma_S, b_C: 1, V_C: 0.15, P: 0.98, V_Q: 0.55, T: 1 year}
    situations: &climatic
      table:
        - {chi: 0.1, weight: 5}
        - {chi: 0.2, weight: 10}
        - {chi: 0.3, weight: 10}
        - {chi: 0.4, weight: 10}
        - {chi: 0.5, weight: 10}
        - {chi: 0.6, weight: 15}
        - {chi: 0.7, weight: 20}
        - {chi: 0.8, weight: 15}
        - {chi: 0.9, weight: 5}
  imposed:    # its c.o.v. is meant to be above 1, although calibrate warns of that
    parameters: {gamma_Q: gamma_I, b_C: 1, V_C: 0.10, P: 0.995, V_Q: 1.10, T: 5 years}
    situations:
      table:
        - {chi: 0.1, weight: 5}
        - {chi: 0.2, weight: 5}
        - {chi: 0.3, weight: 15}
        - {chi: 0.4, weight: 15}
        - {chi: 0.5, weight: 20}
        - {chi: 0.6, weight: 15}
        - {chi: 0.7, weight: 15}
        - {chi: 0.8, weight: 5}
        - {chi: 0.9, weight: 5}
  wind:
    parameters: {gamma_Q: gamma_W, b_C: 0.8, V_C: 0.30, P: 0.98, V_Q: 0.40, T: 1 year}
    situations: *climatic

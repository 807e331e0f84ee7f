# Every key that no other study of the tests has, and text that a spreadsheet might act on.
title: "=1+1, 'quoted' and: more"
meta: {authors: [one, another], reference: "1,5", code: 007}
target: 3.5
period: 50 years
parameters: {Weight: 2, long: 0.12345678901234567, tiny: 1e-9}
define: {load: "max(G, 0.1) + Q"}
variables:
  R: {dist: lognormal, mean: 1, cov: 12.5%, fractile: 5%, truncate: [0.2, inf]}
  G: {dist: normal, mean: 1, cov: 0.10}
  Q: {dist: gumbel, mean: 1, cov: 0.3, companion: {dist: gamma, mean: 0.3, cov: 0.5}}  # at the end of a line
correlation: [[R, G, 0.1]]
limit_state: z*R - k*load*Weight*(1 + long*tiny)
design:
  rules: [z*R_k >= 2*k*f*(G_k + Q_k), {"6.10": z >= 0.1}]
  variable: z
factors: {f: {value: 1.5, min: 1, max: 3, of: Q}, g: 1}
situations: {grid: {k: [1.0, 1.10, 5%, 4, 5, 6, 7]}, weight: 1/k}
calibration: {objective: lind, beta_min: 0.5, step: 0.05, pull: 1, seed: 7, constraints: f >= g, ranges: {R.cov: [0.1, 0.2]}}
families:
  "=SUM(1)":
    correlation: []
    situations: {}
    parameters: {k: 1, target: 3, name: x}
  2021:
    target: 4
    design: {sections: [1, 10, 100, 1000]}
    situations: {table: [{name: 010, k: 2, note: 1}, {k: 3, weight: 2}]}
  several:
    limit_state: b*h*R - k*load
    design: {variables: {b: [1, 9], h: [1, 9]}, cost: b + 2*h, rules: {area: b*h >= 4*f*k}}
  rolled:
    limit_states: {one: z*R - k*load, other: 2*z*R - k*load - 1}
    system: series(one, other)
    design: {cost: mass, sections: [{name: a, z: 20, mass: 3}, {name: b, z: 200, mass: 9}]}
  windy:
    variables:
      G: {action: permanent}
      Q: {action: imposed_B}
      P: {dist: normal, mean: 1, cov: 0.1, action: imposed_B}
      Wx: {dist: gumbel, mean: 1, cov: 0.3, action: wind}
      Wy: {dist: gumbel, mean: 0.5, cov: 0.3, action: wind}
    limit_state: z*R - G - Q - P - max(Wx, Wy)
    design:
      code: en1990-2002/6.10
      exclusive:
        - [Wx, Wy]  # one direction at a time
      separate: [[Q, P]]
      rules: [z*R_k >= f*(G_d + Q_d + P_d + Wx_d + Wy_d)]
  calm:
    design: {exclusive: [], separate: []}
# The last word.

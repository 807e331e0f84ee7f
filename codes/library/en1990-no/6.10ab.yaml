title: "Norwegian annex to EN 1990:2002, buildings"
status: one source
notes: National material factors are not included.
actions:
  permanent: [permanent]
  variable: [imposed_A, imposed_B, imposed_C, imposed_D, imposed_E, imposed_F, imposed_G, imposed_H, snow, snow_high, wind, temperature]
exclusive: [[imposed_H, snow], [imposed_H, snow_high], [imposed_H, wind]]
factors:
  gamma_G_a: 1.35
  gamma_G_b: 1.2
  gamma_G_inf: 1.0
  gamma_Q: 1.5
  psi0_imposed_A: 0.7
  psi0_imposed_B: 0.7
  psi0_imposed_C: 0.7
  psi0_imposed_D: 0.7
  psi0_imposed_E: 1
  psi0_imposed_F: 0.7
  psi0_imposed_G: 0.7
  psi0_imposed_H: 0
  psi0_snow: 0.7
  psi0_snow_high: 0.7
  psi0_wind: 0.6
  psi0_temperature: 0.6
combinations:
  "6.10a":
    always: {permanent: [gamma_G_a, gamma_G_inf]}
    accompanying: {variable: gamma_Q*psi0}
  "6.10b":
    always: {permanent: [gamma_G_b, gamma_G_inf]}
    leading: {variable: gamma_Q}
    accompanying: {variable: gamma_Q*psi0}

title: "UK annex to EN 1990:2002, buildings, expression 6.10"
status: one source
notes: National material factors are not included.
actions:
  permanent: [permanent]
  variable: [imposed_A, imposed_B, imposed_C, imposed_D, imposed_E, imposed_F, imposed_G, imposed_H, snow, snow_high, wind, temperature]
exclusive: [[imposed_H, snow], [imposed_H, snow_high], [imposed_H, wind]]
factors:
  gamma_G: 1.35
  gamma_G_inf: 1.0
  gamma_Q: 1.5
  xi: {value: 0.925, status: two sources}
  psi0_imposed_A: 0.7
  psi0_imposed_B: 0.7
  psi0_imposed_C: 0.7
  psi0_imposed_D: 0.7
  psi0_imposed_E: 1
  psi0_imposed_F: 0.7
  psi0_imposed_G: 0.7
  psi0_imposed_H: 0.7
  psi0_snow: 0.5
  psi0_snow_high: 0.7
  psi0_wind: 0.5
  psi0_temperature: 0.6
combinations:
  "6.10":
    always: {permanent: [gamma_G, gamma_G_inf]}
    leading: {variable: gamma_Q}
    accompanying: {variable: gamma_Q*psi0}

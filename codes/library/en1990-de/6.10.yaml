title: "German annex to EN 1990:2002, buildings"
status: one source
notes: Of the national material factors, only gamma_M1 is included.
actions:
  permanent: [permanent]
  variable: [imposed_A, imposed_B, imposed_C, imposed_D, imposed_E, imposed_F, imposed_G, imposed_H, snow, snow_high, wind, temperature]
exclusive: [[imposed_H, snow], [imposed_H, snow_high], [imposed_H, wind]]
factors:
  gamma_G: {value: 1.35, status: two sources}
  gamma_G_inf: 1.0
  gamma_Q: {value: 1.5, status: two sources}
  psi0_imposed_A: 0.7
  psi0_imposed_B: 0.7
  psi0_imposed_C: 0.7
  psi0_imposed_D: 0.7
  psi0_imposed_E: 1
  psi0_imposed_F: 0.7
  psi0_imposed_G: 0.7
  psi0_imposed_H: 0
  psi0_snow: 0.5
  psi0_snow_high: 0.7
  psi0_wind: 0.6
  psi0_temperature: 0.6
  gamma_M1: {value: 1.1, status: two sources}
combinations:
  "6.10":
    always: {permanent: [gamma_G, gamma_G_inf]}
    leading: {variable: gamma_Q}
    accompanying: {variable: gamma_Q*psi0}

title: "Dutch annex to EN 1990:2002, buildings, CC2"
status: one source
notes: Escape routes and stairs are imposed_C_escape, and the rest of category C is imposed_C. Category F is for vehicles up to 25 kN. A third source has 0.6 for psi0 of categories D and F. National material factors are not included.
actions:
  permanent: [permanent]
  variable: [imposed_A, imposed_B, imposed_C, imposed_C_escape, imposed_D, imposed_E, imposed_F, imposed_G, imposed_H, industrial_short, industrial_long, snow, wind, rain, temperature]
exclusive: [[imposed_H, snow], [imposed_H, wind]]
factors:
  gamma_G_a: 1.35
  gamma_G_b: 1.2
  gamma_G_inf: {value: 0.9, status: two sources}
  gamma_Q: 1.5
  psi0_imposed_A: {value: 0.4, status: two sources}
  psi0_imposed_B: {value: 0.5, status: two sources}
  psi0_imposed_C: {value: 0.4, status: two sources}
  psi0_imposed_C_escape: {value: 0.6, status: two sources}
  psi0_imposed_D: {value: 0.4, status: two sources}
  psi0_imposed_E: {value: 1, status: two sources}
  psi0_imposed_F: {value: 0.7, status: two sources}
  psi0_imposed_G: {value: 0.7, status: two sources}
  psi0_imposed_H: {value: 0, status: two sources}
  psi0_industrial_short: {value: 0.5, status: two sources}
  psi0_industrial_long: {value: 1, status: two sources}
  psi0_snow: {value: 0, status: two sources}
  psi0_wind: {value: 0, status: two sources}
  psi0_rain: 0
  psi0_temperature: 0
  psi1_imposed_A: 0.5
  psi1_imposed_B: 0.5
  psi1_imposed_C: 0.7
  psi1_imposed_C_escape: 0.7
  psi1_imposed_D: 0.7
  psi1_imposed_E: 0.9
  psi1_imposed_F: 0.7
  psi1_imposed_G: 0.5
  psi1_imposed_H: 0
  psi1_industrial_short: 0.5
  psi1_industrial_long: 0.9
  psi1_snow: 0.2
  psi1_wind: 0.2
  psi1_rain: 0
  psi1_temperature: 0.5
  psi2_imposed_A: 0.3
  psi2_imposed_B: 0.3
  psi2_imposed_C: 0.6
  psi2_imposed_C_escape: 0.6
  psi2_imposed_D: 0.6
  psi2_imposed_E: 0.8
  psi2_imposed_F: 0.6
  psi2_imposed_G: 0.3
  psi2_imposed_H: 0
  psi2_industrial_short: 0.3
  psi2_industrial_long: 0.8
  psi2_snow: 0
  psi2_wind: 0
  psi2_rain: 0
  psi2_temperature: 0
combinations:
  "6.10a":
    always: {permanent: [gamma_G_a, gamma_G_inf]}
    accompanying: {variable: gamma_Q*psi0}
  "6.10b":
    always: {permanent: [gamma_G_b, gamma_G_inf]}
    leading: {variable: gamma_Q}
    accompanying: {variable: gamma_Q*psi0}

title: "Danish annex to EN 1990:2002, buildings"
status: one source
notes: K_FI is 0.9, 1.0 and 1.1 for RC1, RC2 and RC3. A favourable permanent action takes gamma_G_inf_a in 6.10a and gamma_G_inf_b in 6.10b, without K_FI. A value for gamma_G_inf takes the place of both. National material factors are not included.
actions:
  permanent: [permanent]
  variable: [imposed_A, imposed_B, imposed_C, imposed_D, imposed_E, imposed_F, imposed_G, imposed_H, snow, wind, temperature]
exclusive: [[imposed_H, snow], [imposed_H, wind]]
factors:
  gamma_G_a: {value: 1.2, status: two sources}
  gamma_G_b: {value: 1.0, status: two sources}
  gamma_G_inf_a: {value: 1.0, status: two sources, replaced_by: gamma_G_inf}
  gamma_G_inf_b: {value: 0.9, status: two sources, replaced_by: gamma_G_inf}
  gamma_G_inf: none
  gamma_Q: 1.5
  K_FI: 1.0
  psi0_imposed_A: 0.5
  psi0_imposed_B: 0.6
  psi0_imposed_C: 0.6
  psi0_imposed_D: 0.6
  psi0_imposed_E: 0.8
  psi0_imposed_F: 0.6
  psi0_imposed_G: 0.6
  psi0_imposed_H: 0
  psi0_snow: 0.3
  psi0_snow_under_imposed_E: 0.6
  psi0_snow_under_temperature: 0.6
  psi0_snow_under_wind: 0
  psi0_wind: 0.3
  psi0_wind_under_imposed_E: 0.6
  psi0_temperature: 0.6
combinations:
  "6.10a":
    always: {permanent: [K_FI*gamma_G_a, gamma_G_inf_a]}
  "6.10b":
    always: {permanent: [K_FI*gamma_G_b, gamma_G_inf_b]}
    leading: {variable: K_FI*gamma_Q}
    accompanying: {variable: K_FI*gamma_Q*psi0}

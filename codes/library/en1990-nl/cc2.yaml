title: "Dutch annex to EN 1990:2002, buildings, CC2"
status: one source
notes: The other values of psi0 are not confirmed, so a study has to give them. National material factors are not included.
actions:
  permanent: [permanent]
  variable: [imposed_A, imposed_B, imposed_C, imposed_D, imposed_E, imposed_F, imposed_G, imposed_H, snow, wind, temperature]
factors:
  gamma_G_a: 1.35
  gamma_G_b: 1.2
  gamma_G_inf: {value: 0.9, status: two sources}
  gamma_Q: 1.5
  psi0_imposed_A: {value: 0.4, status: two sources}
  psi0_imposed_B: 0.5
  psi0_snow: {value: 0, status: two sources}
  psi0_wind: 0
combinations:
  "6.10a":
    always: {permanent: [gamma_G_a, gamma_G_inf]}
    accompanying: {variable: gamma_Q*psi0}
  "6.10b":
    always: {permanent: [gamma_G_b, gamma_G_inf]}
    leading: {variable: gamma_Q}
    accompanying: {variable: gamma_Q*psi0}

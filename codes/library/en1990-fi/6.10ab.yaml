title: "Finnish annex to EN 1990:2002, buildings"
status: one source
notes: K_FI is 0.9, 1.0 and 1.1 for RC1, RC2 and RC3. The factor for a favourable permanent action is not confirmed, so a study that needs it has to give it. National material factors are not included.
actions:
  permanent: [permanent]
  variable: [imposed_A, imposed_B, imposed_C, imposed_D, imposed_E, imposed_F, imposed_G, imposed_H, snow, snow_high, wind, temperature]
factors:
  gamma_G_a: 1.35
  gamma_G_b: 1.15
  gamma_G_inf: none
  gamma_Q: 1.5
  K_FI: 1.0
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
    always: {permanent: [K_FI*gamma_G_a, gamma_G_inf]}
  "6.10b":
    always: {permanent: [K_FI*gamma_G_b, gamma_G_inf]}
    leading: {variable: K_FI*gamma_Q}
    accompanying: {variable: K_FI*gamma_Q*psi0}

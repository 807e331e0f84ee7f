title: "Finnish annex to EN 1990:2002, buildings"
status: one source
notes: K_FI is 0.9, 1.0 and 1.1 for RC1, RC2 and RC3. The factor for a favourable permanent action is not confirmed, so a study that needs it has to give it. The values of psi are those of 2007, and snow_high is snow of 2.75 kN/m² or more. On terraces and balconies, snow has psi0 = 0 with categories A, B, F and G, which a study has to set. National material factors are not included.
actions:
  permanent: [permanent]
  variable: [imposed_A, imposed_B, imposed_C, imposed_D, imposed_E, imposed_F, imposed_G, imposed_H, snow, snow_high, ice, wind, temperature]
exclusive: [[imposed_H, snow], [imposed_H, snow_high], [imposed_H, wind]]
factors:
  gamma_G_a: 1.35
  gamma_G_b: 1.15
  gamma_G_inf: none
  gamma_Q: 1.5
  K_FI: 1.0
  psi0_imposed_A: {value: 0.7, status: a copy of the annex}
  psi0_imposed_B: {value: 0.7, status: a copy of the annex}
  psi0_imposed_C: {value: 0.7, status: a copy of the annex}
  psi0_imposed_D: {value: 0.7, status: a copy of the annex}
  psi0_imposed_E: {value: 1, status: a copy of the annex}
  psi0_imposed_F: {value: 0.7, status: a copy of the annex}
  psi0_imposed_G: {value: 0.7, status: a copy of the annex}
  psi0_imposed_H: {value: 0, status: a copy of the annex}
  psi0_snow: {value: 0.7, status: a copy of the annex}
  psi0_snow_high: {value: 0.7, status: a copy of the annex}
  psi0_ice: {value: 0.7, status: a copy of the annex}
  psi0_wind: {value: 0.6, status: a copy of the annex}
  psi0_temperature: {value: 0.6, status: a copy of the annex}
  psi1_imposed_A: {value: 0.5, status: a copy of the annex}
  psi1_imposed_B: {value: 0.5, status: a copy of the annex}
  psi1_imposed_C: {value: 0.7, status: a copy of the annex}
  psi1_imposed_D: {value: 0.7, status: a copy of the annex}
  psi1_imposed_E: {value: 0.9, status: a copy of the annex}
  psi1_imposed_F: {value: 0.7, status: a copy of the annex}
  psi1_imposed_G: {value: 0.5, status: a copy of the annex}
  psi1_imposed_H: {value: 0, status: a copy of the annex}
  psi1_snow: {value: 0.4, status: a copy of the annex}
  psi1_snow_high: {value: 0.5, status: a copy of the annex}
  psi1_ice: {value: 0.3, status: a copy of the annex}
  psi1_wind: {value: 0.2, status: a copy of the annex}
  psi1_temperature: {value: 0.5, status: a copy of the annex}
  psi2_imposed_A: {value: 0.3, status: a copy of the annex}
  psi2_imposed_B: {value: 0.3, status: a copy of the annex}
  psi2_imposed_C: {value: 0.3, status: a copy of the annex}
  psi2_imposed_D: {value: 0.6, status: a copy of the annex}
  psi2_imposed_E: {value: 0.8, status: a copy of the annex}
  psi2_imposed_F: {value: 0.6, status: a copy of the annex}
  psi2_imposed_G: {value: 0.3, status: a copy of the annex}
  psi2_imposed_H: {value: 0, status: a copy of the annex}
  psi2_snow: {value: 0.2, status: a copy of the annex}
  psi2_snow_high: {value: 0.2, status: a copy of the annex}
  psi2_ice: {value: 0, status: a copy of the annex}
  psi2_wind: {value: 0, status: a copy of the annex}
  psi2_temperature: {value: 0, status: a copy of the annex}
combinations:
  "6.10a":
    always: {permanent: [K_FI*gamma_G_a, gamma_G_inf]}
  "6.10b":
    always: {permanent: [K_FI*gamma_G_b, gamma_G_inf]}
    leading: {variable: K_FI*gamma_Q}
    accompanying: {variable: K_FI*gamma_Q*psi0}

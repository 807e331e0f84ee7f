title: "EN 1990:2023, verification case 1, formula 8.12"
status: one source
notes: k_F is 0.9, 1.0 and 1.1 for CC1, CC2 and CC3. The other values of psi0 are not confirmed, so a study has to give them.
actions:
  permanent: [permanent]
  variable: [imposed_A, imposed_B, imposed_C, imposed_D, imposed_E, imposed_F, imposed_G, imposed_H, snow, snow_high, wind, temperature]
exclusive: [[imposed_H, snow], [imposed_H, snow_high], [imposed_H, wind]]
factors:
  gamma_G: 1.35
  gamma_G_inf: 1.0
  gamma_Q: 1.5
  xi: 0.85
  k_F: 1.0
  psi0_imposed_A: 0.7
  psi0_imposed_B: 0.7
  psi0_imposed_C: 0.7
  psi0_imposed_D: 0.7
  psi0_snow: 0.5
  psi0_wind: 0.6
  # EN 1992-1-1:2023, 4.3.3.
  gamma_en1992_C: {value: 1.5, status: a copy of the standard}
  gamma_en1992_S: {value: 1.15, status: a copy of the standard}
  gamma_en1992_V: {value: 1.4, status: a copy of the standard}
  gamma_en1992_C_accidental: {value: 1.15, status: a copy of the standard}
  gamma_en1992_S_accidental: {value: 1.0, status: a copy of the standard}
  gamma_en1992_V_accidental: {value: 1.15, status: a copy of the standard}
combinations:
  "8.12":
    always: {permanent: [k_F*gamma_G, gamma_G_inf]}
    leading: {variable: k_F*gamma_Q}
    accompanying: {variable: k_F*gamma_Q*psi0}

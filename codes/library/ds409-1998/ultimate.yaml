title: "DS 409:1998, load combinations 2.1 to 2.3"
status: one source
notes: From Sørensen 2004, note 8, tables 23 to 25, for the normal safety class. The source gives no values of psi, so a study with several variable actions has to. gamma_2_N is the material factor for a c.o.v. of N %.
actions:
  permanent: [permanent]
  imposed: [imposed_A, imposed_B, imposed_C, imposed_D, imposed_E, imposed_F, imposed_G, imposed_H]
  environmental: [snow, snow_high, wind, temperature]
factors:
  gamma_G1: 1.0
  gamma_G2: 0.8
  gamma_G3: 1.15
  gamma_G3_inf: 0.9
  gamma_Qi: 1.3
  gamma_Qe: 1.5
  gamma_Q3: 1.0
  psi_wind: none
  gamma_2_5: 1.3
  gamma_2_10: 1.38
  gamma_2_15: 1.5
  gamma_2_20: 1.64
  gamma_2_25: 1.83
  gamma_2_30: 2.06
combinations:
  "2.1":
    always: {permanent: gamma_G1}
    leading: {imposed: gamma_Qi, environmental: gamma_Qe}
    accompanying: {imposed: psi, environmental: psi}
  "2.2":
    always: {permanent: gamma_G2}
    leading: {imposed: gamma_Qi, environmental: gamma_Qe}
    accompanying: {imposed: psi, environmental: psi}
  "2.3":
    always: {permanent: [gamma_G3, gamma_G3_inf]}
    leading: {imposed: gamma_Q3, environmental: gamma_Q3}
    accompanying: {imposed: psi, environmental: psi}

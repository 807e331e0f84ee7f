title: "EN 1990:2002, set B, expression 6.10"
status: two sources
notes: K_FI is 0.9, 1.0 and 1.1 for RC1, RC2 and RC3.
actions:
  permanent: [permanent]
  variable: [imposed_A, imposed_B, imposed_C, imposed_D, imposed_E, imposed_F, imposed_G, imposed_H, snow, snow_high, wind, temperature]
exclusive: [[imposed_H, snow], [imposed_H, snow_high], [imposed_H, wind]]
factors:
  gamma_G: 1.35
  gamma_G_inf: 1.0
  gamma_Q: 1.5
  xi: 0.85
  K_FI: 1.0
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
  psi1_imposed_A: 0.5
  psi1_imposed_B: 0.5
  psi1_imposed_C: 0.7
  psi1_imposed_D: 0.7
  psi1_imposed_E: 0.9
  psi1_imposed_F: 0.7
  psi1_imposed_G: 0.5
  psi1_imposed_H: 0
  psi1_snow: 0.2
  psi1_snow_high: 0.5
  psi1_wind: 0.2
  psi1_temperature: 0.5
  psi2_imposed_A: 0.3
  psi2_imposed_B: 0.3
  psi2_imposed_C: 0.6
  psi2_imposed_D: 0.6
  psi2_imposed_E: 0.8
  psi2_imposed_F: 0.6
  psi2_imposed_G: 0.3
  psi2_imposed_H: 0
  psi2_snow: 0
  psi2_snow_high: 0.2
  psi2_wind: 0
  psi2_temperature: 0
  # Recommended material factors, for use in rules.
  gamma_concrete: 1.5
  gamma_reinforcement: 1.15
  gamma_M0: 1.0
  gamma_M1: 1.0
  gamma_M2: 1.25
  gamma_timber: 1.3
  gamma_glulam: 1.25
  gamma_lvl: 1.2
  gamma_aluminium: {value: 1.1, status: one source}
  # EN 1992-1-1:2004, table 2.1N.
  gamma_en1992_C_accidental: {value: 1.2, status: a copy of the standard}
  gamma_en1992_S_accidental: {value: 1.0, status: a copy of the standard}
  # EN 1993.
  gamma_en1993_M3: {value: 1.25, status: one source}
  gamma_en1993_M3_ser: {value: 1.1, status: one source}
  gamma_en1993_M4: {value: 1.0, status: one source}
  gamma_en1993_M5: {value: 1.0, status: one source}
  gamma_en1993_M6: {value: 1.0, status: one source}
  gamma_en1993_M7: {value: 1.1, status: one source}
  # EN 1995-1-1, table 2.3.
  gamma_en1995_plywood: {value: 1.2, status: two sources}
  gamma_en1995_osb: {value: 1.2, status: two sources}
  gamma_en1995_board: {value: 1.3, status: two sources}
  gamma_en1995_connection: {value: 1.3, status: one source}
  gamma_en1995_nail_plate: {value: 1.25, status: one source}
  gamma_en1995_accidental: {value: 1.0, status: one source}
  # EN 1996-1-1, by the category of the units and the class.
  gamma_en1996_I_designed_1: {value: 1.5, status: two sources}
  gamma_en1996_I_designed_2: {value: 1.7, status: two sources}
  gamma_en1996_I_designed_3: {value: 2.0, status: two sources}
  gamma_en1996_I_designed_4: {value: 2.2, status: two sources}
  gamma_en1996_I_designed_5: {value: 2.5, status: two sources}
  gamma_en1996_I_prescribed_1: {value: 1.7, status: two sources}
  gamma_en1996_I_prescribed_2: {value: 2.0, status: one source}
  gamma_en1996_I_prescribed_3: {value: 2.2, status: one source}
  gamma_en1996_I_prescribed_4: {value: 2.5, status: one source}
  gamma_en1996_I_prescribed_5: {value: 2.7, status: two sources}
  gamma_en1996_II_1: {value: 2.0, status: two sources}
  gamma_en1996_II_2: {value: 2.2, status: one source}
  gamma_en1996_II_3: {value: 2.5, status: one source}
  gamma_en1996_II_4: {value: 2.7, status: one source}
  gamma_en1996_II_5: {value: 3.0, status: two sources}
  gamma_en1996_ancillary_1: {value: 1.7, status: one source}
  gamma_en1996_ancillary_2: {value: 2.0, status: one source}
  gamma_en1996_ancillary_3: {value: 2.2, status: one source}
  gamma_en1996_ancillary_4: {value: 2.5, status: one source}
  gamma_en1996_ancillary_5: {value: 2.7, status: one source}
  # EN 1997-1:2004, annex A. Those of M1, R1 and R3 for these are all 1.
  gamma_en1997_M2_tan_phi: {value: 1.25, status: a copy of the standard}
  gamma_en1997_M2_c: {value: 1.25, status: a copy of the standard}
  gamma_en1997_M2_cu: {value: 1.4, status: a copy of the standard}
  gamma_en1997_M2_qu: {value: 1.4, status: a copy of the standard}
  gamma_en1997_M2_weight: {value: 1.0, status: a copy of the standard}
  gamma_en1997_EQU_tan_phi: {value: 1.25, status: a copy of the standard}
  gamma_en1997_EQU_c: {value: 1.25, status: a copy of the standard}
  gamma_en1997_EQU_cu: {value: 1.4, status: a copy of the standard}
  gamma_en1997_R2_wall_bearing: {value: 1.4, status: a copy of the standard}
  gamma_en1997_R2_wall_sliding: {value: 1.1, status: a copy of the standard}
  gamma_en1997_R2_wall_earth: {value: 1.4, status: a copy of the standard}
  gamma_en1997_R2_slope: {value: 1.1, status: a copy of the standard}
combinations:
  "6.10":
    always: {permanent: [K_FI*gamma_G, gamma_G_inf]}
    leading: {variable: K_FI*gamma_Q}
    accompanying: {variable: K_FI*gamma_Q*psi0}

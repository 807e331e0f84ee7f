extends: en1990-2002/6.10
title: "EN 1990:2002, accidental combination"
status: two sources
notes: The leading action takes psi1; a national annex may choose psi2. The characteristic value of the accidental action is its design value. The material factors are those for persistent situations.
actions:
  permanent: [permanent]
  variable: [imposed_A, imposed_B, imposed_C, imposed_D, imposed_E, imposed_F, imposed_G, imposed_H, snow, snow_high, wind, temperature]
  accidental: [accidental]
exclusive: [[imposed_H, snow], [imposed_H, snow_high], [imposed_H, wind], [accidental]]
combinations:
  "accidental":
    always: {permanent: 1, accidental: 1}
    leading: {variable: psi1}
    accompanying: {variable: psi2}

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
combinations:
  "6.10":
    always: {permanent: [K_FI*gamma_G, gamma_G_inf]}
    leading: {variable: K_FI*gamma_Q}
    accompanying: {variable: K_FI*gamma_Q*psi0}

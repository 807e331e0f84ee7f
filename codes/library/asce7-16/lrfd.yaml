title: "ASCE 7-16, strength design"
status: two sources
notes: A factor with _c is that of a companion load.
actions:
  permanent: [dead]
  variable: [live, roof_live, snow, rain, wind, earthquake]
factors:
  gamma_D_alone: 1.4
  gamma_D: 1.2
  gamma_D_inf: 0.9
  gamma_L: 1.6
  gamma_L_c: 1.0
  gamma_Lr: 1.6
  gamma_Lr_c: 0.5
  gamma_S: 1.6
  gamma_S_c: 0.5
  gamma_S_seismic: 0.2
  gamma_rain: 1.6
  gamma_rain_c: 0.5
  gamma_W: 1.0
  gamma_W_c: 0.5
  gamma_E: 1.0
combinations:
  "1":
    always: {dead: gamma_D_alone}
  "2":
    always: {dead: gamma_D}
    accompanying: {live: gamma_L}
    either:
      - {roof_live: gamma_Lr_c, snow: gamma_S_c, rain: gamma_rain_c}
  "3":
    always: {dead: gamma_D}
    either:
      - {roof_live: gamma_Lr, snow: gamma_S, rain: gamma_rain}
      - {live: gamma_L_c, wind: gamma_W_c}
  "4":
    always: {dead: gamma_D}
    accompanying: {wind: gamma_W, live: gamma_L_c}
    either:
      - {roof_live: gamma_Lr_c, snow: gamma_S_c, rain: gamma_rain_c}
  "5":
    always: {dead: gamma_D_inf}
    accompanying: {wind: gamma_W}
  "6":
    always: {dead: gamma_D}
    accompanying: {earthquake: gamma_E, live: gamma_L_c, snow: gamma_S_seismic}
  "7":
    always: {dead: gamma_D_inf}
    accompanying: {earthquake: gamma_E}

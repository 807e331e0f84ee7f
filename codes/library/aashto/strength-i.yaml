title: "AASHTO LRFD, Strength I"
status: two sources
notes: The action live includes its dynamic allowance.
actions:
  permanent: [components, wearing_surface]
  variable: [live]
factors:
  gamma_DC: 1.25
  gamma_DC_min: {value: 0.9, status: one source}
  gamma_DW: 1.5
  gamma_DW_min: {value: 0.65, status: one source}
  gamma_LL: 1.75
combinations:
  Strength I:
    always: {components: [gamma_DC, gamma_DC_min], wearing_surface: [gamma_DW, gamma_DW_min]}
    accompanying: {live: gamma_LL}

extends: en1990-2023/8.12
title: "EN 1990:2023, verification case 3"
status: one source
notes: The other values of psi0 are not confirmed, so a study has to give them.
factors:
  gamma_G: 1.0
  gamma_Q: 1.3
combinations:
  "VC3":
    always: {permanent: [gamma_G, gamma_G_inf]}
    leading: {variable: gamma_Q}
    accompanying: {variable: gamma_Q*psi0}

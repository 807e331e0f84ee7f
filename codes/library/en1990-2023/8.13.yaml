extends: en1990-2023/8.12
title: "EN 1990:2023, verification case 1, formulas 8.13a and 8.13b"
status: one source
notes: k_F is 0.9, 1.0 and 1.1 for CC1, CC2 and CC3. The other values of psi0 are not confirmed, so a study has to give them.
combinations:
  "8.13a":
    always: {permanent: [k_F*gamma_G, gamma_G_inf]}
    accompanying: {variable: k_F*gamma_Q*psi0}
  "8.13b":
    always: {permanent: ["max(k_F*xi*gamma_G, 1)", gamma_G_inf]}
    leading: {variable: k_F*gamma_Q}
    accompanying: {variable: k_F*gamma_Q*psi0}

extends: en1990-2002/6.10
title: "EN 1990:2002, set B, expressions 6.10a and 6.10b"
status: two sources
notes: K_FI is 0.9, 1.0 and 1.1 for RC1, RC2 and RC3.
combinations:
  "6.10a":
    always: {permanent: [K_FI*gamma_G, gamma_G_inf]}
    accompanying: {variable: K_FI*gamma_Q*psi0}
  "6.10b":
    always: {permanent: [K_FI*xi*gamma_G, gamma_G_inf]}
    leading: {variable: K_FI*gamma_Q}
    accompanying: {variable: K_FI*gamma_Q*psi0}

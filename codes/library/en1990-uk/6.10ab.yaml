extends: en1990-uk/6.10
title: "UK annex to EN 1990:2002, buildings, expressions 6.10a and 6.10b"
status: one source
notes: National material factors are not included.
combinations:
  "6.10a":
    always: {permanent: [gamma_G, gamma_G_inf]}
    accompanying: {variable: gamma_Q*psi0}
  "6.10b":
    always: {permanent: [xi*gamma_G, gamma_G_inf]}
    leading: {variable: gamma_Q}
    accompanying: {variable: gamma_Q*psi0}

extends: en1990-nl/cc2
title: "Dutch annex to EN 1990:2002, buildings, CC3"
status: one source
notes: Escape routes and stairs are imposed_C_escape, and the rest of category C is imposed_C. Category F is for vehicles up to 25 kN. A third source has 0.6 for psi0 of categories D and F. National material factors are not included.
factors:
  gamma_G_a: 1.5
  gamma_G_b: 1.3
  gamma_Q: 1.65

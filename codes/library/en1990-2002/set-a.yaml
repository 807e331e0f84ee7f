extends: en1990-2002/6.10
title: "EN 1990:2002, set A (equilibrium)"
status: two sources
notes: K_FI is 0.9, 1.0 and 1.1 for RC1, RC2 and RC3.
factors:
  gamma_G: 1.1
  gamma_G_inf: 0.9

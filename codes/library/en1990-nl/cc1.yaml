extends: en1990-nl/cc2
title: "Dutch annex to EN 1990:2002, buildings, CC1"
status: one source
notes: The other values of psi0 are not confirmed, so a study has to give them. National material factors are not included.
factors:
  gamma_G_a: 1.2
  gamma_G_b: 1.1
  gamma_Q: 1.35

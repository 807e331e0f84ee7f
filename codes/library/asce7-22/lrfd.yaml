extends: asce7-16/lrfd
title: "ASCE 7-22, strength design"
status: two sources
notes: A factor with _c is that of a companion load. Snow is a strength-level load in this edition.
factors:
  gamma_S: 1.0
  gamma_S_c: 0.3
  gamma_S_seismic: 0.15

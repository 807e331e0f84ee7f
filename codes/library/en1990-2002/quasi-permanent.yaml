extends: en1990-2002/6.10
title: "EN 1990:2002, quasi-permanent combination"
status: two sources
combinations:
  "quasi-permanent":
    always: {permanent: 1}
    accompanying: {variable: psi2}

extends: en1990-2002/6.10
title: "EN 1990:2002, characteristic combination"
status: two sources
combinations:
  "characteristic":
    always: {permanent: 1}
    leading: {variable: 1}
    accompanying: {variable: psi0}

extends: en1990-2002/6.10
title: "EN 1990:2002, frequent combination"
status: two sources
combinations:
  "frequent":
    always: {permanent: 1}
    leading: {variable: psi1}
    accompanying: {variable: psi2}

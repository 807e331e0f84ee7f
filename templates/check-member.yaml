# One real member in real units (kN, m, MPa and cm³). It answers two questions:
#   calibrate analyse FILE   how reliable is the section that was chosen?
#   calibrate check FILE     which section does the code demand, and how reliable is that one?
format: 1
title: Office floor beam, IPE 330 in S355, spanning 8 m
meta:
  source: An illustrative design with variables of the usual size; replace them with your own
  notes: The beam is held against lateral buckling. Only bending is checked.

target: en1990-2002/RC2
period: 50 years

parameters:
  span: 8        # m
  spacing: 3     # m
  W_pl: 804      # cm³; analyse uses it, and check finds its own

variables:
  f_y: {dist: lognormal, nominal: 355, bias: 1.17, cov: 0.06}                # MPa
  theta_R: {dist: lognormal, mean: 1, cov: 0.06}                             # model and geometry
  theta_E: {dist: lognormal, mean: 1, cov: 0.10}                             # model of the load effect
  g: {dist: normal, nominal: 5.5, bias: 1, cov: 0.10, action: permanent}     # kN/m²
  q: {dist: gumbel, nominal: 3, bias: 0.6, cov: 0.35, action: imposed_B}     # kN/m², the 50-year maximum

define:
  moment_per_load: spacing*span^2/8    # kNm for 1 kN/m²

limit_state: theta_R*f_y*W_pl/1000 - theta_E*moment_per_load*(g + q)

# gamma_M0 comes from the code, like the load factors. Try --code en1990-2002/6.10.
design:
  variable: W_pl
  code: en1990-2002/6.10ab
  rules:
    bending: f_y_k*W_pl/1000/gamma_M0 >= moment_per_load*(g_d + q_d)

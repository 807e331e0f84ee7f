# From a database of load tests to a resistance factor φ for each design method.
# The tests in load-tests.csv are made up. Put your own in their place.
format: 1
title: Resistance factors for driven piles, by design method
meta:
  source: The load tests are made up. The statistics of the loads are those usual in calibrations to AASHTO LRFD
  notes: An example, and no basis for design.

target: 3.0

variables:
  # The measured over the predicted capacity. calibrate fit takes the same keys as flags.
  theta:
    dist: lognormal
    data: load-tests.csv
    column: measured
    predicted: predicted          # a header, or a formula of the columns
    where: diameter >= 0.3        # leaves out the model piles
    censored: outcome == "held"   # these piles did not fail, so their load is a lower bound
    by: method                    # a parameter, which takes each method in turn
    nominal: 1
  D: {dist: lognormal, nominal: dead_to_live, bias: 1.05, cov: 0.1}
  L: {dist: lognormal, nominal: 1, bias: 1.15, cov: 0.2}

# z is the predicted capacity, in units of the live load.
limit_state: z*theta - D - L

design:
  variable: z
  rules:
    strength: phi*z*theta_k >= gamma_D*D_k + gamma_L*L_k

factors:
  phi: {value: 0.45, min: 0.1, max: 1, per: method}   # phi_alpha, phi_SPT and phi_CPT
  gamma_D: 1.25
  gamma_L: 1.75

situations:
  grid:
    dead_to_live: [1, 2, 3]

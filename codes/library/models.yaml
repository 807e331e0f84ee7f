# Models of random variables, by their source. A key that is none has no single value there, so a study must give it.
# A mean may be a formula of the study's nominal value. A model with a unit has that unit in its name.

- source: JCSS Probabilistic Model Code, part 3, model uncertainties, as transcribed at jcss-pmc.github.io/PMC
  status: one source
  models:
    - name: jcss/model/frame-moment
      title: Model uncertainty of moments in a frame
      keys: {dist: lognormal, mean: 1, cov: 0.1}
    - name: jcss/model/frame-axial
      title: Model uncertainty of axial forces in a frame
      keys: {dist: lognormal, mean: 1, cov: 0.05}
    - name: jcss/model/frame-shear
      title: Model uncertainty of shear forces in a frame
      keys: {dist: lognormal, mean: 1, cov: 0.1}
    - name: jcss/model/plate-moment
      title: Model uncertainty of moments in a plate
      keys: {dist: lognormal, mean: 1, cov: 0.2}
    - name: jcss/model/plate-force
      title: Model uncertainty of forces in a plate
      keys: {dist: lognormal, mean: 1, cov: 0.1}
    - name: jcss/model/steel-bending
      title: Model uncertainty of steel in bending
      keys: {dist: lognormal, mean: 1, cov: 0.05}
    - name: jcss/model/steel-shear
      title: Model uncertainty of steel in shear
      keys: {dist: lognormal, mean: 1, cov: 0.05}
    - name: jcss/model/steel-weld
      title: Model uncertainty of a weld
      keys: {dist: lognormal, mean: 1.15, cov: 0.15}
    - name: jcss/model/steel-bolt
      title: Model uncertainty of a bolted connection
      keys: {dist: lognormal, mean: 1.25, cov: 0.15}
    - name: jcss/model/concrete-bending
      title: Model uncertainty of concrete in bending
      keys: {dist: lognormal, mean: 1.2, cov: 0.15}
    - name: jcss/model/concrete-shear
      title: Model uncertainty of concrete in shear
      keys: {dist: lognormal, mean: 1.4, cov: 0.25}
    - name: jcss/model/concrete-connection
      title: Model uncertainty of a connection in concrete
      keys: {dist: lognormal, mean: 1, cov: 0.1}

- source: JCSS Probabilistic Model Code, part 3, structural steel, as transcribed at jcss-pmc.github.io/PMC
  status: one source
  models:
    - name: jcss/steel/yield
      title: Yield strength of structural steel
      keys: {dist: lognormal, mean: none, cov: 0.07}
      notes: For grades up to 380 MPa. The mean is α·f_y·exp(0.07·k) − 20 MPa, with k from 1.5 to 2, and α = 1.05 in a rolled web and else 1.
    - name: jcss/steel/ultimate
      title: Tensile strength of structural steel
      keys: {dist: lognormal, mean: none, cov: 0.04}
      notes: Its correlation with the yield strength is 0.75.
    - name: jcss/steel/modulus
      title: Elastic modulus of structural steel
      keys: {dist: lognormal, bias: 1, cov: 0.03}
    - name: jcss/steel/poisson
      title: Poisson's ratio of structural steel
      keys: {dist: lognormal, bias: 1, cov: 0.03}
    - name: jcss/steel/strain
      title: Ultimate strain of structural steel
      keys: {dist: lognormal, bias: 1, cov: 0.06}
      notes: Its correlation is −0.45 with the yield strength, and −0.60 with the tensile strength.

- source: JCSS Probabilistic Model Code, part 3, reinforcing steel, as transcribed at jcss-pmc.github.io/PMC
  status: one source
  models:
    - name: jcss/reinforcement/yield-MPa
      title: Yield strength of reinforcement
      keys: {dist: normal, mean: nominal + 60, std: 30}
      unit: MPa
    - name: jcss/reinforcement/ultimate-MPa
      title: Tensile strength of reinforcement
      keys: {dist: normal, mean: none, std: 40}
      unit: MPa
      notes: Its correlation with the yield strength is 0.85.
    - name: jcss/reinforcement/area
      title: Area of a bar
      keys: {dist: normal, bias: 1, cov: 0.02}

- source: JCSS Probabilistic Model Code, part 3, prestressing steel, as transcribed at jcss-pmc.github.io/PMC
  status: one source
  models:
    - name: jcss/prestressing/strength
      title: Tensile strength of prestressing steel
      keys: {dist: normal, bias: 1.04, cov: 0.025}
    - name: jcss/prestressing/modulus-GPa
      title: Elastic modulus of prestressing steel other than strand
      keys: {dist: normal, mean: 200, cov: 0.02}
      unit: GPa
    - name: jcss/prestressing/strand-modulus-GPa
      title: Elastic modulus of strand
      keys: {dist: normal, mean: 195, cov: 0.02}
      unit: GPa
    - name: jcss/prestressing/strain
      title: Ultimate strain of prestressing steel
      keys: {dist: normal, mean: 0.05, cov: 0.07}

- source: JCSS Probabilistic Model Code, part 3, concrete, as transcribed at jcss-pmc.github.io/PMC
  status: one source
  models:
    - name: jcss/concrete/compression-factor
      title: Factor on concrete's compressive strength (Y1)
      keys: {dist: lognormal, mean: 1, cov: 0.06}
      notes: It comes on top of the scatter of the basic strength f_c0, which needs a variable of its own.
    - name: jcss/concrete/tension-factor
      title: Factor on concrete's tensile strength (Y2)
      keys: {dist: lognormal, mean: 1, cov: 0.3}
      notes: It comes on top of the scatter of the basic strength f_c0, which needs a variable of its own.
    - name: jcss/concrete/modulus-factor
      title: Factor on concrete's elastic modulus (Y3)
      keys: {dist: lognormal, mean: 1, cov: 0.15}
      notes: It comes on top of the scatter of the basic strength f_c0, which needs a variable of its own.
    - name: jcss/concrete/strain-factor
      title: Factor on concrete's ultimate strain (Y4)
      keys: {dist: lognormal, mean: 1, cov: 0.15}
      notes: It comes on top of the scatter of the basic strength f_c0, which needs a variable of its own.

- source: JCSS Probabilistic Model Code, part 3, timber, as transcribed at jcss-pmc.github.io/PMC
  status: one source
  models:
    - name: jcss/timber/bending
      title: Bending strength of solid timber
      keys: {dist: lognormal, mean: none, cov: 0.25}
    - name: jcss/timber/tension
      title: Tensile strength of solid timber along the grain
      keys: {dist: lognormal, mean: none, cov: 0.3}
    - name: jcss/timber/tension-across
      title: Tensile strength of solid timber across the grain
      keys: {dist: weibull, mean: none, cov: 0.25}
    - name: jcss/timber/compression
      title: Compressive strength of solid timber along the grain
      keys: {dist: lognormal, mean: none, cov: 0.2}
    - name: jcss/timber/shear
      title: Shear strength of solid timber
      keys: {dist: lognormal, mean: none, cov: 0.25}
    - name: jcss/timber/modulus
      title: Elastic modulus of solid timber
      keys: {dist: lognormal, mean: none, cov: 0.13}
    - name: jcss/timber/density
      title: Density of solid timber
      keys: {dist: normal, mean: none, cov: 0.1}
    - name: jcss/glulam/bending
      title: Bending strength of glulam
      keys: {dist: lognormal, mean: none, cov: 0.15}
    - name: jcss/glulam/modulus
      title: Elastic modulus of glulam
      keys: {dist: lognormal, mean: none, cov: 0.13}
    - name: jcss/glulam/density
      title: Density of glulam
      keys: {dist: normal, mean: none, cov: 0.1}

- source: JCSS Probabilistic Model Code, part 3, masonry, as transcribed at jcss-pmc.github.io/PMC
  status: one source
  models:
    - name: jcss/masonry/calcium-silicate
      title: Factor on the mean compressive strength of calcium silicate masonry
      keys: {dist: lognormal, mean: 1, cov: 0.2}
    - name: jcss/masonry/calcium-silicate-large
      title: Factor on the mean compressive strength of large calcium silicate units
      keys: {dist: lognormal, mean: 1, cov: 0.16}
    - name: jcss/masonry/aerated-concrete
      title: Factor on the mean compressive strength of aerated concrete masonry
      keys: {dist: lognormal, mean: 1, cov: 0.2}
    - name: jcss/masonry/aerated-concrete-large
      title: Factor on the mean compressive strength of large aerated concrete units
      keys: {dist: lognormal, mean: 1, cov: 0.14}
    - name: jcss/masonry/clay
      title: Factor on the mean compressive strength of clay brickwork
      keys: {dist: lognormal, mean: 1, cov: 0.17}
    - name: jcss/masonry/modulus
      title: Factor on the mean elastic modulus of masonry
      keys: {dist: lognormal, mean: 1, cov: 0.25}
    - name: jcss/masonry/flexural-tension
      title: Factor on the mean flexural strength of masonry
      keys: {dist: lognormal, mean: 1, cov: none}
      notes: The c.o.v. is from 0.26 to 0.35.

- source: JCSS Probabilistic Model Code, part 3, soil, as transcribed at jcss-pmc.github.io/PMC
  status: one source
  models:
    - name: jcss/soil/slope
      title: Model uncertainty of a homogeneous slope
      keys: {dist: none, mean: 1.1, cov: 0.05/1.1}
    - name: jcss/soil/slope-inhomogeneous
      title: Model uncertainty of a slope that is not homogeneous
      keys: {dist: none, mean: 1.1, cov: 0.1/1.1}
    - name: jcss/soil/sheet-pile
      title: Model uncertainty of a sheet pile wall
      keys: {dist: none, mean: 1, cov: 0.1}
    - name: jcss/soil/shallow-foundation
      title: Model uncertainty of a shallow foundation
      keys: {dist: none, mean: 1, cov: 0.15}
      notes: The source also gives a c.o.v. of 0.20.
    - name: jcss/soil/pile-point
      title: Model uncertainty of a pile's point resistance
      keys: {dist: none, mean: 1, cov: 0.25}
    - name: jcss/soil/pile-shaft
      title: Model uncertainty of a pile's shaft resistance
      keys: {dist: none, mean: 1, cov: 0.15}
    - name: jcss/soil/settlement
      title: Model uncertainty of an embankment's settlement
      keys: {dist: none, mean: 1, cov: 0.2}

- source: JCSS Probabilistic Model Code, part 3, fatigue, as transcribed at jcss-pmc.github.io/PMC
  status: one source
  models:
    - name: jcss/fatigue/miner
      title: Miner's sum at failure
      keys: {dist: lognormal, mean: 1, cov: 0.3}
    - name: jcss/fatigue/global-stress
      title: Model uncertainty of the global stress
      keys: {dist: lognormal, mean: 1, cov: 0.1}
    - name: jcss/fatigue/stress-concentration
      title: Model uncertainty of a stress concentration
      keys: {dist: lognormal, mean: 1, cov: 0.2}
    - name: jcss/fatigue/stress-intensity-hand
      title: Model uncertainty of a stress intensity by hand
      keys: {dist: lognormal, mean: 1, cov: 0.2}
    - name: jcss/fatigue/stress-intensity-fem
      title: Model uncertainty of a stress intensity by finite elements
      keys: {dist: lognormal, mean: 1, cov: 0.07}
    - name: jcss/fatigue/sn-constant
      title: Constant of an S–N curve with m = 3
      keys: {dist: lognormal, mean: none, cov: 0.58}
      notes: The mean depends on the detail and the units; the source has 1e13.
    - name: jcss/fatigue/initial-crack
      title: Depth of the first crack
      keys: {dist: lognormal, mean: none, cov: 0.66}
      notes: The mean depends on the detail and the units; the source has 0.15.

- source: JCSS Probabilistic Model Code, part 2, self-weight, as transcribed at jcss-pmc.github.io/PMC
  status: one source
  models:
    - name: jcss/weight/steel-kN-m3
      title: Weight density of steel
      keys: {dist: normal, mean: 77, cov: none}
      unit: kN/m³
      notes: The c.o.v. is below 0.01.
    - name: jcss/weight/concrete-kN-m3
      title: Weight density of ordinary concrete
      keys: {dist: normal, mean: 24, cov: 0.04}
      unit: kN/m³
    - name: jcss/weight/high-strength-concrete-kN-m3
      title: Weight density of high-strength concrete
      keys: {dist: normal, mean: none, cov: 0.03}
      unit: kN/m³
      notes: The mean is from 24 to 26 kN/m³.
    - name: jcss/weight/spruce-kN-m3
      title: Weight density of spruce
      keys: {dist: normal, mean: 4.4, cov: 0.1}
      unit: kN/m³
    - name: jcss/weight/pine-kN-m3
      title: Weight density of pine
      keys: {dist: normal, mean: 5.1, cov: 0.1}
      unit: kN/m³
    - name: jcss/weight/larch-kN-m3
      title: Weight density of larch
      keys: {dist: normal, mean: 6.6, cov: 0.1}
      unit: kN/m³
    - name: jcss/weight/beech-kN-m3
      title: Weight density of beech
      keys: {dist: normal, mean: 6.8, cov: 0.1}
      unit: kN/m³
    - name: jcss/weight/oak-kN-m3
      title: Weight density of oak
      keys: {dist: normal, mean: 6.5, cov: 0.1}
      unit: kN/m³
    - name: jcss/weight/masonry
      title: Weight density of masonry
      keys: {dist: normal, mean: none, cov: 0.05}
    - name: jcss/weight/rolled-area
      title: Area of a rolled steel section
      keys: {dist: normal, bias: 1.01, cov: 0.04/1.01}

- source: JCSS Probabilistic Model Code, part 2, live load, as transcribed at jcss-pmc.github.io/PMC
  status: one source
  models:
    - name: jcss/sustained/office-kN-m2
      title: Sustained floor load of an office
      keys: {dist: gamma, mean: 0.5, std: none, period: 5 years}
      unit: kN/m²
      notes: The std is sqrt(0.3^2 + 0.6^2*kappa*20/A), for an area A of at least 20 m² whose influence surface has the factor kappa.
    - name: jcss/sustained/lobby-kN-m2
      title: Sustained floor load of a lobby
      keys: {dist: gamma, mean: 0.2, std: none, period: 10 years}
      unit: kN/m²
      notes: The std is sqrt(0.15^2 + 0.3^2*kappa*20/A), for an area A of at least 20 m² whose influence surface has the factor kappa.
    - name: jcss/sustained/residence-kN-m2
      title: Sustained floor load of a residence
      keys: {dist: gamma, mean: 0.3, std: none, period: 7 years}
      unit: kN/m²
      notes: The std is sqrt(0.15^2 + 0.3^2*kappa*20/A), for an area A of at least 20 m² whose influence surface has the factor kappa.
    - name: jcss/sustained/hotel-kN-m2
      title: Sustained floor load of a hotel room
      keys: {dist: gamma, mean: 0.3, std: none, period: 10 years}
      unit: kN/m²
      notes: The std is sqrt(0.05^2 + 0.1^2*kappa*20/A), for an area A of at least 20 m² whose influence surface has the factor kappa.
    - name: jcss/sustained/patient-room-kN-m2
      title: Sustained floor load of a patient's room
      keys: {dist: gamma, mean: 0.4, std: none, period: none}
      unit: kN/m²
      notes: The std is sqrt(0.3^2 + 0.6^2*kappa*20/A), for an area A of at least 20 m² whose influence surface has the factor kappa. The load lasts 5 to 10 years.
    - name: jcss/sustained/laboratory-kN-m2
      title: Sustained floor load of a laboratory
      keys: {dist: gamma, mean: 0.7, std: none, period: none}
      unit: kN/m²
      notes: The std is sqrt(0.4^2 + 0.8^2*kappa*20/A), for an area A of at least 20 m² whose influence surface has the factor kappa. The load lasts 5 to 10 years.
    - name: jcss/sustained/library-kN-m2
      title: Sustained floor load of a library
      keys: {dist: gamma, mean: 1.7, std: none, period: none}
      unit: kN/m²
      notes: The std is sqrt(0.5^2 + 1^2*kappa*20/A), for an area A of at least 20 m² whose influence surface has the factor kappa. The load lasts 10 or more years.
    - name: jcss/sustained/classroom-kN-m2
      title: Sustained floor load of a classroom
      keys: {dist: gamma, mean: 0.6, std: none, period: none}
      unit: kN/m²
      notes: The std is sqrt(0.15^2 + 0.4^2*kappa*100/A), for an area A of at least 100 m² whose influence surface has the factor kappa. The load lasts 10 or more years.
    - name: jcss/sustained/retail-kN-m2
      title: Sustained floor load of a shop
      keys: {dist: gamma, mean: 0.9, std: none, period: none}
      unit: kN/m²
      notes: The std is sqrt(0.6^2 + 1.6^2*kappa*100/A), for an area A of at least 100 m² whose influence surface has the factor kappa. The load lasts 1 to 5 years.
    - name: jcss/sustained/storage-kN-m2
      title: Sustained floor load of a store
      keys: {dist: gamma, mean: 3.5, std: none, period: none}
      unit: kN/m²
      notes: The std is sqrt(2.5^2 + 6.9^2*kappa*100/A), for an area A of at least 100 m² whose influence surface has the factor kappa. The load lasts 0.1 to 1 years.
    - name: jcss/sustained/light-industry-kN-m2
      title: Sustained floor load of light industry
      keys: {dist: gamma, mean: 1, std: none, period: none}
      unit: kN/m²
      notes: The std is sqrt(1^2 + 2.8^2*kappa*100/A), for an area A of at least 100 m² whose influence surface has the factor kappa. The load lasts 5 to 10 years.
    - name: jcss/sustained/heavy-industry-kN-m2
      title: Sustained floor load of heavy industry
      keys: {dist: gamma, mean: 3, std: none, period: none}
      unit: kN/m²
      notes: The std is sqrt(1.5^2 + 4.1^2*kappa*100/A), for an area A of at least 100 m² whose influence surface has the factor kappa. The load lasts 5 to 10 years.
    - name: jcss/intermittent/office-kN-m2
      title: Intermittent floor load of an office
      keys: {dist: exponential, mean: 0.2, period: 0.3 years}
      unit: kN/m²
      notes: The period is the mean time between two events.
    - name: jcss/intermittent/lobby-kN-m2
      title: Intermittent floor load of a lobby
      keys: {dist: exponential, mean: 0.4, period: 1 year}
      unit: kN/m²
      notes: The period is the mean time between two events.
    - name: jcss/intermittent/residence-kN-m2
      title: Intermittent floor load of a residence
      keys: {dist: exponential, mean: 0.3, period: 1 year}
      unit: kN/m²
      notes: The period is the mean time between two events.
    - name: jcss/intermittent/hotel-kN-m2
      title: Intermittent floor load of a hotel room
      keys: {dist: exponential, mean: 0.2, period: 0.1 years}
      unit: kN/m²
      notes: The period is the mean time between two events.
    - name: jcss/intermittent/patient-room-kN-m2
      title: Intermittent floor load of a patient's room
      keys: {dist: exponential, mean: 0.2, period: 1 year}
      unit: kN/m²
      notes: The period is the mean time between two events.
    - name: jcss/intermittent/classroom-kN-m2
      title: Intermittent floor load of a classroom
      keys: {dist: exponential, mean: 0.5, period: 0.3 years}
      unit: kN/m²
      notes: The period is the mean time between two events.
    - name: jcss/intermittent/retail-kN-m2
      title: Intermittent floor load of a shop
      keys: {dist: exponential, mean: 0.4, period: 1 year}
      unit: kN/m²
      notes: The period is the mean time between two events.
    - name: jcss/intermittent/crowd-kN-m2
      title: Intermittent floor load of a crowd
      keys: {dist: exponential, mean: 1.25, period: 0.02 years}
      unit: kN/m²
      notes: The period is the mean time between two events.

- source: JCSS Probabilistic Model Code, part 2, wind, as transcribed at jcss-pmc.github.io/PMC
  status: one source
  models:
    - name: jcss/wind/speed
      title: Yearly maximum of the wind speed
      keys: {dist: gumbel, mean: none, cov: none, period: 1 year}
      notes: The c.o.v. is from 0.10 to 0.35.
    - name: jcss/wind/reference-pressure
      title: Wind's reference pressure, over the computed one
      keys: {dist: lognormal, mean: 0.8, cov: none}
      notes: The c.o.v. is from 0.2 to 0.3.
    - name: jcss/wind/roughness
      title: Wind's roughness factor, over the computed one
      keys: {dist: lognormal, mean: 0.8, cov: none}
      notes: The c.o.v. is from 0.1 to 0.2.
    - name: jcss/wind/pressure-coefficient
      title: Wind's pressure coefficient, over the computed one
      keys: {dist: lognormal, mean: 1, cov: none}
      notes: The c.o.v. is from 0.1 to 0.3.
    - name: jcss/wind/force-coefficient
      title: Wind's force coefficient, over the computed one
      keys: {dist: lognormal, mean: 1, cov: none}
      notes: The c.o.v. is from 0.1 to 0.15.
    - name: jcss/wind/gust
      title: Wind's gust factor, over the computed one
      keys: {dist: lognormal, mean: 1, cov: none}
      notes: The c.o.v. is from 0.1 to 0.15.
    - name: jcss/wind/dynamic
      title: Wind's dynamic factor, over the computed one
      keys: {dist: lognormal, mean: 1, cov: none}
      notes: The c.o.v. is from 0.1 to 0.2.

- source: CEN/TC 250/SC 10 ad-hoc group on the reliability background of the Eurocodes (2021), as given in JCSS CodeCal 2.0
  status: one source
  models:
    - name: eurocode/model/steel-bending
      title: Model uncertainty of steel in bending
      keys: {dist: lognormal, mean: 1.15, cov: 0.05}
    - name: eurocode/model/concrete-compression
      title: Model uncertainty of concrete in compression
      keys: {dist: lognormal, mean: 0.97, cov: 0.14}
    - name: eurocode/model/concrete-bending
      title: Model uncertainty of reinforced concrete in bending
      keys: {dist: lognormal, mean: 1.03, cov: 0.07}
    - name: eurocode/model/glulam-bending
      title: Model uncertainty of glulam in bending
      keys: {dist: lognormal, mean: 1, cov: 0.1}
    - name: eurocode/model/timber-bending
      title: Model uncertainty of solid timber in bending
      keys: {dist: lognormal, mean: 1, cov: 0.1}
    - name: eurocode/model/masonry
      title: Model uncertainty of masonry
      keys: {dist: lognormal, mean: 1.16, cov: 0.18}
    - name: eurocode/model/aluminium-bending
      title: Model uncertainty of aluminium in bending
      keys: {dist: lognormal, mean: 1.27, cov: 0.15}
    - name: eurocode/model/pile-foundation
      title: Model uncertainty of a pile foundation
      keys: {dist: lognormal, mean: 1, cov: 0.2}
    - name: eurocode/model/shallow-foundation
      title: Model uncertainty of a shallow foundation
      keys: {dist: lognormal, mean: 1, cov: 0.15}
    - name: eurocode/model/load-effect
      title: Model uncertainty of a load effect
      keys: {dist: lognormal, mean: 1, cov: 0.1}
    - name: eurocode/model/wind
      title: Time-invariant part of the wind load
      keys: {dist: lognormal, mean: 0.97, cov: 0.26}
    - name: eurocode/model/snow
      title: Time-invariant part of the snow load
      keys: {dist: lognormal, mean: 0.81, cov: 0.26}
    - name: eurocode/model/imposed
      title: Time-invariant part of the imposed load
      keys: {dist: lognormal, mean: 1, cov: 0.1}
    - name: eurocode/strength/steel-bending
      title: Strength of steel in bending
      keys: {dist: lognormal, bias: 1/0.83, cov: 0.05}
      notes: Multiply it by eurocode/model/steel-bending.
    - name: eurocode/strength/concrete-compression
      title: Strength of concrete in compression
      keys: {dist: lognormal, fractile: 5%, cov: 0.1}
      notes: Multiply it by eurocode/model/concrete-compression.
    - name: eurocode/strength/concrete-bending
      title: Strength of reinforced concrete in bending
      keys: {dist: lognormal, fractile: 5%, cov: 0.045}
      notes: Multiply it by eurocode/model/concrete-bending.
    - name: eurocode/strength/glulam-bending
      title: Strength of glulam in bending
      keys: {dist: lognormal, fractile: 5%, cov: 0.15}
      notes: Multiply it by eurocode/model/glulam-bending.
    - name: eurocode/strength/timber-bending
      title: Strength of solid timber in bending
      keys: {dist: lognormal, fractile: 5%, cov: 0.2}
      notes: Multiply it by eurocode/model/timber-bending.
    - name: eurocode/strength/masonry
      title: Strength of masonry
      keys: {dist: lognormal, fractile: 5%, cov: 0.16}
      notes: Multiply it by eurocode/model/masonry.
    - name: eurocode/strength/aluminium-bending
      title: Strength of aluminium in bending
      keys: {dist: lognormal, bias: 1/0.85, cov: 0.05}
      notes: Multiply it by eurocode/model/aluminium-bending.
    - name: eurocode/strength/pile-foundation
      title: Strength of a pile foundation
      keys: {dist: lognormal, fractile: 5%, cov: 0.12}
      notes: Multiply it by eurocode/model/pile-foundation.
    - name: eurocode/strength/shallow-foundation
      title: Strength of a shallow foundation
      keys: {dist: lognormal, fractile: 5%, cov: 0.15}
      notes: Multiply it by eurocode/model/shallow-foundation.
    - name: eurocode/weight/steel
      title: Self-weight of steel
      keys: {dist: normal, bias: 1, cov: 0.025}
    - name: eurocode/weight/concrete
      title: Self-weight of concrete
      keys: {dist: normal, bias: 1/0.98, cov: 0.05}
    - name: eurocode/weight/timber
      title: Self-weight of timber or glulam
      keys: {dist: normal, bias: 1/0.95, cov: 0.1}
    - name: eurocode/weight/masonry
      title: Self-weight of masonry
      keys: {dist: normal, bias: 1, cov: 0.07}
    - name: eurocode/weight/aluminium
      title: Self-weight of aluminium
      keys: {dist: normal, bias: 1, cov: 0.04}
    - name: eurocode/weight/foundation
      title: Self-weight of a structure on its foundation
      keys: {dist: normal, bias: 1, cov: 0.05}
    - name: eurocode/load/permanent
      title: Permanent load other than self-weight
      keys: {dist: normal, bias: 1, cov: 0.1}
    - name: eurocode/load/wind
      title: Maximum of the wind load in 50 years
      keys: {dist: gumbel, bias: 1/1.083408119, cov: 0.14, period: 50 years}
      notes: Multiply it by eurocode/model/wind, which holds the rest of its uncertainty.
    - name: eurocode/load/snow
      title: Maximum of the snow load in 50 years
      keys: {dist: gumbel, bias: 1/0.820777492, cov: 0.2, period: 50 years}
      notes: Multiply it by eurocode/model/snow, which holds the rest of its uncertainty.
    - name: eurocode/load/imposed
      title: Maximum of the imposed load in 50 years
      keys: {dist: gumbel, bias: 1/1.35, cov: 0.26, period: 50 years}
      notes: Multiply it by eurocode/model/imposed, which holds the rest of its uncertainty.

version: "2"
run:
  tests: true
linters:
  default: standard
  enable:
    - depguard
    - errorlint
    - forbidigo
    - gocritic
    - lll
    - misspell
    - nilerr
    - revive
    - unconvert
    - unparam
  settings:
    misspell:
      locale: UK
      mode: restricted
    errcheck:
      # These write to memory or to the terminal, where nothing could be done about an error.
      exclude-functions:
        - fmt.Fprint
        - fmt.Fprintf
        - fmt.Fprintln
    lll:
      line-length: 120
      tab-width: 4
    forbidigo:
      analyze-types: true
      forbid:
        - pattern: ^assess\.(Proxy.*|WarmStart|Correction|Assessor\.(Approximate.*|OnCurve)|Assessment\.Proxy)$
          msg: a proxy β only steers a search; ask Assessor.Assess
        - pattern: ^(method\.(Apply|NewEvent)|form\.NewSolver|sampling\.(Integral|Sample))$
          msg: package assess is the only route to a β
    # Each rule lists what of this module its packages may import.
    depguard:
      rules:
        numerics:
          files: ["${base-path}/internal/num/**", "${base-path}/internal/text/**", "!$test"]
          list-mode: lax
          deny: &project
            - pkg: github.com/codecalibration/calibrate
              desc: the import runs against the direction in docs/architecture.md
          allow:
            - github.com/codecalibration/calibrate/internal/num/
            - github.com/codecalibration/calibrate/internal/text/
        distributions-and-formulas:
          files: ["${base-path}/reliability/*/**", "${base-path}/codes/**", "${base-path}/internal/infer/**", "!$test"]
          list-mode: lax
          deny: *project
          allow:
            - github.com/codecalibration/calibrate/internal/infer
            - github.com/codecalibration/calibrate/internal/num/
            - github.com/codecalibration/calibrate/internal/text/
            - github.com/codecalibration/calibrate/reliability/
        kernels:
          files: ["${base-path}/internal/prob/**", "${base-path}/reliability/*.go", "${base-path}/loadcombo/**", "!$test"]
          list-mode: lax
          deny: *project
          allow:
            - github.com/codecalibration/calibrate/internal/num/
            - github.com/codecalibration/calibrate/internal/prob/
            - github.com/codecalibration/calibrate/internal/text/
            - github.com/codecalibration/calibrate/reliability/dist
        input:
          files: ["${base-path}/internal/input/**", "${base-path}/calibration/study/**", "!$test"]
          list-mode: lax
          deny: *project
          allow:
            - github.com/codecalibration/calibrate/calibration/internal/origin
            - github.com/codecalibration/calibrate/codes
            - github.com/codecalibration/calibrate/internal/infer
            - github.com/codecalibration/calibrate/internal/input/
            - github.com/codecalibration/calibrate/internal/num/
            - github.com/codecalibration/calibrate/internal/text/
            - github.com/codecalibration/calibrate/reliability/
        render:
          files: ["${base-path}/internal/render/**", "${base-path}/internal/detail/**", "!$test"]
          list-mode: lax
          deny: *project
          allow:
            - github.com/codecalibration/calibrate/internal/num/
            - github.com/codecalibration/calibrate/internal/render/
            - github.com/codecalibration/calibrate/internal/text/
            - github.com/codecalibration/calibrate/internal/version
            - github.com/codecalibration/calibrate/reliability/expr
        model:
          files: ["${base-path}/calibration/internal/objective/**", "${base-path}/calibration/internal/model/**", "${base-path}/calibration/internal/reader/**", "${base-path}/calibration/internal/resolve/**", "${base-path}/calibration/internal/compile/**", "!$test"]
          list-mode: lax
          deny: *project
          allow:
            - github.com/codecalibration/calibrate/calibration/internal/objective
            - github.com/codecalibration/calibrate/calibration/internal/model
            - github.com/codecalibration/calibrate/calibration/internal/origin
            - github.com/codecalibration/calibrate/calibration/internal/reader
            - github.com/codecalibration/calibrate/calibration/internal/resolve
            - github.com/codecalibration/calibrate/calibration/study
            - github.com/codecalibration/calibrate/codes
            - github.com/codecalibration/calibrate/internal/input/
            - github.com/codecalibration/calibrate/internal/num/
            - github.com/codecalibration/calibrate/internal/prob/fractile
            - github.com/codecalibration/calibrate/internal/prob/nataf
            - github.com/codecalibration/calibrate/internal/prob/rosenblatt
            - github.com/codecalibration/calibrate/internal/prob/sampling
            - github.com/codecalibration/calibrate/internal/prob/space
            - github.com/codecalibration/calibrate/internal/prob/system
            - github.com/codecalibration/calibrate/internal/text/
            - github.com/codecalibration/calibrate/loadcombo
            - github.com/codecalibration/calibrate/reliability/
        # Sizing knows no β.
        sizing:
          files: ["${base-path}/calibration/internal/sizing/**", "!$test"]
          list-mode: lax
          deny: *project
          allow:
            - github.com/codecalibration/calibrate/calibration/internal/model
            - github.com/codecalibration/calibrate/internal/num/
            - github.com/codecalibration/calibrate/internal/text/
            - github.com/codecalibration/calibrate/reliability/expr
        assess:
          files: ["${base-path}/calibration/internal/assess/**", "!$test"]
          list-mode: lax
          deny: *project
          allow:
            - github.com/codecalibration/calibrate/calibration/internal/model
            - github.com/codecalibration/calibrate/calibration/study
            - github.com/codecalibration/calibrate/internal/num/
            - github.com/codecalibration/calibrate/internal/prob/
            - github.com/codecalibration/calibrate/loadcombo
            - github.com/codecalibration/calibrate/reliability/
        # These take types and errors from the kernels. forbidigo keeps them from solving.
        after-assessing:
          files: ["${base-path}/calibration/internal/sets/**", "${base-path}/calibration/internal/accuracy/**", "${base-path}/calibration/internal/design/**", "${base-path}/calibration/internal/search/**", "${base-path}/calibration/internal/trials/**", "${base-path}/calibration/internal/explain/**", "!$test"]
          list-mode: lax
          deny: *project
          allow:
            - github.com/codecalibration/calibrate/calibration/internal/
            - github.com/codecalibration/calibrate/calibration/study
            - github.com/codecalibration/calibrate/internal/detail
            - github.com/codecalibration/calibrate/internal/input/
            - github.com/codecalibration/calibrate/internal/num/
            - github.com/codecalibration/calibrate/internal/prob/form
            - github.com/codecalibration/calibrate/internal/prob/method
            - github.com/codecalibration/calibrate/internal/prob/sampling
            - github.com/codecalibration/calibrate/internal/render/formula
            - github.com/codecalibration/calibrate/internal/text/
            - github.com/codecalibration/calibrate/loadcombo
            - github.com/codecalibration/calibrate/reliability/
        calibration:
          files: ["${base-path}/calibration/*.go", "!$test"]
          list-mode: lax
          deny: *project
          allow:
            - github.com/codecalibration/calibrate/calibration/
            - github.com/codecalibration/calibrate/codes
            - github.com/codecalibration/calibrate/internal/detail
            - github.com/codecalibration/calibrate/internal/num/parallel
            - github.com/codecalibration/calibrate/internal/num/tie
            - github.com/codecalibration/calibrate/internal/render/jsonout
            - github.com/codecalibration/calibrate/internal/text/
            - github.com/codecalibration/calibrate/internal/version
            - github.com/codecalibration/calibrate/reliability$
        # Reports reach no kernel, and so compute no β.
        reports:
          files: ["${base-path}/reports/**", "!$test"]
          list-mode: lax
          deny: *project
          allow:
            - github.com/codecalibration/calibrate/calibration$
            - github.com/codecalibration/calibrate/calibration/study
            - github.com/codecalibration/calibrate/codes
            - github.com/codecalibration/calibrate/internal/detail
            - github.com/codecalibration/calibrate/internal/input/table
            - github.com/codecalibration/calibrate/internal/num/gauss
            - github.com/codecalibration/calibrate/internal/num/tie
            - github.com/codecalibration/calibrate/internal/render/
            - github.com/codecalibration/calibrate/internal/text/
            - github.com/codecalibration/calibrate/internal/version
            - github.com/codecalibration/calibrate/reliability/expr
            - github.com/codecalibration/calibrate/reports/
  exclusions:
    rules:
      - path: _test\.go$
        linters: [lll, forbidigo]
      - path: ^calibration/internal/(assess|design|search)/
        text: a proxy β only steers
      - path: ^(calibration/internal/assess|internal/prob|reliability)/
        text: the only route to a β
issues:
  max-issues-per-linter: 0
  max-same-issues: 0

name: maskmeter
description: Measures what a privacy tool hides from browser fingerprinting, and fails on leaks or regressions.
inputs:
  pet:
    description: The path of an extension, a script or a user.js, or a catalogue id.
  config:
    description: The path of a config file.
  fail-on:
    description: Any of the gates claims, leaks, regression and breakage, separated by commas.
    default: leaks
  against:
    description: The path of an earlier report, for the regression gate.
runs:
  using: composite
  steps:
    - name: Build the image
      shell: bash
      run: docker build --quiet --tag maskmeter "$GITHUB_ACTION_PATH"
    - name: Measure
      shell: bash
      env:
        PET: ${{ inputs.pet }}
        CONFIG: ${{ inputs.config }}
        FAIL_ON: ${{ inputs.fail-on }}
        AGAINST: ${{ inputs.against }}
      run: |
        # The log quotes the PET, so the runner takes no commands from it.
        token=$(od -An -N16 -tx1 /dev/urandom | tr -d ' \n')
        echo "::stop-commands::$token"
        trap 'printf "\n::%s::\n" "$token"' EXIT
        docker run --rm --shm-size=1g --user "$(id -u):$(id -g)" --volume "$PWD:/work" maskmeter run \
          ${PET:+--pet "$PET"} ${CONFIG:+--config "$CONFIG"} ${AGAINST:+--against "$AGAINST"} \
          --fail-on "$FAIL_ON" --markdown maskmeter-out/summary.md 2>&1
    - name: Show the summary
      if: always() && hashFiles('maskmeter-out/summary.md') != ''
      shell: bash
      run: cat maskmeter-out/summary.md >> "$GITHUB_STEP_SUMMARY"

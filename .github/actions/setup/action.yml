name: Set up
description: Installs the system's packages, and restores .venv and the builds
inputs:
  name:
    description: Tells this job's builds from those of the others
    required: true
runs:
  using: composite
  steps:
    - shell: bash
      run: |
        apt-get update
        apt-get install -y iverilog gtkwave chromium \
          simavr libsimavr-dev gcc-avr avr-libc arduino-core-avr
    - id: today
      shell: bash
      run: |
        echo "python=$(python3 --version | tr -d ' ')" >> "$GITHUB_OUTPUT"
        echo "month=$(date +%Y-%m)" >> "$GITHUB_OUTPUT"
    - uses: actions/cache@v6
      with:
        path: |
          .venv
          ~/.cache/YoWASP
        key: venv-${{ github.job }}-${{ steps.today.outputs.python }}-${{ hashFiles('pyproject.toml', 'constraints.txt') }}
    # A build is stored under a hash of its inputs, so any earlier cache is safe to start from.
    # Nothing prunes it, so each month starts a new one.
    - uses: actions/cache@v6
      with:
        path: build/cache
        key: builds-${{ inputs.name }}-${{ steps.today.outputs.month }}-${{ github.sha }}
        restore-keys: builds-${{ inputs.name }}-${{ steps.today.outputs.month }}-

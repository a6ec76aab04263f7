name: ci

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

defaults:
  run:
    # Named, it has pipefail, so `tee` hides no failure.
    shell: bash

env:
  LEDBENCH_REQUIRE_ICARUS: 1
  LEDBENCH_REQUIRE_SIMAVR: 1
  LEDBENCH_REQUIRE_CHROMIUM: 1
  # For sed: from the table's heading to the end, indented so that Markdown takes it as it stands.
  TABLE: '/^chip  /,$s/^/    /p'

# Every job runs on Debian 12, whose Icarus 11 is the one that the RTL is written for.
jobs:
  check:
    runs-on: ubuntu-latest
    container: python:3.11-bookworm
    timeout-minutes: 60
    strategy:
      fail-fast: false
      matrix:
        target: [lint, test, test-versions, fpga BOARD=icebreaker, fpga BOARD=ulx3s]
    steps:
      - uses: actions/checkout@v7
      - uses: ./.github/actions/setup
        with:
          name: ${{ matrix.target }}
      - run: make ${{ matrix.target }}

  regress:
    runs-on: ubuntu-latest
    container: python:3.11-bookworm
    timeout-minutes: 60
    strategy:
      fail-fast: false
      matrix:
        shard: [1, 2, 3, 4]
    steps:
      - uses: actions/checkout@v7
      - uses: ./.github/actions/setup
        with:
          name: shard-${{ matrix.shard }}
      - run: make regress SEEDS=50 COVERAGE=1 SHARD=${{ matrix.shard }}/4 | tee verilator.log
      - run: make regress SEEDS=2 SIM=icarus SHARD=${{ matrix.shard }}/4 | tee icarus.log
        if: ${{ !cancelled() }}
      - name: Summary
        if: ${{ !cancelled() }}
        run: |
          for simulator in verilator icarus; do
            printf '\n### %s\n\n' "$simulator"
            sed -n "$TABLE" "$simulator.log"
          done >> "$GITHUB_STEP_SUMMARY"
      - uses: actions/upload-artifact@v7
        if: ${{ !cancelled() }}
        with:
          name: shard-${{ matrix.shard }}
          path: build/regress/*.json

  signoff:
    # Also after a failed shard: the report is where its replay line is read.
    if: ${{ !cancelled() }}
    needs: regress
    runs-on: ubuntu-latest
    container: python:3.11-bookworm
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v7
      - uses: ./.github/actions/setup
        with:
          name: signoff
      - uses: actions/download-artifact@v8
        with:
          pattern: shard-*
          merge-multiple: true
          path: build/regress
      # This runs the tests of `make test-slow`, but for the Icarus jobs that the shards have run.
      - run: make signoff MERGE=1 | tee signoff.log
      - name: Summary
        if: ${{ !cancelled() }}
        run: sed -n "$TABLE" signoff.log >> "$GITHUB_STEP_SUMMARY"
      - uses: actions/upload-artifact@v7
        if: ${{ !cancelled() }}
        with:
          name: signoff
          path: |
            build/report/index.html
            build/signoff.json
            build/coverage.info

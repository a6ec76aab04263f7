name: ci

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

# Every job runs on Debian 12, whose Icarus 11 is the one that the RTL is written for.
jobs:
  check:
    runs-on: ubuntu-latest
    container: python:3.11-bookworm
    timeout-minutes: 60
    env:
      LEDBENCH_REQUIRE_ICARUS: 1
      LEDBENCH_REQUIRE_SIMAVR: 1
      LEDBENCH_REQUIRE_CHROMIUM: 1
    strategy:
      fail-fast: false
      matrix:
        target: [lint, test, fpga BOARD=icebreaker, fpga BOARD=ulx3s]
    steps:
      - uses: actions/checkout@v4
      - run: apt-get update && apt-get install -y iverilog gtkwave chromium
      - run: apt-get install -y simavr libsimavr-dev gcc-avr avr-libc arduino-core-avr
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
      - uses: actions/checkout@v4
      - run: apt-get update && apt-get install -y iverilog
      - run: make regress SEEDS=50 COVERAGE=1 SHARD=${{ matrix.shard }}/4
      - run: make regress SEEDS=2 SIM=icarus SHARD=${{ matrix.shard }}/4
        if: ${{ !cancelled() }}
      - uses: actions/upload-artifact@v4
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
      - uses: actions/checkout@v4
      - uses: actions/download-artifact@v4
        with:
          pattern: shard-*
          merge-multiple: true
          path: build/regress
      - run: apt-get update && apt-get install -y iverilog
      # This runs the tests of `make test-slow`, but for the Icarus jobs that the shards have run.
      - run: make signoff MERGE=1
      - uses: actions/upload-artifact@v4
        if: ${{ !cancelled() }}
        with:
          name: signoff
          path: |
            build/report/index.html
            build/signoff.json
            build/coverage.info

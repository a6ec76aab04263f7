# A thin front for the `ledbench` command. `make help` lists the targets.

PYTHON ?= python3
BIN := .venv/bin
LEDBENCH := $(BIN)/ledbench
# The benches need only the first; Yosys, nextpnr and the linters are a much larger download.
BASE := .venv/base.stamp
TOOLS := .venv/tools.stamp

# $(call option,VARIABLE,flag) is --flag='value' if the variable is set. The value stays text.
quoted = '$(subst ','\'',$(value $(1)))'
option = $(if $(value $(1)),--$(2)=$(call quoted,$(1)))
switch = $(if $(filter-out 0,$(value $(1))),--$(2))
chip = $(if $(value CHIP),$(call quoted,CHIP))
jobs = $(call option,JOBS,jobs)
pytest = $(BIN)/pytest -q --numprocesses=$(if $(value JOBS),$(call quoted,JOBS),auto) --dist=worksteal
unexport CHIP TEST TESTS VERBOSITY CONFIG SIM SEED SEEDS WAVES DEBUG SHARD JOBS MUTANTS CYCLES BOARD ONLY MERGE COVERAGE ARGS END

.PHONY: sim setup test test-slow test-versions conform regress lint formal mutate signoff soak bench fpga flash docs clean help
.NOTPARALLEL:

sim: $(BASE) ## (default) run the benches [CHIP= TEST= TESTS=path CONFIG= SIM=verilator|icarus SEED= WAVES=1 DEBUG=1 VERBOSITY=]
	@$(LEDBENCH) run $(chip) $(call option,TEST,test) $(call option,CONFIG,config) \
	  $(call option,TESTS,tests) $(call option,VERBOSITY,verbosity) $(call switch,DEBUG,debug) \
	  $(call option,SIM,sim) $(call option,SEED,seed) $(call switch,WAVES,waves) $(jobs)

setup: $(BASE) ## make .venv from pinned versions

test: $(TOOLS) ## the test suite but for its slow tier [JOBS=]
	@$(pytest) -m 'not slow'

test-slow: $(TOOLS) ## the rest of it, which signoff runs too [JOBS=]
	@$(pytest) -m slow

test-versions: $(TOOLS) ## a sample of it at each end of the dependencies' ranges [END=lowest|highest JOBS=]
	@$(BIN)/python sim/try_versions.py $(call option,END,end) $(jobs)

conform: $(BASE) ## your own design against the datasheet [ARGS='CHIP SOURCE... --top MODULE ...']
	@$(LEDBENCH) conform $(call option,ARGS,args) $(jobs)

regress: $(BASE) ## the seeded regression [CHIP= TESTS= SEEDS= SEED= SIM= JOBS= SHARD=i/n COVERAGE=1 DEBUG=1]
	@$(LEDBENCH) regress $(chip) $(call option,SEEDS,seeds) $(call option,SEED,seed) \
	  $(call option,TESTS,tests) $(call switch,DEBUG,debug) \
	  $(call option,SIM,sim) $(call option,SHARD,shard) $(call switch,COVERAGE,coverage) $(jobs)

lint: $(TOOLS) ## ruff, mypy, one-way imports, the workflow's schema, Verilator -Wall, Yosys synthesis
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache
	$(BIN)/check-jsonschema --builtin-schema github-workflows .github/workflows/*.yml
	$(BIN)/check-jsonschema --builtin-schema github-actions .github/actions/*/action.yml
	$(LEDBENCH) lint $(jobs)

formal: $(TOOLS) ## unbounded proofs and their covers [CHIP=]
	@$(LEDBENCH) formal $(chip) $(jobs)

mutate: $(TOOLS) ## planted bugs against the benches [CHIP= MUTANTS= SEED= ONLY=core|host]
	@$(LEDBENCH) mutate $(chip) $(call option,MUTANTS,mutants) $(call option,SEED,seed) \
	  $(call option,ONLY,only) $(jobs)

signoff: $(TOOLS) ## plan, coverage, proofs, mutants, regression, slow tests, report [CHIP= SEEDS= MUTANTS= SEED= ONLY= MERGE=1]
	@$(LEDBENCH) signoff $(chip) $(call option,SEEDS,seeds) $(call option,MUTANTS,mutants) \
	  $(call option,SEED,draw-seed) $(call option,ONLY,only) $(call switch,MERGE,merge) $(jobs)

soak: $(BASE) ## long random traffic on the compiled engine [CHIP= CYCLES= SEED=]
	@$(LEDBENCH) soak $(chip) $(call option,CYCLES,cycles) $(call option,SEED,seed)

bench: $(BASE) ## speed and memory, as ratios; writes build/bench.json
	@$(LEDBENCH) bench

fpga: $(TOOLS) ## a bitstream [BOARD=icebreaker|ulx3s CHIP=]
	@$(LEDBENCH) fpga $(call option,BOARD,board) $(call option,CHIP,chips)

flash: $(TOOLS) ## load it with openFPGALoader [BOARD= CHIP=]
	@$(LEDBENCH) fpga --flash $(call option,BOARD,board) $(call option,CHIP,chips)

docs: $(TOOLS) ## the API reference, in build/docs
	@$(BIN)/python docs/build_api.py build/docs

clean: ## remove build/
	rm -rf build

help: ## this list
	@sed -n 's/^\([a-z-]*\):.*## /\1\t/p' Makefile | expand -t 15

$(BASE): pyproject.toml constraints.txt
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "ledbench needs Python 3.11 or later; set PYTHON=")'
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info >= (3, 15) and "the benches need cocotb, which refuses Python 3.15 and later; set PYTHON=")'
	@$(PYTHON) sim/setup_venv.py $@ benches plot regress --with-project

$(TOOLS): $(BASE)
	@$(BIN)/python sim/setup_venv.py $@ formal fpga dev

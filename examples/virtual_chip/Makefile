# Runs the bench. It fails until the controller's pause is mended: make PAUSE_US=550
SIM ?= verilator
PAUSE_US ?= 300

VERILOG_SOURCES = backlight.sv
COCOTB_TOPLEVEL = backlight
COCOTB_TEST_MODULES = backlight_bench
COMPILE_ARGS += $(if $(filter icarus,$(SIM)),-Pbacklight.,-G)PAUSE_US=$(PAUSE_US)

# cocotb does not rebuild for a new parameter, so each gets a folder.
SIM_BUILD = build/$(SIM)-$(PAUSE_US)
COCOTB_RESULTS_FILE = $(SIM_BUILD)/results.xml

# In place of: include $(shell cocotb-config --makefiles)/Makefile.sim
include $(shell ledbench makefile)

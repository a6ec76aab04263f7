"""The `ledbench` command: builds, regression, compiled engine, reports and the FPGA flow."""

"""C and SystemVerilog for a code, from its plans. docs/firmware.md describes what is written."""

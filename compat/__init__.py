"""Everything SaTScan-shaped: parameters, input files, output files and the command line."""

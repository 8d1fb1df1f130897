"""Run satpy beside SaTScan on random projects: `SATSCAN_BIN=... python -m benchmarks.agreement`."""

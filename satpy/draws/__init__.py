"""Random replicates, drawn number for number as SaTScan draws them."""

"""Reading result files, SaTScan's or ours, and telling how two sets of them differ."""

"""SaTScan's result files. Writers format what a `Result` holds, and compute no statistics."""

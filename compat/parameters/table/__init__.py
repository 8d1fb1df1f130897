"""The table of keys, by topic. `Settings` joins the parts."""

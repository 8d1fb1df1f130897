"""What makes settings illegal, as tables of small rules. `checking.py` applies them."""

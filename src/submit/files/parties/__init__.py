"""The table that holds a register of parties."""

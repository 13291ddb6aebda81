"""EMIR and SFTR reporting."""

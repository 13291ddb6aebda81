"""One module for each command or family of commands, each with an `app` that `submit.cli.app` picks up.

They import the packages below inside their functions, so that `submit --help` starts at once.
"""

"""`python -m benchmarks` measures speed, unless its first word is proofread or repetition."""

import sys
from importlib import import_module

COMMANDS = {"proofread": "proofread.command", "repetition": "repetition"}

arguments = sys.argv[1:]
module = COMMANDS[arguments.pop(0)] if arguments and arguments[0] in COMMANDS else "speed"
sys.exit(import_module(f"benchmarks.{module}").main(arguments))

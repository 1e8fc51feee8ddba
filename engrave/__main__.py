"""The `engrave` command and `python -m engrave`: a process of our own."""

import gc
import os
import sys

# What a shell reports for a command ended by SIGINT and by SIGPIPE.
INTERRUPTED = 130
PIPE_CLOSED = 141


def run() -> None:
    # A score is millions of small records and hardly a cycle, so searching for them is wasted.
    gc.disable()
    try:
        from engrave.cli import main

        sys.exit(main())
    except KeyboardInterrupt:
        sys.exit(INTERRUPTED)
    except BrokenPipeError:
        for descriptor in (1, 2):  # or Python complains when it flushes them at exit
            os.dup2(os.open(os.devnull, os.O_WRONLY), descriptor)
        sys.exit(PIPE_CLOSED)
    finally:
        gc.freeze()  # or Python searches them all once more as it exits


if __name__ == "__main__":
    run()

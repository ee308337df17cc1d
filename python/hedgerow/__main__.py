"""The `hedgerow` command."""

import signal
import sys

from ._native import command


def main() -> None:
    # Python's handler would only note a Ctrl-C, for an interpreter that never runs again.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    command(["hedgerow", *sys.argv[1:]])


if __name__ == "__main__":
    main()

"""The commands that the wheel installs."""

import signal
import sys

from . import _native


def main() -> int:
    """Run `starling`, which is the same program as the binary."""
    # Python's handler only sets a flag, which nothing would read until the command had ended.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    return _native.main(["starling", *sys.argv[1:]])


def cluster() -> int:
    """Run `starling-cluster`, or say how to install what it needs."""
    try:
        from .cluster import _command
    except ImportError as error:
        sys.exit(f"starling-cluster: {error}")
    return _command.main(sys.argv[1:])


if __name__ == "__main__":
    sys.exit(main())

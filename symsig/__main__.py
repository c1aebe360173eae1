"""``python -m symsig``."""

import sys

from symsig.cli import main

if __name__ == "__main__":
    sys.exit(main())

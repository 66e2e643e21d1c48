"""`python -m app` is the `loopwright` command."""

import sys

from app.main import main

if __name__ == "__main__":
    sys.exit(main())

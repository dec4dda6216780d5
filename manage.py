#!/usr/bin/env python
"""The `piledriving` command, for a checkout."""

from piledriving.cli import main

if __name__ == "__main__":
    main()

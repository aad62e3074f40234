"""`python -m warpbeam`."""

from warpbeam.cli import main

raise SystemExit(main())

import sys

from ledbench.cli import main

sys.exit(main())

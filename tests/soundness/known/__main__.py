import sys

from tests.soundness.known.runner import main

sys.exit(main())

"""What some tests need beyond Python. They skip without it, except in CI, where they fail."""

import os
import shutil
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
DATA = Path(os.environ.get("SYMSIG_DATA", ROOT.parent / "shared" / "data"))
STRICT = bool(os.environ.get("SYMSIG_TEST_ALL"))

needs_data = pytest.mark.skipif(not (STRICT or DATA.is_dir()), reason="set SYMSIG_DATA")
needs_tex = pytest.mark.skipif(not (STRICT or shutil.which("pdflatex")), reason="needs pdflatex")

"""The commands of make.py that concern the assignments."""

import sys

from course import ROOT
from course.release import release

if __name__ == "__main__":
    sys.exit(release(ROOT / "assignments"))

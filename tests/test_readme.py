import re

import pytest

from tools import ROOT


def test_the_readmes_example_prints_what_it_says(capsys):
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    (example,) = re.findall(r"```python\n(.*?)```", readme, flags=re.DOTALL)
    exec(example, {})
    printed = [float(line) for line in capsys.readouterr().out.split()]
    assert printed == pytest.approx([0.375, 0.375], abs=5e-4)

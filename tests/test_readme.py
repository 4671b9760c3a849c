import re

from tools import ROOT


def test_the_readmes_example_prints_what_it_says(capsys):
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    example = "".join(re.findall(r"```python\n(.*?)```", readme, flags=re.DOTALL))
    exec(example, {})
    promised = re.findall(r"# \w+: (\S+)", example)
    assert capsys.readouterr().out.split() == promised != []
